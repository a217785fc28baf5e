"""The greatest probability of working that any joint law allows, by an exact linear programme.

Probability is laid on the diagram's paths to WORKS. It is at most 1 in all, and the paths on which
a component works, or fails, carry at most its probability of doing so. Whatever is left of the
margins can always be made up into a joint law.

The simplex method needs no list of the paths, since the best one to bring in is the shortest.
It runs in integers: a solver in floats takes a probability below its tolerance for 0.
"""

from fractions import Fraction

import numpy as np

from neutrolab.numbers.arrays import Array
from neutrolab.systems.engine.diagram import WORKS, Diagram

#: The integer for a probability of 1. Every float is then a whole number, with digits to spare.
ONE = 1 << 1100


def exact(p: Array, q: Array) -> Array:
    """Return `p` as integers, taken from the smaller of it and its complement `q`."""

    def one(p: float, q: float) -> int:
        top, bottom = min(p, q).as_integer_ratio()
        smaller = ONE // bottom * top
        return smaller if p < q else ONE - smaller

    return np.vectorize(one, otypes=[object])(p, q)


def greatest_chance(diagram: Diagram, most_p: Array, most_q: Array | None) -> Array:
    """Return the greatest probability of working for each case, in the integers of `exact`.

    The arguments bound each component's probabilities of working and of failing, with a row for
    each component and a column for each case. A coherent system needs no `most_q`.
    """
    rows = [np.full((1, most_p.shape[1]), ONE), most_p, *([] if most_q is None else [most_q])]
    results, basis = [], None
    for limits in np.vstack(rows).T:
        # A basis that was best for the last case is best for this one too, if it is feasible.
        if basis is None or (basis.inverse @ limits < 0).any():
            basis = _Basis(limits)
            while column := basis.entering(diagram, len(most_p)):
                basis.pivot(*column)
        results.append(basis.prices @ limits // basis.divisor)
    return np.array(results, dtype=object)


class _Basis:
    """A simplex tableau in integers, each to be divided by `divisor`.

    Its limits are the total, then each component's working, then perhaps each one's failing.
    """

    def __init__(self, limits: Array) -> None:
        size = len(limits)
        # The first column holds the amounts, and the last row the prices of the limits.
        self.table = np.zeros((size + 1, size + 1), dtype=object)
        self.table[:-1, 0], self.table[:-1, 1:] = limits, np.eye(size, dtype=int)
        self.divisor = 1

    @property
    def inverse(self) -> Array:
        return self.table[:-1, 1:]

    @property
    def prices(self) -> Array:
        return self.table[-1, 1:]

    def entering(self, diagram: Diagram, components: int) -> tuple[list[int], int] | None:
        """Return the limits that an improving column uses and its worth; None at the optimum."""
        if self.prices.min() < 0:
            return [int(self.prices.argmin())], 0
        used = [0, *(1 + i for i in _shortest_path(diagram, self.prices[1:], components) or [])]
        if diagram.root and self.prices[used].sum() < self.divisor:
            return used, 1
        return None

    def pivot(self, used: list[int], worth: int) -> None:
        """Bring a column into the basis."""
        column = self.table[:, 1:][:, used].sum(axis=1)
        column[-1] -= worth * self.divisor
        # Ties in the ratio of amounts are broken by the later columns, which prevents cycling.
        rows = np.flatnonzero(column[:-1] > 0).tolist()
        for values in self.table.T:
            ratios = [Fraction(values[i], column[i]) for i in rows]
            least = min(ratios)
            rows = [i for i, ratio in zip(rows, ratios, strict=True) if ratio == least]
            if len(rows) == 1:
                break
        row = self.table[rows[0]]
        self.table = (self.table * column[rows[0]] - np.outer(column, row)) // self.divisor
        self.table[rows[0]], self.divisor = row, column[rows[0]]


def _shortest_path(diagram: Diagram, prices: Array, components: int) -> list[int]:
    """Return the limits used by the cheapest path to WORKS; of equals, by one that uses fewest."""
    tolls = [price * (components + 1) + 1 for price in prices] + [0] * components
    nodes = list(diagram.nodes())
    cost = [sum(tolls) + 1, 0]
    for i, low, high in nodes:
        cost.append(min(cost[high] + tolls[i], cost[low] + tolls[components + i]))
    used, row = [], diagram.root
    while row > WORKS:
        i, low, high = nodes[row - 2]
        limit, row = (i, high) if cost[row] == cost[high] + tolls[i] else (components + i, low)
        if limit < len(prices):
            used.append(limit)
    return used
