from itertools import product

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import minimize, minimize_scalar

import neutrolab as nl
from neutrolab.lifetimes.laws.custom.family import family as make_family


def corners(lower, upper):
    return np.array(list(product(*map(np.unique, np.c_[lower, upper]))))


def assert_attained(family, found, lower, upper):
    for name, ends in found.params.items():
        for end, sample in zip(ends, (found.least_at[name], found.greatest_at[name]), strict=True):
            assert family.fit(sample).params[name] == end
            assert nl.Interval(lower, upper).contains(sample.lower).all()


def brute_force(estimate, lower, upper, rng):
    """Every corner, and local searches from the best of them and from random points."""
    points = corners(lower, upper)
    values = estimate(points)
    steps = 1e-6 * np.r_[np.zeros((1, len(lower))), np.eye(len(lower)), -np.eye(len(lower))]

    def least(sign):
        def cost(s):
            found = sign * np.log(estimate(np.exp(s + steps)))
            return found[0], np.subtract(*found[1:].reshape(2, -1)) / 2e-6

        starts = [points[np.argmin(sign * values)], *rng.uniform(lower, upper, (2, len(lower)))]
        box, options = np.log(np.c_[lower, upper]), {"ftol": 1e-14, "gtol": 1e-9}
        return min(
            minimize(cost, np.log(x), jac=True, bounds=box, options=options).fun for x in starts
        )

    return np.exp(least(1)), np.exp(-least(-1))


@pytest.mark.parametrize(("size", "running"), [(3, 0), (5, 2), (8, 0), (12, 0), (13, 3)])
@pytest.mark.slow
def test_weibull_against_corners_and_multistart(size, running):
    rng = np.random.default_rng(size)
    centre, half = 1.5 * rng.normal(size=size), rng.exponential(0.6, size)
    lower, upper, ages = np.exp(centre - half), np.exp(centre + half), rng.uniform(1, 3, running)
    rows = np.r_[lower, ages], np.r_[upper, ages * np.inf]
    found = nl.Weibull.fit_range(*rows)
    assert_attained(nl.Weibull, found, *rows)
    for name, ends in found.params.items():

        def estimate(times, name=name):
            table = np.c_[times, np.tile(ages, (len(times), 1))]
            return nl.Weibull.fit_many(table, np.arange(size + running) >= size).params[name]

        assert tuple(ends) == pytest.approx(brute_force(estimate, lower, upper, rng), rel=1e-6)


def test_closed_forms_for_128_overlapping_intervals():
    rng = np.random.default_rng(0)
    times = rng.lognormal(size=128)
    lower, upper = times * rng.uniform(0.3, 1, 128), times * rng.uniform(1, 3, 128)
    both = np.array([lower, upper])
    logs = np.log(both)
    for family, name, ends in [
        (nl.Exponential, "scale", both.mean(axis=1)),
        (nl.Rayleigh, "scale", np.sqrt((both**2).mean(axis=1) / 2)),
        (nl.Lognormal, "mu", logs.mean(axis=1)),
    ]:
        found = family.fit_range(nl.Interval(lower, upper)).params
        assert tuple(found[name]) == pytest.approx(ends, rel=1e-8)
    drawn_together = minimize_scalar(lambda c: np.clip(c, *logs).std(), (-1, 1))
    assert found["sigma"].lower == pytest.approx(drawn_together.fun, rel=1e-8)


def test_the_greatest_spread_of_nested_intervals_is_the_best_corner():
    rng = np.random.default_rng(1)
    lower, upper = np.r_[-rng.uniform(1, 2, 14), -0.1, 0.1], np.r_[rng.uniform(1, 2, 14), -0.1, 0.1]
    found = nl.Lognormal.fit_range(np.exp(lower), np.exp(upper)).params["sigma"]
    assert found.upper == pytest.approx(corners(lower, upper).std(axis=1).max(), rel=1e-6)


@pytest.mark.parametrize(
    ("family", "lower", "upper", "entry"),
    [
        (nl.Kumaraswamy, [0.1, 0.2, 0.5, 0.7], [0.15, 0.8, 0.5, 0.7], None),
        (nl.Lomax, [0.3, 2, 1, 9, 70, 200], [0.5, 12, 1, 9, 70, 200], None),
        (nl.Pareto, [1, 1.5, 4, 3], [3, 2, 4, np.inf], [0, 1.2, 2, 0]),
        (nl.Weibull, [1, 2, 4, 7, 8], [3, 6, 4, 7, np.inf], [0, 1.5, 3, 0, 2]),
    ],
)
@pytest.mark.slow
def test_no_sample_on_a_grid_passes_the_range(family, lower, upper, entry):
    found = family.fit_range(lower, upper, entry=entry)
    assert_attained(family, found, lower, upper)
    for moved in product(*np.linspace(lower[:2], upper[:2], 3).T):
        fit = family.fit([*moved, *lower[2:]], censored=np.isinf(upper), entry=entry)
        for name, (least, most) in found.params.items():
            assert least * (1 - 1e-7) <= fit.params[name] <= most * (1 + 1e-7)


def test_pareto_by_its_closed_form():
    lower, upper = np.array([1, 1.1, 1.2, 5]), np.array([9, 2, 2.8, 6])
    grid = np.array(list(product(*np.linspace(lower, upper, 9).T)))
    shapes = 4 / np.log(grid / grid.min(axis=1, keepdims=True)).sum(axis=1)
    found = nl.Pareto.fit_range(lower, upper).params
    assert tuple(found["shape"]) == pytest.approx((shapes.min(), shapes.max()), rel=1e-6)
    assert found["scale"] == nl.Interval(1, 2)


def test_the_units_of_a_row_move_separately():
    data = nl.LifeData([1, 2, 3, 50], [4, 2, 3, 60], count=[6, 1, 1, 0])
    found = nl.Lognormal.fit_range(data)
    assert sorted(found.greatest_at["sigma"].lower) == [1, 1, 1, 2, 3, 4, 4, 4]
    spreads = np.log(corners([1] * 6 + [2, 3], [4] * 6 + [2, 3])).std(axis=1)
    assert found.params["sigma"].upper == pytest.approx(spreads.max())


def test_survivors_and_late_entry_in_an_exponential_law():
    found = nl.Exponential.fit_range([0, 4, 9], [3, 6, np.inf], [2, 1, 5], entry=[1, 0, 2])
    assert tuple(found.params["scale"]) == pytest.approx(((4 + 35) / 3, (4 + 6 + 35) / 3))


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_the_unit_of_time_does_not_matter(unit):
    rows = np.array([[1, 3, 8], [2, 7, 9]])
    usual, scaled = (nl.Weibull.fit_range(*rows * x).params for x in (1, unit))
    assert tuple(scaled["shape"]) == pytest.approx(tuple(usual["shape"]), rel=1e-8)
    assert tuple(scaled["scale"] / unit) == pytest.approx(tuple(usual["scale"]), rel=1e-8)


@pytest.mark.slow
def test_a_family_from_scipy_agrees_with_the_built_in_one():
    rows = [1, 2, 3.2, 2.5], [3, 4, 5, 3.5]  # They all but meet, so the shape reaches 65.
    made, built_in = (x.fit_range(*rows) for x in (make_family(stats.weibull_min), nl.Weibull))
    for ours, theirs in zip(made.params.values(), built_in.params.values(), strict=True):
        assert tuple(ours) == pytest.approx(tuple(theirs), rel=1e-6)


def test_lindley_from_its_survival_function():
    lindley = make_family(sf=lambda t, theta: (1 + theta * t / (1 + theta)) * np.exp(-theta * t))
    rows = np.array([[1, 3, 8], [2, 7, 9]])
    mean = rows.mean(axis=1)[::-1]
    theta = (1 - mean + np.sqrt((mean - 1) ** 2 + 8 * mean)) / (2 * mean)
    assert tuple(lindley.fit_range(*rows).params["theta"]) == pytest.approx(theta, rel=1e-6)


def test_exact_times_give_the_one_fit():
    shape = nl.Weibull.fit([2, 3, 5]).params["shape"]
    assert nl.Weibull.fit_range([2, 3, 5]).params["shape"] == nl.Interval(shape, shape)


def test_the_remission_data(reference):
    table = np.loadtxt(reference / "lifetimes/remission_interval.csv", delimiter=",", skiprows=1)
    lower, upper = np.sort(table[:, :2]).T
    shape = nl.Weibull.fit_range(lower, upper).params["shape"]
    assert tuple(shape) == pytest.approx((1.04583, 1.06155), abs=5e-6)
    first, second = (fit.params["shape"] for fit in nl.Weibull.fit_columns_separately(lower, upper))
    assert shape.width / abs(first - second) == pytest.approx(4.66, abs=0.005)


@pytest.mark.parametrize(
    ("family", "rows", "error", "message"),
    [
        (nl.Weibull, ([1, 2], [3, 4]), nl.NoEstimateError, "no bound.*one time 3"),
        (nl.Pareto, ([1, 2], [3, 4]), nl.NoEstimateError, "no bound.*one time 3"),
        (nl.Lomax, ([0.1, 1, 2, 5], [1, 2, 3, 90]), nl.NoEstimateError, "no bound.*exponential"),
        (nl.Weibull, ([1, 2], [np.inf] * 2), nl.NoEstimateError, "every unit is right-censored"),
        (nl.Weibull, ([4, 0], [5, 1]), nl.InputError, "row 2.*starts at 0"),
        (nl.Weibull, ([1, 5], [2, 4]), nl.InputError, "row 2.*reversed"),
        (nl.Kumaraswamy, ([0.1, 0.5], [0.2, 1], [3, 1]), nl.InputError, "row 2.*below 1"),
        (nl.Weibull, ([1, 3], [2, 4], [5000, 1]), nl.LimitError, "5,001"),
    ],
)
def test_refusals(family, rows, error, message):
    with pytest.raises(error, match=message):
        family.fit_range(*rows)
