"""From what a user says of each component to its probabilities of working and failing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from neutrolab.errors import EmptyCutError, InputError
from neutrolab.lifetimes.law import log_times
from neutrolab.lifetimes.laws.adapt import as_law
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Real, common_shape, plain, real
from neutrolab.numbers.indeterminate import Indeterminate
from neutrolab.numbers.interval import Interval, ends
from neutrolab.numbers.multivalued import MultiValued
from neutrolab.numbers.trapezoid import Trapezoid, cut_value
from neutrolab.systems.measures.repair import Repairable, up_and_down

Result = TypeVar("Result")
Parts = Mapping[str, Any]
# How much of [0, 1] each kind of level may use.
_ROOM: dict[str, Callable[[Trapezoid], float]] = {
    "alpha": lambda x: x.truth,
    "beta": lambda x: 1 - x.indeterminacy,
    "gamma": lambda x: 1 - x.falsity,
}


@dataclass(frozen=True)
class Failure:
    """A part given by its probability of failing, which keeps values as small as 1e-18 exact.

    Parameters
    ----------
    probability : float, array_like, Interval, Trapezoid, MultiValued or a + bI
        The probability that the part has failed. A lifetime law or a Repairable is taken as it
        would be without the Failure.

    Examples
    --------
    >>> nl.parallel("a", "b").unreliability({"a": Failure(1e-18), "b": 0.5})
    5e-19
    """

    probability: Any


class Chances(NamedTuple):
    """The probabilities of working and of failing, at the worst and at the best."""

    worst_p: Any
    worst_q: Any
    best_p: Any
    best_q: Any
    imprecise: Any

    def at(self, end: int) -> tuple[Any, Any]:
        """Return p and q at the worst (0) or at the best (1)."""
        return (self.best_p, self.best_q) if end else (self.worst_p, self.worst_q)


def bare(part: Any) -> Any:
    """Return a part without its Failure."""
    return part.probability if isinstance(part, Failure) else part


def adapted(part: Any) -> Any:
    """Return a part with anything that stands for a law, such as a Fit, replaced by that law."""
    if not isinstance(part, Failure):
        return as_law(part)
    inner = adapted(part.probability)
    # These tell of failing and of working alike, so a Failure around them changes nothing.
    return inner if isinstance(inner, Lifetime | Repairable) else Failure(inner)


def per_part(parts: Parts, convert: Callable[[Any], Result]) -> list[Result]:
    """Convert each part, once per distinct object, naming the component in any error."""
    done: dict[int, Result] = {}
    for name, part in parts.items():
        if id(part) not in done:
            try:
                done[id(part)] = convert(part)
            except InputError as error:
                raise type(error)(f"component {name!r}: {error}") from None
    return [done[id(part)] for part in parts.values()]


def chances(parts: Parts, t: Any, levels: dict[str, Real]) -> Chances:
    """Return Chances whose fields each list all the components."""
    check_levels(parts, levels)
    s = None if t is None else log_times(t, levels)
    rows = per_part(parts, lambda part: _chances(part, s, levels))
    # The result takes the shape of the times and levels even if no part depends on them.
    for axis in [ends(s)[0], *levels.values()]:
        if np.ndim(axis):
            zeros = np.zeros(common_shape([rows[0].best_p, np.asarray(axis)]))
            *probabilities, imprecise = rows[0]
            rows[0] = Chances._make([*(x + zeros for x in probabilities), imprecise])
    return Chances(*([row[i] for row in rows] for i in range(len(Chances._fields))))


def _chances(part: Any, s: Any, levels: dict[str, Real]) -> Chances:
    if type(part) is float and 0 <= part <= 1:
        return _precise(part, 1 - part)
    if isinstance(part, Failure):
        turned = _chances(part.probability, s, levels)
        return Chances(
            turned.best_q, turned.best_p, turned.worst_q, turned.worst_p, turned.imprecise
        )
    if isinstance(part, Lifetime):
        if s is None:
            raise InputError("a lifetime law needs a time; pass t=")
        logs = part._log_survival(s, levels)
        if not isinstance(logs, Interval):
            return _precise(np.exp(logs), 0 - np.expm1(logs))
        worst, best = logs
        return Chances(np.exp(worst), 0 - np.expm1(worst), np.exp(best), 0 - np.expm1(best), True)
    if isinstance(part, Repairable):
        return _with_repair(part, np.inf if s is None else s, levels)
    if isinstance(part, MultiValued | Indeterminate):
        raise InputError(f"{type(part).__name__} parts have no meaning here; give a probability")
    value = cut_value(part, **levels)
    if not isinstance(value, Interval):
        p = plain(real(value, "the probability", 0, 1))
        return _precise(p, 1 - p)
    worst, best = (plain(real(end, "the probability", 0, 1)) for end in value)
    return Chances(worst, 1 - worst, best, 1 - best, True)


def _precise(p: Real, q: Real) -> Chances:
    return Chances(p, q, p, q, False)


def _with_repair(part: Repairable, s: Any, levels: dict[str, Real]) -> Chances:
    box = [cut_value(part.failure_rate, **levels), cut_value(part.repair_rate, **levels), s]
    (seldom, often), (slow, fast), (early, late) = map(ends, box)
    worst, best = up_and_down(often, slow, np.exp(late)), up_and_down(seldom, fast, np.exp(early))
    return Chances(*worst, *best, any(isinstance(side, Interval) for side in box))


def refuse_repair(part: Any) -> None:
    """Refuse a Repairable, where what is asked concerns the system's first failure."""
    if isinstance(part, Repairable):
        raise InputError(
            "a Repairable part gives the chance of being up at a time, not of never having been "
            "down: that depends on how repairs overlap, which the structure alone does not tell. "
            "Use availability or unavailability; or, to leave repair out, give the part as "
            "Exponential(rate=failure_rate)"
        )


def check_levels(parts: Parts, levels: dict[str, Real]) -> None:
    """Refuse a level at which any component's cut is empty, giving the range valid for all."""
    if not levels:
        return
    found = [("", Trapezoid(0, 0, 0, 0))]
    for name, part in parts.items():
        inner = bare(part)
        values = inner.params.values() if isinstance(inner, Lifetime | Repairable) else [inner]
        found += [(f"component {name!r}: ", x) for x in values if isinstance(x, Trapezoid)]
    for key, level in levels.items():
        place, tightest = min(found, key=lambda item: _ROOM[key](item[1]))
        try:
            tightest.cut(**{key: level})
        except EmptyCutError as error:
            raise EmptyCutError(f"{place}{error}") from None
