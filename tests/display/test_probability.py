import numpy as np
import pandas as pd
import pytest
from designs import field, inspected, late_entry
from scipy.optimize import isotonic_regression

import neutrolab as nl
from neutrolab import display as show
from neutrolab.lifetimes.fitting.positions import plotting_positions

LAW = nl.Weibull(2, 100)


def drawn(data, fit=nl.Weibull, **options):
    made, axes = show.figure()
    show.plot_probability(axes, data, fit, **options)
    return made, axes, {line.get_label(): line.get_xydata() for line in axes.lines}


def test_positions_are_johnsons_ranks_through_benards_formula():
    rng = np.random.default_rng(1)
    times, censored = np.sort(rng.integers(1, 15, 30)), rng.random(30) < 0.4
    rank, ranks = 0, {}
    for i, (time, running) in enumerate(sorted(zip(times, censored, strict=True))):
        if not running:
            rank += (31 - rank) / (31 - i)
            ranks.setdefault(time, []).append(rank)
    rows, count = np.unique(np.c_[times, censored], axis=0, return_counts=True)
    found = plotting_positions(nl.LifeData(rows[:, 0], None, count, censored=rows[:, 1]), LAW)
    assert found.times.tolist() == list(ranks)
    assert found.failed == pytest.approx([(np.mean(x) - 0.3) / 30.4 for x in ranks.values()])


def test_one_look_at_each_unit_gives_the_isotonic_shares():
    ages, failed = np.arange(1.0, 7), np.array([10, 30, 20, 50, 70, 60]) * 1000
    data = nl.LifeData(
        np.r_[0 * ages, ages], np.r_[ages, ages + np.inf], np.r_[failed, 1e5 - failed]
    )
    found = plotting_positions(data, LAW)
    assert found.times.tolist() == [1, 2, 4, 5]
    assert found.failed == pytest.approx(np.unique(isotonic_regression(failed / 1e5).x), abs=1e-4)


def all_late_and_rough(law, rng):
    entry = rng.choice([60, 70], 4000)
    times = law.ppf(rng.uniform(law.cdf(entry), 1))
    looks = entry + 20 * np.floor((times - entry) / 20)
    return nl.LifeData(looks, looks + 20, entry=entry)


@pytest.mark.parametrize(
    "design", [field(4000, 3000), inspected(4000), late_entry(4000), all_late_and_rough]
)
def test_the_points_of_a_large_sample_follow_the_true_law(design):
    times, failed, _ = plotting_positions(design(LAW, np.random.default_rng(2)), LAW)
    assert len(times) >= 5
    assert failed == pytest.approx(LAW.cdf(times), abs=0.035)


@pytest.mark.parametrize(
    "law", [LAW, nl.Lognormal(1, 2), nl.Exponential(3), nl.Rayleigh(3), nl.Pareto(2, 5)], ids=repr
)
def test_a_family_is_straight_on_its_own_paper(law):
    data = field(60, 40)(law, np.random.default_rng(3))
    fit = type(law).fit(data)
    _, axes, lines = drawn(data, fit)
    line = lines["fitted law"][lines["fitted law"][:, 1] > 1e-9]
    assert line[:, 1] == pytest.approx(100 * fit.law.cdf(line[:, 0]))
    x, y = axes.transData.transform(line).T
    assert y == pytest.approx(np.polyval(np.polyfit(x, y, 1), x), abs=1e-3)
    assert set(lines["still working"][:, 0]) == set(data.lower[data.upper == np.inf])
    t, percent = axes.patches[0].get_xy()[60]
    assert percent == pytest.approx(100 * (1 - fit.survival_band(t).upper))


def assert_all_is_in_view(made, axes, lines):
    show.Picture(made)
    box, canvas = made.get_tightbbox(), made.bbox_inches
    assert canvas.contains(*box.min) and canvas.contains(*box.max)
    for axis in axes.xaxis, axes.yaxis:
        low, high = axis.get_view_interval()
        ticks = [x for x in axis.get_major_ticks() if low <= x.get_loc() <= high]
        boxes = [x.label1.get_window_extent() for x in ticks]
        assert len(boxes) >= 2
        assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    points = np.vstack(
        [lines.get(name, np.empty((0, 2))) for name in ("failure", "failed by then")]
    )
    assert all(axes.viewLim.contains(*point) for point in points)


@pytest.mark.parametrize(
    ("data", "family"),
    [
        (nl.LifeData([2, 4, 7, 8], [2, 4, 7, np.inf], [1, 1, 1, 200]), nl.Weibull),
        (nl.LifeData([1, 2, 3], censored=[0, 0, 1], count=[1, 1, 1e7]), nl.Lognormal),
        ([5], nl.Rayleigh),
        (nl.Weibull(0.2, 1e-6).sample(300, seed=1), nl.Weibull),
        (nl.Weibull(1e4, 1e12).sample(20, seed=1), nl.Lognormal),
        (nl.Kumaraswamy(2, 0.5).sample(20, seed=1), nl.Kumaraswamy),
    ],
)
@pytest.mark.slow
def test_awkward_data_stay_on_the_canvas(data, family):
    assert_all_is_in_view(*drawn(data, family))


@pytest.mark.parametrize("name", ["bearing_cage", "turbine_wheels"])
@pytest.mark.slow
def test_real_data_stay_on_the_canvas(reference, name):
    table = pd.read_csv(reference / f"lifetimes/{name}.csv")
    assert_all_is_in_view(*drawn(nl.LifeData(table["lower"], table["upper"], table["count"])))


def test_the_band_is_optional_and_bad_arguments_are_refused():
    assert not drawn([2, 3, 5], level=None)[1].patches
    with pytest.raises(nl.InputError, match="no failure"):
        drawn(nl.LifeData([2], [np.inf]), nl.Weibull.fit([1, 2]))
    for wrong in LAW, nl.Weibull.fit_many([[1, 2], [3, 5]]):
        with pytest.raises(nl.InputError, match="give one Fit"):
            drawn([2, 3, 5], wrong)
