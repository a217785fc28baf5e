"""Push each kind of part through a compiled structure."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Real, common_shape, plain, real
from neutrolab.numbers.indeterminate import Indeterminate
from neutrolab.numbers.interval import Interval, Slopes, hull
from neutrolab.numbers.trapezoid import Trapezoid
from neutrolab.systems.engine import differences
from neutrolab.systems.engine.diagram import WORKS, Diagram
from neutrolab.systems.measures import degrees
from neutrolab.systems.measures.parts import Chances, Failure, Parts, bare, chances, per_part

MAX_CORNER_PARTS = 16


def probability(
    diagram: Diagram, parts: Parts, t: Any, levels: dict[str, Real], outcome: int, coherent: bool
) -> Any:
    """Return the probability of an outcome, as the same kind of number as the parts."""
    if degrees.are_multivalued(parts, t, levels):
        return degrees.probability(diagram, parts, outcome, coherent)
    if any(isinstance(bare(part), Indeterminate) for part in parts.values()):
        return _indeterminate(diagram, parts, t, levels, outcome)
    found = chances(parts, t, levels)
    if not any(found.imprecise):
        return plain(diagram.probability(found.best_p, found.best_q, outcome))
    if not coherent:
        require_precise_time(t, "with not or xor gates, the range")
        lower, upper = np.inf, -np.inf
        for p, q in corners(found, common_shape(found.best_p)):
            values = diagram.probability(p, q, outcome)
            lower, upper = np.minimum(lower, values.min(0)), np.maximum(upper, values.max(0))
        return Interval(lower, upper)
    return hull(
        diagram.probability(found.worst_p, found.worst_q, outcome),
        diagram.probability(found.best_p, found.best_q, outcome),
    )


def require_precise_time(t: Any, what: str) -> None:
    """Refuse an imprecise time, which would tie the components together."""
    if isinstance(t, Interval | Trapezoid):
        raise InputError(f"{what} needs precise times; pass an array of them instead of {t}")


def corners(found: Chances, shape: tuple[int, ...]) -> Iterator[tuple[list[Real], list[Real]]]:
    """Yield p and q at every corner, in batches. The corners lie on an axis before `shape`."""
    loose = [i for i, imprecise in enumerate(found.imprecise) if imprecise]
    if len(loose) > MAX_CORNER_PARTS:
        raise LimitError(
            f"this range needs every corner of {len(loose)} imprecise components, and the limit "
            f"is {MAX_CORNER_PARTS}; make some precise or, for importance, pass at='middle'"
        )
    step = max(1, (1 << 22) // (len(found.best_p) * max(1, math.prod(shape))))
    for start in range(0, 1 << len(loose), step):
        corner = np.arange(start, min(start + step, 1 << len(loose))).reshape(-1, *[1] * len(shape))
        p, q = list(found.worst_p), list(found.worst_q)
        zeros = np.zeros((len(corner), *shape))
        p[0], q[0] = p[0] + zeros, q[0] + zeros  # So that every result has all the axes.
        for bit, i in enumerate(loose):
            best = corner >> bit & 1
            p[i], q[i] = (
                np.where(best, found.best_p[i], p[i]),
                np.where(best, found.best_q[i], q[i]),
            )
        yield p, q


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
        works, start = chances(parts, 0.0, levels).at(end)
        powers, sizes = [], []
        for rate, later in zip(rates(early), rates(1e10 * early), strict=True):
            with np.errstate(divide="ignore", invalid="ignore"):
                power = np.fmin(1 + np.log10(np.divide(later[end], rate[end])) / 10, 1.1)
            powers.append(power)
            sizes.append(np.where(power < 1.1, -rate[end] * early ** (1 - power) / power, 0))
        limit = differences.initial_rate(diagram, works, start, sizes, powers)
        return plain(np.where(t == 0, 0 - limit, total))

    own = rates(t)
    return Slopes(curve(0, own), curve(1, own)) if any(found.imprecise) else curve(0, own)
