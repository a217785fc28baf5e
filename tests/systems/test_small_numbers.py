"""Results near 0 and near 1, to many significant digits, against exact arithmetic."""

from fractions import Fraction
from random import Random

import mpmath
import numpy as np
import pytest
from structures import enumerate_states, random_system

import neutrolab as nl
from neutrolab import Exponential, Failure, I, Interval, MultiValued
from neutrolab.systems.engine import diagram

GUARDED = nl.series(nl.parallel("a", "b", "c"), *"wxyz")
REST = dict.fromkeys("wxyz", 0.95)


def close(expected, digits=9):
    return pytest.approx(np.array(expected, dtype=float), rel=10.0**-digits, abs=0)


def extreme_parts(rng, names):
    """Return parts that are ordinary, all but sure or all but failed, and their exact values."""
    parts, exact = {}, {}
    for name in names:
        x = rng.choice([rng.random(), 10 ** -rng.uniform(5, 30)])
        failing = rng.random() < 0.7
        parts[name], exact[name] = (Failure(x), 1 - Fraction(x)) if failing else (x, Fraction(x))
    return parts, exact


def birnbaum(works, exact, name):
    return enumerate_states(works, exact | {name: 1}) - enumerate_states(works, exact | {name: 0})


def test_like_parts_are_alike_in_importance():
    found = GUARDED.importance(REST | dict.fromkeys("abc", Failure(1e-9)))
    assert [found[name] for name in "abc"] == close([8.1450625e-19] * 3, 13)
    found = GUARDED.importance(REST | dict.fromkeys("abc", Failure(Interval(1e-100, 2e-100))))
    assert [tuple(found[x]) for x in "abc"] == close([[0.95**4 * 1e-200, 0.95**4 * 4e-200]] * 3)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_importance_against_fractions(seed):
    rng = Random(seed)
    system, works = random_system(rng, coherent=seed % 2)
    parts, exact = extreme_parts(rng, system.components)
    assert system.reliability(parts) == close(enumerate_states(works, exact))
    assert system.unreliability(parts) == close(1 - enumerate_states(works, exact))
    for name, found in system.importance(parts).items():
        assert found == close(birnbaum(works, exact, name))


@pytest.mark.parametrize("chunk", [500, 5_000, 1 << 26])
def test_slopes_in_a_batch_where_only_some_cancel(chunk, monkeypatch):
    monkeypatch.setattr(diagram, "_CHUNK_BYTES", chunk)
    t = np.array([1e-30, 2, 1e-9, 0, 0.5, 1e-4, 1e-60, 300])
    found = GUARDED.sofr(REST | dict.fromkeys("abc", Exponential(1)), t)
    assert found == close(-3 * 0.95**4 * np.expm1(-t) ** 2 * np.exp(-t))


def test_the_slope_at_zero_beside_a_nearly_sure_part():
    parts = REST | {"a": nl.Weibull(0.5, 4), "b": nl.Weibull(0.5, 9), "c": Failure(1e-20)}
    assert GUARDED.sofr(parts, 0) == close(-(0.95**4) * 1e-20 / 6)
    assert GUARDED.sofr(parts | {"b": Failure(1e-20)}, 0) == -np.inf
    assert nl.series("v", "a").sofr(parts | {"v": 1e-20}, 0) == -np.inf


def test_imprecision_at_both_extremes():
    found = GUARDED.imprecision(REST | dict.fromkeys("abc", Failure(Interval(1e-20, 3e-20))))
    assert [found[name] for name in "abc"] == close([0.95**4 * 1e-59] * 3)
    found = nl.series("a", "b").imprecision({"a": Interval(1e-20, 3e-20), "b": 0.5})
    assert found["a"] == close(1e-20)


@pytest.mark.parametrize("target", [1 - 2**-53, 1 - 1e-15, 0.999, 0.5, 1e-15, 1e-300])
def test_windows_to_targets_near_0_and_1(target):
    names = [f"c{i}" for i in range(100)]
    parts = dict.fromkeys(names, Exponential(1e6))
    with mpmath.workdps(400):
        in_series = -1e4 * mpmath.log(target)
        in_parallel = -1e6 * mpmath.log(1 - mpmath.root(1 - mpmath.mpf(target), 100))
    assert nl.series(*names).maintenance_window(parts, target) == close(in_series, 11)
    found = nl.parallel(*names).maintenance_window(parts, [target, 0.3, 0.7])
    assert found[0] == close(in_parallel, 11)


@pytest.mark.parametrize(
    ("spare", "target"),
    [
        ({"v": 0.9}, 0.9),
        ({"v": Failure(0.1)}, 0.9),
        ({"v": 0.3}, 0.3),
        ({"v": 0.7, "w": 0.7}, 0.49),
        ({"v": 0.9, "w": 0.9}, 0.81),
        (dict.fromkeys("uvw", 0.999), 0.997002999),
    ],
)
def test_a_target_that_is_the_curves_floor_or_its_start(spare, target):
    floor, start = nl.parallel(nl.series(*spare), "a"), nl.series(*spare, "a")
    for law in (Exponential(100), nl.Weibull(5, 1), Failure(nl.Lognormal(0, 1))):
        assert floor.maintenance_window(spare | {"a": law}, target) == np.inf
        assert start.maintenance_window(spare | {"a": law}, target) == 0
    assert floor.maintenance_window(spare | {"a": nl.Kumaraswamy(2, 30)}, target) == close(1)
    just_above = floor.maintenance_window(spare | {"a": Exponential(1)}, target + 1e-9)
    assert just_above == close(np.log((1 - target) / 1e-9), 7)


def test_the_smallest_target_and_none_at_all():
    system, parts = nl.series("a"), {"a": Exponential(1)}
    assert system.maintenance_window(parts, 5e-324) == close(-np.log(5e-324), 3)
    assert system.maintenance_window(parts, []).shape == (0,)


def test_a_range_of_windows_with_no_end():
    parts = {"v": Interval(0.8, 0.9), "a": Exponential(100)}
    found = nl.parallel("v", "a").maintenance_window(parts, 0.9)
    assert (found.lower, found.upper) == (close(100 * np.log(2)), np.inf)


def test_small_degrees_in_a_fault_tree():
    events = dict.fromkeys("ab", MultiValued(1e-20, 2e-20, 3e-20))
    either = nl.FaultTree(nl.series("a", "b"), events).top_probability()
    both = nl.FaultTree(nl.parallel("a", "b"), events).top_probability()
    assert (*either.truth, *either.indeterminacy, *either.falsity) == close([2e-20, 4e-40, 9e-40])
    assert (*both.truth, *both.indeterminacy, *both.falsity) == close([1e-40, 4e-20, 6e-20])


def test_a_small_multiple_of_i():
    parts = REST | dict.fromkeys("abc", Failure(1e-9 + 1e-9 * I))
    assert GUARDED.reliability(parts).b == close(-(0.95**4) * 7e-27)
    assert GUARDED.unreliability(parts).b == close(0.95**4 * 7e-27)
    assert nl.series("a").unreliability({"a": nl.Indeterminate(1, -1e-20)}).b == close(1e-20)
