"""The universal generating function (UGF), written out term by term for teaching."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

from neutrolab.errors import LimitError
from neutrolab.numbers.arrays import scalar, whole
from neutrolab.numbers.containers import warn
from neutrolab.systems.structures.symbols import as_tex, latex

MAX_STEP_TERMS = 4_096
_ROUNDING = 1e-9


@dataclass(frozen=True, repr=False)
class UFunction:
    """A sum of terms, probability times z to the power of a state. Probabilities may be SymPy.

    Probabilities that add up to more than 1 draw a warning. Less than 1 is a part of a sum, as
    when terms have been removed, and draws one only in `series` and `parallel`.

    >>> UFunction.component(0.9).parallel(UFunction.component(0.5))
    0.95 z^1 + 0.05 z^0
    """

    terms: Mapping[Any, Any]

    def __post_init__(self) -> None:
        numbers = self._numbers()
        if impossible := [x for x in numbers if not x >= -_ROUNDING]:
            warn(f"a UFunction has the probability {impossible[0]:g}; each must lie from 0 to 1")
        elif sum(numbers) > 1 + _ROUNDING:
            _warn_of_total(sum(numbers))

    @classmethod
    def component(cls, p: Any) -> "UFunction":
        """Return p z^1 + (1 - p) z^0."""
        p = p if hasattr(p, "free_symbols") else scalar(p, "the probability", 0, 1)
        return cls({1: p, 0: 1 - p})

    def compose(self, other: "UFunction", rule: Callable[[Any, Any], Any]) -> "UFunction":
        """Multiply every pair of terms, join their states by `rule`, and collect like states."""
        if len(self.terms) * len(other.terms) > MAX_STEP_TERMS:
            raise LimitError(f"over {MAX_STEP_TERMS:,} terms are too many to show; use a System")
        terms: dict[Any, Any] = defaultdict(int)
        for state, weight in self.terms.items():
            for other_state, other_weight in other.terms.items():
                terms[rule(state, other_state)] += weight * other_weight
        return UFunction(dict(terms))

    def series(self, other: "UFunction") -> "UFunction":
        """Compose by the smaller state."""
        return self._join(other, min)

    def parallel(self, other: "UFunction") -> "UFunction":
        """Compose by the larger state."""
        return self._join(other, max)

    def total(self) -> Any:
        """Return the sum of the coefficients."""
        return sum(self.terms.values())

    def _numbers(self) -> list[float]:
        """Return the coefficients that are plain numbers."""
        weights = self.terms.values()
        return [float(x) for x in weights if isinstance(x, Real) or getattr(x, "is_Number", False)]

    def _join(self, other: "UFunction", rule: Callable[[Any, Any], Any]) -> "UFunction":
        for part in (self, other):
            numbers = part._numbers()
            if len(numbers) == len(part.terms) and sum(numbers) < 1 - _ROUNDING:
                _warn_of_total(sum(numbers))
        return self.compose(other, rule)

    def _text(self, write: Callable[[Any], str], power: str, joint: str) -> str:
        def term(state: Any, weight: Any) -> str:
            text = write(weight) if hasattr(weight, "free_symbols") else f"{weight:.6g}"
            exponent = "".join(map(write, state if isinstance(state, tuple) else [state]))
            return (f"({text})" if getattr(weight, "is_Add", 0) else text) + power.format(exponent)

        return joint.join(term(*item) for item in self.terms.items()) or "0"

    def __repr__(self) -> str:
        return self._text(str, " z^{}", " + ")

    def _repr_latex_(self) -> str:
        return "$" + self._text(_typeset, r"\,z^{{{}}}", "$ $+\\,") + "$"


def _warn_of_total(total: float) -> None:
    warn(
        f"the probabilities of a UFunction add up to {total:.10g}, "
        "but those of a component's states must add up to 1"
    )


def _typeset(value: Any) -> str:
    if hasattr(value, "free_symbols"):
        return latex(value)
    return str(value) if isinstance(value, Real) else as_tex(str(value))


@dataclass(frozen=True, repr=False)
class WindowStep:
    """The terms `kept` and `removed` once component `i` (from 1) has entered the window."""

    i: int
    kept: UFunction
    removed: UFunction
    #: The probability of all the terms removed so far.
    failure: Any

    def __repr__(self) -> str:
        return f"Step {self.i}\n  kept:    {self.kept}\n  removed: {self.removed}"

    def _repr_markdown_(self) -> str:
        kept, removed = self.kept._repr_latex_(), self.removed._repr_latex_()
        return f"**Step {self.i}.** Kept: {kept}\n\nRemoved: {removed}"


def window_steps(k: int, r: int, probabilities: Sequence[Any]) -> list[WindowStep]:
    """Return the shift-and-remove steps for a consecutive k-out-of-r-from-n:F system.

    The window starts as r zeros. Each component shifts it left and enters on the right. Once
    it holds r real components, every term with at least k zeros is removed as failed.

    >>> window_steps(2, 2, [0.9, 0.9])[-1].removed
    0.01 z^00
    """
    r = whole(r, "the window length r", 1, len(probabilities))
    k = whole(k, "the number of failures k", 1, r)
    kept, failure, steps = UFunction({(0,) * r: 1}), 0, []
    for i, p in enumerate(probabilities, 1):
        terms = kept.compose(UFunction.component(p), lambda window, x: (*window[1:], x)).terms
        removed = UFunction({x: w for x, w in terms.items() if i >= r and x.count(0) >= k})
        kept = UFunction({x: w for x, w in terms.items() if x not in removed.terms})
        failure += removed.total()
        steps.append(WindowStep(i, kept, removed, failure))
    return steps
