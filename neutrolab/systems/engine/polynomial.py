"""Expand a table into a SymPy polynomial."""

from collections.abc import Sequence
from typing import Any

from neutrolab.errors import LimitError, within_memory
from neutrolab.systems.engine.diagram import Diagram

MAX_TERMS = 20_000
_TRIAL_LAYERS = 50


@within_memory("expanding the polynomial")
def expand(diagram: Diagram, values: Sequence[Any]) -> Any:
    """Return the probability of working, given an expression for each component."""
    import sympy

    given = [sympy.sympify(value, strict=True) for value in values]
    if len(diagram.variables) > _TRIAL_LAYERS:
        # Every term holds a power of every symbol, so the limit is met far sooner with few.
        _lowest_rows(diagram, given, _TRIAL_LAYERS)
    return _lowest_rows(diagram, given, len(diagram.variables))[diagram.root].as_expr()


def _lowest_rows(diagram: Diagram, given: Sequence[Any], layers: int) -> list[Any]:
    """Return the polynomial of each row in the lowest layers."""
    import sympy

    ring, chances = sympy.sring([given[i] for i in diagram.variables[:layers]])
    found = [ring.zero, ring.one]
    for p, (_, rows) in zip(chances, diagram.layers(), strict=False):
        for low, high in zip(diagram.low[rows], diagram.high[rows], strict=True):
            found.append(found[low] + p * (found[high] - found[low]))
            if len(found[-1]) > MAX_TERMS:
                raise LimitError(
                    f"the polynomial passes {MAX_TERMS:,} terms, the limit; "
                    "give like components one symbol, or use reliability for numbers"
                )
    return found
