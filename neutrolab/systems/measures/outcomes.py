"""Whether a system works: as a probability, as mean degrees, or as one of three states."""

from typing import Any, get_args

import numpy as np

from neutrolab.errors import InputError
from neutrolab.numbers.arrays import Real
from neutrolab.numbers.indeterminate import I, Indeterminate
from neutrolab.numbers.multivalued import MultiValued
from neutrolab.systems.engine.diagram import WORKS
from neutrolab.systems.engine.structure import Structure
from neutrolab.systems.measures import degrees, evaluate, selection
from neutrolab.systems.measures.dependence import any_dependence
from neutrolab.systems.measures.parts import Parts, per_part
from neutrolab.systems.types import Dependence, PartsLike


def probability(
    system: Structure,
    parts: Parts,
    t: Any,
    levels: dict[str, Real],
    outcome: int,
    dependence: Dependence,
) -> Any:
    """Return the probability of an outcome, for parts that are independent or may not be."""
    if dependence not in get_args(Dependence):
        raise InputError(f"dependence must be 'independent' or 'unknown', not {dependence!r:.60}")
    if dependence == "unknown":
        return any_dependence(system, parts, t, levels, outcome)
    return evaluate.probability(system._diagram, parts, t, levels, outcome, system.coherent)


def mean_degrees(system: Structure, parts: PartsLike) -> MultiValued:
    """Return the means of the multi-valued reliability's degrees, from the parts' means."""
    chosen = selection.without_repair(system, parts)
    means = per_part(chosen, lambda part: degrees.as_multivalued(part).mean())
    by_name = dict(zip(chosen, means, strict=True))
    return degrees.probability(system._diagram, by_name, WORKS, system.coherent)


def state(system: Structure, states: PartsLike) -> int | Indeterminate:
    """Return the system's state, 0, 1 or I. An indeterminate edge that is left out is I."""
    system._require_coherent("the three-state function")
    given = selection.as_dict(
        states if hasattr(states, "keys") else dict(states), system.components
    )
    chosen = selection.without_repair(system, dict.fromkeys(system._defaults, I) | given)
    for name, value in chosen.items():
        if np.ndim(value) or value not in (0, 1, I):
            raise InputError(f"component {name!r}: a state is 0, 1 or I, not {value!r:.60}")
    result = evaluate.probability(system._diagram, chosen, None, {}, WORKS, coherent=True)
    return I if result == I else int(result == 1)
