"""The arithmetic, built-in laws and random deviates of Open-PSA expressions."""

from collections.abc import Callable
from functools import reduce
from typing import Literal, NamedTuple

import numpy as np

from neutrolab.lifetimes.laws.fixed_shape import Exponential
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.lifetimes.laws.shifted import ShiftedWeibull
from neutrolab.lifetimes.laws.weibull import Weibull
from neutrolab.numbers.arrays import Real

PURE, TIME, RATE = 0, 1, -1  # Powers of time.


class Operation(NamedTuple):
    """What a tag computes, and from what."""

    function: Callable[..., Real]
    #: The numbers of arguments that it takes; None is any but 0.
    counts: tuple[int, ...] | None
    #: The power of time in each argument of a pure number, or the rule that gives the result's.
    units: tuple[int, ...] | Literal["alike", "first", "product", "quotient", "power", "root"]
    #: What the arguments must be, and the test that they are not.
    needs: str = ""
    refuses: Callable[..., Real] = lambda *_: False


def _chained(function: Callable[[Real, Real], Real]) -> Callable[..., Real]:
    return lambda *values: reduce(function, values)


def _exponential(rate: Real, time: Real) -> Real:
    return 0 - np.expm1(-np.where(rate == 0, 0, rate * time))


def _glm(on_demand: Real, rate: Real, repair: Real, time: Real) -> Real:
    """The specification's formula, as a sum of two terms that cannot cancel."""
    settled = _exponential(rate + repair, time)
    steady = np.where(rate == 0, 0, rate / (rate + repair))
    left = np.where(rate + repair == 0, 1, np.exp(-(rate + repair) * time))
    return np.minimum(on_demand * left + steady * settled, 1)


def _weibull(scale: Real, shape: Real, shift: Real, time: Real) -> Real:
    return 0 - np.expm1(-((np.maximum(time - shift, 0) / scale) ** shape))


def _lognormal_mean(first: Real, spread: Real, level: Real = None) -> Real:
    """Three arguments begin with the mean. Two, as SCRAM allows, are those of the logarithm."""
    return np.exp(first + spread**2 / 2) if level is None else first


def _not_lognormal(first: Real, spread: Real, level: Real = None) -> Real:
    if level is None:
        return spread < 0
    return (first < 0) | (spread < 1) | (level <= 0) | (level >= 1)


_OF_A_PURE_NUMBER = {
    "acos": np.arccos,
    "asin": np.arcsin,
    "atan": np.arctan,
    "ceil": np.ceil,
    "cos": np.cos,
    "cosh": np.cosh,
    "exp": np.exp,
    "floor": np.floor,
    "log": np.log,
    "log10": np.log10,
    "sin": np.sin,
    "sinh": np.sinh,
    "tan": np.tan,
    "tanh": np.tanh,
}
OPERATIONS = {
    **{tag: Operation(function, (1,), (PURE,)) for tag, function in _OF_A_PURE_NUMBER.items()},
    "pi": Operation(lambda: np.pi, (0,), ()),
    "neg": Operation(np.negative, (1,), "alike"),
    "abs": Operation(np.abs, (1,), "alike"),
    "add": Operation(_chained(np.add), None, "alike"),
    "sub": Operation(_chained(np.subtract), None, "alike"),
    "min": Operation(_chained(np.minimum), None, "alike"),
    "max": Operation(_chained(np.maximum), None, "alike"),
    "mean": Operation(lambda *values: sum(values) / len(values), None, "alike"),
    "mod": Operation(np.fmod, (2,), "alike"),
    "mul": Operation(_chained(np.multiply), None, "product"),
    "div": Operation(_chained(np.divide), None, "quotient"),
    "pow": Operation(np.power, (2,), "power"),
    "sqrt": Operation(np.sqrt, (1,), "root"),
    "exponential": Operation(
        _exponential,
        (2,),
        (RATE, TIME),
        "a rate and a time, neither of them negative",
        lambda rate, time: (rate < 0) | (time < 0),
    ),
    "GLM": Operation(
        _glm,
        (4,),
        (PURE, RATE, RATE, TIME),
        "a probability, a failure rate, a repair rate and a time, none of them negative",
        lambda p, rate, repair, time: (p < 0) | (p > 1) | (rate < 0) | (repair < 0) | (time < 0),
    ),
    "Weibull": Operation(
        _weibull,
        (4,),
        (TIME, PURE, TIME, TIME),
        "a positive scale, a positive shape, a shift and a time that is not negative",
        lambda scale, shape, shift, time: (scale <= 0) | (shape <= 0) | (time < 0),
    ),
    # A deviate gives its mean.
    "uniform-deviate": Operation(
        lambda lower, upper: (lower + upper) / 2,
        (2,),
        "alike",
        "a lower bound and then an upper",
        lambda lower, upper: lower > upper,
    ),
    "normal-deviate": Operation(
        lambda mean, deviation: mean,
        (2,),
        "first",
        "a mean and a standard deviation that is not negative",
        lambda mean, deviation: deviation < 0,
    ),
    "lognormal-deviate": Operation(
        _lognormal_mean,
        (2, 3),
        "first",
        "a mean, an error factor of 1 or more and a level between 0 and 1",
        _not_lognormal,
    ),
    "gamma-deviate": Operation(
        np.multiply,
        (2,),
        "product",
        "a positive shape and a positive scale",
        lambda shape, scale: (shape <= 0) | (scale <= 0),
    ),
    "beta-deviate": Operation(
        lambda a, b: a / (a + b),
        (2,),
        (PURE, PURE),
        "two positive shapes",
        lambda a, b: (a <= 0) | (b <= 0),
    ),
}


def lifetime_law(tag: str, fixed: list[float], pace: float) -> Lifetime | float | None:
    """Return the law of a built-in whose last argument is `pace` times the time, if it has one.

    One that never fails gives the probability 0.
    """
    match tag, fixed:
        case ("exponential", [rate]) | ("GLM", [0, rate, 0]):
            return Exponential(1 / (rate * pace)) if rate else 0.0
        case "Weibull", [scale, shape, 0]:
            return Weibull(shape, scale / pace)
        case "Weibull", [scale, shape, shift] if shift > 0:
            return ShiftedWeibull(shape, scale / pace, shift / pace)
    return None
