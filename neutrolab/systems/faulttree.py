"""Fault trees: a system seen from the side of failure."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from neutrolab.errors import InputError
from neutrolab.numbers.arrays import Real
from neutrolab.systems.parts import Failure
from neutrolab.systems.system import System


@dataclass(frozen=True, repr=False)
class FaultTree:
    """A `system` that fails when the top event occurs, and its `events`' failure probabilities.

    An or gate is a series block, and an and gate a parallel one.

    >>> FaultTree(nl.parallel("a", "b"), {"a": 0.1, "b": 0.5}).top_probability({"a": 0.2})
    0.1
    """

    system: System
    events: dict[str, Any]
    name: str = "top"

    def parts(self, events: Mapping[str, Any] | None = None) -> dict[str, Failure]:
        """Return the events as parts for `system`, with `events` overriding some or all."""
        given = dict({} if events is None else events)
        if unknown := given.keys() - self.events.keys() - set(self.system.components):
            raise InputError(f"{min(unknown, key=str)!r} is not an event of this tree; see .events")
        return {name: Failure(value) for name, value in (self.events | given).items()}

    def top_probability(
        self, events: Mapping[str, Any] | None = None, t: Any = None, **levels: Real
    ) -> Any:
        """Return the probability of the top event. `events` may hold anything a part may."""
        return self.system.unreliability(self.parts(events), t, **levels)

    def __repr__(self) -> str:
        return f"<FaultTree {self.name!r} with {len(self.events):,} events>"
