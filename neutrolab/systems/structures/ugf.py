"""The universal generating function (UGF), written out term by term for teaching."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias

from neutrolab.errors import LimitError
from neutrolab.numbers.arrays import Array, scalar, whole
from neutrolab.numbers.containers import warn
from neutrolab.systems.structures.symbols import as_tex, latex

if TYPE_CHECKING:
    import sympy

#: A probability, as a number or as a SymPy expression.
Weight: TypeAlias = "float | sympy.Expr"
MAX_STEP_TERMS = 4_096
_ROUNDING = 1e-9


@dataclass(frozen=True, repr=False)
class UFunction:
    """A universal generating function: a sum of probabilities, each times z to the power of a state.

    Parameters
    ----------
    terms : mapping
        Each state's probability, a number or a SymPy expression.

    Warns
    -----
    UserWarning
        If the probabilities add up to more than 1. Less than 1 is a part of a sum, as when terms
        have been removed, and draws a warning only in `series` and `parallel`.

    Examples
    --------
    >>> UFunction.component(0.9).parallel(UFunction.component(0.5))
    0.95 z^1 + 0.05 z^0
    """

    terms: Mapping[Any, Weight]

    def __post_init__(self) -> None:
        numbers = self._numbers()
        if impossible := [x for x in numbers if not x >= -_ROUNDING]:
            warn(f"a UFunction has the probability {impossible[0]:g}; each must lie from 0 to 1")
        elif sum(numbers) > 1 + _ROUNDING:
            _warn_of_total(sum(numbers))

    @classmethod
    def component(cls, p: Weight) -> UFunction:
        """Return the function of a component that either works (state 1) or fails (state 0).

        Parameters
        ----------
        p : float or sympy.Expr
            The probability that it works.

        Returns
        -------
        UFunction

        Examples
        --------
        >>> UFunction.component(0.9)
        0.9 z^1 + 0.1 z^0
        """
        p = p if hasattr(p, "free_symbols") else scalar(p, "the probability", 0, 1)
        return cls({1: p, 0: 1 - p})

    def compose(self, other: UFunction, rule: Callable[[Any, Any], Any]) -> UFunction:
        """Multiply every pair of terms, join their states by `rule`, and collect like states.

        Parameters
        ----------
        other : UFunction
            The function of a part that is independent of this one.
        rule : callable
            Gives the joint state from a state of this function and a state of the other.

        Returns
        -------
        UFunction

        Raises
        ------
        LimitError
            Past 4,096 pairs of terms.

        Examples
        --------
        >>> pump = UFunction({5: 0.9, 0: 0.1})
        >>> pump.compose(pump, lambda x, y: x + y)
        0.81 z^10 + 0.18 z^5 + 0.01 z^0
        """
        if len(self.terms) * len(other.terms) > MAX_STEP_TERMS:
            raise LimitError(f"over {MAX_STEP_TERMS:,} terms are too many to show; use a System")
        terms: dict[Any, Any] = defaultdict(int)
        for state, weight in self.terms.items():
            for other_state, other_weight in other.terms.items():
                terms[rule(state, other_state)] += weight * other_weight
        return UFunction(dict(terms))

    def series(self, other: UFunction) -> UFunction:
        """Return the function of two independent parts in series, whose state is the smaller.

        Examples
        --------
        >>> UFunction.component(0.9).series(UFunction.component(0.5))
        0.45 z^1 + 0.55 z^0
        """
        return self._join(other, min)

    def parallel(self, other: UFunction) -> UFunction:
        """Return the function of two independent parts in parallel, whose state is the larger.

        Examples
        --------
        >>> UFunction.component(0.9).parallel(UFunction.component(0.5))
        0.95 z^1 + 0.05 z^0
        """
        return self._join(other, max)

    def total(self) -> Weight:
        """Return the sum of the coefficients."""
        return sum(self.terms.values())

    def _numbers(self) -> list[float]:
        """Return the coefficients that are plain numbers."""
        weights = self.terms.values()
        return [float(x) for x in weights if isinstance(x, Real) or getattr(x, "is_Number", False)]

    def _join(self, other: UFunction, rule: Callable[[Any, Any], Any]) -> UFunction:
        for part in (self, other):
            numbers = part._numbers()
            if len(numbers) == len(part.terms) and sum(numbers) < 1 - _ROUNDING:
                _warn_of_total(sum(numbers))
        return self.compose(other, rule)

    def _text(self, write: Callable[[Any], str], power: str, joint: str) -> str:
        def term(state: Any, weight: Any) -> str:
            text = write(weight) if hasattr(weight, "free_symbols") else f"{weight:.6g}"
            exponent = "".join(map(write, state if isinstance(state, tuple) else [state]))
            if getattr(weight, "is_Add", False):
                text = f"({text})"
            return text + power.format(exponent)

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
    """One step of `window_steps`: the terms once another component has entered the window.

    Attributes
    ----------
    i : int
        The number of that component, from 1.
    kept, removed : UFunction
        The terms in which the system still works, and those in which it has just failed. Each
        state is the window's tuple of zeros and ones.
    failure : float or sympy.Expr
        The probability of all the terms removed so far.
    """

    i: int
    kept: UFunction
    removed: UFunction
    failure: Weight

    def __repr__(self) -> str:
        return f"Step {self.i}\n  kept:    {self.kept}\n  removed: {self.removed}"

    def _repr_markdown_(self) -> str:
        kept, removed = self.kept._repr_latex_(), self.removed._repr_latex_()
        return f"**Step {self.i}.** Kept: {kept}\n\nRemoved: {removed}"


def window_steps(k: int, r: int, probabilities: Sequence[Weight] | Array) -> list[WindowStep]:
    """Return the shift-and-remove steps for a consecutive k-out-of-r-from-n:F system.

    The window starts as r zeros. Each component shifts it left and enters on the right. Once
    it holds r real components, every term with at least k zeros is removed as failed.

    Parameters
    ----------
    k, r : int
        The system fails if any `r` components in a row hold `k` or more failures.
    probabilities : sequence of float or sympy.Expr
        Each component's probability of working, in order.

    Returns
    -------
    list of WindowStep
        One for each component. The last one's `failure` is the system's unreliability.

    Raises
    ------
    LimitError
        Past 4,096 terms. `consecutive` has no need to list them.

    Examples
    --------
    >>> window_steps(2, 2, [0.9, 0.9])[-1].removed
    0.01 z^00
    """
    r = whole(r, "the window length r", 1, len(probabilities))
    k = whole(k, "the number of failures k", 1, r)
    kept, steps = UFunction({(0,) * r: 1}), []
    failure: Weight = 0
    for i, p in enumerate(probabilities, 1):
        terms = kept.compose(UFunction.component(p), lambda window, x: (*window[1:], x)).terms
        removed = UFunction({x: w for x, w in terms.items() if i >= r and x.count(0) >= k})
        kept = UFunction({x: w for x, w in terms.items() if x not in removed.terms})
        failure += removed.total()
        steps.append(WindowStep(i, kept, removed, failure))
    return steps
