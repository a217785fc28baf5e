"""TeX from stored formulas."""

import random
import re

import pytest
import sympy
from sympy.parsing import sympy_parser

import neutrolab as nl
from neutrolab.audit.typeset import tex, tex_pieces
from neutrolab.workbook.markup import with_mathml


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-a*b + 1", "1 - a b"),
        ("-a - (b - c)", "-a - (b - c)"),
        ("lambda_u*gamma(1 + 1/k)", r"\lambda_{u} \Gamma\left(1 + \frac{1}{k}\right)"),
        ("gamma*Ta*θ1", r"\gamma T_{a} \theta_{1}"),
        ("rate**(1/k)", r"\mathrm{rate}^{1/k}"),
        ("2*3**x", r"2 \cdot 3^{x}"),
        ("(x**a)**b", "(x^{a})^{b}"),
        ("0.500*x + 1.0e-5", r"0.500 x + 1.0 \times 10^{-5}"),
        ("[[1, y1], [0, 1]]", r"\begin{bmatrix} 1 & y_{1} \\ 0 & 1 \end{bmatrix}"),
        ("{{a}, {b, c}}", r"\{\{a\},\; \{b,\; c\}\}"),
        ("Eq(R, sqrt(Abs(x)))", r"R = \sqrt{\left|x\right|}"),
        (
            "Sum(x**k/factorial(k), (k, 0, n))",
            r"\left(\sum_{k=0}^{n} \left(\frac{x^{k}}{k!}\right)\right)",
        ),
        ("Integral(f(t), (t, 0, 1))", r"\left(\int_{0}^{1} f(t) \, d t\right)"),
        ("2*Matrix([[a, b]])", r"2 \begin{bmatrix} a & b \end{bmatrix}"),
        ("x <= oo", r"x \le \infty"),
    ],
)
def test_a_formula_becomes_tex(text, expected):
    assert tex(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        *["", " ", "gamma functions", "1 if x else 0", "a.b", "__import__('os')", "x[0]", "007x"],
        *[r"\href{a}{b}", "$x$", "<b>x</b>", "f(x=1)", "f(*x)", "True", "x_", "1 2", "..."],
        pytest.param("(" * 400 + "x" + ")" * 400, id="deep"),
        pytest.param("x**" * 3000 + "x", id="tall"),
        pytest.param("x + " * 3000 + "x", id="long"),
    ],
)
def test_anything_else_is_left_as_text(text):
    assert tex(text) is None
    assert tex_pieces(text) is None


def value_of(text):
    """Read TeX back as a reader would: by its brackets, with neighbours multiplied."""
    text = re.sub(r"\\left|\\right|\\frac", lambda x: "frac" if "frac" in x[0] else "", text)
    text = text.replace("}{", ",").replace(r"\cdot", "*").replace("^", "**")
    text = text.translate(str.maketrans("{}", "()"))
    rules = (*sympy_parser.standard_transformations, sympy_parser.implicit_multiplication)
    names = {"frac": sympy.Lambda(sympy.symbols("u v"), sympy.sympify("u/v"))}
    point = {sympy.Symbol(name): x for name, x in POINT.items()}
    return complex(sympy_parser.parse_expr(text, names, rules).subs(point))


POINT = {"a": 1.3, "b": 0.7, "c": 2.9}


def test_no_bracket_or_sign_is_lost():
    rng = random.Random(0)

    def formula(depth):
        if not depth:
            return rng.choice(["a", "b", "c", "2", "3"])
        first, second = (
            rng.choice(["{}", "({})", "-({})"]).format(formula(depth - 1)) for _ in "ab"
        )
        if rng.random() < 0.2:
            return f"({first})**{rng.choice(['2', '(-1)', '(4/2)'])}"
        return first + rng.choice("+-*/") + second

    checked = 0
    for text in (formula(3) for _ in range(80)):
        try:
            expected = eval(text, dict(POINT))
        except ZeroDivisionError:
            continue
        assert value_of(tex(text)) == pytest.approx(expected, abs=1e-9), text
        checked += 1
    assert checked > 60


def test_a_long_sum_is_cut_where_lines_may_break():
    text = " + ".join(f"p{k}*q{k}" for k in range(300))
    pieces = tex_pieces(text)
    assert max(map(len, pieces)) < 60
    assert " ".join(piece.removeprefix("{}") for piece in pieces) == tex(text)


def test_the_stored_formulas_become_mathml(root):
    entries = [x for path in root.glob("data/ledgers/*.csv") for x in nl.read_ledger(path)]
    texts = {text for x in entries if x.kind == "formula" for text in x[2:5] if "*" in text}
    assert len(texts) > 50
    for text in texts:
        for piece in tex_pieces(text):
            assert re.fullmatch(r"<math[^\\$]*</math>", with_mathml(f"${piece}$")), text
