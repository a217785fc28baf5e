"""Push each kind of part through a compiled structure."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.lifetimes.law import Lifetime
from neutrolab.numbers.arrays import Array, Real, common_shape, plain, real
from neutrolab.numbers.indeterminate import Indeterminate
from neutrolab.numbers.interval import Interval, Slopes, hull
from neutrolab.numbers.multivalued import MAX_VALUES, MultiValued, from_rows
from neutrolab.numbers.trapezoid import Trapezoid
from neutrolab.systems import differences
from neutrolab.systems.diagram import FAILS, WORKS, Diagram
from neutrolab.systems.parts import Chances, Failure, Parts, bare, chances, per_part

MAX_CORNER_PARTS = 16


def probability(
    diagram: Diagram, parts: Parts, t: Any, levels: dict[str, Real], outcome: int, coherent: bool
) -> Any:
    """Return the probability of an outcome, as the same kind of number as the parts."""
    kinds = {type(bare(x)) for x in parts.values()}
    if MultiValued in kinds:
        if t is not None or levels:
            raise InputError("multi-valued parts have no time and no cuts; leave those out")
        return _multivalued(diagram, per_part(parts, _degrees), outcome, coherent)
    if Indeterminate in kinds:
        return _indeterminate(diagram, parts, t, levels, outcome)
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
    if isinstance(t, Interval | Trapezoid):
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


def _indeterminate(
    diagram: Diagram, parts: Parts, t: Any, levels: dict[str, Real], outcome: int
) -> Indeterminate:
    """Return the a + bI that is the outcome's probability at I = 0 and at I = 1."""
    no, yes = (chances(_settled(parts, i), t, levels) for i in (0, 1))
    if any(no.imprecise) or common_shape(no.best_p):
        raise InputError(
            "a + bI mixes only with single precise values; or give each such part as its "
            ".range(), an Interval, which then varies apart from the others and shares no I"
        )
    p, q = np.stack([no.at(0), yes.at(0)], axis=-1)
    without, with_it = diagram.probability(list(p), list(q), outcome)
    if abs(with_it - without) >= differences.CANCELLED * without:
        return Indeterminate(without, with_it - without)
    rise = differences.change(diagram, p, q)
    return Indeterminate(without, rise if outcome == WORKS else 0 - rise)


def _settled(parts: Parts, value: int) -> dict[str, Any]:
    def settle(part: Any) -> Any:
        if isinstance(part, Failure):
            return Failure(settle(part.probability))
        if not isinstance(part, Indeterminate):
            return part
        # 1 − 1e-20 I would round to 1, though its complement is at hand.
        return Failure(0 - part.b * value) if part.a == 1 and -0.5 < part.b < 0 else part.at(value)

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


def _degrees(part: Any) -> list[tuple[Array, Array]]:
    """Return p and q as the truth, the indeterminacy and the falsity degrees each give them.

    Each array has a row for either end of the degrees, the worse for the component first.
    """
    if isinstance(part, Failure):
        return [(q[::-1], p[::-1]) for p, q in reversed(_degrees(part.probability))]
    truth, *against = as_multivalued(part)._rows
    return [(truth, 1 - truth), *((1 - rows[::-1], rows[::-1]) for rows in against)]


def _multivalued(
    diagram: Diagram, numbers: list[list[tuple[Array, Array]]], outcome: int, coherent: bool
) -> MultiValued:
    degrees = list(zip(*numbers, strict=True))
    if any(math.prod(p.shape[1] for p, _ in pairs) > MAX_VALUES for pairs in degrees):
        raise LimitError(
            f"the result would list more than {MAX_VALUES:,} values of one degree, the limit; "
            "system.score(parts) and system.accuracy(parts) need no list"
        )
    if not coherent and any((x[0] != x[1]).any() for n in numbers for pair in n for x in pair):
        raise InputError("with not or xor gates, degrees must be plain numbers, not Intervals")
    # The truth of failing is the falsity of working.
    degrees, other = (degrees, FAILS) if outcome == WORKS else (degrees[::-1], WORKS)
    results = []
    for pairs, side in zip(degrees, (outcome, other, other), strict=True):
        # Each component with a choice of values gets an axis of its own, after that of the ends.
        axes = [i for i, (rows, _) in enumerate(pairs) if rows.shape[1] > 1]
        p, q = (
            [rows.reshape(2, *(-1 if i == j else 1 for j in axes)) for i, rows in enumerate(x)]
            for x in zip(*pairs, strict=True)
        )
        results.append(diagram.probability(p, q, side).reshape(2, -1))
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
            law = bare(part)
            return law._slopes(time, levels) if isinstance(law, Lifetime) else Slopes(0.0, 0.0)

        return per_part(parts, one)

    def curve(end: int, own: list[Slopes]) -> Real:
        gradient = differences.gradient(diagram, *found.at(end))
        with np.errstate(invalid="ignore"):
            total = sum(weight * rate[end] for weight, rate in zip(gradient, own, strict=True))
        if np.isfinite(total).all():
            return plain(total)
        if not coherent:
            raise InputError("with not or xor gates, the slope at t = 0 is undefined; take t > 0")
        # Just after 0, a law's failure probability is size * t ** power.
        early = 1e-200
        (works, start), (_, soon) = (chances(parts, x, levels).at(end) for x in (0.0, early))
        powers, sizes = [], []
        for q0, q1, rate in zip(start, soon, rates(early), strict=True):
            power = -early * rate[end] / np.where(q1 > q0, q1, np.inf)
            powers.append(power)
            sizes.append(np.where(power < 1.1, q1 - q0, 0) / early ** np.minimum(power, 1.1))
        limit = differences.initial_rate(diagram, works, start, sizes, powers)
        return plain(np.where(t == 0, 0 - limit, total))

    own = rates(t)
    return Slopes(curve(0, own), curve(1, own)) if any(found.imprecise) else curve(0, own)
