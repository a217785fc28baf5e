"""How much each component matters, by three measures.

Birnbaum's is multilinear in the components' probabilities, and the other two are ratios of
multilinear functions. So each is monotone in any one probability, and has its extremes at corners.
Only the corners within one module have to be tried: see `modules`.
"""

from collections.abc import Iterable
from typing import Any, Literal, get_args

import numpy as np

from neutrolab.errors import InputError, LimitError, within_memory
from neutrolab.numbers.arrays import Array, Real, common_shape, plain
from neutrolab.numbers.containers import warn
from neutrolab.numbers.interval import Interval
from neutrolab.systems.engine.diagram import FAILS, Diagram
from neutrolab.systems.engine.differences import gradient
from neutrolab.systems.engine.slope_range import slope_range
from neutrolab.systems.engine.structure import Member, Structure
from neutrolab.systems.measures import degrees, evaluate, modules
from neutrolab.systems.measures.modules import Setting
from neutrolab.systems.measures.parts import Chances, Parts, chances

Measure = Literal["birnbaum", "criticality", "fussell-vesely"]
Point = Literal["lower", "middle", "upper"]
_SHARES = {"lower": 0, "middle": 0.5, "upper": 1}
_FEW_PARTS = 6  # With so few imprecise parts, a replay at each corner is as quick as anything.
_SMALLEST = 1e-290  # Below this, a sum of products may have lost terms to underflow.


@within_memory("finding the importances")
def importances(
    system: Structure,
    parts: Parts,
    t: Real,
    levels: dict[str, Real],
    measure: Measure,
    at: Point | None,
) -> list[Any]:
    """Return each component's importance, as the same kind of number as the parts."""
    if measure not in get_args(Measure):
        raise InputError(
            f"measure must be 'birnbaum', 'criticality' or 'fussell-vesely', not {measure!r:.60}"
        )
    if at not in (None, *_SHARES):
        raise InputError(f"at must be 'lower', 'middle' or 'upper', not {at!r:.60}")
    if measure != "birnbaum":
        system._require_coherent(f"the measure {measure!r}")

    multivalued = degrees.are_multivalued(parts, t, levels)

    def of(found: Chances) -> list[Any]:
        found = found if at is None else _pinned(found, _SHARES[at])
        imprecise = any(found.imprecise)
        if measure == "birnbaum" and not imprecise:
            return list(map(plain, gradient(system._diagram, *found.at(0))))
        with np.errstate(divide="ignore", invalid="ignore"):
            ranges, cannot_fail = _ranges(system, found, measure)
        if measure != "birnbaum" and cannot_fail.any():
            problem = f"the measure {measure!r} supposes that the system has failed, but"
            if multivalued or cannot_fail.all():
                raise InputError(
                    f"{problem} with these parts it cannot fail; leave out t = 0, and any other "
                    "time, case or degree at which that is so"
                )
            warn(
                f"{problem} in {cannot_fail.sum():,} of these {cannot_fail.size:,} cases it "
                f"cannot fail, as at t = 0; there it is {'[0, 1]' if imprecise else 'NaN'}"
            )
            # An Interval holds no NaN, so it is left to say nothing.
            least, most = (0, 1) if imprecise else (np.nan, np.nan)
            ranges = [
                (np.where(cannot_fail, least, lower), np.where(cannot_fail, most, upper))
                for lower, upper in ranges
            ]
        return [Interval(*pair) if imprecise else plain(pair[1]) for pair in ranges]

    if multivalued:
        system._require_coherent("the importance of multi-valued parts")
        return degrees.importance(of, parts, with_own=measure != "birnbaum")
    evaluate.require_precise_time(t, "importance")
    return of(chances(parts, t, levels))


def imprecision(diagram: Diagram, parts: Parts, t: Real, levels: dict[str, Real]) -> list[Real]:
    """Return how much the system's range narrows as each component is fixed at its middle."""
    evaluate.require_precise_time(t, "imprecision")
    found = chances(parts, t, levels)
    slopes = gradient(diagram, *found.at(0)) + gradient(diagram, *found.at(1))
    # Each width is taken between the smaller pair of probabilities, the more exact.
    widths = [
        np.where(best_p < 0.5, best_p - worst_p, worst_q - best_q)
        for worst_p, worst_q, best_p, best_q, _ in zip(*found, strict=True)
    ]
    return [plain(slope * width / 2) for slope, width in zip(slopes, widths, strict=True)]


def _pinned(found: Chances, share: float) -> Chances:
    p, q = (
        [(1 - share) * worst + share * best for worst, best in zip(*pair, strict=True)]
        for pair in ((found.worst_p, found.best_p), (found.worst_q, found.best_q))
    )
    return Chances(p, q, p, q, [False] * len(p))


def _ranges(
    system: Structure, found: Chances, measure: Measure
) -> tuple[list[tuple[Array, Array]], Array]:
    """Return each component's least and greatest importance, and where the system cannot fail."""
    shape = common_shape(found.best_p)
    row = dict(zip(system.components, zip(*found, strict=True), strict=True))
    blocks, members = system._modules
    own = {x: Chances(*zip(*map(row.get, modules.names_in(x)), strict=True)) for x in members}
    logs = modules.join(blocks, {x: _logs(x, own[x], shape) for x in members})
    settings = modules.settings(system, blocks, logs, scale=measure != "birnbaum")
    ranges: dict[str, tuple[Array, Array]] = {}
    for module in members:
        lower, upper = _in_module(module, own[module], shape, settings[module], measure)
        ranges.update(zip(modules.names_in(module), zip(lower, upper, strict=True), strict=True))
    return [ranges[name] for name in system.components], np.isneginf(logs[system][1][0])


def _logs(module: Member, own: Chances, shape: tuple[int, ...]) -> tuple[Array, Array]:
    """Return a module's log p and log q, at the worst and at the best."""
    logs = np.empty((2, 2, *shape))
    for end in (0, 1):
        p, q = own.at(end)
        if isinstance(module, str):
            logs[0, end], logs[1, end] = p[0], q[0]
        else:
            logs[0, end] = module._diagram.probability(p, q)
            logs[1, end] = module._diagram.probability(p, q, FAILS)
    return np.log2(logs[0]), np.log2(logs[1])


def _in_module(
    module: Member, own: Chances, shape: tuple[int, ...], setting: Setting, measure: Measure
) -> tuple[Array, Array]:
    """Return the ranges for one module's components, over its corners and its two settings."""
    # The axes are those of the component, the setting, the corner and the cases.
    anyway, critical, unbacked = (x[:, None] for x in setting)

    def shares(p: list[Real], q: list[Real]) -> Array:
        failed = np.logaddexp2(anyway, critical + np.log2(_fails(module, p, q)))
        if measure == "criticality":
            inside, outside = _slopes(module, p, q) * np.array(np.broadcast_arrays(*q)), critical
        else:
            inside, outside = _cut_fails(module, p, q), unbacked
        return np.exp2(np.log2(inside)[:, None] + outside - failed)

    lower = upper = np.array(np.nan)
    if measure == "birnbaum":
        batches = (x[:, None] * np.exp2(critical) for x in _extreme_slopes(module, own, shape))
    else:
        batches = (shares(p, q) for p, q in evaluate.corners(own, shape))
    for values in batches:
        # Where the system cannot fail, a ratio is NaN. Those corners add nothing to its range.
        lower = np.fmin(lower, np.fmin.reduce(values, axis=(1, 2)))
        upper = np.fmax(upper, np.fmax.reduce(values, axis=(1, 2)))
    return np.minimum(np.nan_to_num(lower), 1), np.minimum(np.nan_to_num(upper), 1)


def _extreme_slopes(module: Member, own: Chances, shape: tuple[int, ...]) -> Iterable[Array]:
    """Return batches of dR/dp at corners, among which are each component's extremes."""

    def rows(worst: Real, best: Real, imprecise: bool) -> Array:
        ends = (worst, best) if imprecise else (best,)
        return np.array([np.broadcast_to(end, shape).ravel() for end in ends])

    if not isinstance(module, str) and _FEW_PARTS < sum(own.imprecise) <= evaluate.MAX_CORNER_PARTS:
        p = list(map(rows, own.worst_p, own.best_p, own.imprecise))
        q = list(map(rows, own.worst_q, own.best_q, own.imprecise))
        if (found := slope_range(module._diagram, p, q)) is not None:
            return [found.reshape(len(p), 2, *shape)]
    return (_slopes(module, p, q) for p, q in evaluate.corners(own, shape))


def _slopes(module: Member, p: list[Real], q: list[Real]) -> Array:
    return np.ones_like(p) if isinstance(module, str) else gradient(module._diagram, p, q)


def _cut_fails(module: Member, p: list[Real], q: list[Real]) -> Array:
    """Return for each component the probability that a minimal cut which holds it has failed."""
    if isinstance(module, str):
        return np.array(q)
    return np.array([cuts.probability(p, q, FAILS) for cuts in module._cuts_by_component])


def _fails(module: Member, p: list[Real], q: list[Real]) -> Array:
    """Return a module's probability of failing, refusing one too small to divide by."""
    if isinstance(module, str):
        return q[0]
    fails = module._diagram.probability(p, q, FAILS)
    if (tiny := fails < _SMALLEST).any():
        can_fail = module._diagram.probability([x == 0 for x in q], [x > 0 for x in q], FAILS)
        if can_fail[tiny].any():
            raise LimitError(
                f"{module!r} fails with a probability under {_SMALLEST:g}, the limit for a "
                "measure that divides by it; take a later time, or Birnbaum's measure"
            )
    return fails
