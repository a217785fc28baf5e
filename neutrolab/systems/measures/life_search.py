"""The least or the greatest mean life, over parameters whose effect has no one direction.

Reliability is linear in each part's survival curve. So one pass through the diagram can give each
part in turn the best of a grid of curves, the others being held. Such passes run from many starts,
and the best results are polished, all parameters together, by their gradient.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.lifetimes.law import log1mexp
from neutrolab.numbers.arrays import Array
from neutrolab.systems.engine.diagram import FAILS, WORKS, Diagram
from neutrolab.systems.measures.area import Areas, areas
from neutrolab.systems.measures.part_curve import Curve

MAX_SEARCHED, MAX_SEARCHED_IN_PART, MAX_SEARCH_NODES = 200, 5, 5_000
_FINE, _COARSE = 1e-9, 1e-4  # The tolerances of a result, and of a comparison on the grid.
_WORK = 20_000  # The starts in a round, times the diagram's rows.
_MAX_PASSES, _PATIENCE, _POLISHED = 30, 3, 3
_UNSEEN = 1e-5  # The most that tails which no float holds may leave in doubt.
_STEP = 1e-6
_CHUNK_VALUES = 1 << 22


def extreme_life(diagram: Diagram, curves: Sequence[Curve], sign: int) -> float:
    """Return the greatest (`sign` 1) or the least (-1) mean life of a coherent system."""
    sides = [len(curve.free) for curve in curves]
    if not any(sides):
        return _life(diagram, curves, [np.empty(0)] * len(curves)).values[0]
    for count, limit, what in (
        (sum(sides), MAX_SEARCHED, "such parameters"),
        (max(sides), MAX_SEARCHED_IN_PART, "such parameters in one part"),
        (len(diagram.low), MAX_SEARCH_NODES, "decision nodes"),
    ):
        if count > limit:
            raise LimitError(
                f"the range of the mean life needs a search over imprecise shapes, with {count:,} "
                f"{what} where the limit is {limit:,}; make the shapes precise"
            )
    lives = [_polished(diagram, curves, x, sign) for x in _best_on_grid(diagram, curves, sign)]
    return max(lives) if sign > 0 else min(lives)


def _log_reliability(diagram: Diagram, logs: list[Array]) -> Array:
    return diagram.log_reliability(logs, [log1mexp(x) for x in logs])


def _life(diagram: Diagram, curves: Sequence[Curve], point: Sequence[Array]) -> Areas:
    """Return the mean life with each part at its own shares."""
    tails = [curve.lost_tail(shares) for curve, shares in zip(curves, point, strict=True)]

    def log_reliability(s: Array, steeper: bool) -> Array:
        logs = [curve.logs(s, shares[None]) for curve, shares in zip(curves, point, strict=True)]
        pairs = zip(logs, tails, strict=True)
        return _log_reliability(diagram, [y.joined(s, x, steeper) if y else x for x, y in pairs])

    found = areas(lambda s: log_reliability(s, False), _FINE)
    if doubts := {x.name: tail.doubt for x, tail in zip(curves, tails, strict=True) if tail}:
        other = areas(lambda s: log_reliability(s, True), _FINE)
        if not np.allclose(found.values, other.values, rtol=_UNSEEN, atol=0):
            raise InputError(
                f"component {max(doubts, key=doubts.__getitem__)!r}: the mean life depends on a "
                "tail that its law's formula rounds to 0; give the family by sf= and not by cdf=, "
                "or use a built-in law"
            )
    return found


def _importances(diagram: Diagram, p: list[Array]) -> Iterator[tuple[int, Array]]:
    """Yield each component and its dR/dp, from the root down. Each of `p` has the same shape.

    The caller may replace the p of the component just yielded; those that follow allow for it.
    """
    layers = list(diagram.layers())
    value = np.empty((len(diagram.low), *p[0].shape))
    value[FAILS], value[WORKS] = 0, 1
    for i, rows in layers:
        value[rows] = p[i] * value[diagram.high[rows]] + (1 - p[i]) * value[diagram.low[rows]]
    reach = np.zeros_like(value)
    reach[diagram.root] = 1
    for i, rows in reversed(layers):
        low, high, here = diagram.low[rows], diagram.high[rows], reach[rows]
        yield i, (here * (value[high] - value[low])).sum(axis=0)
        for children, flows in ((high, here * p[i]), (low, here * (1 - p[i]))):
            for child, flow in zip(children, flows, strict=True):
                reach[child] += flow


def _best_on_grid(diagram: Diagram, curves: Sequence[Curve], sign: int) -> list[list[Array]]:
    """Return the shares of the best few points of the grid that no one part can improve."""
    grids = [curve.grid() for curve in curves]
    sizes = np.array([len(grid) for grid in grids])
    # In each of these choices, every part is equally far through its grid.
    alike = np.outer(np.linspace(0, 1, sizes.max()), sizes - 1).round().astype(int)

    def logs(s: Array) -> list[Array]:
        return [curve.logs(s, grid) for curve, grid in zip(curves, grids, strict=True)]

    def samples(s: Array) -> Array:
        """Return systems that use every curve of the grid, and two that enclose all others."""
        pairs = zip(logs(s), alike.T, strict=True)
        return _log_reliability(diagram, [np.vstack([x[i], x.min(0), x.max(0)]) for x, i in pairs])

    _, s, weights = areas(samples, _COARSE, whole=False)
    survival = [np.exp(x) for x in logs(s)]
    random = np.random.default_rng(0)
    count = int(np.clip(_WORK // len(diagram.low), 12, 3 * np.count_nonzero(sizes > 1) + 12))

    def drawn() -> Array:
        """Return random choices, most of them at an end of the grid."""
        shares = np.clip(random.uniform(-1, 2, (count, len(sizes))), 0, 1)
        return (shares * (sizes - 1)).round().astype(int)

    first, middle, last = alike[[0, len(alike) // 2, -1]]
    found = _climb(diagram, survival, sign * weights, np.vstack([first, middle, last, drawn()]))
    # Several parts may gain by moving together where none gains alone, so shake the best choice.
    stale = 0
    while len(found) > 1 and stale < _PATIENCE:
        record = max(found)
        shaken = random.random((count, len(sizes))) < random.uniform(0.2, 0.7, (count, 1))
        found |= _climb(diagram, survival, sign * weights, np.where(shaken, drawn(), found[record]))
        stale = 0 if max(found) > record else stale + 1
    best = sorted(found, reverse=True)[:_POLISHED]
    return [[grid[i] for grid, i in zip(grids, found[x], strict=True)] for x in best]


def _climb(
    diagram: Diagram, survival: list[Array], weights: Array, starts: Array
) -> dict[float, Array]:
    """Improve each row of choices part by part. Return where they stop, by their weighted sums."""
    found = {}
    step = max(1, _CHUNK_VALUES // (len(diagram.low) * max(1, len(weights))))
    for passes_left in reversed(range(_MAX_PASSES)):
        moving = []
        for before in np.split(starts, range(step, len(starts), step)):
            after = before.copy()
            p = [curves[i] for curves, i in zip(survival, before.T, strict=True)]
            for i, importance in _importances(diagram, p):
                after[:, i] = ((importance * weights) @ survival[i].T).argmax(axis=1)
                p[i] = survival[i][after[:, i]]
            scores = diagram.probability(p, [1 - x for x in p]) @ weights
            for score, old, new in zip(scores, before, after, strict=True):
                if passes_left and (old != new).any():
                    moving.append(new)
                else:
                    found[float(f"{score:.10g}")] = new  # Like parts give many equal choices.
        if not moving:
            break
        starts = np.unique(moving, axis=0)
    return found


def _polished(diagram: Diagram, curves: Sequence[Curve], start: list[Array], sign: int) -> float:
    """Return the mean life at the extreme that lies nearest to `start`."""
    from scipy.optimize import minimize

    lives = []
    splits = np.cumsum([len(shares) for shares in start])[:-1]

    def objective(shares: Array) -> tuple[float, Array]:
        """Return a multiple of 1 / life, which stays finite where life does not, and its slopes."""
        point = np.split(shares, splits)
        rule = _life(diagram, curves, point)
        life = rule.values[0]
        lives.append(life)
        if not (0 < lives[0] < np.inf and 0 < life < np.inf):
            return 0.0, np.zeros(len(shares))
        value = sign * lives[0] / life
        return value, -value / life * _slopes(diagram, curves, point, rule)

    shares = np.concatenate(start)
    options = {"ftol": 1e-12, "gtol": 1e-7, "maxfun": 200}
    minimize(objective, shares, jac=True, bounds=[(0, 1)] * len(shares), options=options)
    return max(lives) if sign > 0 else min(lives)


def _slopes(diagram: Diagram, curves: Sequence[Curve], point: list[Array], rule: Areas) -> Array:
    """Return the derivative of the mean life in each share."""
    s = rule.log_times
    p = [np.exp(x.logs(s, shares[None])[0]) for x, shares in zip(curves, point, strict=True)]
    slopes = [np.zeros(len(shares)) for shares in point]
    for i, importance in _importances(diagram, p):
        if sides := len(point[i]):
            below, above = (np.clip(point[i] + x * np.eye(sides), 0, 1) for x in (-_STEP, _STEP))
            change = np.exp(curves[i].logs(s, above)) - np.exp(curves[i].logs(s, below))
            slopes[i] = change @ (importance * rule.weights) / np.diag(above - below)
    return np.concatenate(slopes)
