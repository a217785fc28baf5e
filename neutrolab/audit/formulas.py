"""Comparing formulas, and writing them down."""

from collections.abc import Callable
from random import Random
from typing import Any, NamedTuple

import numpy as np

from neutrolab.audit.entries import Names
from neutrolab.audit.recomputed import Unknown, readings
from neutrolab.audit.verdicts import SlipValues, slip_name
from neutrolab.errors import InputError


class Judgement(NamedTuple):
    """A verdict on a formula, the rule behind it, and the derived formula that it was set beside."""

    verdict: str
    note: str
    formula: object = None
    #: The name of the slip that explains it, if one does.
    slip: Names = ()


def judge(
    printed: object, recomputed: object, slips: SlipValues, same: Callable[[Any, Any], bool]
) -> Judgement:
    """Return the verdict on a printed formula. `same` tells whether two are equal."""
    options = readings(recomputed)
    for name, formula in options.items():
        if not isinstance(formula, Unknown) and same(printed, formula):
            rule = f"the same formula, with {name}" if name else "the same formula"
            return Judgement("reproduced", rule, formula)
    for formula in options.values():
        if isinstance(formula, Unknown):
            return Judgement("unchecked", formula.missing)
    likeliest = next(iter(options.values()))
    for name, formula in slips.items():
        if same(printed, formula):
            return Judgement("explained", slip_name(name), likeliest, name)
    return Judgement("differs", "", likeliest)


def same(first: Any, second: Any) -> bool:
    """Whether two formulas, matrices, tuples of them or sets are equal.

    Polynomials are compared by expanding them, and the rest to 25 digits at five positive points.
    """
    if isinstance(first, tuple) and isinstance(second, tuple):
        return len(first) == len(second) and all(map(same, first, second))
    if not (hasattr(first, "free_symbols") or hasattr(second, "free_symbols")):
        arrays = isinstance(first, np.ndarray) or isinstance(second, np.ndarray)
        return bool(np.array_equal(first, second) if arrays else first == second)
    if isinstance(first, str) or isinstance(second, str):
        raise InputError("give each formula as a SymPy expression; text is not read as one")
    import sympy

    if np.shape(first) != np.shape(second):
        return False
    if np.shape(first):
        return all(map(same, first, second))
    first, second = sympy.sympify(first, strict=True), sympy.sympify(second, strict=True)
    if sympy.expand(first - second) == 0:
        return True
    # Simplification misses identities between powers and logarithms, so evaluate instead.
    symbols, rng, agree = sorted((first - second).free_symbols, key=str), Random(0), []
    for top in (1, 1, 1, 5, 5):
        point = {
            x: rng.randint(2, 9) if x.is_integer else sympy.Float(rng.uniform(0, top), 50)
            for x in symbols
        }
        a, b = (side.subs(point).evalf(40) for side in (first, second))
        if a.is_real and b.is_real and a.is_number and b.is_number:
            agree.append(bool(abs(a - b) <= 1e-25 * abs(b)))
    return all(agree) if agree else sympy.simplify(first - second) == 0


def describe(formula: Any) -> str:
    """Return a formula, matrix or set as one line of text that is the same on every run."""
    if isinstance(formula, set | frozenset):
        return "{" + ", ".join(sorted(map(describe, formula), key=lambda x: (len(x), x))) + "}"
    return str(formula.tolist() if hasattr(formula, "tolist") else formula)
