"""Push each kind of part through a compiled structure."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.lifetimes.law import Lifetime
from neutrolab.numbers.arrays import Array, Real, common_shape, plain, real
from neutrolab.numbers.indeterminate import Indeterminate
from neutrolab.numbers.interval import Interval, Slopes, hull
from neutrolab.numbers.multivalued import MAX_VALUES, MultiValued, from_rows
from neutrolab.systems.diagram import FAILS, WORKS, Diagram
from neutrolab.systems.parts import Chances, Failure, chances, per_part

MAX_CORNER_PARTS = 16
Parts = Mapping[str, Any]


def probability(
    diagram: Diagram, parts: Parts, t: Any, levels: dict[str, Real], outcome: int, coherent: bool
) -> Any:
    """Return the probability of an outcome, as the same kind of number as the parts."""
    kinds = {type(x.probability if isinstance(x, Failure) else x) for x in parts.values()}
    if MultiValued in kinds:
        if t is not None or levels:
            raise InputError("multi-valued parts have no time and no cuts; leave those out")
        number = _multivalued(diagram, per_part(parts, as_multivalued), coherent)
        return number if outcome == WORKS else number.complement()
    if Indeterminate in kinds:
        without, with_it = (
            probability(diagram, _settled(parts, i), t, levels, outcome, coherent) for i in (0, 1)
        )
        if not isinstance(without, float):
            raise InputError("a + bI mixes only with single precise values; use its .range()")
        return Indeterminate(without, with_it - without)
    found = chances(parts, t, levels)
    if not any(found.imprecise):
        return plain(diagram.probability(found.best_p, found.best_q, outcome))
    if not coherent:
        require_precise_time(t, "with not or xor gates, the range")
        return over_corners(lambda p, q: diagram.probability(p, q, outcome), found, 0)
    return hull(
        diagram.probability(found.worst_p, found.worst_q, outcome),
        diagram.probability(found.best_p, found.best_q, outcome),
    )


def require_precise_time(t: Any, what: str) -> None:
    """Refuse an imprecise time, which would tie the components together."""
    if t is not None and np.asarray(t).dtype == object:
        raise InputError(f"{what} needs precise times; pass an array of them instead of {t}")


def over_corners(function: Callable[[list, list], Array], found: Chances, axis: int) -> Interval:
    """Return the true range of a multilinear function, whose result has the corners on `axis`."""
    loose = [i for i, imprecise in enumerate(found.imprecise) if imprecise]
    if len(loose) > MAX_CORNER_PARTS:
        raise LimitError(
            f"this range needs every corner of {len(loose)} imprecise components, and the limit "
            f"is {MAX_CORNER_PARTS}; make some precise or, for importance, pass at='middle'"
        )
    shape = common_shape(found.best_p)
    step = max(1, (1 << 22) // (len(found.best_p) * max(1, math.prod(shape))))
    lower, upper = np.inf, -np.inf
    for start in range(0, 1 << len(loose), step):
        corner = np.arange(start, min(start + step, 1 << len(loose))).reshape(-1, *[1] * len(shape))
        p, q = list(found.worst_p), list(found.worst_q)
        for bit, i in enumerate(loose):
            best = corner >> bit & 1
            p[i], q[i] = (
                np.where(best, found.best_p[i], p[i]),
                np.where(best, found.best_q[i], q[i]),
            )
        values = function(p, q)
        lower, upper = np.minimum(lower, values.min(axis)), np.maximum(upper, values.max(axis))
    return Interval(lower, upper)


def _settled(parts: Parts, value: int) -> dict[str, Any]:
    def settle(part: Any) -> Any:
        if isinstance(part, Failure):
            return Failure(settle(part.probability))
        return part.at(value) if isinstance(part, Indeterminate) else part

    return {name: settle(part) for name, part in parts.items()}


def as_multivalued(part: Any) -> MultiValued:
    """Return a part as a multi-valued reliability, or refuse."""
    if isinstance(part, Failure):
        return as_multivalued(part.probability).complement()
    if not isinstance(part, MultiValued):
        raise InputError(
            f"{part!r:.60} has no indeterminacy or falsity degree; with multi-valued parts, "
            "give every component as MultiValued(truth, indeterminacy, falsity)"
        )
    return part


def _multivalued(diagram: Diagram, numbers: list[MultiValued], coherent: bool) -> MultiValued:
    degrees = list(zip(*(number._rows for number in numbers), strict=True))
    if any(math.prod(rows.shape[1] for rows in lists) > MAX_VALUES for lists in degrees):
        raise LimitError(
            f"the result would list more than {MAX_VALUES:,} values of one degree, the limit; "
            "system.score(parts) and system.accuracy(parts) need no list"
        )
    if not coherent and any((rows[0] != rows[1]).any() for lists in degrees for rows in lists):
        raise InputError("with not or xor gates, degrees must be plain numbers, not Intervals")
    results = []
    for lists, outcome in zip(degrees, (WORKS, FAILS, FAILS), strict=True):
        # Each component with a choice of values gets an axis of its own, after that of the ends.
        axes = [i for i, rows in enumerate(lists) if rows.shape[1] > 1]
        x = [rows.reshape(2, *(-1 if i == j else 1 for j in axes)) for i, rows in enumerate(lists)]
        rest = [1 - values for values in x]
        p, q = (x, rest) if outcome == WORKS else (rest, x)
        results.append(diagram.probability(p, q, outcome).reshape(2, -1))
    return from_rows(*results)


def slopes(diagram: Diagram, parts: Parts, t: Real, levels: dict[str, Real], coherent: bool) -> Any:
    """Return dR/dt by the chain rule: a number for precise parts, else Slopes."""
    require_precise_time(t, "a slope")
    t = real(t, "the time t", 0)
    found = chances(parts, t, levels)
    if not coherent and any(found.imprecise):
        raise InputError("with not or xor gates, a slope needs precise parts")

    def rates(time: Real) -> list[Slopes]:
        def one(part: Any) -> Slopes:
            law = part.probability if isinstance(part, Failure) else part
            return law._slopes(time, levels) if isinstance(law, Lifetime) else Slopes(0.0, 0.0)

        return per_part(parts, one)

    def curve(end: int, own: list[Slopes]) -> Real:
        gradient = diagram.gradient(*found[2 * end : 2 * end + 2])
        with np.errstate(invalid="ignore"):
            total = sum(weight * rate[end] for weight, rate in zip(gradient, own, strict=True))
        if np.isfinite(total).all():
            return plain(total)
        if not coherent:
            raise InputError("with not or xor gates, the slope at t = 0 is undefined; take t > 0")
        # Just after 0, a law's failure probability is size * t ** power.
        early = 1e-200
        start, soon = (chances(parts, time, levels)[2 * end + 1] for time in (0.0, early))
        powers, sizes = [], []
        for q0, q1, rate in zip(start, soon, rates(early), strict=True):
            power = -early * rate[end] / np.where(q1 > q0, q1, np.inf)
            powers.append(power)
            sizes.append(np.where(power < 1.1, q1 - q0, 0) / early ** np.minimum(power, 1.1))
        return plain(np.where(t == 0, 0 - diagram.initial_rate(start, sizes, powers), total))

    own = rates(t)
    return Slopes(curve(0, own), curve(1, own)) if any(found.imprecise) else curve(0, own)


def crossing_time(reliability: Callable[[Array], Array], target: Array) -> Real:
    """Return the first time at which a falling curve is at or below `target`; inf if never."""
    shape = common_shape([reliability(np.array(1.0)), target])
    low, high = np.full(shape, -700.0), np.full(shape, 700.0)
    # Each round is one replay of the structure, so try many times in it instead of bisecting.
    for _ in range(8):
        grid = np.linspace(low, high, 129)
        above = np.broadcast_to(reliability(np.exp(grid)) > target, grid.shape).sum(axis=0)[None]
        low, high = (np.take_along_axis(grid, np.clip(above + i, 0, 128), 0)[0] for i in (-1, 0))
    return plain(np.select([high == -700, low == 700], [0, np.inf], np.exp(high)))
