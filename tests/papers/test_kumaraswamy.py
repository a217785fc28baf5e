"""The Kumaraswamy ledger's main findings, by direct simulation."""

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from scipy import stats

import neutrolab as nl
from neutrolab import audit


@pytest.fixture(scope="module")
def rows(root):
    return {(x.item, x.cell): x for x in nl.read_ledger(root / "data/ledgers/kumaraswamy.csv")}


def printed(root, number):
    path = root / f"data/printed/kumaraswamy/table-{number}.csv"
    return audit.values(nl.read_printed(path, labels=3))


def estimates(b1, b2, n, m, replicates=20_000):
    """The sum of n exponentials is a gamma variable, and each θ is estimated by n over it."""
    rng = np.random.default_rng([n, m])
    first, second = n / rng.gamma(n, 1 / b1, replicates), m / rng.gamma(m, 1 / b2, replicates)
    return first / (first + second)


def test_table_1_fits_a_sample_of_1000_and_not_equal_samples(root, rows):
    chi_square = {"equal": 0, "1000": 0}
    for (n, b1, b2), row in printed(root, 1).iterrows():
        n, b1, b2 = int(n), float(b1), float(b2)
        for name, m in (("equal", n), ("1000", 1000)):
            squares = (estimates(b1, b2, n, m) - b1 / (b1 + b2)) ** 2
            chi_square[name] += (row["MSE"] - squares.mean()) ** 2 / (squares.var() / 100)
    assert chi_square["1000"] < 35 < 200 < chi_square["equal"]
    assert not [x for (item, _), x in rows.items() if item == "Table 1" and x.causes]
    assert "1,000 strengths, 100 replicates" in rows["Table 1", "all columns, jointly"].recomputed


def test_table_2_has_possible_coverages_but_not_at_its_widths(root, rows):
    at_width = []
    for (n, b1, b2), row in printed(root, 2).iterrows():
        truth = float(b1) / (float(b1) + float(b2))
        r = estimates(float(b1), float(b2), int(n), int(n))
        stated = np.mean(abs(r - truth) <= 1.96 * r * (1 - r) * np.sqrt(2 / int(n)))
        entry = rows["Table 2", f"n = {n}, θ1 = {b1}, θ2 = {b2}, coverage"]
        assert entry.verdict == "consistent"
        assert audit.values(entry.recomputed) == pytest.approx(stated, abs=0.006)
        r = estimates(float(b1), float(b2), int(n), 1000)
        at_width.append(np.mean(abs(r - truth) <= row["width"] / 2))
    assert max(at_width) == pytest.approx(0.65, abs=0.015)
    assert "at most 65%" in rows["Table 2", "widths with coverages"].recomputed


def test_no_shift_rescues_an_interval_of_table_2_s_width(root):
    """The notebook centres each interval on the estimate, and says that this costs it little."""
    for (n, b1, b2), row in printed(root, 2).iterrows():
        n, b1, b2 = int(n), float(b1), float(b2)
        half = row["width"] / 2
        for sizes in ((n, n), (n, 1000), (1000, n)):
            errors = estimates(b1, b2, *sizes) - b1 / (b1 + b2)
            centred = np.mean(abs(errors) <= half)
            for shift in np.linspace(-half, half, 21):
                assert np.mean(abs(errors + shift) <= half) < centred + 0.02


def test_the_values_to_quote(root):
    quoted = pd.read_csv(root / "results/kumaraswamy/equal-samples.csv")
    assert len(quoted) == 18
    for _, row in quoted.iterrows():
        n, truth = int(row["n"]), row["θ1"] / (row["θ1"] + row["θ2"])
        r = estimates(row["θ1"], row["θ2"], n, n)
        held = abs(r - truth) <= 1.96 * r * (1 - r) * np.sqrt(2 / n)
        low, high = (r * f / (1 - r + r * f) for f in stats.f(2 * n, 2 * n).interval(0.95))
        for column, draws in [
            ("mean estimate", r),
            ("MSE", (r - truth) ** 2),
            ("delta coverage", held),
            ("exact width", high - low),
        ]:
            assert abs(row[column] - draws.mean()) < 4 * stats.sem(draws), (column, row)


def test_the_derivative_s_range(rows):
    entry = rows["Section 4.1", "interval for ∂R/∂θ1"]
    assert entry.corrected == f"[{0.08 / 12.08**2:.3g}, {0.12 / 8.12**2:.3g}]"
    assert entry.verdict == "differs"


def test_the_fisher_margin_exceeds_the_direct_one_on_table_3_s_box(rows):
    _lower, fisher = sp.sympify(rows["Section 4.1", "Fisher-matrix variance"].printed)
    box = {"theta1_L": 8, "theta1_U": 12, "theta2_L": 0.08, "theta2_U": 0.12}
    corners = [b1 / (b1 + b2) for b1 in (8, 12) for b2 in (0.08, 0.12)]
    direct = max(2 * r**2 * (1 - r) ** 2 / 30 for r in corners)
    assert fisher.subs(box | {"n": 30, "m": 30}) > direct
