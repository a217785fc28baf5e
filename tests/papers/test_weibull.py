"""The Weibull ledger's main findings, by SciPy, and what the lesson says of its panels."""

from itertools import combinations_with_replacement, product

import numpy as np
import pytest
from scipy import optimize, stats

import neutrolab as nl

SHAPES, SCALES = (1.0519, 1.0553), (9.5544, 10.3370)


@pytest.fixture(scope="module")
def rows(root):
    return {(x.item, x.cell): x for x in nl.read_ledger(root / "data/ledgers/weibull.csv")}


def test_the_estimated_skewnesses_belong_to_one_sample_and_the_shapes_do_not(rows):
    def printed(measure):
        cells = (f"measure = {measure}, estimated {end}" for end in ("lower", "upper"))
        return [rows["Comparison table", cell] for cell in cells]

    implied = [
        optimize.brentq(lambda k, x=x: stats.weibull_min.stats(k, moments="s") - x, 1, 2)
        for x in (float(entry.printed) for entry in printed("skewness"))
    ]
    assert np.ptp(np.divide(implied, SHAPES)) < 1e-5
    assert np.ptp(np.divide([float(entry.printed) for entry in printed("shape")], SHAPES)) > 0.01
    assert [entry.verdict for entry in printed("skewness")] == ["consistent"] * 2
    assert rows["Estimates", "one sample"].causes == rows["Estimates", "the same sample"].causes


def test_paired_ends_are_one_claim_on_the_paper_s_parameters(rows):
    means = [stats.weibull_min.mean(k, scale=scale) for k in SHAPES for scale in SCALES]
    (entry,) = (x for (item, _), x in rows.items() if item == "Paired ends")
    assert f"[{means[0]:.3f}, {means[-1]:.3f}]" in entry.recomputed
    assert entry.corrected == f"[{min(means):.3f}, {max(means):.3f}]"


def test_the_paper_s_shapes_are_those_of_the_remission_data(reference):
    path = reference / "lifetimes/remission_interval.csv"
    lower, upper = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1), unpack=True)
    fits = nl.Weibull.fit_columns_separately(lower, np.maximum(lower, upper))
    assert sorted(fit.params["shape"] for fit in fits) == pytest.approx(SHAPES, abs=1e-4)


def test_the_corners_at_which_the_lesson_puts_the_survival_s_extremes():
    times = np.arange(5, 255, 5)
    shapes = combinations_with_replacement((0.5, 1, 2.5, 5), 2)
    scales = combinations_with_replacement((50, 90, 150), 2)
    for (k_l, k_u), (scale_l, scale_u) in product(shapes, scales):
        law = nl.Weibull(nl.Interval(k_l, k_u), nl.Interval(scale_l, scale_u))
        true, pair = law.sf(times), law.paired("sf", times)
        least = stats.weibull_min.sf(times, np.where(times <= scale_l, k_l, k_u), scale=scale_l)
        most = stats.weibull_min.sf(times, np.where(times <= scale_u, k_u, k_l), scale=scale_u)
        np.testing.assert_allclose([true.lower, true.upper], [least, most])
        if k_l == k_u or scale_l == scale_u:
            np.testing.assert_allclose(np.sort(pair, axis=0), [least, most])


def test_the_best_settings_of_the_likelihood_panel():
    failures = [52, 74, 96, 118, 160]
    heights = {}
    for shape, scale in product(np.linspace(1, 5, 41), range(80, 152, 2)):
        heights[shape, scale] = stats.weibull_min.logpdf(failures, shape, scale=scale).sum()
    best = max(heights, key=heights.get)
    assert best == pytest.approx((2.9, 112))
    assert -25.1 < heights[best] < -25.0


def test_the_fitted_scales_part_at_2400_pairs_and_the_shapes_never_do():
    law = nl.Weibull(nl.Interval(*SHAPES), nl.Interval(*SCALES))
    lower_times, upper_times = law.sample_pairs(10_000, seed=2024)
    for size in (500, 2300, 2400, 5000, 10_000):
        lower = nl.Weibull.fit(lower_times[:size]).confidence_intervals()
        upper = nl.Weibull.fit(upper_times[:size]).confidence_intervals()
        assert (lower["scale"].upper < upper["scale"].lower) == (size >= 2400)
        assert lower["shape"].contains(upper["shape"].lower)
        assert min(lower["shape"].width, upper["shape"].width) > 9 * law.shape.width
