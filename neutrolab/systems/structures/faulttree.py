"""Fault trees: a system seen from the side of failure."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from neutrolab.errors import InputError, listed
from neutrolab.numbers.arrays import Real, real
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.trapezoid import Trapezoid, require_levels
from neutrolab.systems.measures.parts import Failure
from neutrolab.systems.structures.system import Dependence, System


@dataclass(frozen=True)
class FunctionOfTime:
    """A probability of failure that changes with time and is no lifetime law, as with repair."""

    at: Callable[[Real], Real] = field(repr=False)


@dataclass(frozen=True, repr=False)
class FaultTree:
    """A `system` that fails when the top event occurs, and its `events`' failure probabilities.

    An or gate is a series block, and an and gate a parallel one.

    Attributes
    ----------
    time_unit : str or None
        The unit of `t`, if the tree's file states units of time.
    missing : tuple of str
        The basic events to which the file gives no probability.

    Examples
    --------
    >>> FaultTree(nl.parallel("a", "b"), {"a": 0.1, "b": 0.5}).top_probability({"a": 0.2})
    0.1
    """

    system: System
    events: dict[str, Any]
    name: str = "top"
    time_unit: str | None = field(default=None, kw_only=True)
    missing: tuple[str, ...] = field(default=(), kw_only=True)

    def parts(
        self, events: Mapping[str, Any] | None = None, t: Real | None = None
    ) -> dict[str, Failure]:
        """Return the events as parts for `system`, with `events` overriding some or all.

        Lifetime laws stay laws. Any other event that depends on time is taken at `t`.
        """
        given = dict({} if events is None else events)
        if unknown := given.keys() - {*self.events, *self.missing, *self.system.components}:
            raise InputError(
                f"{min(unknown, key=str)!r} is not an event of this tree; see .events and .missing"
            )
        return {name: Failure(_at(t, name, value)) for name, value in (self.events | given).items()}

    def top_probability(
        self,
        events: Mapping[str, Any] | None = None,
        t: Any = None,
        *,
        dependence: Dependence = "independent",
        **levels: Real,
    ) -> Any:
        """Return the probability of the top event. `events` may hold anything a part may.

        With Repairable events this is the unavailability: at `t`, or else in the steady state.
        `dependence` is as for `System.reliability`.
        """
        parts = self.parts(events, t)
        unvalued = set(self.missing) - parts.keys()
        if lacking := [name for name in self.system.components if name in unvalued]:
            raise InputError(
                f"no probability is given for {listed(lacking)}; "
                f"pass events={{{lacking[0]!r}: ...}}, or read the file that defines them too"
            )
        require_levels(levels)
        return self.system.unavailability(parts, t, dependence=dependence, **levels)

    def __repr__(self) -> str:
        missing = f", {len(self.missing):,} with no probability" if self.missing else ""
        unit = f", time in {self.time_unit}" if self.time_unit else ""
        count = len(self.events) + len(self.missing)
        return f"<FaultTree {self.name!r} with {count:,} events{missing}{unit}>"


def _at(t: Any, name: str, value: Any) -> Any:
    if not isinstance(value, FunctionOfTime):
        return value
    # It may rise and fall, so the ends of an Interval of times would not give its range.
    if t is None or isinstance(t, Interval | Trapezoid):
        raise InputError(
            f"the event {name!r} depends on time and is no lifetime law, so it needs a time; "
            "pass t= as a number or an array"
        )
    return value.at(real(t, "the time t", 0))
