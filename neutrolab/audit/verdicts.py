"""How a verdict is reached. It is always computed, never typed."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any, NamedTuple

import numpy as np

from neutrolab.audit.digits import Printed, is_number
from neutrolab.audit.reach import reach
from neutrolab.errors import InputError
from neutrolab.numbers.interval import Interval
from neutrolab.numbers.printing import shown

VERDICTS = ("reproduced", "consistent", "explained", "differs", "unchecked")


class Entry(NamedTuple):
    """One row of a ledger. Every field is text."""

    item: str
    cell: str
    printed: str
    recomputed: str
    corrected: str
    verdict: str
    note: str
    #: "number", "formula" or "claim".
    kind: str
    #: "sound"; "wrong", with the right result in `corrected`; or "void" where none exists.
    method: str


@dataclass(frozen=True)
class Simulated:
    """The `exact` value behind a simulated figure, and that figure's standard `error`.

    Where the size of the simulation is in doubt, `error` maps a name for each reading to its
    error. The figure is then consistent if it is so under any, and the note gives them all.
    """

    exact: float
    error: float | Mapping[str, float]
    #: How many standard errors away the figure may lie.
    within: float = 3

    def _compare(self, printed: Printed) -> tuple[bool, str]:
        errors = self.error if isinstance(self.error, Mapping) else {"": self.error}
        if not all(0 <= error < math.inf for error in errors.values()):
            raise InputError(f"a standard error must be finite and not negative: {self}")
        gap = abs(printed.value - self.exact) - printed.unit / 2
        near = {name: gap <= self.within * error for name, error in errors.items()}
        notes = (
            f"{'within' if near[name] else 'beyond'} {self.within:g} standard errors of "
            f"{error:.2g}{f' at {name}' * bool(name)}"
            for name, error in errors.items()
        )
        return any(near.values()), ", ".join(notes)


@dataclass(frozen=True)
class Unknown:
    """A value that cannot be recomputed, because the paper leaves out what `missing` says."""

    missing: str


@dataclass(frozen=True)
class Carried:
    """A value computed from printed results, and its range over their rounding."""

    value: float
    reach: Interval


def carried(function: Callable[..., float], *inputs: str) -> Carried:
    """Recompute from inputs that are themselves printed results, allowing for their rounding.

    The function is taken to be continuous. Its range there comes from every corner and a search
    of the inside, which could miss a spike much narrower than the rounding.

    >>> carried(lambda a, b: a * b, "2.0", "3.00").reach
    Interval(5.84025, 6.16025)
    """
    if len(inputs) > 16:
        raise InputError(f"{len(inputs)} rounded inputs are past the limit of 16")
    numbers = [Printed(text) for text in inputs]
    value = float(function(*(number.value for number in numbers)))
    if math.isnan(value):
        raise InputError(f"the function gives NaN at the printed inputs {', '.join(inputs)}")
    return Carried(value, reach(function, [number.rounding for number in numbers], value))


def values(printed: Any) -> Any:
    """Return a printed number, column or table as floats, with NaN where a cell is no number.

    >>> values("92.70%")
    0.927
    """
    if isinstance(printed, str):
        return Printed(printed).value
    return printed.map(lambda x: Printed(x).value if is_number(x) else math.nan).astype(float)


def judge(text: str, recomputed: Any, slips: Mapping[str, Any]) -> tuple[str, str]:
    """Return the verdict on a printed number, and a note that names the rule."""
    printed = Printed(text)
    if isinstance(recomputed, Unknown):
        return "unchecked", recomputed.missing
    if isinstance(recomputed, Simulated):
        near, miss = recomputed._compare(printed)
        if near:
            return "consistent", miss
    elif rule := _rule(printed, recomputed):
        return "reproduced", f"by {rule}"
    else:
        miss = ""
    for name, value in slips.items():
        if rule := _rule(printed, value):
            return "explained", f"{name}, then {rule}"
    for name, value in {"the recomputed value": recomputed, **slips}.items():
        if not miss and printed.one_keystroke_from(point(value)):
            miss = f"one keystroke from {write(value, text)} ({name})"
    return "differs", miss


def _rule(printed: Printed, value: Any) -> str | None:
    rule = printed.rule(point(value), point(value))
    if not rule and isinstance(value, Carried) and (rule := printed.rule(*value.reach)):
        return f"{rule}, allowing for the rounding of printed inputs"
    return rule


def point(value: Any) -> float:
    """Return the one number that a recomputed value stands for; NaN if there is none."""
    if value is None or isinstance(value, Unknown):
        return math.nan
    if isinstance(value, Simulated | Carried):
        return value.exact if isinstance(value, Simulated) else value.value
    try:
        return float(value)
    except (TypeError, ValueError):
        raise InputError(f"a recomputed value must be one number, not {value!r:.60}") from None


def write(value: Any, printed: str, *beside: float) -> str:
    """Return a value as text, with two more digits than were printed and at least six.

    It takes more where that tells it from 1, or from a value that is shown `beside` it. Past
    15 digits a difference is floating point's own.
    """
    if math.isnan(number := point(value)):
        return ""
    whole, sign = (100, "%") if "%" in printed else (1, "")
    ours, *others = (float(f"{whole * x + 0:.15g}") for x in (number, 1, *beside))
    digits = min(max(6, len(Printed(printed).digits) + 2), 15)
    texts = (shown(ours, x, least=digits)[0] for x in others if not math.isnan(x))
    return max(texts, key=len) + sign


def alike(first: float, second: float, printed: str) -> bool:
    """Whether two values agree to nine digits, and to two more than were printed."""
    close = math.isclose(first, second, rel_tol=1e-14, abs_tol=Printed(printed).unit / 100)
    return close and math.isclose(first, second, rel_tol=1e-9)


def same(first: Any, second: Any) -> bool:
    """Whether two formulas, matrices, tuples of them or sets are equal.

    Polynomials are compared by expanding them, and the rest to 25 digits at five positive points.
    """
    if isinstance(first, tuple) and isinstance(second, tuple):
        return len(first) == len(second) and all(map(same, first, second))
    if not (hasattr(first, "free_symbols") or hasattr(second, "free_symbols")):
        return bool(first == second)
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
