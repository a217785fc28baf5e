from itertools import product

import mpmath
import numpy as np
import pytest
from peers import LAWS, peer
from scipy import integrate, optimize, special, stats

import neutrolab as nl
from neutrolab import Interval, Kumaraswamy


@pytest.mark.parametrize(("stress", "strength"), list(product(LAWS[1:], LAWS[::2])), ids=repr)
def test_any_two_laws_agree_with_quadrature(stress, strength):
    x, y = peer(stress), peer(strength)
    edges = np.unique(np.r_[0, y.cdf([0.3, 1]), 1])
    pieces = integrate.tanhsinh(lambda u: x.cdf(y.ppf(u)), edges[:-1], edges[1:])
    assert nl.stress_strength(stress, strength) == pytest.approx(pieces.integral.sum(), abs=1e-8)


@pytest.mark.parametrize("unit", [1e-30, 1, 1e30])
def test_singular_densities_and_any_scale(unit):
    same = nl.stress_strength(nl.Weibull(0.5, 2 * unit), nl.Weibull(0.5, unit))
    assert same == pytest.approx(np.sqrt(2) - 1)
    # With the stress exponential, the probability is 1 less the strength's Laplace transform.
    exact = mpmath.quad(lambda h: mpmath.exp(-h) * -mpmath.expm1(-(h**20)), [0, 0.9, 1, 1.1, 2, 60])
    found = nl.stress_strength(nl.Exponential(unit), nl.Weibull(0.05, unit))
    assert found == pytest.approx(float(exact), abs=1e-9)


def test_mass_that_rounds_to_one_is_not_lost():
    x, y = Kumaraswamy(2, 0.1), Kumaraswamy(3, 0.05)
    with mpmath.workdps(150):
        exact = mpmath.quad(
            lambda u: 1 - (1 - (1 - u**20) ** (mpmath.mpf(2) / 3)) ** 0.1,
            [0, 0.5, 0.9, 1],
            maxdegree=4,
        )
    assert nl.stress_strength(x, y) == pytest.approx(float(exact), abs=1e-8)


def test_two_laws_crowded_against_one():
    # Past the first thousandth of their mass, the two cumulative hazards differ by b log 1.5.
    found = nl.stress_strength(Kumaraswamy(2, 1e-4), Kumaraswamy(3, 1e-4))
    assert found == pytest.approx(1 - np.exp(-1e-4 * np.log(1.5)) / 2, abs=1e-7)


@pytest.mark.parametrize(
    ("stress", "strength", "exact"),
    [
        (nl.Weibull(9, 1), nl.Weibull(9, 100), 1e-18),
        (Kumaraswamy(2, 1), Kumaraswamy(2, 1e-30), 1e-30),
        (nl.Lognormal(0, 0.3), nl.Lognormal(10, 0.4), mpmath.ncdf(-20)),
        # Far below its scale a Weibull strength's cdf is a power, whose mean is a moment.
        (nl.Exponential(1), nl.Weibull(3, 1e7), 6e-21),
        (nl.Exponential(1), nl.Weibull(60, 1e4), mpmath.factorial(60) * mpmath.mpf(10) ** -240),
        (nl.Lognormal(0, 1), nl.Weibull(10, 1e12), np.exp(50) * 1e-120),
        (nl.Exponential(1), nl.Pareto(2, 500), 2 * mpmath.expint(3, 500)),
        (Kumaraswamy(2, 3), nl.Pareto(2, 1.5), 0),
    ],
    ids=repr,
)
def test_a_tiny_chance_of_failure_keeps_its_digits(stress, strength, exact):
    found = nl.stress_strength(stress, strength, failure=True)
    assert found == pytest.approx(float(exact), rel=1e-8, abs=0)
    assert nl.stress_strength(stress, strength) == 1


@pytest.mark.parametrize("seed", range(8))
def test_ranges_of_any_two_laws_agree_with_a_grid(seed):
    rng = np.random.default_rng(seed)
    families = [type(LAWS[seed]), type(LAWS[rng.integers(len(LAWS))])]
    boxes = [np.sort(np.exp(rng.uniform(-1, 1.5, (len(x._effects), 2)))) for x in families]
    laws = [x(*(Interval(*side) for side in box)) for x, box in zip(families, boxes, strict=True)]
    sides = np.concatenate(boxes)
    points = np.r_[list(product(*sides)), rng.uniform(*sides.T, (60, len(sides)))]

    def chance(rows):
        first, second = np.split(rows.T, [len(boxes[0])])
        return nl.stress_strength(families[0](*first), families[1](*second), failure=seed % 2)

    values = chance(points)
    # From the best points so far, run along each parameter in turn.
    for best, (i, side) in product(points[[values.argmin(), values.argmax()]], enumerate(sides)):
        line = np.tile(best, (25, 1))
        line[:, i] = np.linspace(*side, 25)
        values = np.r_[values, chance(line)]
    found = nl.stress_strength(*laws, failure=seed % 2)
    assert found.lower <= values.min() * (1 + 1e-8) and values.max() <= found.upper * (1 + 1e-8)
    assert tuple(found) == pytest.approx((values.min(), values.max()), rel=2e-3, abs=0)


def test_ranges():
    found = nl.stress_strength(
        Kumaraswamy(2, Interval(8, 12)), Kumaraswamy(2, Interval(0.08, 0.12))
    )
    assert tuple(found) == pytest.approx((8 / 8.12, 12 / 12.08))
    strength, shapes = nl.Weibull(3, 1.3), np.linspace(0.2, 8, 500)
    grid = nl.stress_strength(nl.Weibull(shapes, 1), strength)
    assert 0 < grid.argmax() < 499
    found = nl.stress_strength(nl.Weibull(Interval(0.2, 8), 1), strength)
    assert tuple(found) == pytest.approx((grid.min(), grid.max()), abs=1e-5)
    both = nl.stress_strength(nl.Weibull(Interval(0.5, 4), 1), nl.Weibull(Interval(1, 3), 1.1))
    a, b = np.meshgrid(np.linspace(0.5, 4, 60), np.linspace(1, 3, 60))
    grid = nl.stress_strength(nl.Weibull(a, 1), nl.Weibull(b, 1.1))
    assert tuple(both) == pytest.approx((grid.min(), grid.max()), abs=1e-4)


def log_time_chance(stress, strength):
    """P(stress < strength) by the trapezoid rule in log time, from SciPy's functions."""
    ends = np.log([strength.ppf(1e-60), strength.isf(1e-60)])
    t = np.exp(np.linspace(*ends, 6000))
    return np.trapezoid(stress.cdf(t) * strength.pdf(t) * t, np.log(t), axis=0)


SHAPE, SIGMA = nl.Trapezoid(0.8, 2, 3, 6), nl.Trapezoid(0.15, 0.3, 0.5, 1.2)


def about(family, life):
    """A law with both parameters imprecise, and a precise SciPy law by spread and life."""
    if family is nl.Weibull:
        law = nl.Weibull(SHAPE, nl.Triangle(0.9 * life, life, 1.1 * life))
        return law, SHAPE, lambda shape, scale: stats.weibull_min(shape, scale=scale)
    law = nl.Lognormal(nl.Triangle(*np.log([0.9 * life, life, 1.1 * life])), SIGMA)
    return law, SIGMA, lambda sigma, scale: stats.lognorm(sigma, scale=scale)


@pytest.mark.parametrize("life", [1, 1.5, 1e-3])
@pytest.mark.parametrize(
    "families", [(nl.Weibull, nl.Weibull), (nl.Weibull, nl.Lognormal), (nl.Lognormal, nl.Weibull)]
)
@pytest.mark.slow
def test_four_imprecise_parameters_at_many_levels(families, life):
    (stress, first, x), (strength, second, y) = about(families[0], 1), about(families[1], life)
    levels = np.linspace(0, 1, 11)
    found = nl.stress_strength(stress, strength, alpha=levels)
    assert (np.diff(found.lower) >= 0).all() and (np.diff(found.upper) <= 0).all()
    # At the two ends of the levels, each life is 0.9 to 1.1 of its middle, or just that.
    for i, lives in (0, (1.1, 0.9)), (-1, (1, 1)):
        sides = [tuple(spread.cut(levels[i])) for spread in (first, second)]
        for sign, end, (ours, theirs) in (1, found.lower, lives), (-1, found.upper, lives[::-1]):

            def cost(spreads, sign=sign, ours=ours, theirs=theirs):
                chance = log_time_chance(x(spreads[0], ours), y(spreads[1], theirs * life))
                return sign * np.log(chance + 1e-300)

            start = min(product(*(np.geomspace(*side, 4) for side in sides)), key=cost)
            best = optimize.minimize(cost, start, bounds=sides, tol=1e-13).fun
            assert end[i] == pytest.approx(np.exp(sign * best), rel=1e-7, abs=1e-50)


@pytest.mark.parametrize("families", list(product([nl.Weibull, nl.Lognormal], repeat=2))[:3])
@pytest.mark.slow
def test_no_point_of_a_dense_grid_of_spreads_lies_outside_the_range(families):
    def law(family, spread, life):
        return family(spread, life) if family is nl.Weibull else family(np.log(life), spread)

    rng, size = np.random.default_rng(0), 12
    sides = np.sort(np.exp(rng.uniform(-2, 2.5, (2, 2, size))), axis=1)
    # Where the two lives are alike, the probability has a level ridge across the box.
    lives = np.exp(np.r_[0, 1e-3, -1e-3, rng.normal(0, 0.7, size - 3)])
    found = nl.stress_strength(
        law(families[0], Interval(*sides[0]), 1), law(families[1], Interval(*sides[1]), lives)
    )
    first, second = (np.geomspace(*side, 31) for side in sides)
    grid = nl.stress_strength(law(families[0], first[:, None], 1), law(families[1], second, lives))
    least, most = grid.min(axis=(0, 1)), grid.max(axis=(0, 1))
    assert (found.lower <= least * (1 + 1e-10)).all() and (most <= found.upper * (1 + 1e-10)).all()
    assert np.array(tuple(found)) == pytest.approx(np.array([least, most]), rel=2e-3, abs=0)


def test_an_array_of_laws_agrees_with_a_loop():
    # It holds proportional hazards, ordinary chances, and rare ones of every depth.
    shapes, scales = np.array([[3], [7], [40]]), np.geomspace(0.1, 1e6, 100)
    found = nl.stress_strength(nl.Weibull(shapes, scales), nl.Weibull(3, 1))
    loop = [
        [nl.stress_strength(nl.Weibull(shape, scale), nl.Weibull(3, 1)) for scale in scales]
        for shape in shapes.flat
    ]
    assert found == pytest.approx(np.array(loop), rel=1e-12, abs=0)
    # Far below its scale a Weibull cdf is a power, whose mean is a moment.
    far = special.gamma(1 + shapes / 3) * (1 / scales[-30:]) ** shapes
    assert found[:, -30:] == pytest.approx(far, rel=1e-8, abs=0)


def test_a_reliability_near_one_is_right_to_its_last_digit():
    stress, strength = nl.Weibull(2, 1), nl.Weibull(5, np.geomspace(100, 1e5, 50))
    failure = special.gamma(3.5) / strength.scale**5
    assert nl.stress_strength(stress, strength) == pytest.approx(1 - failure, rel=0, abs=3e-16)
    assert nl.stress_strength(stress, strength).max() == 1


X, Y = Kumaraswamy(2.5, 4).sample(25, seed=1), Kumaraswamy(2.5, 1.5).sample(35, seed=2)


def cost(logs):
    a, b1, b2 = np.exp(logs)
    pairs = ((X, b1), (Y, b2))
    return -sum(peer(Kumaraswamy(a, b)).logpdf(x).sum() for x, b in pairs)


@pytest.mark.parametrize("start", [0.01, 1, 100])
@pytest.mark.slow
def test_the_fixed_point_is_the_maximum(start):
    found = nl.estimate_stress_strength(X, Y, start=start)
    best = np.exp(optimize.minimize(cost, [0, 0, 0], method="Powell", tol=1e-12).x)
    assert [found.shape, found.b_stress, found.b_strength] == pytest.approx(best, rel=1e-5)
    assert (found.iterates[0], found.iterates[-1]) == (start, found.shape)


def test_delta_interval_allows_for_the_estimated_shape():
    from statsmodels.tools.numdiff import approx_hess

    found = nl.estimate_stress_strength(X, Y)
    covariance = np.linalg.inv(
        approx_hess(np.log([found.shape, found.b_stress, found.b_strength]), cost)
    )
    slope = found.reliability * (1 - found.reliability) * np.array([0, 1, -1])
    expected = 2 * stats.norm.ppf(0.975) * np.sqrt(slope @ covariance @ slope)
    assert found.confidence_interval(method="delta").width == pytest.approx(expected, rel=1e-4)
    odds = np.diff(special.logit(tuple(found.confidence_interval())))
    assert odds * slope[1] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("shape", [2.5, None])
@pytest.mark.slow
def test_bootstrap_agrees_with_scipy(shape):
    def statistic(x, y):
        return nl.estimate_stress_strength(x, y, shape, start=2.5).reliability

    theirs = stats.bootstrap((X, Y), statistic, n_resamples=600, method="percentile", rng=0)
    ours = nl.estimate_stress_strength(X, Y, shape).confidence_interval(method="bootstrap", seed=0)
    assert tuple(ours) == pytest.approx(tuple(theirs.confidence_interval), abs=0.02)


@pytest.mark.parametrize("shape", [2.5, Interval(2, 3), None])
@pytest.mark.slow
def test_interval_data_give_the_range_over_every_corner(shape):
    x, y = Interval(0.95 * X[:3], X[:3]), Interval(0.95 * Y[:3], Y[:3])
    found = nl.estimate_stress_strength(x, y, shape)
    choices = product(*np.c_[tuple(x)], *np.c_[tuple(y)])
    shapes = tuple(shape) if isinstance(shape, Interval) else [shape]
    inner = [nl.estimate_stress_strength(c[:3], c[3:], a) for c in choices for a in shapes]
    for name in ("reliability", "b_stress", "b_strength"):
        values = [getattr(estimate, name) for estimate in inner]
        assert tuple(getattr(found, name)) == pytest.approx((min(values), max(values)), rel=1e-3)
    assert found.reliability in found.confidence_interval()


def estimates(x, y, shape=None):
    """Every estimate from each row of x and y; an unknown shape by bisection on the score."""

    def rates(a):
        return [-1 / np.log1p(-(v ** a[:, None])).mean(axis=1) for v in (x, y)]

    def score(a):
        odds = [1 / (v ** -a[:, None] - 1) for v in (x, y)]
        terms = zip((x, y), rates(a), odds, strict=True)
        return sum(
            (1 / a[:, None] + np.log(v) * (1 - (b[:, None] - 1) * r)).sum(1) for v, b, r in terms
        )

    if shape is None:
        low, high = np.full(len(x), 0.01), np.full(len(x), 100.0)
        for _ in range(40):
            shape = np.sqrt(low * high)
            low, high = np.where(score(shape) > 0, (shape, high), (low, shape))
    b1, b2 = rates(shape)
    shares = {"reliability": b1 / (b1 + b2), "unreliability": b2 / (b1 + b2)}
    return shares | {"b_stress": b1, "b_strength": b2, "shape": shape}


@pytest.mark.parametrize(("n", "m"), [(25, 35), (400, 300), (150, 3)])
def test_a_seeded_bootstrap_agrees_with_bisection_on_the_same_resamples(n, m):
    x, y = Kumaraswamy(2.5, 4).sample(n, seed=1), Kumaraswamy(2.5, 1.5).sample(m, seed=2)
    rng = np.random.default_rng(7)
    draws = estimates(rng.choice(x, (120, n)), rng.choice(y, (120, m)))["reliability"]
    found = nl.estimate_stress_strength(x, y).confidence_interval(
        0.9, "bootstrap", resamples=120, seed=7
    )
    assert tuple(found) == pytest.approx(np.quantile(draws, [0.05, 0.95]), rel=1e-9)


@pytest.mark.parametrize("size", [10, 100])
def test_a_bootstrap_of_nearly_constant_samples_is_refused(size):
    found = nl.estimate_stress_strength([0.7] + [0.5] * size, [0.6] * size)
    with pytest.raises(nl.NoEstimateError, match="no spread"):
        found.confidence_interval(method="bootstrap", resamples=50, seed=1)


def test_the_greatest_estimate_need_not_lie_uphill_of_the_midpoints():
    x, y = np.array([0.36, 0.77, 0.38, 0.74]), np.array([0.07, 0.13, 0.07, 0.6])
    found = nl.estimate_stress_strength(Interval(x, x + 0.1), Interval(y, y + 0.1))
    corners = np.r_[x, y] + np.array(list(product([0, 0.1], repeat=8)))
    most = estimates(corners[:, :4], corners[:, 4:])["reliability"].max()
    assert found.reliability.upper == pytest.approx(most) == pytest.approx(0.294883, abs=1e-6)


@pytest.mark.parametrize("shape", [None, 2.0, Interval(0.3, 9)], ids=repr)
@pytest.mark.parametrize(("n", "m"), [(2, 3), (4, 4), (3, 6), (6, 6)])
@pytest.mark.slow
def test_interval_samples_agree_with_enumeration(n, m, shape):
    rng = np.random.default_rng(n * m)
    lower = rng.permutation(np.linspace(0.03, 0.8, n + m))
    upper = lower + rng.uniform(0.03, 0.15, n + m)
    found = nl.estimate_stress_strength(
        Interval(lower[:n], upper[:n]), Interval(lower[n:], upper[n:]), shape
    )
    corners = list(product(*np.c_[lower, upper]))
    data, shapes = np.r_[corners, rng.uniform(lower, upper, (200, n + m))], None
    if shape is not None:
        grid = np.geomspace(*shape, 20) if isinstance(shape, Interval) else [shape]
        data, shapes = np.tile(data, (len(grid), 1)), np.repeat(grid, len(data))
    inner = estimates(data[:, :n], data[:, n:], shapes)
    for name in set(inner) - ({"shape"} if shape == 2 else set()):
        (least, most), values = getattr(found, name), inner[name]
        assert least <= values.min() * (1 + 1e-8) and values.max() <= most * (1 + 1e-8), name
        assert (least, most) == pytest.approx((values.min(), values.max()), rel=0.02), name
    # The confidence interval holds those of precise data from inside the intervals.
    envelope = found.confidence_interval()
    for i in rng.integers(len(data), size=10):
        a = None if shape is None else shapes[i]
        own = nl.estimate_stress_strength(data[i, :n], data[i, n:], a).confidence_interval()
        assert own in Interval(envelope.lower - 1e-9, envelope.upper + 1e-9)


def test_intervals_that_allow_no_spread_are_refused():
    x, y = Interval([0.2, 0.3], [0.35, 0.4]), Interval([0.5, 0.6], [0.7, 0.8])
    with pytest.raises(nl.NoEstimateError, match="share a value"):
        nl.estimate_stress_strength(x, y)


def test_intervals_of_no_width_give_the_precise_estimate():
    found = nl.estimate_stress_strength(Interval(X, X), Y).reliability
    assert tuple(found) == pytest.approx([nl.estimate_stress_strength(X, Y).reliability] * 2)


def test_a_tiny_estimated_chance_of_failure_keeps_its_digits():
    x, y = [1e-10, 2e-10], [0.5, 0.6]
    exact = 5e-20 / -np.log(0.75 * 0.64)
    found = nl.estimate_stress_strength(x, y, 2)
    assert found.unreliability == pytest.approx(exact, rel=1e-12, abs=0)
    limits = exact * stats.f(4, 4).ppf([0.025, 0.975])
    assert tuple(found.confidence_interval(failure=True)) == pytest.approx(limits, rel=1e-9, abs=0)
    assert f"unreliability={found.unreliability}" in repr(found)


@pytest.mark.parametrize("method", ["delta", "logit"])
def test_the_interval_for_failure_mirrors_that_for_reliability(method):
    found = nl.estimate_stress_strength(X, Y)
    mirrored = 1 - found.confidence_interval(method=method)
    assert tuple(found.confidence_interval(method=method, failure=True)) == pytest.approx(
        tuple(mirrored)
    )


def test_masked_values_are_left_out():
    masked = np.ma.masked_invalid([0.2, np.nan, 0.4])
    found = nl.estimate_stress_strength(masked, Y, 2)
    assert found.reliability == nl.estimate_stress_strength([0.2, 0.4], Y, 2).reliability
    with pytest.raises(nl.InputError, match="stress row 3: 4 is not"):
        nl.estimate_stress_strength(masked * [1, 1, 10], Y, 2)


def test_the_bootstrap_survives_a_degenerate_resample():
    found = nl.estimate_stress_strength([0.2, 0.3, 0.4], [0.5, 0.8, 0.6])
    assert found.reliability in found.confidence_interval(method="bootstrap", seed=1)


def test_failures_are_reported():
    with pytest.raises(nl.NoEstimateError, match="did not converge"):
        nl.estimate_stress_strength([0.5, 0.5], [0.6, 0.6])
    with pytest.raises(nl.NoEstimateError, match="in 3 steps"):
        nl.estimate_stress_strength(X, Y, max_steps=3)
    with pytest.raises(nl.InputError, match="strength row 2: 1 is not"):
        nl.estimate_stress_strength(X, [0.5, 1], 2)
    with pytest.raises(nl.InputError, match="known shape"):
        nl.estimate_stress_strength(X, Y).confidence_interval(method="exact")


@pytest.mark.parametrize(("b1", "b2", "n", "m"), [(1, 2, 30, 30), (10, 0.1, 8, 20)])
def test_simulation_agrees_with_the_f_law(b1, b2, n, m):
    run = nl.simulate_stress_strength(Kumaraswamy(2, b1), Kumaraswamy(2, b2), n, m, shape=2, seed=5)
    law = stats.f(2 * m, 2 * n)
    for found, power in ((run.bias, 1), (run.mse, 2)):
        exact = law.expect(lambda f, p=power: (b1 * f / (b1 * f + b2) - run.truth) ** p)
        assert abs(found.value - exact) < 3.5 * found.error
    coverage = run.coverage(run.estimate.confidence_interval(0.9))
    assert abs(coverage.value - 0.9) < 3.5 * coverage.error
    assert coverage.error == pytest.approx(0.003, rel=0.1)


def test_a_simulated_range_agrees_with_a_grid_of_shapes():
    def results(shape):
        laws = Kumaraswamy(2, 1), Kumaraswamy(2, 1.5)
        found = nl.simulate_stress_strength(*laws, 4, shape=shape, replicates=50, seed=3).estimate
        values = found.reliability, found.unreliability, found.b_stress, found.b_strength
        return [*values, found.confidence_interval()]

    *inner, limits = zip(*map(results, np.geomspace(0.2, 12, 300)), strict=True)
    inner.append([end for interval in limits for end in interval])
    for found, values in zip(results(Interval(0.2, 12)), inner, strict=True):
        least, most = np.min(values, axis=0), np.max(values, axis=0)
        assert (found.lower <= least * (1 + 1e-7)).all() and (
            most <= found.upper * (1 + 1e-7)
        ).all()
        assert np.array(tuple(found)) == pytest.approx(np.array([least, most]), rel=1e-3, abs=0)


def test_simulated_errors_survive_a_reliability_that_rounds_to_one():
    run = nl.simulate_stress_strength(Kumaraswamy(2, 1e18), Kumaraswamy(2, 1), 10, shape=2, seed=1)
    # The estimated chance of failure is 1e-18 times an F variable, whose mean is 10 / 9.
    assert abs(run.bias.value + 1e-18 / 9) < 3.5 * run.bias.error < 1e-19


def test_a_simulation_warns_of_draws_that_round_to_one():
    with pytest.warns(UserWarning, match="too close to 1"):
        nl.simulate_stress_strength(Kumaraswamy(2, 1), Kumaraswamy(2, 1e-3), 5, shape=2, seed=1)
