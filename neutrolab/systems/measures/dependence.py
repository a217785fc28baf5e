"""The best possible bounds on a system's probability when its parts may depend on each other.

Members that share no component can be coupled in any way at all. So a block of such members needs
only their bounds, and loses nothing by it. A vote then has a closed form. Any other block, and one
whose members do share a component, needs a linear programme.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.numbers.arrays import Array, Real, common_shape
from neutrolab.numbers.indeterminate import Indeterminate
from neutrolab.numbers.interval import Interval, hull
from neutrolab.numbers.multivalued import MultiValued
from neutrolab.systems.engine.backend import SMALL_NODES
from neutrolab.systems.engine.diagram import WORKS, WORTH_BUILDING, Diagram
from neutrolab.systems.engine.nesting import walk
from neutrolab.systems.engine.packing import ONE, exact, greatest_chance
from neutrolab.systems.engine.structure import Structure
from neutrolab.systems.measures.evaluate import require_precise_time
from neutrolab.systems.measures.parts import Parts, bare, chances

MAX_PROGRAMME_PARTS, MAX_PROGRAMME_NODES = 100, 10_000


def any_dependence(
    system: Structure, parts: Parts, t: Any, levels: dict[str, Real], outcome: int
) -> Interval:
    """Return the range of an outcome's probability over every joint law with these margins."""
    for name, part in parts.items():
        if isinstance(bare(part), MultiValued | Indeterminate):
            raise InputError(
                f"component {name!r}: unknown dependence needs a probability or a lifetime law; "
                "give a + bI as its .range(), and a multi-valued part as an Interval of its truth"
            )
    if not system.coherent:
        require_precise_time(t, "with not or xor gates, the range")
    found = chances(parts, t, levels)
    shape = common_shape(found.best_p)
    # Each item's rows are its worst p and q, then its best p and q. Each column is a case.
    margins: dict[str | Structure, Array] = {
        name: np.array([np.broadcast_to(x, shape).ravel() for x in four])
        for name, *four in zip(parts, *found[:4], strict=True)
    }
    tangled = system._tangled

    def inputs(block: Structure) -> Sequence[str | Structure]:
        return block.components if block in tangled else block.members

    blocks = [item for item in walk(system, inputs) if isinstance(item, Structure)]
    diagrams = {
        block: _diagram(block, block in tangled)
        for block in blocks
        if block in tangled or not block._quorum
    }
    for block in blocks:
        given = np.stack([margins.pop(item) for item in inputs(block)], axis=1)
        if block not in diagrams:
            margins[block] = _vote(block._quorum, given)
        else:
            margins[block] = _programme(diagrams[block], given, block.coherent)
    worst_p, worst_q, best_p, best_q = margins[system].reshape(4, *shape)
    return hull(worst_p, best_p) if outcome == WORKS else hull(best_q, worst_q)


def _diagram(block: Structure, tangled: bool) -> Diagram:
    """Return a block's table, in its components if it is tangled, unless it is too large."""
    size = len(block.components if tangled else block.members)
    if size > MAX_PROGRAMME_PARTS:
        raise _too_large(f"{size:,} parts")
    before = WORTH_BUILDING.set(SMALL_NODES)
    try:
        diagram = block._diagram if tangled else block._own
    except LimitError:
        raise _too_large("too many decision nodes") from None
    finally:
        WORTH_BUILDING.reset(before)
    if len(diagram.low) > MAX_PROGRAMME_NODES:
        raise _too_large(f"{len(diagram.low):,} decision nodes")
    return diagram


def _too_large(found: str) -> LimitError:
    return LimitError(
        f"unknown dependence needs a linear programme over {found} here, and the limits are "
        f"{MAX_PROGRAMME_PARTS} parts and {MAX_PROGRAMME_NODES:,} decision nodes; series, parallel "
        "and k_out_of_n blocks that repeat no component have no limit"
    )


def _vote(k: int, margins: Array) -> Array:
    worst_p, worst_q, best_p, best_q = margins
    least_p, most_q = _at_least(k, worst_p, worst_q)
    least_q, most_p = _at_least(len(best_q) - k + 1, best_q, best_p)
    return np.array([least_p, most_q, most_p, least_q])


def _at_least(k: int, p: Array, q: Array) -> tuple[Array, Array]:
    """Return the least probability that k or more events occur, and directly, 1 less that.

    If fewer than k occur, then j or more are missing among the k − 1 + j likeliest. By Markov's
    inequality, that has a probability of at most the sum of their q, over j. The best j is sharp.
    """
    order = np.lexsort((q, -p), axis=0)
    p, q = (np.take_along_axis(x, order, axis=0) for x in (p, q))
    j = np.arange(1, len(p) - k + 2)[:, None]
    first = q[: k - 1].sum(axis=0)
    least = ((p[k - 1 :].cumsum(axis=0) - first) / j).max(axis=0)
    rest = ((q[k - 1 :].cumsum(axis=0) + first) / j).min(axis=0)
    return np.maximum(least, 0), np.minimum(rest, 1)


def _programme(diagram: Diagram, margins: Array, coherent: bool) -> Array:
    worst_p, worst_q, best_p, best_q = margins
    most_p, most_q = exact(best_p, best_q), exact(worst_q, worst_p)
    works = greatest_chance(diagram, most_p, None if coherent else most_q)
    fails = greatest_chance(diagram.dual(), most_q, None if coherent else most_p)
    return (np.array([ONE - fails, fails, works, ONE - works]) / ONE).astype(float)
