"""Fault trees: a system seen from the side of failure."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, cast

from neutrolab.errors import InputError, listed
from neutrolab.numbers.arrays import Real, real
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.trapezoid import Trapezoid
from neutrolab.numbers.types import Level, Time
from neutrolab.systems.measures.parts import Failure
from neutrolab.systems.structures.system import System
from neutrolab.systems.types import Dependence, PartsLike, Probability


@dataclass(frozen=True)
class FunctionOfTime:
    """A probability of failure that changes with time and is no lifetime law, as with repair."""

    at: Callable[[Real], Real] = field(repr=False)


@dataclass(frozen=True, repr=False)
class FaultTree:
    """A `system` that fails when the top event occurs, and its `events`' failure probabilities.

    `read_fault_tree` builds one from a file.

    Parameters
    ----------
    system : System
        An or gate is a series block, and an and gate a parallel one.
    events : dict
        For each basic event, the probability that it occurs, of any kind that a Failure takes;
        or a lifetime law, or a Repairable.
    name : str, optional
        The name of the top gate.
    time_unit : str, optional
        The unit of `t`, if the tree's file states units of time.
    missing : tuple of str, optional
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

    def parts(self, events: PartsLike | None = None, t: Time | None = None) -> dict[str, Failure]:
        """Return the events as parts, for any method of `system`.

        Parameters
        ----------
        events : mapping, optional
            Values that replace the tree's own, for some or all of the events.
        t : float or array_like, optional
            The time at which to take an event that depends on time and is no lifetime law.
            Laws stay laws.

        Returns
        -------
        dict of Failure

        Examples
        --------
        >>> tree = FaultTree(nl.parallel("a", "b"), {"a": 0.25, "b": 0.5})
        >>> tree.system.importance(tree.parts())
        {'a': 0.5, 'b': 0.25}
        """
        given = dict({} if events is None else events)
        if unknown := given.keys() - {*self.events, *self.missing, *self.system.components}:
            raise InputError(
                f"{min(unknown, key=str)!r} is not an event of this tree; see .events and .missing"
            )
        return {name: Failure(_at(t, name, value)) for name, value in (self.events | given).items()}

    def top_probability(
        self,
        events: PartsLike | None = None,
        t: Time | None = None,
        *,
        dependence: Dependence = "independent",
        alpha: Level = None,
        beta: Level = None,
        gamma: Level = None,
    ) -> Probability:
        """Return the probability of the top event.

        Parameters
        ----------
        events : mapping, optional
            Values that replace the tree's own, for some or all of the events.
        t : float, array_like, Interval or Trapezoid, optional
            The time, in `time_unit`. With Repairable events the result is the unavailability: at
            `t`, or else in the steady state.
        dependence : {"independent", "unknown"}
            As for `System.reliability`.
        alpha, beta, gamma : float or array_like, optional
            The levels at which every Trapezoid is cut.

        Returns
        -------
        float, ndarray, Interval, MultiValued or Indeterminate
            Of the events' own kind, as for `System.reliability`.

        Raises
        ------
        InputError
            If `events` names no event of this tree, or an event is left with no probability.

        Examples
        --------
        >>> tree = FaultTree(nl.parallel("a", "b"), {"a": 0.1, "b": 0.5})
        >>> tree.top_probability({"a": nl.Triangle(0.1, 0.2, 0.4)}, alpha=0.5)
        Interval(0.075, 0.15)
        """
        parts = self.parts(events, t)
        unvalued = set(self.missing) - parts.keys()
        if lacking := [name for name in self.system.components if name in unvalued]:
            raise InputError(
                f"no probability is given for {listed(lacking)}; "
                f"pass events={{{lacking[0]!r}: ...}}, or read the file that defines them too"
            )
        found = self.system.unavailability(
            parts, t, dependence=dependence, alpha=alpha, beta=beta, gamma=gamma
        )
        return cast(Probability, found)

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
