"""A component that fails and is repaired, each at a constant rate."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from neutrolab.errors import InputError
from neutrolab.numbers.arrays import Real, common_shape, plain, real
from neutrolab.numbers.containers import common_labels, warn_if_pair
from neutrolab.numbers.interval import Interval, ends
from neutrolab.numbers.printing import record
from neutrolab.numbers.ranges import checked
from neutrolab.numbers.trapezoid import Trapezoid, cut_value
from neutrolab.numbers.types import Parameter


@dataclass(frozen=True, repr=False)
class Repairable:
    """A part that works at t = 0, and is repaired whenever it fails. See `System.availability`.

    With failure rate λ and repair rate μ, it is down at time t with probability
    λ/(λ + μ) · (1 − exp(−(λ + μ)t)). Its repair starts at once, whatever else has failed,
    and it can fail while the system is down.

    Parameters
    ----------
    failure_rate : float, array_like, Interval or Trapezoid
        Failures per unit of working time: 1 / the mean time to failure.
    repair_rate : float, array_like, Interval or Trapezoid
        1 / the mean time to repair, in the same unit. At 0 the part is never repaired.

    Examples
    --------
    >>> pump = Repairable(failure_rate=nl.Interval(0.01, 0.02), repair_rate=0.18)
    >>> nl.series("pump").availability({"pump": pump})
    Interval(0.9, 0.947368)
    """

    failure_rate: Parameter
    repair_rate: Parameter
    #: The index of rates that were given as pandas Series.
    _labels: ClassVar[tuple[Any, ...]] = ()

    def __post_init__(self) -> None:
        if labels := common_labels({f"the {name}": x for name, x in self.params.items()}):
            object.__setattr__(self, "_labels", labels)
        for name, rate in self.params.items():
            what = f"the {name.replace('_', ' ')}"
            if any(np.isinf(real(end, what, 0)).any() for end in ends(cut_value(rate))):
                raise InputError(f"{what} must be finite, not {rate}")
            if not isinstance(rate, Interval | Trapezoid):
                warn_if_pair(rate, what)
                object.__setattr__(self, name, plain(rate))
        checked(list(self.params.values()))

    def __repr__(self) -> str:
        return record(self, list(self.params))

    @property
    def params(self) -> dict[str, Any]:
        """The two rates by name."""
        return {"failure_rate": self.failure_rate, "repair_rate": self.repair_rate}


def up_and_down(failure_rate: Real, repair_rate: Real, t: Real) -> tuple[Real, Real]:
    """Return the probabilities of being up and of being down at `t`, each computed directly.

    That of being down rises with the failure rate and with time, and falls with the repair rate.
    """
    common_shape([failure_rate, repair_rate, t])
    # A part that never fails is up whatever its repair rate, and a rate of 1 avoids 0 / 0.
    repair_rate = np.where(failure_rate > 0, repair_rate, 1.0)
    total = failure_rate + repair_rate
    with np.errstate(over="ignore"):
        decay = -total * t
    up = (repair_rate + failure_rate * np.exp(decay)) / total
    return up, failure_rate / total * (0 - np.expm1(decay))
