"""Series, parallel and voting blocks, and the two gates that make a system non-coherent."""

from collections.abc import Iterable
from itertools import islice

import numpy as np

from neutrolab.numbers.arrays import whole
from neutrolab.systems.engine.diagram import FAILS, MAX_NODES, WORKS, Diagram, too_large
from neutrolab.systems.engine.nesting import walk
from neutrolab.systems.structures.system import System

_MOST_SHOWN = 40  # Names and blocks in a repr.


class Vote(System):
    """Works if at least `k` of its members work."""

    _symmetric = True

    def __init__(self, k: int, members: Iterable[str | System]) -> None:
        super().__init__(members)
        self.k = self._quorum = whole(k, "k", 1, len(self.members))
        if self.k in (1, len(self.members)):
            self._needs = "any" if self.k == 1 else "all"

    def _own_diagram(self) -> Diagram:
        return vote_diagram(self.k, len(self.members))

    def __repr__(self) -> str:
        if self.k == len(self.members):
            return as_call(self, "series")
        if self.k == 1:
            return as_call(self, "parallel")
        return as_call(self, "k_out_of_n", before=f"{self.k}, ")


class Parity(System):
    """Fails if the number of failed members is odd (xor) or, if `negated`, even (not)."""

    _symmetric = True

    def __init__(self, members: Iterable[str | System], *, negated: bool) -> None:
        super().__init__(members)
        self.negated, self.coherent = negated, False

    def _own_diagram(self) -> Diagram:
        # Node 2 has seen an even number of failures, and node 3 an odd number.
        layers = [(np.array([3, 2]), np.array([2, 3]))] * len(self.members)
        even, odd = (FAILS, WORKS) if self.negated else (WORKS, FAILS)
        layers[-1] = (np.array([odd, even]), np.array([even, odd]))
        return Diagram.from_layers([(layers[0][0][:1], layers[0][1][:1]), *layers[1:]])

    def __repr__(self) -> str:
        return as_call(self, "not" if self.negated else "xor")


class Constant(System):
    """Always works, or always fails: a fault tree settled by its house events."""

    def __init__(self, members: Iterable[str], *, works: bool) -> None:
        super().__init__(members)
        self.works = works

    def _own_diagram(self) -> Diagram:
        return Diagram.constant(WORKS if self.works else FAILS)

    def __repr__(self) -> str:
        return f"<system that always {'works' if self.works else 'fails'}>"


def as_call(system: System, function: str, before: str = "", after: str = "") -> str:
    """Return the call that builds a system, or a summary if it is long or deep.

    `before` and `after` stand round its members.
    """
    if len(list(islice(walk(system), _MOST_SHOWN + 1))) > _MOST_SHOWN:
        return f"<{function} system of {len(system.components):,} components>"
    members = ", ".join(map(repr, system.members))
    return f"{function}({before}{members}{after})"


def vote_diagram(k: int, n: int) -> Diagram:
    """Return the table of k-out-of-n, whose nodes count the working members so far."""
    if k * (n - k + 1) > MAX_NODES:
        raise too_large(f"{k:,}-out-of-{n:,}", "for like components use the binomial law")
    asked = np.arange(n)[::-1]
    fewest = np.maximum(0, k - n + asked)  # With fewer working so far, the vote is already lost.
    sizes = np.minimum(asked, k - 1) + 1 - fewest
    starts = 2 + np.r_[0, np.cumsum(sizes)]
    origin = starts[:-1] - fewest  # The row that a count of 0 would have in each layer.
    count = np.arange(2, starts[-1]) - np.repeat(origin, sizes)
    same = count + np.repeat(np.roll(origin, 1), sizes)  # The same count, one layer down.
    low = np.where(count + n - 1 - np.repeat(asked, sizes) < k, FAILS, same)
    high = np.where(count + 1 == k, WORKS, same + 1)
    return Diagram(np.r_[FAILS, WORKS, low], np.r_[FAILS, WORKS, high], asked, starts, len(low) + 1)


def series(*members: str | System) -> System:
    """Return the system that works if all its members do.

    Parameters
    ----------
    *members : str or System
        Components' names, and other systems. A repeated name is one component.

    Returns
    -------
    System

    Examples
    --------
    >>> series("pump", parallel("valve 1", "valve 2")).components
    ('pump', 'valve 1', 'valve 2')
    """
    return Vote(len(members), members)


def parallel(*members: str | System) -> System:
    """Return the system that works if any of its members does.

    Parameters
    ----------
    *members : str or System
        Components' names, and other systems. A repeated name is one component.

    Returns
    -------
    System

    Examples
    --------
    >>> parallel("a", "b").reliability({"a": 0.5, "b": 0.5})
    0.75
    """
    return Vote(1, members)


def k_out_of_n(k: int, *members: str | System) -> System:
    """Return the system that works if at least `k` of its members do.

    Parameters
    ----------
    k : int
        How many must work, from 1 to the number of members.
    *members : str or System
        Components' names, and other systems. A repeated name is one component.

    Returns
    -------
    System

    Examples
    --------
    >>> k_out_of_n(2, "a", "b", "c").reliability({"a": 0.5, "b": 0.5, "c": 0.5})
    0.5
    """
    return Vote(k, members)
