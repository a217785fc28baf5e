import math
from itertools import product
from random import Random

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.special import gamma
from structures import BRIDGE, enumerate_states, random_system

import neutrolab as nl
from neutrolab import Interval
from neutrolab.systems.structures.blocks import Parity

ONE, BOTH, EITHER = nl.series("a"), nl.series("a", "b"), nl.parallel("a", "b")


class PlainLomax(nl.Lomax):
    """As a user would write it: in t, and with nothing known of its parameters' effects."""

    _effects = (0, 0)

    @staticmethod
    def _log_sf(s, shape, scale):
        return np.log((1 + np.exp(s) / scale) ** -shape)


class RoundedLomax(PlainLomax):
    @staticmethod
    def _log_sf(s, shape, scale):
        return np.log1p(-(1 - (1 + np.exp(s) / scale) ** -shape))


def mean_life(system, parts, **levels):
    parts = parts if isinstance(parts, dict) else dict.fromkeys(system.components, parts)
    return system.mean_life(parts, **levels)


def close(value):
    return pytest.approx(tuple(value) if isinstance(value, Interval) else value, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    "law",
    [
        nl.Exponential(1e-300),
        nl.Exponential(1e305),
        nl.Weibull(0.01, 1),
        nl.Weibull(1e6, 3e-200),
        nl.Weibull(Interval(1.5, 2.5), 100),
        nl.Weibull(Interval(0.2, 500), Interval(1, 2)),
        nl.Lomax(1.00001, 3),
        nl.Lomax(1, 3),
        nl.Pareto(Interval(0.5, 3), Interval(7, 8)),
        nl.Kumaraswamy(0.3, 0.05),
        nl.Kumaraswamy(Interval(1e-3, 2), 50),
        nl.Lognormal(-900, 45),
        nl.Lognormal(Interval(-1, 1), Interval(1e-9, 2)),
    ],
    ids=repr,
)
def test_one_part_has_its_own_mean(law):
    found = mean_life(ONE, law)
    assert type(found) is type(law.mean())
    assert (tuple(found) if isinstance(found, Interval) else found) == close(law.mean())


def test_closed_forms():
    names = [f"x{i}" for i in range(60)]
    harmonic = sum(1 / i for i in range(20, 61))
    assert mean_life(nl.k_out_of_n(20, *names), nl.Exponential(7)) == close(7 * harmonic)
    assert mean_life(BRIDGE, nl.Exponential(60)) == close(49)
    far_apart = {"a": nl.Exponential(1e-100), "b": nl.Exponential(1e100), "c": 1e-200}
    assert mean_life(nl.parallel("a", nl.series("b", "c")), far_apart) == close(2e-100)


def test_the_structure_decides_whether_heavy_tails_diverge():
    assert mean_life(BOTH, nl.Lomax(0.6, 10)) == close(50)
    assert mean_life(EITHER, nl.Lomax(0.6, 10)) == mean_life(BOTH, nl.Lomax(0.5, 10)) == math.inf
    barely = {"a": nl.Lomax(1.001, 1), "b": nl.Lomax(1.002, 1)}
    assert mean_life(EITHER, barely) == close(1000 + 500 - 1 / 1.003)
    assert mean_life(EITHER, {"a": nl.Exponential(1), "b": nl.Lomax(1, 1e-30)}) == math.inf
    searched = {"a": nl.Weibull(Interval(1, 2), 1), "b": nl.Lomax(Interval(1, 2), 1)}
    lower, upper = mean_life(EITHER, searched)
    assert (1 < lower < 2, upper) == (True, math.inf)


def test_a_tail_that_floats_cut_short_is_continued_or_refused():
    assert mean_life(ONE, PlainLomax(1.01, 1)) == close(100)
    assert mean_life(ONE, PlainLomax(1, 1)) == mean_life(ONE, RoundedLomax(0.9, 1)) == math.inf
    assert mean_life(BOTH, RoundedLomax(0.6, 10)) == close(50)
    loose = PlainLomax(Interval(0.4, 2), Interval(1, 10))
    assert tuple(mean_life(BOTH, loose)) == close((1 / 3, math.inf))
    with pytest.raises(nl.InputError, match=r"component 'a'.*rounds to 0"):
        mean_life(ONE, RoundedLomax(1.001, 1))


def test_constant_probabilities():
    law = nl.Exponential(10)
    assert tuple(mean_life(BOTH, {"a": law, "b": Interval(0, 0.9)})) == close((0, 9))
    assert mean_life(BOTH, {"a": nl.Failure(law), "b": nl.Failure(0.25)}) == close(7.5)
    assert tuple(mean_life(EITHER, {"a": law, "b": Interval(0, 1e-300)})) == close((10, math.inf))
    assert (mean_life(BOTH, 0.5), mean_life(BOTH, 0)) == (math.inf, 0)
    shaky = nl.Weibull(Interval(1, 2), 1)
    assert tuple(mean_life(BOTH, {"a": shaky, "b": 0})) == (0, 0)
    assert tuple(mean_life(EITHER, {"a": shaky, "b": 0.1})) == (math.inf, math.inf)


@pytest.mark.parametrize("seed", range(12))
def test_kinked_laws_against_scipy(seed):
    rng = Random(seed)
    system, works = random_system(rng, depth=1)
    kinks, laws, curves = [1], {}, {}
    for name in system.components:
        a, b = rng.uniform(1.5, 4), rng.uniform(0.3, 2)
        laws[name], curves[name] = rng.choice(
            [
                (nl.Pareto(a, b), lambda t, a=a, b=b: min(1, (b / t) ** a)),
                (nl.Kumaraswamy(a, b), lambda t, a=a, b=b: max(0, 1 - t**a) ** b),
                (nl.Weibull(a, b), lambda t, a=a, b=b: math.exp(-((t / b) ** a))),
            ]
        )
        kinks.append(b)
    table = {}

    def known(up):
        return table[up] if up in table else table.setdefault(up, works(up))

    def reliability(t):
        return enumerate_states(known, {name: curve(t) for name, curve in curves.items()})

    kinks = sorted(kinks)
    pieces = zip([0, *kinks], [*kinks, np.inf], strict=True)
    expected = sum(quad(reliability, *piece, epsabs=1e-10, epsrel=1e-10)[0] for piece in pieces)
    assert mean_life(system, laws) == close(expected)


def test_one_shape_holds_at_all_times():
    law = nl.Weibull(Interval(0.8, 4), 1)
    lower, upper = mean_life(EITHER, law)
    alike = [gamma(1 + 1 / k) * (2 - 2 ** (-1 / k)) for k in np.linspace(0.8, 4, 200)]
    assert (lower, upper) == pytest.approx((min(alike), max(alike)), rel=1e-6)
    assert upper < 0.98 * quad(lambda t: 1 - law.cdf(t).lower ** 2, 0, np.inf)[0]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_the_range_against_a_grid_of_shapes(seed):
    rng = Random(seed)
    a, b, c = "abc"
    system = [nl.series(a, nl.parallel(b, c)), nl.parallel(a, nl.series(b, c))][seed % 2]
    system = nl.k_out_of_n(2, a, b, c) if seed > 5 else system
    boxes = [(rng.uniform(0.5, 1.5), rng.uniform(2, 5), rng.uniform(0.7, 1.4)) for _ in "abc"]
    laws = {x: nl.Weibull(Interval(*box[:2]), box[2]) for x, box in zip("abc", boxes, strict=True)}
    t = np.exp(np.arange(-22, 8, 0.08))
    curves = [np.exp(-((t / z) ** np.geomspace(x, y, 15)[:, None])) for x, y, z in boxes]
    spread = {a: curves[0][:, None, None], b: curves[1][:, None], c: curves[2]}
    lives = system.reliability(spread) @ (0.08 * t)
    lower, upper = mean_life(system, laws)
    assert -1e-8 < lives.min() - lower < 1e-3
    assert -1e-8 < upper - lives.max() < 1e-3


def test_blocks_that_need_opposite_shapes():
    blocks = [nl.series(f"a{i}", f"b{i}") for i in range(4)]
    system, scales = nl.parallel(*blocks), np.repeat([1, 1.1, 0.9, 1.05], 2)
    laws = {
        x: nl.Weibull(Interval(0.5, 8), y) for x, y in zip(system.components, scales, strict=True)
    }
    shapes = np.array(list(product([0.5, 8], repeat=8))).T[:, :, None]
    t = np.exp(np.arange(-25, 8, 0.03))
    curves = np.exp(-((t / scales[:, None, None]) ** shapes))
    corners = system.reliability(dict(zip(laws, curves, strict=True))) @ (0.03 * t)
    assert mean_life(system, laws).upper == close(corners.max())


def test_a_users_family_with_its_extremes_inside():
    """Its rate runs from 0.5 to 2.5, and is at neither where w is at an end."""
    wavy = nl.family(sf=lambda t, w: np.exp(-(1.5 + np.sin(w)) * t))(Interval(0.1, 7))
    parts = {"a": wavy, "b": nl.Exponential(rate=1)}
    assert tuple(BOTH.mean_life(parts)) == close((1 / 3.5, 1 / 1.5))
    assert tuple(EITHER.mean_life(parts)) == close((1 / 2.5 + 1 - 1 / 3.5, 2 + 1 - 1 / 1.5))


def test_a_scipy_family_cut_by_gamma_beside_a_frozen_law_and_a_fit():
    """A gamma life T and an exponential one of rate 1 last 1 - E exp(-T) in series."""
    shape = nl.Triangle(2, 3, 4, falsity_corners=(1, 3, 7))
    fit = nl.Exponential.fit([1, 3])
    parts = {"a": nl.family(stats.gamma)(a=shape, scale=2), "b": stats.expon(scale=2), "c": fit}
    found = nl.series(*parts).mean_life(parts, gamma=0.5)
    assert tuple(found) == close((1 - 3**-2, 1 - 3**-5))


def test_levels_and_arrays_broadcast():
    law = nl.Weibull(nl.Trapezoid(1, 2, 2.5, 4), nl.Trapezoid(80, 95, 105, 120))
    alpha, chance = np.array([0, 0.5, 1]), np.array([[1], [0.5]])
    found = mean_life(BOTH, {"a": law, "b": chance}, alpha=alpha)
    np.testing.assert_allclose(tuple(found), tuple(law.mean(alpha=alpha) * chance), rtol=1e-8)
    assert mean_life(ONE, nl.Exponential(2), alpha=alpha) == close([2, 2, 2])


def test_refusals():
    law = nl.Weibull(Interval(1, 2), 1)
    with pytest.raises(nl.InputError, match="coherent"):
        mean_life(Parity("ab", negated=False), law)
    with pytest.raises(nl.InputError, match="component 'b'"):
        mean_life(BOTH, {"a": law, "b": 0.5 + 0.1 * nl.I})
    with pytest.raises(nl.EmptyCutError, match="component 'a'"):
        mean_life(ONE, nl.Exponential(nl.Trapezoid(1, 2, 3, 4, truth=0.5)), alpha=0.9)
    with pytest.raises(nl.LimitError, match="201 such parameters"):
        mean_life(nl.series(*map(str, range(201))), law)
