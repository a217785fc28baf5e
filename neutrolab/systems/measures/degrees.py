"""Multi-valued parts, whose three degrees each pass through a structure as a probability would.

A truth degree stands for the probability of working; the other two, for that of failing.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.interval import ends
from neutrolab.numbers.multivalued import MAX_VALUES, MultiValued, common_degrees, from_rows
from neutrolab.systems.engine.diagram import FAILS, WORKS, Diagram
from neutrolab.systems.measures.parts import Chances, Failure, Parts, bare, per_part

#: One degree of one part as p and q: a column for each value, a row for its worse and better end.
Degree = tuple[Array, Array]


def are_multivalued(parts: Parts, t: Any, levels: dict[str, Real]) -> bool:
    """Whether any part is multi-valued; if so, a time or a level is refused."""
    found = any(isinstance(bare(part), MultiValued) for part in parts.values())
    if found and (t is not None or levels):
        raise InputError("multi-valued parts have no time and no cuts; leave those out")
    return found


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


def probability(diagram: Diagram, parts: Parts, outcome: int, coherent: bool) -> MultiValued:
    """Return the degrees of an outcome, for every choice of the parts' values."""
    degrees = _by_degree(parts)
    if max(map(_choices, degrees)) > MAX_VALUES:
        raise LimitError(
            f"the result would list more than {MAX_VALUES:,} values of one degree, the limit; "
            "system.score(parts) and system.accuracy(parts) need no list"
        )
    if not coherent and any(_is_loose(one) for degree in degrees for one in degree):
        raise InputError("with not or xor gates, degrees must be plain numbers, not Intervals")
    sides = [WORKS, FAILS, FAILS]
    if outcome == FAILS:
        sides = [FAILS, WORKS, WORKS]
        if _choices(degrees[0]) and _choices(degrees[2]):
            degrees.reverse()  # The truth of failing is the falsity of working.
    results = [
        diagram.probability(*_on_axes(degree), side) if _choices(degree) else np.empty((2, 0))
        for degree, side in zip(degrees, sides, strict=True)
    ]
    return from_rows(*(rows.reshape(2, rows.size // 2) for rows in results))


def importance(
    measure: Callable[[Chances], list[Any]], parts: Parts, with_own: bool
) -> list[MultiValued]:
    """Return each component's ⟨M(T), 1 − M(1 − I), 1 − M(1 − F)⟩, for a measure M.

    Unless `with_own`, M does not depend on a component's own values, so they are no choices.
    """
    degrees = _by_degree(parts)
    if len(parts) * max(map(_choices, degrees)) > MAX_VALUES:
        raise LimitError(
            f"the importances would list more than {MAX_VALUES:,} values of one degree, the limit; "
            "give each part as its .mean(), which leaves the scores of Birnbaum's measure the same"
        )

    def lists(degree: Sequence[Degree]) -> list[Array]:
        if not _choices(degree):
            return [np.empty((2, 0))] * len(parts)
        (worst_p, best_p), (worst_q, best_q) = (zip(*x, strict=True) for x in _on_axes(degree))
        values = measure(Chances(worst_p, worst_q, best_p, best_q, list(map(_is_loose, degree))))
        axes, results = _choosers(degree), []
        for i, value in enumerate(values):
            rows = np.array(ends(value))
            if i in axes and not with_own:
                rows = rows.take(0, axis=1 + axes.index(i))
            results.append(rows.reshape(2, -1))
        return results

    return [from_rows(t, 1 - i, 1 - f) for t, i, f in zip(*map(lists, degrees), strict=True)]


def _by_degree(parts: Parts) -> list[Sequence[Degree]]:
    """Return every part's truth, then every part's indeterminacy, then every part's falsity."""
    numbers = zip(parts, per_part(parts, as_multivalued), strict=True)
    common_degrees({f"component {name!r}": number for name, number in numbers})
    return list(zip(*per_part(parts, _degrees), strict=True))


def _degrees(part: Any) -> list[Degree]:
    if isinstance(part, Failure):
        # This is the complement, but with no tiny degree lost in a difference from 1.
        turned = [(q[::-1], p[::-1]) for p, q in _degrees(part.probability)]
        return turned[::-1] if turned[0][0].size and turned[2][0].size else turned
    truth, *against = part._rows
    return [(truth, 1 - truth), *((1 - rows[::-1], rows[::-1]) for rows in against)]


def _is_loose(one: Degree) -> bool:
    return any((worse != better).any() for worse, better in one)


def _choices(degree: Sequence[Degree]) -> int:
    return math.prod(p.shape[1] for p, _ in degree)


def _choosers(degree: Sequence[Degree]) -> list[int]:
    return [i for i, (p, _) in enumerate(degree) if p.shape[1] > 1]


def _on_axes(degree: Sequence[Degree]) -> tuple[list[Array], list[Array]]:
    """Return p and q, with an axis for the ends and then one for each part that has a choice."""
    axes = _choosers(degree)
    p, q = (
        [rows.reshape(2, *(-1 if i == j else 1 for j in axes)) for i, rows in enumerate(side)]
        for side in zip(*degree, strict=True)
    )
    return p, q
