"""The slip finder: real slips, each kind of slip, chance, and its inputs."""

import numpy as np
import pandas as pd
import pytest
from planted import CASES, NULLS, compute, false_matches, found, show

import neutrolab as nl
from neutrolab.audit import Ledger
from neutrolab.audit.digits import Printed
from neutrolab.audit.slips import find_slips, search
from neutrolab.audit.slips.column import Column

WEIBULL = "exp(-(t/s)^k)"
INPUTS = {"t": np.array([2, 3.5, 5, 7, 9, 13]), "s": 10.3, "k": 1.7}
SLIPPED = show(compute("exp(-t/s^k)", INPUTS), 6)

SCALES = np.array(
    [
        (3.25, 3.75, 4.25, 4.65, 0.8, 0.2, 0.4),
        (4.45, 4.75, 5.25, 5.45, 0.9, 0.2, 0.3),
        (4.65, 4.75, 5.45, 6.25, 0.7, 0.2, 0.4),
        (5.25, 6.25, 6.45, 7.45, 0.8, 0.3, 0.4),
        (5.75, 6.45, 6.75, 7.65, 0.8, 0.2, 0.5),
    ]
)
BELT = dict(zip(["a", "b", "c", "d", "phi", "nu", "chi"], SCALES.T[:, :, None], strict=True))
BELT |= {"x": np.arange(11) / 10, "t": 7, "theta": 0.5}


def tail(a, b, c, d, e):
    return -2 * a * b * d * e - 2 * a * c * d * e - 2 * a * b * c * e + 3 * a * b * c * d * e


def polynomial(p):
    a, b, c, d, e = p
    return d * (b + c) - b * c * d + c * e * (a + b) - b * c * d * e + a * e * (b + d) + tail(*p)


def without_its_brackets(p):
    a, b, c, d, e = p
    return d * b + c - b * c * d + c * e * a + b - b * c * d * e + a * e * b + d + tail(*p)


def table(root, number):
    return nl.read_printed(root / f"data/printed/consecutive/table-{number}.csv")


@pytest.mark.slow
def test_a_real_missing_bracket_and_b_for_c_are_found_and_explain_the_ledger(root):
    printed = table(root, 2)[["F upper"]]
    stated = "s = ((x - chi)*d + (1 - x)*c)/(1 - chi); exp(-(t/s)**theta)"
    (slip,) = find_slips(printed["F upper"], stated, BELT, then=polynomial)
    assert slip.description == "missing brackets around 1 - chi, and b for c"
    assert slip.formula == "s = ((x - chi)*d + (1 - x)*b)/1 - chi; exp(-(t/s)**theta)"
    assert slip.matched == 11
    for values in (slip.values, {"F upper": slip.values}):
        entries = Ledger().table("Table 2", printed, 0.5, slips={slip.description: values})
        assert [entry.verdict for entry in entries] == ["explained"] * 11


@pytest.mark.parametrize(("number", "time"), [(8, 7), (9, 10), (10, 15)])
@pytest.mark.slow
def test_a_real_exponent_that_lost_its_minus_one_is_found(root, number, time):
    stated = "s = d − x(d − c)/φ; −θ t^(θ−1)/s^θ × exp(−(t/s)^θ)"
    printed = table(root, number)["T upper"]
    (slip,) = find_slips(printed, stated, BELT | {"t": time}, then=without_its_brackets)
    assert (slip.description, slip.matched) == ("a moved bracket: (t^θ - 1) for t^(θ - 1)", 11)


def test_a_real_1_for_the_numerator_is_found_from_three_cells_but_not_from_one():
    inputs = {"top": [10, 8, 12], "u": [10, 12, 8], "v": [0.1, 0.12, 0.08]}
    (slip,) = find_slips(["0.099", "0.0825", "0.1238"], "top/(u + v)", inputs)
    assert slip.formula == "1/(u + v)"
    slips = find_slips(["0.099"] * 6, "u/(u + v)", {"u": 10, "v": 0.1})
    assert slips == []
    assert "could be chance" in repr(slips)


@pytest.mark.parametrize(
    ("stated", "typed", "words"),
    [
        (WEIBULL, "exp(-t/s^k)", "missing brackets around t/s"),
        ("exp(-t/s)*k", "exp(-t/s*k)", "a moved bracket: exp(-t/s*k) for exp(-t/s)*k"),
        (WEIBULL, "exp((t/s)^k)", "the minus sign of -(t/s)^k lost"),
        ("t^k + s", "t^-k + s", "a minus sign before k in t^k"),
        ("t/(s + k)", "t/(s - k)", "- for + in s + k"),
        ("t/(s + t*s)", "t/(s + t*k)", "k for s in t*s"),
        ("t/(s + t*s)", "t/(k + t*k)", "k for s everywhere"),
        ("ln(t + s + k)", "ln(t + s)", "the term k dropped from t + s + k"),
        (WEIBULL, "exp(-(t/s))", "the exponent of (t/s)^k lost"),
        ("k + t*s^k", "k + t/s^k", "/ for * in t*s^k"),
        (WEIBULL, "exp(-(t/s)^k)*10", "the result 10 times too large"),
        ("k/(1 + t)", "k/(1 + t/10)", "t 10 times too small"),
        ("s*ln(t + k)", "s*log10(t + k)", "log10 for ln in ln(t + k)"),
        ("z = t/s; z^k", "z = round(t/s, 2); z^k", "z rounded to 2 decimals"),
        (WEIBULL, "exp(-round((t/s)^k, 3))", "(t/s)^k rounded to 3 decimals"),
    ],
)
def test_each_kind_of_slip_is_named(stated, typed, words):
    values = compute(typed, INPUTS)
    slip = find_slips(show(values, 6), stated, INPUTS)[0]
    assert (slip.description, slip.matched) == (words, 6)
    assert slip.values == pytest.approx(values)
    assert compute(slip.formula, INPUTS) == pytest.approx(values)


def test_equivalent_slips_are_reported_once():
    assert len(find_slips(show(compute("-t*s*k", INPUTS), 6), "t*s*k", INPUTS)) == 1


@pytest.mark.slow
def test_planted_slips_are_found():
    assert found(1, slips=1, rows=11, digits=6, tables=8) >= 7
    assert found(1, slips=2, rows=11, digits=6, tables=4) >= 3


@pytest.mark.parametrize("null", NULLS)
@pytest.mark.slow
def test_tables_with_no_slip_get_no_report(null):
    assert false_matches(1, null, 3, CASES[:1]) == []


def test_a_changed_input_is_not_blamed_on_a_slip_that_happens_to_match():
    inputs = {"t": np.linspace(1, 20, 30), "s": 10.3, "k": 1.7, "other": 10.8}
    values = compute(WEIBULL, inputs | {"s": 10.8})
    slips = find_slips(show(values, 3), WEIBULL, inputs)
    assert slips == []
    assert "The best gives 30" in repr(slips)
    assert find_slips(show(values, 6), WEIBULL, inputs)[0].description == "other for s"


def test_a_stated_formula_that_is_right_needs_no_slip():
    slips = find_slips(show(compute(WEIBULL, INPUTS), 4), WEIBULL, INPUTS)
    assert (slips, slips.reproduced, slips.tried) == ([], 6, 0)
    assert "already gives every cell" in repr(slips)


def test_one_misprinted_cell_is_no_slip_and_hides_none():
    right = show(compute(WEIBULL, INPUTS), 6)
    assert find_slips([*right[:5], SLIPPED[5]], WEIBULL, INPUTS) == []
    (slip,) = find_slips([*SLIPPED[:5], "0.123456"], WEIBULL, INPUTS)
    assert (slip.formula, slip.matched) == ("exp(-t/s^k)", 5)


def test_odd_cells_are_passed_over_and_shown_as_text():
    printed = pd.Series([SLIPPED[0], "<b>$n/a$</b>", None, *SLIPPED[3:]])
    slips = find_slips(printed, WEIBULL, INPUTS)
    assert (slips[0].matched, slips.cells, slips.unread) == (4, 4, {1: "<b>$n/a$</b>"})
    assert slips[0].values.shape == (6,)
    assert "&lt;b&gt;$n/a$" in slips._repr_html_()
    assert "missing brackets around t/s" in slips._repr_html_()


def test_a_column_follows_the_rule_of_one_printed_number():
    texts = ["0.125", "−0.30", "0.000", "-0.0", "92.7%", "1.5e-07", "1200"]
    column = Column(texts)
    for step in np.linspace(-1.5, 1.5, 25):
        values = column.values + step * column.units
        rules = [Printed(text).rule(x, x) for text, x in zip(texts, values, strict=True)]
        assert list(column.gives(values)) == [rule is not None for rule in rules], step


def test_then_may_raise_on_nonsense_and_change_its_argument():
    system = nl.parallel("a", "b")

    def then(p):
        result = system.reliability({"a": p[0], "b": p[1]})
        p[:] = 0
        return result

    inputs = INPUTS | {"s": np.array([[10.3], [6.1]])}
    failing = 1 - np.exp(-inputs["t"] / inputs["s"] ** 1.7)
    printed = show(1 - failing.prod(axis=0), 6)
    assert find_slips(printed, WEIBULL, inputs, then)[0].formula == "exp(-t/s^k)"
    slips = find_slips(printed, "exp(t/s^k)", inputs, then)
    assert slips[0].formula == "exp(-t/s^k)"
    assert "On the stated formula, then raised" in repr(slips)


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(search, "MOST_FORMULAS", 50)
    slips = find_slips(["0.31415"] * 6, WEIBULL, INPUTS)
    assert 0 < slips.tried <= 50
    assert "limit of 50 formulas" in repr(slips)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"printed": [0.5] * 6}, r"printed\[0\] is 0.5; give it as text"),
        ({"printed": ["n/a"] * 6}, "holds no number"),
        ({"printed": pd.DataFrame({"R": SLIPPED})}, "one printed column"),
        ({"printed": SLIPPED[:5]}, r"t has shape \(6,\), but 5 cells"),
        ({"inputs": INPUTS | {"s": nl.Interval(1, 2)}}, "'s' must be a real number"),
        ({"inputs": INPUTS | {"s": "ten"}}, "'s' must be a real number"),
        ({"inputs": INPUTS | {"a b": 1}}, "'a b' needs a name"),
        ({"inputs": INPUTS | {"θ": 1, "theta": 2}}, "are one name"),
        ({"inputs": INPUTS | {"s": [1, 2]}, "then": abs}, "does not broadcast"),
        ({"inputs": INPUTS | {"s": np.ones((2000, 1))}, "then": abs}, "more than 10,000"),
        ({"then": lambda x: x[:2]}, "each of the 6 printed cells"),
        ({"then": lambda: 1}, "raised on every formula: TypeError"),
        (
            {"printed": pd.Series(SLIPPED), "inputs": INPUTS | {"t": pd.Series(INPUTS["t"])[::-1]}},
            "another order",
        ),
    ],
)
def test_bad_arguments_are_refused(change, message):
    with pytest.raises(nl.InputError, match=message):
        find_slips(**{"printed": SLIPPED, "formula": WEIBULL, "inputs": INPUTS} | change)
