from random import Random

import numpy as np
import pytest
from scipy.optimize import linprog
from structures import BRIDGE, grid, random_system, subsets

import neutrolab as nl
from neutrolab import Failure, Interval
from neutrolab.numbers.interval import ends
from neutrolab.systems.engine.diagram import FAILS, WORKS
from neutrolab.systems.measures import dependence
from neutrolab.systems.structures.blocks import Constant, Parity


def bounds(system, parts, t=None, outcome=WORKS, **levels):
    parts = parts if isinstance(parts, dict) else dict.fromkeys(system.components, parts)
    method = system.reliability if outcome == WORKS else system.unreliability
    return tuple(method(parts, t, dependence="unknown", **levels))


def over_all_states(works, parts):
    states = subsets(list(parts))
    has = np.array([[name in up for up in states] for name in parts], dtype=float)
    lower, upper = np.array([ends(x) for x in parts.values()]).T
    rules = np.r_[has, -has], np.r_[upper, -lower], np.ones((1, len(states))), [1]
    worth = np.array([works(up) for up in states], dtype=float)
    return linprog(worth, *rules).fun, -linprog(-worth, *rules).fun


def random_parts(rng, names):
    power = rng.choice([0.15, 1, 4])

    def draw():
        return rng.choice([0, 0.25, 0.5, 1]) if rng.random() < 0.15 else rng.random() ** power

    return {x: Interval(*sorted([draw(), draw()])) if rng.random() < 0.3 else draw() for x in names}


def check(system, works, parts):
    lower, upper = over_all_states(works, parts)
    assert bounds(system, parts) == pytest.approx((lower, upper), abs=1e-6)
    assert bounds(system, parts, outcome=FAILS) == pytest.approx((1 - upper, 1 - lower), abs=1e-6)


@pytest.mark.parametrize("seed", range(100))
@pytest.mark.slow
def test_random_systems_against_a_programme_over_all_states(seed):
    rng = Random(seed)
    system, works = random_system(rng, coherent=seed % 2)
    check(system, works, random_parts(rng, system.components))


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.slow
def test_the_closed_forms_are_sharp_however_they_nest(seed):
    rng = Random(seed)
    items = [(name, lambda up, x=name: x in up) for name in "abcdefg"]
    while len(items) > 1:
        rng.shuffle(items)
        n = rng.randint(2, len(items))
        k, (members, rules) = rng.randint(1, n), zip(*items[:n], strict=True)
        items[:n] = [
            (nl.k_out_of_n(k, *members), lambda up, k=k, r=rules: sum(x(up) for x in r) >= k)
        ]
    check(*items[0], random_parts(rng, "abcdefg"))


@pytest.mark.parametrize("tiny", [1e-9, 1e-18, 1e-300])
def test_tiny_probabilities_survive_beside_large_ones(tiny):
    def close(*values):
        return pytest.approx(values, rel=1e-12, abs=0)

    # With b failed, the bridge fails if a does, or d and e, or d and c.
    parts = {"a": Failure(tiny), "b": 0, "c": Failure(4 * tiny), "d": 0.3, "e": Failure(2 * tiny)}
    assert bounds(BRIDGE, parts, outcome=FAILS) == close(tiny, 7 * tiny)
    assert bounds(BRIDGE, tiny) == close(0, 2 * tiny)
    assert bounds(nl.series("a", "e"), parts, outcome=FAILS) == close(2 * tiny, 3 * tiny)
    assert bounds(nl.k_out_of_n(2, *"abc"), Failure(tiny), outcome=FAILS) == close(0, 1.5 * tiny)
    assert bounds(Parity("ae", negated=False), parts, outcome=FAILS) == close(tiny, 3 * tiny)


def test_arrays_of_times_and_levels_match_single_calls_and_enclose_independence():
    scale = nl.Trapezoid(80, 95, 105, 120)
    parts = {x: nl.Weibull(0.6 * i, scale) for i, x in enumerate(BRIDGE.components, 1)}
    t, alpha = np.linspace(0, 400, 25), np.array([[0], [0.7]])
    lower, upper = bounds(BRIDGE, parts, t, alpha=alpha)
    single = [[bounds(BRIDGE, parts, x, alpha=level) for x in t] for level in (0, 0.7)]
    np.testing.assert_allclose(np.stack([lower, upper], axis=-1), single, rtol=1e-12)
    independent = BRIDGE.reliability(parts, t, alpha=alpha)
    assert (lower <= independent.lower).all()
    assert (independent.upper <= upper).all()
    assert bounds(BRIDGE, parts, Interval(t[2], t[5]), alpha=0) == (lower[0, 5], upper[0, 2])


@pytest.mark.slow
def test_only_a_block_that_needs_a_programme_has_a_limit():
    many = [f"x{i}" for i in range(2000)]
    twice = nl.parallel(nl.series("a", "b"), nl.series("a", "c"))
    assert bounds(nl.series(twice, *many), 1 - 1e-4) == pytest.approx((0.7998, 0.9999))
    deep = "x"
    for name in many:
        deep = nl.parallel(deep, name)
    assert bounds(deep, 1e-4) == pytest.approx((1e-4, 0.2001))
    assert bounds(grid(5), 0.3) == pytest.approx((0, 0.6))
    with pytest.raises(nl.LimitError, match="3,120 parts"):
        bounds(grid(40), 0.9)
    with pytest.raises(nl.LimitError, match="decision nodes here"):
        bounds(grid(7), 0.9)


def test_a_table_far_past_the_limit_is_not_finished(monkeypatch):
    monkeypatch.setattr(dependence, "SMALL_NODES", 300)
    names = [f"x{i}" for i in range(30)]
    twice = nl.series(nl.k_out_of_n(9, *names), nl.parallel(*names[:2]))
    for system in (grid(5), nl.consecutive(3, 8, names), twice):
        with pytest.raises(nl.LimitError, match="too many decision nodes"):
            bounds(system, 0.9)
        assert system.reliability(dict.fromkeys(system.components, 1)) == 1


def test_systems_that_always_work_or_fail():
    assert bounds(Constant("a", works=True), 0.5) == (1, 1)
    assert bounds(nl.network({"a": (1, 2), "b": (3, 4)}, 1, 4), 0.5) == (0, 0)


def test_refusals():
    for part in (0.5 + 0.1 * nl.I, Failure(nl.MultiValued([0.5], [0.1], [0.2]))):
        with pytest.raises(nl.InputError, match="component 'a': unknown dependence"):
            bounds(BRIDGE, part)
    with pytest.raises(nl.InputError, match="precise times"):
        bounds(Parity("ab", negated=False), nl.Exponential(1), Interval(1, 2))
