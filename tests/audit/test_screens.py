"""The screen on the field's cells, on orders and ranks, and on tables with nothing wrong."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import neutrolab as nl
from neutrolab.audit import Described, screen


def checks(text, labels=1, **description):
    table = nl.read_printed(text, labels=labels)
    return [(x.cell, x.check) for x in screen(Described("T", table, **description))]


@pytest.mark.parametrize(
    ("cell", "holds", "expected"),
    [
        ("1.2*", "probability", ["outside [0, 1]"]),
        ("1.2 ± 0.1", "probability", ["outside [0, 1]"]),
        ("> 1.5", "probability", ["outside [0, 1]"]),
        ("< 1.5", "probability", []),
        ("[0.6, 0.2]*", "number", ["reversed interval"]),
        ("0.5 (0.6, 0.4)", "number", ["reversed interval"]),
        ("<[0.1, 0.2], [0.4, 0.3], [0.5, 0.6]>", "number", ["reversed interval"]),
        ("⟨0.7, 0.2⟩", "probability", []),
        ("(0.7, 0.2, 0.1)", "reliability", []),
        ("(0.7, 0.2, 0.1)", "fuzzy reliability", ["corners out of order"]),
        ("(1, 0.9, 1)", "fuzzy number", ["corners out of order"]),
        ("(0, 0, 0.1, 0.1)", "fuzzy number", []),
        ("(2, 3, 4; 1, 3, 5)", "number", []),
        ("(2, 3, 4; 2.5, 3, 5)", "number", ["corners out of order"]),
        ("<(1, 2, 3); 0.8, 0.2, 0.1>", "fuzzy number", []),
        ("<(1, 2, 3, 4); 0.8, 0.2, 0.1>", "number", []),
        ("<(1, 3, 2, 4); 0.8, 0.2, 1.1>", "number", ["outside [0, 1]", "corners out of order"]),
    ],
)
def test_each_number_of_a_cell_is_checked(cell, holds, expected):
    assert [check for _, check in checks(f"x\tR\nA\t{cell}", holds=holds)] == expected


def test_peaks_that_differ():
    table = nl.read_printed("x λ\nA (2, 3, 4; 1, 3, 5)\nB (2, 3, 4; 1, 3.5, 5)")
    (found,) = screen(Described("T", table))
    assert (found.cell, "peaks differ" in found.message) == ("x = B, λ", True)


def test_trends_follow_centres_bounds_and_corners_but_not_degrees():
    def rises(first, second, holds="reliability"):
        return [
            cell for cell, _ in checks(f"t\tR\n1\t{first}\n2\t{second}", holds=holds, rows="time")
        ]

    assert rises("0.5 ± 0.1", "0.6 ± 0.2") == rises("<0.001", "0.002") == ["t = 2, R"]
    assert rises("0.002", "<0.005") == rises(">0.99", "0.995") == []
    assert rises("(0.7, 0.2, 0.1)", "(0.6, 0.3, 0.2)") == []
    assert rises("(0.5, 0.6, 0.7)", "(0.4, 0.5, 0.8)", "fuzzy reliability") == [
        "t = 2, R, number 3"
    ]
    assert checks("α\tT\n0\t[0.2, 0.5]*\n1\t[0.1, 0.4]", rows="level") == [
        ("α = 1, T lower", "cuts do not nest")
    ]


def test_one_odd_cell_hides_no_other():
    assert checks("t R\n1 0.90\n2 O.8\n3 0,7\n4 0.95*", holds="reliability", rows="time") == [
        ("R", "not read"),
        ("t = 4, R", "rises with time"),
    ]


def test_columns_that_must_rise_or_fall():
    text = "n p q MSE\n10 0.5 1.2 0.30\n0.9 1.1 0.30\n20 0.5 1.0 0.10\n0.9 1.4 0.12"
    assert checks(text, labels=2, rises=["q"], falls="MSE") == [
        ("n = 10, p = 0.9, q", "should rise"),
        ("n = 20, p = 0.9, MSE", "should fall"),
    ]
    assert checks("x Lower Mid Upper\nA 1 1 2\nB 1 3 2", across=["Lower", "Mid", "Upper"]) == [
        ("x = B, Upper", "out of order")
    ]
    assert checks("x a b c\nA (1, 5) - (2, 4)", across=[["a", "b", "c"]]) == [
        ("x = A, c upper", "out of order")
    ]


@pytest.mark.parametrize(
    ("ranks", "wrong"),
    [
        *[(x, 0) for x in ("1 2 2 4", "1 2 2 3", "1 3 3 4", "1 2.5 2.5 4", "1 3 2 4", "4 2 2 1")],
        *[(x, 1) for x in ("2 1 3 4", "1 2 3 3", "1 2 2 5")],
    ],
)
def test_ranks(ranks, wrong):
    rows = map(" ".join, zip("ABCD", ["0.9", "0.7", "0.7", "0.2"], ranks.split(), strict=True))
    found = checks("x score rank\n" + "\n".join(rows), ranks={"rank": "score"})
    assert [check for _, check in found] == ["rank disagrees"] * wrong


def test_orderings():
    by_row = "method A1 A2 A3 order\nM 0.5 0.7 0.2 A₂ ≻ A₁ ≻ A₃\nN 0.5 0.7 0.6 A2 > A1 > A3\n"
    assert checks(f"{by_row}O 0.5 0.5 0.6 A3 > A1 = A4", ranks={"order": ["A1", "A2", "A3"]}) == [
        ("method = N, order", "rank disagrees"),
        ("method = O, order", "not read"),
    ]
    scores = "x score\nA 0.5\nB 0.7\nC 0.5"
    assert checks(scores, ranks={"B > A ~ C": "score", "C < A < B": "score"}) == []
    assert checks(scores, ranks={"A > B > C": "score"}) == [("A > B > C", "rank disagrees")]


@pytest.mark.parametrize(
    ("description", "message"),
    [
        ({"rises": ["z"]}, "a column is one of"),
        ({"across": ["a"]}, "two columns or more"),
        ({"ranks": ["a"]}, "as a mapping"),
        ({"ranks": {"a": "b"}}, "'b' has none"),
    ],
)
def test_a_wrong_description_is_refused(description, message):
    with pytest.raises(nl.InputError, match=message):
        checks("x a b\nA 1 (1, 2, 3)", **description)


def test_a_copied_cell_or_column_is_still_found():
    assert checks("x a b\nA 0.12345 0.77213\nB 0.31877 0.12345") == [("x = B, b", "repeated cell")]
    one = nl.read_printed("x a b\nA 0.123 0.5\nB 0.318 0.6\nC 0.456 0.7")
    two = one.assign(b=["0.1", "0.2", "0.3"])
    assert [x.check for x in screen(Described("1", one), Described("2", two))] == [
        "repeated column"
    ]
    assert screen(Described("1", one, series="R"), Described("2", two, series="R")) == []


def correct_tables(rng):
    """Yield groups of tables of the usual kinds, computed rightly and rounded."""
    places, scale, shape = rng.integers(3, 7), rng.uniform(20, 60), rng.uniform(0.8, 3)

    def cells(form, *columns):
        return [
            form.format(*(f"{x:.{places}f}" for x in row)) for row in zip(*columns, strict=True)
        ]

    def table(name, index, columns, **description):
        texts = {k: v if isinstance(v, list) else cells("{}", v) for k, v in columns.items()}
        return Described(name, pd.DataFrame(texts, [str(x) for x in index]), **description)

    def survival(factor, t):
        return stats.weibull_min.sf(t, shape, scale=scale * factor)

    t = np.arange(0, 60, 5)
    outer, low, peak, high, top = (survival(x, t) for x in (0.7, 0.85, 1, 1.15, 1.3))
    fuzzy = {"holds": "fuzzy reliability", "rows": "time"}
    twofold = cells("({}, {}, {}; {}, {}, {})", low, peak, high, outer, peak, top)
    yield [
        table(
            "triangular", t, {"crisp": peak, "R": cells("({}, {}, {})", low, peak, high)}, **fuzzy
        ),
        table("intuitionistic", t, {"R": twofold}, **fuzzy),
    ]
    triples = cells("<{}, {}, {}>", peak, 1 - top, 1 - low)
    yield [table("degrees", t, {"R": triples}, holds="reliability", rows="time")]
    yield [table("methods", t, {"Markov": peak, "UGF": peak, "bound": low}, rows="time")]
    level = np.arange(11) / 10
    ends = {"T lower": survival(0.8 + 0.2 * level, 25), "T upper": survival(1.2 - 0.2 * level, 25)}
    yield [table("cuts", level, ends, holds="reliability", rows="level")]
    df, tails = np.arange(1, 21), {f"q{p}": p for p in (0.05, 0.5, 0.9, 0.95)}
    quantiles = {name: stats.gamma.ppf(p, df * shape) for name, p in tails.items()}
    yield [table("quantiles", df, quantiles, rises=list(tails), across=list(tails))]
    scores = rng.choice(rng.uniform(size=8), 8)
    ties = rng.choice(["min", "max", "dense", "average", "ordinal"])
    ranks = [f"{x:g}" for x in stats.rankdata(scores * rng.choice([-1, 1]), ties)]
    yield [table("ranks", "ABCDEFGH", {"score": scores, "rank": ranks}, ranks={"rank": "score"})]
    n = np.arange(10, 130, 10)
    errors = rng.uniform(0.5, 1.5, (4, 12)) / np.sqrt(n)
    means = 0.6 + errors * rng.normal(size=(4, 12)) / 10
    study = {f"M{k}": cells("{} ± {}", means[k], errors[k]) for k in range(4)}
    yield [table("simulation", n, study, holds="probability")]


@pytest.mark.slow
def test_false_alarms_on_correct_tables():
    rng = np.random.default_rng(0)
    groups = [group for _ in range(25) for group in correct_tables(rng)]
    alarms = Counter((x.table, x.check) for group in groups for x in screen(*group))
    assert (sum(map(len, groups)), alarms) == (200, {})


def test_no_false_alarm_on_the_kumaraswamy_paper(root):
    tables = [
        nl.read_printed(root / f"data/printed/kumaraswamy/table-{n}.csv", labels=labels)
        for n, labels in enumerate((3, 3, 2, 1), 1)
    ]
    assert screen(*(Described("T", x, holds="probability") for x in tables)) == []
