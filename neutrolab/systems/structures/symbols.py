"""SymPy symbols for users' names, typeset as the text that they are."""

import re
from typing import Any

_GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|"
    "upsilon|phi|chi|psi|omega"
)
# SymPy reads any other name as TeX, or finds a style in its ending: "alarm" is a roman "ala".
_MATHEMATICAL = re.compile(rf"([A-Za-z]|{_GREEK})(_?[0-9]+|_[A-Za-z])?")

# These are written outside \text, within which no escape serves both MathJax and MathML.
_SPECIAL = {
    "\\": r"\backslash",
    "<": r"\lt",
    ">": r"\gt",
    "~": r"\sim",
    "^": r"\hat{\phantom{a}}",
    "`": r"\grave{\phantom{a}}",
    **{sign: "\\" + sign for sign in "{}$%&#_"},
}
_SPLIT = re.compile(f"([{re.escape(''.join(_SPECIAL))}])")


def symbol(name: str) -> Any:
    """Return the plain SymPy Symbol of this name, and have SymPy typeset the name as text.

    A subclass of Symbol could print itself, but would not equal the Symbols that users make.
    So the name goes in the `symbol_names` setting, which reaches every derived expression too.
    """
    import sympy
    from sympy.printing.latex import LatexPrinter

    made = sympy.Symbol(name)
    if not is_mathematical(name):
        LatexPrinter._global_settings.setdefault("symbol_names", {}).setdefault(made, as_tex(name))
    return made


def latex(expression: Any) -> str:
    """Return the TeX of a user's own SymPy expression, with its symbols' names as text."""
    import sympy

    names = {x: as_tex(str(x)) for x in expression.free_symbols if not is_mathematical(str(x))}
    return sympy.latex(expression, symbol_names=names)


def is_mathematical(name: str) -> bool:
    """Whether a name is a letter with at most a subscript, as p, p1, p_1 and theta2 are."""
    return bool(_MATHEMATICAL.fullmatch(name))


def as_tex(text: str) -> str:
    r"""Return TeX that shows `text` as typed, set a little apart from its neighbours.

    >>> print(as_tex("5%"))
    {\;\text{5}{\%}\;}
    """
    # Controls and spaces become no-break spaces, since MathML drops others at the ends of a text.
    shown = re.sub(r"[\s\x00-\x1f\x7f-\x9f]", "\u00a0", text)
    pieces = filter(None, _SPLIT.split(shown))
    inner = "".join(f"{{{_SPECIAL[x]}}}" if x in _SPECIAL else rf"\text{{{x}}}" for x in pieces)
    return rf"{{\;{inner}\;}}"
