"""The types in which public calls are written.

A call names its three levels, gathers those that were given, and passes them on as one mapping::

    def sf(
        self, t: Time, *, alpha: Level = None, beta: Level = None, gamma: Level = None
    ) -> Result:
        levels = given_levels(alpha, beta, gamma)

Begin such a module with `from __future__ import annotations`, so that Shift+Tab shows these short
names and not what they stand for.

Whether a result is precise depends on values that a type checker cannot see, such as the
parameters inside a law. Given the true union, it would refuse both `result.lower` and
`round(result, 3)`. So to a checker, `Floats` is a float that can also be used as an array is, and
`Result` is that and an Interval too. The price is that it cannot tell when one is used as the wrong
kind. So where the kind is certain, write `float`, `Array` or `Interval`. To return a value of known
type as a `Result` or as `Floats`, cast it. At run time both are the true unions.
"""

from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from neutrolab.numbers.arrays import Array, Floats, Level, Real
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.trapezoid import Trapezoid

__all__ = [
    "Array",
    "Floats",
    "LawParameter",
    "Level",
    "Parameter",
    "Result",
    "Seed",
    "Time",
    "given_levels",
]

#: A quantity that may be imprecise. An array is a set of separate cases, not a range.
Parameter: TypeAlias = ArrayLike | Interval | Trapezoid
#: A time or times, where they may be imprecise. Where they may not, write `ArrayLike`.
Time: TypeAlias = ArrayLike | Interval | Trapezoid
#: What fixes a random draw. None draws afresh.
Seed: TypeAlias = int | np.integer | np.random.SeedSequence | np.random.Generator | None

if TYPE_CHECKING:

    class Result(Floats, Interval):
        """A float or an array if every input is precise, and otherwise an Interval."""

    #: A law's field, as it reads back. The law declares an `__init__` that takes any Parameter.
    LawParameter: TypeAlias = Result

else:
    Result = Floats | Interval
    LawParameter = Parameter


def given_levels(alpha: Level, beta: Level, gamma: Level) -> dict[str, Real]:
    """Return the cut levels by name, leaving out those that are None."""
    levels = {"alpha": alpha, "beta": beta, "gamma": gamma}
    return {name: level for name, level in levels.items() if level is not None}
