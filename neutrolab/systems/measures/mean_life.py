"""A system's mean life, and its range as the parts' parameters vary."""

from typing import Any

import numpy as np

from neutrolab.errors import within_memory
from neutrolab.lifetimes.law import quiet
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Real, common_shape, plain
from neutrolab.numbers.interval import ends, hull
from neutrolab.systems.engine.structure import Structure
from neutrolab.systems.measures.life_search import extreme_life
from neutrolab.systems.measures.part_curve import Curve
from neutrolab.systems.measures.parts import Parts, chances, per_part


@within_memory("finding the mean life")
def mean_life(system: Structure, parts: Parts, levels: dict[str, Real]) -> Any:
    """Return the integral of reliability over all time: an Interval if any part is imprecise."""
    system._require_coherent("a mean life")
    at_start = chances(parts, 0.0, levels)  # This also checks the parts and the levels.
    shape = common_shape(at_start.best_p)
    imprecise = any(at_start.imprecise)
    boxes = per_part(parts, lambda part: part._box(levels) if isinstance(part, Lifetime) else [])

    def life(sign: int) -> Real:
        p, q = at_start.at(sign > 0)
        found = np.empty(shape)
        for case in np.ndindex(shape):
            curves = [
                _curve(name, part, boxes[i] or [p[i], q[i]], sign, shape, case)
                for i, (name, part) in enumerate(parts.items())
            ]
            found[case] = extreme_life(system._diagram, curves, sign)
        return plain(found)

    with quiet():
        return hull(life(-1), life(1)) if imprecise else life(1)


def _curve(
    name: str, part: Any, box: list[Any], sign: int, shape: tuple[int, ...], case: tuple[int, ...]
) -> Curve:
    """Return one case of a part, with each parameter of known effect at the end that `sign` asks.

    For a part that is no law, the box holds its probabilities of working and of failing.
    """
    lower, upper = np.array([[np.broadcast_to(x, shape)[case] for x in ends(y)] for y in box]).T
    if not isinstance(part, Lifetime):
        p, q = lower
        log_p = np.log(p) if p < q else np.log1p(-q)
        return Curve(name, lambda s: np.full(s.shape, log_p), np.empty(0), np.empty(0))
    effects = sign * np.array(part._effects)
    lower[effects > 0] = upper[effects > 0]
    upper[effects < 0] = lower[effects < 0]
    return Curve(name, part._log_sf, lower, upper)
