"""The family of a survival or distribution function, and the checks that it is one."""

from collections.abc import Callable
from itertools import product
from typing import Any, ClassVar

import numpy as np

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.likelihood import KEEP_DIGITS
from neutrolab.lifetimes.law import quiet
from neutrolab.lifetimes.laws.custom.curves import LOG_TIMES, hazard_slope, widened
from neutrolab.lifetimes.laws.custom.formula import on_arrays, parameters_of
from neutrolab.lifetimes.laws.custom.law import Custom, subclass
from neutrolab.numbers.arrays import Array, Real

_SLACK = 1e-9  # How far rounding may take a probability out of range, or the wrong way.
_JUMP = 0.02  # Times are added to a check until survival falls by less than this between any two.
_HOLD = "; if the law holds only between two ages, keep t there, as in np.minimum(t, 1)"


class FromFunction(Custom):
    """Its parameters are the function's, after the time."""

    _function: ClassVar[Callable[..., Array]]
    #: Which function it is: "sf" or "cdf".
    _kind: ClassVar[str]

    @classmethod
    def _given(cls, t: Array, *parameters: Real) -> Array:
        value = np.clip(cls._function(t, *parameters), 0, 1)
        found = np.log(value) if cls._kind == "sf" else np.log1p(-value)
        return np.where(t == 0, 0, np.where(t == np.inf, -np.inf, found))

    @classmethod
    def _survival(cls, s: Array, parameters: Any) -> Array:
        """Return survival just as the function has it, with the times along a last axis."""
        value = cls._function(np.exp(s), *widened(parameters))
        return value if cls._kind == "sf" else 1 - value

    @classmethod
    def _allows(cls, s: Array, *parameters: Real) -> Real:
        faults = _faults(cls._survival(np.sort(np.r_[s, LOG_TIMES[::4]]), parameters))
        del faults["nan"]  # Among so few times, it cannot be told from an overflow in a tail.
        return ~np.any([x.any(axis=-1) for x in faults.values()], axis=0)

    @classmethod
    def _roughness(cls, s: Array, *parameters: Real) -> Real:
        return hazard_slope(cls._log_sf, s, widened(parameters))[1].max(axis=-1, initial=0)

    def _check(self) -> None:
        points = self._trial_points()
        for i in range(0, points.shape[1], 1024):
            if flaw := self._flaw(points[:, i : i + 1024]):
                raise InputError(flaw)

    @classmethod
    def _flaw(cls, points: Array) -> str:
        """Return why the function is no law at one of these columns of parameters, if it is not."""
        s, survival = cls._traced(points)
        faults = _faults(survival) | {"jump": -np.diff(survival) > _JUMP}
        for fault, places in faults.items():
            if places.any():
                row, i = np.argwhere(places)[0]
                reason = _reason(fault, cls._kind, np.exp(s[row]), survival[row], i)
                return f"{cls._named(points[:, row])} is no lifetime law: its {cls._kind} {reason}"
        return ""

    @classmethod
    def _traced(cls, points: Array) -> tuple[Array, Array]:
        """Return log times and survival for each column, with most times where it moves fastest."""
        s = np.tile(LOG_TIMES, (points.shape[1], 1))
        survival = cls._survival(s, points)
        for _ in range(20):
            # Where values give way to NaN too soon, that is looked into as a fall would be.
            falls = np.nan_to_num(abs(np.diff(survival.clip(0, 1)))) + np.diff(_lost(survival))
            if falls.max() <= _JUMP:
                break
            steepest = np.argsort(falls)[:, -8:]
            start, stop = (np.take_along_axis(s, steepest + i, axis=1) for i in (0, 1))
            more = np.hstack(list(np.linspace(start, stop, 9)[1:-1]))
            s, survival = np.hstack([s, more]), np.hstack([survival, cls._survival(more, points)])
            order = np.argsort(s)
            s, survival = (np.take_along_axis(x, order, axis=1) for x in (s, survival))
        return s, survival


def _lost(survival: Array) -> Array:
    """Whether each place is NaN, and yet neither before a 1 nor after a 0."""
    ended = np.logical_or.accumulate(survival <= _SLACK, axis=-1)
    unbegun = np.logical_or.accumulate(survival[..., ::-1] >= 1 - _SLACK, axis=-1)[..., ::-1]
    return np.isnan(survival) & ~ended & ~unbegun


def _faults(survival: Array) -> dict[str, Array]:
    """Return the places, along the last axis of rising times, at which each rule is broken."""
    # A very slow tail is still on its way at the last float. A level one will never arrive.
    changes, known = np.diff(survival), ~np.isnan(survival)
    first, last = known.cumsum(axis=-1) == 1, known[..., ::-1].cumsum(axis=-1)[..., ::-1] == 1
    level = abs(changes) <= _SLACK
    return {
        "range": (survival < -_SLACK) | (survival > 1 + _SLACK),
        "rise": changes > _SLACK,
        "nan": _lost(survival),
        "start": level & first[..., :-1] & (survival[..., :-1] < 1 - _SLACK),
        "end": level & last[..., 1:] & (survival[..., 1:] > _SLACK),
    }


def _reason(fault: str, kind: str, t: Array, survival: Array, i: Any) -> str:
    """Return a fault at place i in words, in terms of the function that was given."""
    value = survival if kind == "sf" else 1 - survival
    start, end, other = (1, 0, "cdf") if kind == "sf" else (0, 1, "sf")
    known = value[~np.isnan(value)]
    if fault == "nan":
        i = np.argmin(np.where(_lost(survival), abs(np.log(t)), np.inf))
        return f"is NaN at t = {t[i]:g}{_HOLD}"
    if fault == "range":
        # The offender nearest t = 1 is the easiest to recognise.
        i = np.argmin(np.where(abs(value - 0.5) > 0.5 + _SLACK, abs(np.log(t)), np.inf))
        return f"is {value[i]:.10g} at t = {t[i]:g}, outside [0, 1]{_HOLD}"
    if abs(known[0] - end) < 0.01 and abs(known[-1] - start) < 0.01:
        return f"goes from {end} to {start}, as the {other} should; give it as {other}="
    if fault in ("start", "end"):
        goal = f"start from {start}" if fault == "start" else f"go to {end}"
        return f"must {goal}, but is {value[i]:.10g} at t = {t[i]:g}"
    if fault == "jump":
        jump = f"jumps from {value[i]:g} to {value[i + 1]:g} at t = {t[i]:g}, so it has no density"
        return f"{jump}; if rounding did that, {KEEP_DIGITS}" if survival[i] == 1 else jump
    i = np.nanargmax(np.diff(survival))
    return (
        f"{'rises' if kind == 'sf' else 'falls'} from {value[i]:.10g} at t = {t[i]:g} "
        f"to {value[i + 1]:.10g} at t = {t[i + 1]:g}{_HOLD}"
    )


def function_family(function: Any, kind: str, name: str) -> type[FromFunction]:
    """Return the family of a function of time and parameters. `kind` is "sf" or "cdf"."""
    defaults = parameters_of(function, kind)
    traits: dict[str, Any] = {"_kind": kind, "_effects": (0,) * len(defaults)}
    with quiet():
        traits["_function"] = staticmethod(on_arrays(function, kind, len(defaults)))
        made = subclass(FromFunction, name, defaults, traits)
        _require_ends(made, len(defaults))
        signed = _signed(made, len(defaults))
    made._unbounded = tuple(x for x, negative in zip(defaults, signed, strict=True) if negative)
    return made


def _require_ends(family: type[FromFunction], count: int) -> None:
    """Refuse a function that starts or ends at one wrong value, whatever its parameters are."""
    random = np.random.default_rng(0)
    trials = np.c_[np.ones(count), random.lognormal(0, 3, (count, 63))]
    survival = family._survival(LOG_TIMES[::4], trials)
    faults = _faults(survival)
    for values, rule in (survival[:, :-1], "start"), (survival[:, 1:], "end"):
        wrong = values[faults[rule] & ~faults["range"].any(axis=1, keepdims=True)]
        if wrong.size > len(survival) / 2 and np.ptp(wrong) <= _SLACK:
            signed = np.c_[trials, -trials, trials * random.choice([-1, 1], trials.shape)]
            if not family._allows(LOG_TIMES[:0], *signed).any():
                raise InputError(family._flaw(trials[:, :1]))


def _signed(family: type[FromFunction], count: int) -> list[bool]:
    """Return whether each parameter may be negative, judging by some ordinary values."""
    trials = np.array(list(product([0.37, 1.61], repeat=count))).T
    s = np.linspace(-8, 8, 33)
    signed = []
    for flip in 1 - 2 * np.eye(count)[..., None]:
        # A parameter that only appears squared gives nothing new when it is negative.
        same = np.isclose(family._survival(s, trials), family._survival(s, flip * trials))
        new = (flip * trials)[:, family._allows(s, *flip * trials) & ~same.all(axis=-1)]
        signed.append(any(not family._flaw(point[:, None]) for point in new.T))
    return signed
