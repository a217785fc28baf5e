"""The consecutive paper's findings, worked again in plain arithmetic against its stored ledger."""

import csv
from itertools import product
from math import exp, prod, sqrt

import pytest

# Corners a, b, c, d, then the degrees of truth, indeterminacy and falsity.
COMPONENTS = [
    (3.25, 3.75, 4.25, 4.65, 0.8, 0.2, 0.4),
    (4.45, 4.75, 5.25, 5.45, 0.9, 0.2, 0.3),
    (4.65, 4.75, 5.45, 6.25, 0.7, 0.2, 0.4),
    (5.25, 6.25, 6.45, 7.45, 0.8, 0.3, 0.4),
    (5.75, 6.45, 6.75, 7.65, 0.8, 0.2, 0.5),
]
LEVELS = [i / 10 for i in range(11)]


@pytest.fixture(scope="module")
def rows(root):
    with (root / "data/ledgers/consecutive.csv").open(encoding="utf-8", newline="") as file:
        return {(row["item"], row["cell"]): row for row in csv.DictReader(file)}


def cell(rows, table, level, column):
    return rows[f"Table {table}", f"level = {level:g}, {column}"]


def time_of(table):
    return (7, 10, 15)[(table - 2) % 3]


def scales(column, x, b_for_c=False):
    """The five scales, with the bracket missing from those of I and F."""
    found = []
    for a, b, c, d, phi, nu, chi in COMPONENTS:
        outer, inner = (a, b) if column.endswith("lower") else (d, b if b_for_c else c)
        degree = nu if column[0] == "I" else chi
        if column[0] == "T":
            found.append(outer + x * (inner - outer) / phi)
        else:
            found.append(((x - degree) * outer + (1 - x) * inner) / 1 - degree)
    return found


def survival(table, scale):
    t = time_of(table)
    return exp(-sqrt(t / scale)) if table < 5 else sqrt(scale / (t + scale))


def mistyped_slopes(table, column, x):
    t, found = time_of(table), []
    for scale in scales(column, x):
        power = t / scale * 0.5 if column == "F lower" else (t / scale) ** 0.5
        found.append(-0.5 * (t**0.5 - 1) / scale**0.5 * exp(-power))
    return found


def printed_slope(table, column, x):
    a, b, c, d, e = mistyped_slopes(table, column, x)
    tail = -2 * a * c * d * e - 2 * a * b * c * e + 3 * a * b * c * d * e
    if column == "I upper" and table < 11:
        return tail
    borrows = column == "F lower" and table >= 11
    first = d * (mistyped_slopes(table, "I lower", x)[1] if borrows else b) + c
    second = c * e * a + b
    third = a * e * (b + d) if column == "T lower" else a * e * b + d
    return first - b * c * d + second - b * c * d * e + third - 2 * a * b * d * e + tail


def misses(rows, tables, columns, formula):
    """The cells that a formula does not give. The ledger must explain all the others."""
    found = []
    for table, column, x in product(tables, columns, LEVELS):
        row = cell(rows, table, x, column)
        given = f"{formula(table, column, x):.{6 if table < 8 else 5}f}" == row["printed"]
        assert row["verdict"] == ("explained" if given else "differs"), row
        if not given:
            found.append((table, column, x))
    return found


def test_eq_4_is_the_system_less_one_term(rows):
    for table, x in product(range(2, 8), LEVELS[:8]):
        p = [survival(table, scale) for scale in scales("T upper", x)]
        right = sum(
            prod(chance if works else 1 - chance for chance, works in zip(p, state, strict=True))
            for state in product([0, 1], repeat=5)
            if state[:4].count(0) < 3 and state[1:].count(0) < 3
        )
        lost = p[1] * p[2] * (1 - p[3]) * (1 - p[4])
        row = cell(rows, table, x, "T upper")
        assert float(row["corrected"]) == pytest.approx(right, abs=1e-7)
        assert float(row["recomputed"]) == pytest.approx(right - lost, abs=1e-7)


def test_i_upper_keeps_only_the_end_of_eq_4(rows):
    def last_two(table, column, x):
        a, b, c, d, e = (survival(table, s) for s in scales(column, x, b_for_c=table >= 5))
        return 2 * a * b * c * e + 3 * a * b * c * d * e

    found = misses(rows, range(2, 8), ["I upper"], last_two)
    assert found == [(2, "I upper", 0.4), (5, "I upper", 0.6)]


def test_the_weibull_sensitivities_are_mistyped_slopes_in_an_unbracketed_eq_4(rows):
    columns = [f"{cut} {end}" for cut in "TIF" for end in ("lower", "upper")]
    assert misses(rows, (8, 9, 10), columns, printed_slope) == [(8, "I lower", 0.4)]


def test_the_pareto_sensitivities_use_the_weibull_slope(rows):
    columns = ["I upper", "F lower", "F upper"]
    assert misses(rows, (12, 13), columns, printed_slope) == []
    for column in columns:
        assert cell(rows, 11, 0, column)["printed"] == f"{printed_slope(11, column, 0):.5f}"


def test_only_table_11_is_called_a_copy(rows):
    copies = [key for key, row in rows.items() if "Table 8 repeated" in row["note"]]
    assert len(copies) == 60
    for item, place in copies:
        assert item == "Table 11"
        assert rows[item, place]["printed"] == rows["Table 8", place]["printed"]


def test_near_misses_are_given_no_cause(rows):
    near = [
        cell(rows, table, x, column)
        for table, column, x in product((12, 13), ("T lower", "T upper", "I lower"), LEVELS)
    ]
    near += [rows["Table 1", f"component = N1, cut = γ, {x} lower"] for x in ("intercept", "slope")]
    for row in near:
        assert row["verdict"] == "differs"
        assert "keystroke" not in row["note"]


def test_the_cells_with_no_cause_are_eleven_strays_and_three_columns(rows):
    differ = [x for x in rows.values() if x["kind"] == "number" and x["verdict"] == "differs"]
    strays = [x for x in differ if x["item"] not in ("Table 11", "Table 12", "Table 13")]
    assert (len(differ), len(strays)) == (79, 11)
    for row in strays:
        assert "last digit" in row["size"] + row["note"] or "keystroke" in row["note"], row


def test_most_printed_slopes_are_five_times_too_steep(rows):
    slopes = [x for x in rows.values() if x["item"] in [f"Table {n}" for n in range(8, 14)]]
    steep = [x for x in slopes if float(x["printed"]) / float(x["recomputed"]) >= 5]
    assert len(steep) > len(slopes) / 2


# What the lesson says that its panels show.


def row_of_five(chances, k=3, r=4):
    return sum(
        prod(chance if works else 1 - chance for chance, works in zip(chances, state, strict=True))
        for state in product([0, 1], repeat=5)
        if all(state[start : start + r].count(0) < k for start in range(6 - r))
    )


def weibull_range(t, k=3, alpha=0, beta=1, gamma=1):
    lower, upper = [], []
    for a, b, c, d, phi, nu, chi in COMPONENTS:
        height = max(alpha / phi, (1 - beta) / (1 - nu), (1 - gamma) / (1 - chi))
        lower.append(exp(-sqrt(t / (a + height * (b - a)))))
        upper.append(exp(-sqrt(t / (d - height * (d - c)))))
    return row_of_five(lower, k), row_of_five(upper, k)


@pytest.mark.parametrize("p", [0.1, 0.5, 0.9])
def test_a_larger_k_helps_and_a_wider_window_harms(p):
    found = {(k, r): row_of_five([p] * 5, k, r) for r in range(1, 6) for k in range(1, r + 1)}
    assert found[5, 5] == pytest.approx(1 - (1 - p) ** 5)
    for (k, r), reliability in found.items():
        if k == 1:
            assert reliability == pytest.approx(p**5)
        else:
            assert reliability > found[k - 1, r]
            assert r == 5 or reliability > found[k, r + 1]


def test_the_two_survivals_cross_once_and_only_above_shape_1():
    ratios = [i / 100 for i in range(1, 401)]
    for shape in (quarters / 4 for quarters in range(1, 17)):
        pareto_leads = [(1 + x) ** -shape > exp(-(x**shape)) for x in ratios]
        assert pareto_leads == sorted(pareto_leads)
        assert pareto_leads[-1]
        assert pareto_leads[0] == (shape <= 1)


def test_the_design_matters_more_than_the_cuts():
    lower, upper = weibull_range(7)
    for levels in ({"alpha": 0.7}, {"beta": 0.3}, {"alpha": 0.7, "beta": 0.3, "gamma": 0.5}):
        least, most = weibull_range(7, **levels)
        assert (most - least) / (upper - lower) == pytest.approx(1 / 3, abs=0.06)
    assert weibull_range(7, k=4)[0] > 2 * upper
