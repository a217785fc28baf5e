"""Differences of two probabilities, kept accurate however small they are.

Two nodes that share their lower nodes may both be near 0.8 and differ by 1e-18, which neither
R nor 1 − R can show in floats. Where digits are lost so, the table is replayed in integers.
"""

from collections.abc import Sequence

import numpy as np

from neutrolab.errors import within_memory
from neutrolab.numbers.arrays import Array, Real
from neutrolab.systems.engine.diagram import FAILS, WORKS, Diagram, batches

_ONE = 1 << 1100  # The integer for a probability of 1; a unit is far below the smallest float.
_FLOATS_PER_INTEGER = 24  # For the room that each takes.
#: A difference under this share of its terms has kept fewer than about ten digits.
CANCELLED = 1e-5


@within_memory("finding the derivatives")
def gradient(diagram: Diagram, p: Sequence[Real], q: Sequence[Real]) -> Array:
    """Return dR/dp, with one row per component."""
    shape, chunks = batches(3 * len(diagram.low), p, q)
    slopes = [_gradient(diagram, width, works, fails) for width, (works, fails) in chunks]
    return np.concatenate(slopes, axis=1).reshape(len(p), *shape)


def _gradient(diagram: Diagram, width: int, p: Sequence[Real], q: Sequence[Real]) -> Array:
    steps = [(i, diagram.low[rows], diagram.high[rows], rows) for i, rows in diagram.layers()]
    value = np.empty((len(diagram.low), 2, width))
    value[:2] = np.eye(2)[:, :, None]
    for i, low, high, rows in steps:
        value[rows] = p[i] * value[high] + q[i] * value[low]
    reach = np.zeros((len(diagram.low), width))
    reach[diagram.root] = 1
    slope, terms = np.zeros((2, len(p), width))
    for i, low, high, rows in reversed(steps):
        up, down, here = value[high], value[low], reach[rows]
        gain = up - down
        # Subtract whichever pair of probabilities is the smaller, and so the more exact.
        gain = np.where(up[:, WORKS] < 0.5, gain[:, WORKS], -gain[:, FAILS])
        slope[i] = (here * gain).sum(axis=0)
        terms[i] = (here * np.minimum(up[:, WORKS], up[:, FAILS])).sum(axis=0)
        np.add.at(reach, high, here * p[i])
        np.add.at(reach, low, here * q[i])
    lost = abs(slope) < CANCELLED * terms
    cases = np.flatnonzero(lost.any(axis=0))
    if len(cases):
        chosen = ([x[cases] if np.ndim(x) else x for x in side] for side in (p, q))
        start = 0
        for count, (works, fails) in batches(_FLOATS_PER_INTEGER * len(reach), *chosen)[1]:
            exact, some = _exact_values(diagram, count, works, fails), cases[start : start + count]
            for i, low, high, rows in steps:
                if lost[i, some].any():
                    gain = _as_float(exact[high] - exact[low])
                    slope[i, some] = (reach[rows, some] * gain).sum(axis=0)
            start += count
    return slope


@within_memory("finding the slope at t = 0")
def initial_rate(
    diagram: Diagram,
    p: Sequence[Real],
    q: Sequence[Real],
    size: Sequence[Real],
    power: Sequence[Real],
) -> Array:
    """Return the limit of dQ/dt at t = 0 in a coherent system.

    Component i fails with probability q[i] + size[i] * t ** power[i], one term being 0.
    The chain rule would give 0 * inf, so each row carries its leading term instead.
    """
    shape, chunks = batches(_FLOATS_PER_INTEGER * len(diagram.low), p, q, size, power)
    results = []
    for width, (works, fails, c, e) in chunks:
        base = _exact_values(diagram, width, works, fails)
        lead, order = np.zeros((2, len(diagram.low), width))
        for i, rows in diagram.layers():
            low, high = diagram.low[rows], diagram.high[rows]
            gap = _as_float(base[high] - base[low])
            sizes = np.array(
                [works[i] * lead[high], fails[i] * lead[low], c[i] * gap, c[i] * lead[low]]
            )
            orders = [order[high], order[low], e[i] + 0 * gap, e[i] + order[low]]
            present = np.where(sizes > 0, orders, np.inf)
            order[rows] = present.min(axis=0)
            lead[rows] = (sizes * (present <= order[rows] + 1e-6)).sum(axis=0)
        top, exponent = lead[diagram.root], order[diagram.root]
        negligible = (top == 0) | (exponent > 1 + 1e-6)
        results.append(np.select([negligible, exponent < 1 - 1e-6], [0, np.inf], top))
    return np.concatenate(results).reshape(shape)


@within_memory("finding a difference")
def change(diagram: Diagram, p: Sequence[Array], q: Sequence[Array]) -> float:
    """Return R in the second of two cases less R in the first. Each array holds both cases."""
    before, after = _exact_values(diagram, 2, p, q)[diagram.root]
    return (after - before) / _ONE


def _exact_values(diagram: Diagram, width: int, p: Sequence[Real], q: Sequence[Real]) -> Array:
    """Return each row's probability of leading to WORKS, as Python integers."""
    value = np.empty((len(diagram.low), width), dtype=object)
    value[FAILS], value[WORKS] = 0, _ONE
    for i, rows in diagram.layers():
        # The smaller of p and q is the exact one. It is a whole number times a power of two.
        likely = np.atleast_1d(p[i] > q[i])
        fraction, exponent = np.frexp(np.where(likely, q[i], p[i]))
        digits, shift = np.ldexp(fraction, 53).astype(np.int64), 53 - exponent
        up, down = value[diagram.high[rows]], value[diagram.low[rows]]
        usual, rare = np.where(likely, up, down), np.where(likely, down, up)
        value[rows] = usual + ((rare - usual) * digits.astype(object) >> shift.astype(object))
    return value


def _as_float(integers: Array) -> Array:
    return (integers / _ONE).astype(float)
