"""TeX from a formula as a ledger stores it. The text is parsed, and never evaluated."""

import ast
import re
import unicodedata
from collections.abc import Iterable

_LONGEST = 10_000
#: The length of TeX past which a formula is cut, at the next place where a line may break.
_PIECE = 30
_FORMULA = re.compile(r"[A-Za-z0-9_α-ωΑ-Ω+\-*/()\[\]{},.<>= ]+")
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_WORDS = {name: f"\\{name}" for name in _GREEK.split()} | {"lamda": r"\lambda", "oo": r"\infty"}
_FUNCTIONS = {
    **{name: f"\\{name}" for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{"gamma": r"\Gamma", "beta": r"\mathrm{B}", "Min": r"\min", "Max": r"\max"},
}
_TALL = re.compile(r"\\(frac|sum|prod|int|binom|begin)")
_RELATIONS = {ast.Lt: "<", ast.LtE: r"\le", ast.Gt: ">", ast.GtE: r"\ge", ast.Eq: "="}


class _NoFormulaError(Exception):
    """The text holds something that has no mathematical form."""


def tex(text: str) -> str | None:
    r"""Return the TeX of a stored formula, matrix, tuple or set; None if the text is not one.

    >>> print(tex("theta1**2/(n*(1 - lambda))"))
    \frac{\theta_{1}^{2}}{n (1 - \lambda)}
    >>> tex("several lines of sums") is None
    True
    """
    pieces = _translated(text)
    return None if pieces is None else " ".join(pieces)


def tex_pieces(text: str) -> list[str] | None:
    """Return that TeX in pieces, each whole in itself, between which a line may break."""
    if (pieces := _translated(text)) is None:
        return None
    joined = pieces[:1]
    for piece in pieces[1:]:
        if len(joined[-1]) < _PIECE:
            joined[-1] += f" {piece}"
        else:
            # With nothing before it, TeX would set a sign close, as it does in −1.
            joined.append(f"{{}}{piece}" if piece[:2] in ("+ ", "- ") else piece)
    return joined


def _translated(text: str) -> list[str] | None:
    if len(text) > _LONGEST or not _FORMULA.fullmatch(text):
        return None
    # Numbers become strings, which keeps their digits; and lambda is a keyword of Python.
    source = re.sub(r"(?<![\w.])(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", r"('\g<0>')", text.strip())
    source = re.sub(r"\blambda\b", "λ", source)
    try:
        return _pieces(ast.parse(source, mode="eval").body)
    except (SyntaxError, RecursionError, MemoryError, _NoFormulaError):
        return None


def _pieces(node: ast.expr) -> list[str]:
    """Return the TeX of a node, cut before each term of a sum and after each comma of a list."""
    match node:
        case ast.List(rows) if _is_matrix(rows):
            return [_matrix(rows)]
        case ast.Tuple(items):
            return _listed("(", items, ")")
        case ast.List(items):
            return _listed("[", items, "]")
        case ast.Set(items):
            return _listed(r"\{", items, r"\}")
        case ast.Dict([], []):
            return [r"\emptyset"]
        case ast.Call(ast.Name("Eq"), [left, right], []):
            return [*_pieces(left), f"= {_tex(right)}"]
        case ast.Compare(left, [relation], [right]) if type(relation) in _RELATIONS:
            return [*_pieces(left), f"{_RELATIONS[type(relation)]} {_tex(right)}"]
    return _sum(node)


def _tex(node: ast.expr) -> str:
    return " ".join(_pieces(node))


def _listed(opening: str, items: list[ast.expr], closing: str) -> list[str]:
    pieces: list[str] = []
    for item in items:
        if pieces:
            pieces[-1] += r",\;"
        pieces += _pieces(item)
    pieces = pieces or [""]
    size = r"\Big" if any(map(_TALL.search, pieces)) else ""
    pieces[0] = f"{size}{opening}{pieces[0]}"
    pieces[-1] += f"{size}{closing}"
    return pieces


def _is_matrix(rows: list[ast.expr]) -> bool:
    widths = {len(row.elts) if isinstance(row, ast.List) else 0 for row in rows}
    return len(widths) == 1 and 0 not in widths


def _matrix(rows: list[ast.expr]) -> str:
    cells = [row.elts for row in rows if isinstance(row, ast.List)]
    if len(cells) == len(cells[0]) == 1:
        return rf"\left[{_tex(cells[0][0])}\right]"
    lines = r" \\ ".join(" & ".join(map(_tex, row)) for row in cells)
    return rf"\begin{{bmatrix}} {lines} \end{{bmatrix}}"


def _sum(node: ast.expr) -> list[str]:
    """Return the signed terms. A positive one leads, since SymPy writes 1 − ab as −ab + 1."""
    terms = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        negative, text = _product(node.right)
        terms.append((negative != isinstance(node.op, ast.Sub), text))
        node = node.left
    terms = [_product(node), *reversed(terms)]
    lead = next((k for k, (negative, _) in enumerate(terms) if not negative), 0)
    negative, text = terms.pop(lead)
    rest = [f"{'-' if minus else '+'} {term}" for minus, term in terms]
    return [f"-{text}" if negative else text, *rest]


def _product(node: ast.expr) -> tuple[bool, str]:
    """Return whether a term has a minus sign, and its TeX without that sign."""
    above: list[ast.expr] = []
    below: list[ast.expr] = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        (above if isinstance(node.op, ast.Mult) else below).insert(0, node.right)
        node = node.left
    negative = False
    while isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        negative, node = not negative, node.operand
    above.insert(0, node)
    if not below:
        return negative, _side_by_side(above)
    top, bottom = (_tex(x[0]) if len(x) == 1 else _side_by_side(x) for x in (above, below))
    return negative, rf"\frac{{{top}}}{{{bottom}}}"


def _side_by_side(factors: Iterable[ast.expr]) -> str:
    first, *rest = map(_factor, factors)
    return " ".join([first, *(rf"\cdot {x}" if re.match(r"[\d.]", x) else x for x in rest)])


def _factor(node: ast.expr) -> str:
    match node:
        case ast.Constant(str(number)):
            digits, _, power = number.lower().partition("e")
            return rf"{digits} \times 10^{{{power.removeprefix('+')}}}" if power else digits
        case ast.Name(name):
            return _symbol(name)
        case ast.Call(ast.Name(name), arguments, []):
            return _call(name, arguments)
        case ast.BinOp(base, ast.Pow(), exponent):
            return f"{_base(base)}^{{{_exponent(exponent)}}}"
        case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult() | ast.Div()) | ast.UnaryOp(ast.USub()):
            return _bracketed(_tex(node))
    raise _NoFormulaError


def _base(node: ast.expr) -> str:
    text = _factor(node)
    match node:
        case ast.BinOp(op=ast.Pow()) | ast.Call(ast.Name("log" | "exp" | "sin" | "cos" | "tan")):
            return _bracketed(text)
        case ast.Constant() if "^" in text:
            return _bracketed(text)
    return text


def _exponent(node: ast.expr) -> str:
    match node:
        case ast.BinOp(ast.Name() | ast.Constant() as top, ast.Div(), bottom):
            return f"{_factor(top)}/{_factor(bottom)}"
    return _tex(node)


def _call(name: str, arguments: list[ast.expr]) -> str:
    match name, arguments:
        case "sqrt", [x]:
            return rf"\sqrt{{{_tex(x)}}}"
        case "Abs", [x]:
            return rf"\left|{_tex(x)}\right|"
        case "Matrix", [ast.List(rows)] if _is_matrix(rows):
            return _matrix(rows)
        case "Sum" | "Product", [x, ast.Tuple([index, first, last])]:
            sign = r"\sum" if name == "Sum" else r"\prod"
            return _bracketed(
                f"{sign}_{{{_tex(index)}={_tex(first)}}}^{{{_tex(last)}}} {_factor(x)}"
            )
        case "Integral", [x, ast.Tuple([variable, first, last])]:
            ends = f"_{{{_tex(first)}}}^{{{_tex(last)}}}"
            return _bracketed(rf"\int{ends} {_factor(x)} \, d {_tex(variable)}")
        case "factorial", [n]:
            return f"{_base(n)}!"
        case "binomial", [n, k]:
            return rf"\binom{{{_tex(n)}}}{{{_tex(k)}}}"
    return (_FUNCTIONS.get(name) or _symbol(name)) + _bracketed(", ".join(map(_tex, arguments)))


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)" if _TALL.search(text) else f"({text})"


def _symbol(name: str) -> str:
    """Return a name, with a subscript from what follows an underscore, as in theta1, k_u or Ta."""
    found = re.fullmatch(r"([^\W\d_]+)(\d*)((?:_[^\W_]+)*)|", name)
    if not found:
        raise _NoFormulaError
    stem, digits, rest = found.groups()
    below = list(filter(None, [digits, *rest.split("_")]))
    if re.fullmatch("[A-Z][a-z]", stem) and stem not in _WORDS:
        stem, below = stem[0], [stem[1], *below]
    return _word(stem) + (f"_{{{','.join(map(_word, below))}}}" if below else "")


def _word(word: str) -> str:
    if word in _WORDS:
        return _WORDS[word]
    if not word.isascii():
        return " ".join(map(_letter, word))
    return rf"\mathrm{{{word}}}" if re.search("[A-Za-z]{2}", word) else word


def _letter(letter: str) -> str:
    if letter.isascii():
        return letter
    name = unicodedata.name(letter, "?").split()[-1]
    if (command := _WORDS.get(name.title() if letter.isupper() else name.lower())) is None:
        raise _NoFormulaError
    return command
