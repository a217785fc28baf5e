import math
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from scipy import special

import neutrolab as nl
from neutrolab.numbers.bounds import bounds

ONE_TO_TWO = nl.Interval(1, 2)
LEVELS = np.linspace(0, 1, 21)
TURN = np.linalg.qr(np.random.default_rng(0).normal(size=(8, 8)))[0]


def over(function, size, lower, upper):
    """Return the range of a function of one array, whose first axis holds the inputs."""
    inputs = {f"x{i}": nl.Interval(lower, upper) for i in range(size)}
    return bounds(lambda **x: function(np.array(list(x.values()))), inputs)


def assert_range(found, lower, upper):
    """Hold both ends to the accuracy that the documents state."""
    for end, expected in zip(found, (lower, upper), strict=True):
        assert np.all(np.abs(end - expected) <= 1e-9 * np.subtract(upper, lower) + 1e-15)


def eggholder(x):
    x, y = x[0], x[1] + 47
    return -y * np.sin(np.sqrt(abs(x / 2 + y))) - x * np.sin(np.sqrt(abs(x - y)))


def shubert(x):
    return sum(j * np.cos((j + 1) * x + j) for j in range(1, 6)).prod(0)


def easom(x):
    return -np.cos(x).prod(0) * np.exp(-((x - np.pi) ** 2).sum(0))


def rosenbrock(x):
    return (100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2).sum(0)


def rastrigin(x):
    return ((x - 0.7) ** 2 + 10 - 10 * np.cos(2 * np.pi * (x - 0.7))).sum(0)


@pytest.mark.parametrize(
    ("function", "size", "side", "least"),
    [
        (eggholder, 2, (-512, 512), -959.64066272085),
        (shubert, 2, (-10, 10), -186.73090883102),
        (easom, 2, (-100, 100), -1),
        (rosenbrock, 8, (-2, 2), 0),
        (rastrigin, 8, (-5.12, 5.12), 0),
        (lambda x: -(x * np.sin(np.sqrt(abs(x)))).mean(0), 8, (-500, 500), -418.98288727243),
        (lambda x: abs(TURN @ (x - 1.3)).max(0), 8, (1, 2), 0),
        (lambda x: -(x * np.exp(-x)).prod(0), 3, (1e-9, 1e9), -math.exp(-3)),
        (lambda x: -(x * np.exp(-x)).prod(0), 3, (0, 1e6), -math.exp(-3)),
    ],
)
@pytest.mark.slow
def test_known_least_values(function, size, side, least):
    assert over(function, size, *side).lower == pytest.approx(least, rel=1e-10, abs=1e-10)


def test_a_narrow_peak_beside_a_broad_one_that_is_nearly_as_high():
    def peaks(x, y):
        narrow = np.exp(-((x - 1.83) ** 2 + (y - 1.17) ** 2) / 0.02**2)
        return np.maximum(narrow, 0.99 * np.exp(-((x - 1.3) ** 2 + (y - 1.7) ** 2) / 0.3**2))

    assert bounds(peaks, {"x": ONE_TO_TWO, "y": ONE_TO_TWO}).upper == pytest.approx(1, rel=1e-10)


@pytest.mark.parametrize("seed", range(4))
def test_no_point_of_a_dense_grid_lies_outside(seed):
    waves = np.random.default_rng(seed).normal(size=(6, 3)) * 8

    def rough(x, y):
        return sum(abs(np.sin(a * x + b * y + c)) * c for a, b, c in waves)

    found = bounds(rough, {"x": ONE_TO_TWO, "y": ONE_TO_TWO})
    grid = rough(*np.meshgrid(*[np.linspace(1, 2, 400)] * 2))
    assert nl.Interval(grid.min(), grid.max()) in found
    assert found.width == pytest.approx(np.ptp(grid), rel=0.01)
    assert found in found.term_by_term


@pytest.mark.parametrize("exp", [np.exp, math.exp])
def test_a_density_at_every_level_and_time(exp):
    rate, times = nl.Trapezoid(0.5, 0.9, 1.1, 3), np.array([[0.5], [1], [4]])
    levels = np.linspace(0, 1, 51)
    found = bounds(lambda rate, t: rate * exp(-rate * t), {"rate": rate, "t": times}, alpha=levels)
    lower, upper = rate.cut(levels)
    first, last, top = (
        x * np.exp(-x * times) for x in (lower, upper, np.clip(1 / times, lower, upper))
    )
    assert_range(found, np.minimum(first, last), top)


def test_steady_availability_and_its_fuzzy_arithmetic():
    inputs = {"fail": nl.Trapezoid(1, 2, 3, 4), "mend": nl.Trapezoid(20, 30, 40, 50, falsity=0.2)}
    levels = {"gamma": np.linspace(0.2, 1, 5)}
    found = bounds(lambda fail, mend: mend / (fail + mend), inputs, **levels)
    (a, b), (c, d) = (x.cut(**levels) for x in inputs.values())
    assert_range(found, c / (b + c), d / (a + d))
    assert_range(found.term_by_term, c / (b + d), d / (a + c))


def test_the_lambda_tau_repair_time_of_an_or_gate():
    def repair(a, b, s, t):
        return (a * s + b * t) / (a + b)

    sides = {"a": (1e-3, 2e-3), "b": (3e-3, 5e-3), "s": (2, 3), "t": (8, 12)}
    found = bounds(repair, {name: nl.Interval(*side) for name, side in sides.items()})
    assert_range(found, repair(2, 3, 2, 8), repair(1, 5, 3, 12))
    assert_range(found.term_by_term, (2 + 24) / 7, (6 + 60) / 4)


def test_two_out_of_three_by_its_polynomial():
    def survival(rate, t, n):
        p = np.exp(-rate * t)
        return sum(math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(2, n + 1))

    rate = nl.Trapezoid(0.01, 0.02, 0.03, 0.05)
    found = bounds(survival, {"rate": rate, "t": 10, "n": 3}, alpha=LEVELS)
    parts = dict.fromkeys("abc", nl.Exponential(1 / rate.cut(LEVELS)))
    assert_range(found, *nl.k_out_of_n(2, *"abc").reliability(parts, t=10))
    assert found.term_by_term.upper[0] > 1


def test_a_published_fuzzy_fault_tree(reference):
    text = (reference / "README.md").read_text(encoding="utf-8")
    events = {
        name: nl.Trapezoid(*map(float, corners.split(",")))
        for name, corners in re.findall(r"(e\d) \(([\d.,\s]+)\)", text)
    }
    found = bounds(
        lambda e1, e2, e3, e4, e5: (1 - (1 - e1) * (1 - e2 * e3)) * e4 * e5, events, alpha=[0, 1]
    )
    for lower, upper in (found, found.term_by_term):
        assert [*lower, *upper[::-1]] == pytest.approx([30e-6, 168e-6, 8376e-6, 9201e-6], abs=1e-6)


@pytest.mark.parametrize(
    ("function", "lower", "upper"),
    [
        (lambda x, y: x / np.sum([x, y]), 1 / 3, 2 / 3),
        (lambda x, y: np.max([x, y]) - x, 0, 1),
        (lambda x, y: np.prod([x, y]), 1, 4),
        (lambda x, y: x - np.mean([x, y]), -0.5, 0.5),
        (lambda x, y: np.where(abs(x - 1.5) < 0.003, 2 * np.min([x, y]) - 0.5, x), 1, 2.506),
        (lambda x, y: min(x, 3 - x) * y, 1, 3),
        (lambda x, y: x if x < 1.3 else -y, -2, 1.3),
        (lambda x, y: math.floor(7 * x) - 9 * x, -5, -2),
        (lambda x, y: 3, 3, 3),
        (
            lambda x, y: nl.Weibull(1 + x, y).mean(),
            math.gamma(1.4616321449683623),
            2 * math.gamma(4 / 3),
        ),
    ],
)
@pytest.mark.slow
def test_functions_that_reduce_or_do_not_broadcast(function, lower, upper):
    assert_range(bounds(function, {"x": ONE_TO_TWO, "y": ONE_TO_TWO}), lower, upper)


def test_a_function_may_change_its_arguments():
    def doubled(x):
        x *= 2
        x -= 1
        return x

    found = bounds(doubled, {"x": ONE_TO_TWO})
    assert found == found.term_by_term == nl.Interval(1, 3)


@pytest.mark.parametrize(
    "function",
    [
        lambda x: 1 / x,
        lambda x: np.log(x),
        lambda x: x**0.5,
        lambda x: math.sqrt(x),
        lambda x: np.sin(x) / x,
        lambda x: math.tan(x),
        lambda x: math.log(abs(x)),
        lambda x: math.log(abs(x * x - 2)),
        lambda x: math.exp(x) + 1 / (x * x - 2) ** 2,
        lambda x: x + 1e-9 / (x * x - 2),
        lambda x: x + 1e-9 * np.sqrt((x - 0.3) ** 2 - 1e-12),
    ],
)
def test_a_pole_or_a_gap_is_refused(function):
    with pytest.raises(nl.InputError, match=r"(pole near|no finite value at) x = "):
        bounds(function, {"x": nl.Interval(-1.1, 2)})


def test_a_refusal_names_the_point():
    with pytest.raises(nl.InputError, match=r"pole near x = 1\.414213.*, y = 1\.732050"):
        bounds(
            lambda x, y: 1 / math.hypot(x * x - 2, y * y - 3), {"x": ONE_TO_TWO, "y": ONE_TO_TWO}
        )
    with pytest.raises(nl.InputError, match=r"at x = 1, t = 150.*ZeroDivisionError"):
        bounds(lambda x, t: x / (150 - t), {"x": ONE_TO_TWO, "t": np.arange(200)})


@pytest.mark.parametrize(
    ("function", "side", "lower", "upper"),
    [
        (lambda x: 1 / x, (1e-20, 1), 1, 1e20),
        (lambda x: x**0.01, (0, 1), 0, 1),
        (lambda x: 1 / (1e-16 + (x * x - 2) ** 2), (1, 2), 0.25, 1e16),
        (lambda x: (x + 0.1) - x - 0.1, (1, 2), 0, 0),
        (lambda x: 1 / (1 + np.exp(2000 * x)), (-1, 1), 0, 1),
    ],
)
@pytest.mark.slow
def test_steep_or_noisy_is_no_pole(function, side, lower, upper):
    assert_range(bounds(function, {"x": nl.Interval(*side)}), lower, upper)


@pytest.mark.parametrize(
    ("operation", "side"),
    [
        *((f, (-1, 2)) for f in (abs, np.square, np.cosh, np.sin, np.cos, np.expm1, special.erf)),
        *((f, (0.2, 3)) for f in (np.log, np.sqrt, np.reciprocal, special.gamma)),
        (np.sin, (2, 9)),
        (np.tan, (2, 4)),
        (np.arccos, (-1, 0.5)),
        (lambda x: x**3, (-2, 1)),
        (lambda x: x**-2, (-2, -1)),
        (lambda x: 0.5**x, (-2, 1)),
        (lambda x: np.minimum(x, 0.5), (-2, 1)),
        (lambda x: np.exp(np.array([x, 1 + x])).sum(), (-2, 1)),
    ],
)
def test_each_rule_gives_the_range_of_its_operation(operation, side):
    found = bounds(lambda x: operation(x), {"x": nl.Interval(*side)})
    assert_range(found, *found.term_by_term)


def test_term_by_term_forgets_that_an_input_is_the_same():
    inputs = {"x": nl.Interval(-1, 2)}
    assert bounds(lambda x: x * x, inputs).term_by_term == nl.Interval(-2, 4)
    assert bounds(lambda x: x - x, inputs).term_by_term == nl.Interval(-3, 3)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda x: math.exp(x), "np.exp for math.exp"),
        (lambda x: max(x, 1.5), "np.maximum"),
        (lambda x: special.j0(x), "j0, which has no rule"),
        (lambda x: 1 / (x * x - 2 * x + 2), "divides by a term.*holds zero"),
        (lambda x: np.log(x * x - 2 * x + 2), "gives log an interval"),
    ],
)
def test_where_term_by_term_fails_the_range_stands(function, message):
    found = bounds(function, {"x": ONE_TO_TWO})
    assert_range(found, *sorted([function(1), function(2)]))
    with pytest.raises(nl.InputError, match=message):
        _ = found.term_by_term


def test_the_result_is_an_interval():
    found = bounds(lambda x, y: x * y, {"x": ONE_TO_TWO, "y": 2})
    assert (repr(found), f"{found:.1f}") == ("Interval(2, 4)", "[2.0, 4.0]")
    assert {found, nl.Interval(2, 4), 6 - found} == {found}
    assert pickle.loads(pickle.dumps(found)).term_by_term == found
    assert bounds(lambda n, x: math.comb(n, 2) * x, {"n": 4, "x": 0.5}) == nl.Interval(3, 3)
    assert bounds(lambda x: -x, {"x": [ONE_TO_TWO, 5]}) == nl.Interval([-2, -5], [-1, -5])


@pytest.mark.parametrize(
    ("inputs", "levels", "message"),
    [
        ({"x": 1}, {}, "missing.*'y'"),
        ({"x": 1, "y": 1, "z": 1}, {}, "unexpected.*'z'"),
        ([1, 2], {}, "by name"),
        ({"x": 1, "y": "2"}, {}, "input y must be a number"),
        ({"x": 1, "y": nl.Interval(0, np.inf)}, {}, "input y must be finite"),
        ({"x": np.ones(3), "y": np.ones(4)}, {}, "do not broadcast"),
        ({"x": 1, "y": ONE_TO_TWO}, {"alpha": 2}, "alpha = 2"),
        ({"x": pd.Series([1, 2]), "y": pd.Series([1, 2], [1, 0])}, {}, "different orders"),
    ],
)
def test_bad_input_is_named(inputs, levels, message):
    with pytest.raises(nl.InputError, match=message):
        bounds(lambda x, y: x + y, inputs, **levels)


def test_limits():
    with pytest.raises(nl.LimitError, match="9 imprecise inputs"):
        over(sum, 9, 0, 1)
    with pytest.raises(nl.LimitError, match="20,001 ranges"):
        over(sum, 1, 0, np.ones(20_001))


def test_levels_give_their_shape_even_with_no_trapezoid():
    found = bounds(lambda x: x * x, {"x": ONE_TO_TWO}, alpha=LEVELS)
    for result in (found, found.term_by_term):
        assert np.array(tuple(result)) == pytest.approx(np.outer([1, 4], np.ones(len(LEVELS))))
