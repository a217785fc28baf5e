"""Series, parallel and voting blocks, and the two gates that make a system non-coherent."""

from collections.abc import Iterable

import numpy as np

from neutrolab.numbers.arrays import whole
from neutrolab.systems.diagram import FAILS, MAX_NODES, WORKS, Diagram, too_large
from neutrolab.systems.system import System


class Vote(System):
    """Works if at least `k` of its members work."""

    _symmetric = True

    def __init__(self, k: int, members: Iterable[str | System]) -> None:
        super().__init__(members)
        self.k = whole(k, "k", 1, len(self.members))

    def _own_diagram(self) -> Diagram:
        return vote_diagram(self.k, len(self.members))

    def __repr__(self) -> str:
        kind = {1: "parallel", len(self.members): "series"}.get(self.k)
        return self._call(kind or "k_out_of_n", "{members}" if kind else f"{self.k}, {{members}}")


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
        return self._call("not" if self.negated else "xor", "{members}")


class Constant(System):
    """Always works, or always fails: a fault tree settled by its house events."""

    def __init__(self, members: Iterable[str], *, works: bool) -> None:
        super().__init__(members)
        self.works = works

    def _own_diagram(self) -> Diagram:
        return Diagram.constant(WORKS if self.works else FAILS)

    def __repr__(self) -> str:
        return f"<system that always {'works' if self.works else 'fails'}>"


def vote_diagram(k: int, n: int) -> Diagram:
    """Return the table of k-out-of-n, whose nodes count the working members so far."""
    if k * (n - k + 1) > MAX_NODES:
        raise too_large(f"{k:,}-out-of-{n:,}", "for like components use the binomial law")
    layers = []
    for i in range(n):
        fewest, fewest_next = max(0, k - n + i), max(0, k - n + i + 1)
        count = np.arange(fewest, min(i, k - 1) + 1)
        low = np.where(count < fewest_next, FAILS, 2 + count - fewest_next)
        layers.append((low, np.where(count + 1 == k, WORKS, 3 + count - fewest_next)))
    return Diagram.from_layers(layers)


def series(*members: str | System) -> System:
    """Return the system that works if all its members do.

    >>> series("pump", parallel("valve 1", "valve 2")).components
    ('pump', 'valve 1', 'valve 2')
    """
    return Vote(len(members), members)


def parallel(*members: str | System) -> System:
    """Return the system that works if any of its members does."""
    return Vote(1, members)


def k_out_of_n(k: int, *members: str | System) -> System:
    """Return the system that works if at least `k` of its members do.

    >>> k_out_of_n(2, "a", "b", "c").reliability({"a": 0.5, "b": 0.5, "c": 0.5})
    0.5
    """
    return Vote(k, members)
