from itertools import product

import numpy as np
import pytest
from statsmodels.duration.survfunc import SurvfuncRight

import neutrolab as nl

INF = np.inf
pytestmark = pytest.mark.filterwarnings("ignore:every unit under watch")


def enumerated(data, t):
    """Return the least and greatest Kaplan–Meier survival at t, with whole numbers as ends.

    Each failure is tried at every whole time and on either side of each half.
    """
    units = np.repeat(np.c_[data.lower, data.upper, data.entry], data.count.astype(int), axis=0)
    tried = np.sort(np.r_[0:8, 0.25:7, 0.75:7])
    choices = [
        [a] if b == INF else tried[(tried >= a) & (tried <= b) & ((tried > entry) | (entry == 0))]
        for a, b, entry in units
    ]
    times, failed, entry = np.array(list(product(*choices))), units[:, 1] < INF, units[:, 2]
    survival = np.ones((len(times), len(t)))
    for x in tried:
        at_risk = ((times >= x) & ((entry < x) | (entry == 0))).sum(axis=1)
        survival[:, x <= t] *= 1 - ((times == x) @ (1 * failed) / np.maximum(at_risk, 1))[:, None]
    return survival.min(axis=0), survival.max(axis=0)


def rough_sample(rng, late):
    lower = rng.integers(1, 5, 7).astype(float)
    upper = np.where(rng.random(7) < 0.6, INF, lower)
    upper[:2] = lower[:2] + rng.integers(1, 3, 2)
    lower[0] *= rng.random() < 0.7
    entry = rng.integers(0, np.minimum(lower, upper - 1) + 1) * (rng.random(7) < late)
    count = np.r_[rng.integers(1, 3), 1, rng.integers(0, 4, 5)]
    return nl.LifeData(lower, upper, count, entry=entry)


@pytest.mark.parametrize("late", [0, 0.4, 1])
@pytest.mark.slow
def test_the_range_is_that_of_enumeration(late):
    rng, exact_cases = np.random.default_rng(5), 0
    for _ in range(70):
        data = rough_sample(rng, late)
        times, band = data.kaplan_meier()
        least, most = enumerated(data, times + 0.5)
        for ends in (least, most), enumerated(data, times):
            assert nl.Interval(*ends) in nl.Interval(band.lower - 1e-9, band.upper + 1e-9)

        def spanned(ages, data=data):
            return ((data.lower[:2, None] <= ages) & (ages < data.upper[:2, None])).any()

        if not (spanned(data.entry[data.entry > 0]) and spanned(data.lower[data.upper == INF])):
            exact_cases += 1
            assert np.r_[band.lower, band.upper] == pytest.approx(np.r_[least, most], abs=1e-9)
    assert exact_cases >= 10


def test_a_failure_can_come_after_the_withdrawals():
    times, band = nl.LifeData([20, 10, 25, 25], [40, 30, INF, INF]).kaplan_meier()
    step = np.searchsorted(times, 35) - 1
    assert (band.lower[step], band.upper[step]) == pytest.approx((0, 0.75))


def test_exact_times_with_ties_and_counts():
    times, survival = nl.LifeData([1, 2, 3], [1, INF, 3], [1, 1, 2]).kaplan_meier()
    assert (times.tolist(), survival.tolist()) == ([0, 1, 2, 3], pytest.approx([1, 0.75, 0.75, 0]))


def test_late_entry_agrees_with_statsmodels():
    rng = np.random.default_rng(6)
    entry = rng.random(200) * (rng.random(200) < 0.7)
    exits, failed = entry + rng.exponential(size=200), rng.random(200) < 0.7
    times, survival = nl.LifeData(exits, censored=~failed, entry=entry).kaplan_meier()
    peer = SurvfuncRight(exits, failed, entry=entry)
    assert survival[np.searchsorted(times, peer.surv_times)] == pytest.approx(peer.surv_prob)


def test_a_curve_that_ends_before_the_last_entry_says_so():
    with pytest.warns(UserWarning, match="had failed by 300, before others entered"):
        nl.LifeData([300, 520], entry=[0, 400]).kaplan_meier()


def test_too_much_work_is_refused():
    ages = np.arange(1.0, 20_001)
    with pytest.raises(nl.LimitError, match="round the times"):
        nl.LifeData(np.r_[0 * ages, ages], np.r_[ages + 20_000, ages + INF]).kaplan_meier()
