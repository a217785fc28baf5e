"""Each Interval that a system returns, against enumeration over a grid of the inputs.

The grids hold the ends of every input, and points between. Laws are SciPy's.
"""

from random import Random

import numpy as np
import pytest
from scipy import stats
from structures import enumerate_states, random_system

import neutrolab as nl
from neutrolab import Failure, Interval, MultiValued, Trapezoid
from neutrolab.numbers.interval import ends

ALPHA = 0.25


def between(lower, upper):
    return np.linspace(lower, upper, 3)


def loose_number(rng, lowest, highest):
    """Return an Interval or a Trapezoid, and a grid over it at ALPHA."""
    a, b, c, d = sorted(rng.uniform(lowest, highest) for _ in range(4))
    if rng.random() < 0.5:
        return Interval(a, d), between(a, d)
    return Trapezoid(a, b, c, d, truth=2 * ALPHA), between((a + b) / 2, (c + d) / 2)


def loose_part(rng, timed):
    """Return a part, and a function from the time to its probabilities over a grid."""
    if not timed:
        value, grid = loose_number(rng, 0, 1)
        if rng.random() < 0.5:
            return value, lambda t: grid
        return Failure(value), lambda t: 1 - grid
    (shape, shapes), (scale, scales) = loose_number(rng, 0.5, 3), loose_number(rng, 1, 4)
    family, peer = rng.choice([(nl.Weibull, stats.weibull_min), (nl.Lomax, stats.lomax)])
    return family(shape, scale), lambda t: peer.sf(t, shapes[:, None], scale=scales).ravel()


def random_case(seed, coherent):
    """Return a system, its rule, its parts, and each part's grid at a time, on its own axis."""
    rng = Random(seed)
    system, works = random_system(rng, coherent=coherent)
    while system.coherent != coherent or len(system.components) < 2:
        system, works = random_system(rng, coherent=coherent)
    parts = {name: rng.uniform(0.5, 1) for name in system.components}
    loose = rng.sample(system.components, min(3, len(parts)))
    made = {name: loose_part(rng, i == 0 or rng.random() < 0.5) for i, name in enumerate(loose)}

    def grids(t):
        axes = np.ix_(*(grid(t) for _, grid in made.values()))
        return parts | dict(zip(loose, axes, strict=True))

    return system, works, parts | {name: part for name, (part, _) in made.items()}, grids


def spans(found, values):
    return ends(found) == pytest.approx((np.min(values), np.max(values)), abs=1e-12)


@pytest.mark.parametrize("coherent", [True, False])
@pytest.mark.parametrize("seed", range(25))
@pytest.mark.slow
def test_reliability_and_importance(seed, coherent):
    system, works, parts, grids = random_case(seed, coherent)
    t = Random(seed).uniform(0.5, 4)
    values = enumerate_states(works, p := grids(t))
    assert spans(system.reliability(parts, t, alpha=ALPHA), values)
    assert spans(system.unreliability(parts, t, alpha=ALPHA), 1 - values)
    for name, found in system.importance(parts, t, alpha=ALPHA).items():
        up, down = (enumerate_states(works, p | {name: x}) for x in (1, 0))
        assert spans(found, up - down)
    # In a fault tree a number is the chance of failing, but a law is a life as elsewhere.
    events = {
        name: x if isinstance(x, nl.Lifetime) else getattr(x, "probability", Failure(x))
        for name, x in parts.items()
    }
    assert spans(nl.FaultTree(system, events).top_probability(t=t, alpha=ALPHA), 1 - values)


@pytest.mark.parametrize("seed", range(20))
def test_an_imprecise_time(seed):
    system, works, parts, grids = random_case(seed, True)
    t, times = loose_number(Random(seed), 0, 5)
    values = np.array([enumerate_states(works, grids(x)) for x in times])
    assert spans(system.reliability(parts, t, alpha=ALPHA), values)
    assert spans(system.unreliability(parts, t, alpha=ALPHA), 1 - values)


@pytest.mark.parametrize("t", [Interval(1, 2), Interval([1, 2], 3), Trapezoid(1, 2, 3, 4)])
def test_an_imprecise_time_is_refused_where_the_ends_would_not_bound(t):
    system, _, parts, _ = random_case(0, True)
    other, _, others, _ = random_case(0, False)
    for call in (system.importance, system.imprecision, system.sofr):
        with pytest.raises(nl.InputError, match="precise times"):
            call(parts, t)
    with pytest.raises(nl.InputError, match="precise times"):
        other.reliability(others, t)


@pytest.mark.parametrize("seed", range(20))
def test_imprecision(seed):
    system, works, parts, grids = random_case(seed, True)
    width = np.ptp(enumerate_states(works, p := grids(1.5)))
    for name, found in system.imprecision(parts, 1.5, alpha=ALPHA).items():
        pinned = p | {name: (np.min(p[name]) + np.max(p[name])) / 2}
        assert found == pytest.approx(width - np.ptp(enumerate_states(works, pinned)), abs=1e-12)


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.slow
def test_maintenance_window(seed):
    system, works, parts, grids = random_case(seed, True)
    target = Random(seed).uniform(0.2, 0.95)
    found = system.maintenance_window(parts, target, alpha=ALPHA)
    # At the lower end the first curve of the grid arrives, and at the upper end the last.
    for time, extreme in zip(found, (np.min, np.max), strict=True):
        if time > 0:
            assert extreme(enumerate_states(works, grids(min(0.999999 * time, 1e60)))) > target
        if time < np.inf:
            assert extreme(enumerate_states(works, grids(1.000001 * time))) <= target


@pytest.mark.parametrize("seed", range(20))
def test_interval_degrees(seed):
    rng = Random(seed)
    system, works = random_system(rng)
    names = system.components
    degrees = np.sort(np.random.default_rng(seed).random((len(names), 3, 2)))
    parts = {
        x: MultiValued(*(Interval(*y) for y in d)) for x, d in zip(names, degrees, strict=True)
    }

    def over_grid(sides):
        axes = np.ix_(*(between(*side) for side in sides))
        return np.ravel(enumerate_states(works, dict(zip(names, axes, strict=True))))

    truth = over_grid(degrees[:, 0])
    doubt, falsity = (1 - over_grid(1 - degrees[:, i]) for i in (1, 2))
    working, failing = system.reliability(parts), system.unreliability(parts)
    events = {name: x.complement() for name, x in parts.items()}
    assert spans(working.truth[0], truth)
    assert spans(working.indeterminacy[0], doubt)
    assert spans(working.falsity[0], falsity)
    for found in (failing, nl.FaultTree(system, events).top_probability()):
        assert spans(found.truth[0], falsity)
        assert spans(found.indeterminacy[0], 1 - doubt)
        assert spans(found.falsity[0], truth)
    t, i, f = np.ix_(*([x.min(), x.mean(), x.max()] for x in (truth, doubt, falsity)))
    assert spans(system.score(parts), t - i - f)
    assert spans(system.accuracy(parts), t - f)


def test_interval_degrees_are_refused_where_the_ends_would_not_bound():
    system, *_ = random_case(0, False)
    parts = dict.fromkeys(system.components, MultiValued(Interval(0.2, 0.8), 0.1, 0.1))
    for call in (system.reliability, system.score, system.accuracy):
        with pytest.raises(nl.InputError, match="not Intervals"):
            call(parts)


def test_a_plus_bi_is_right_at_0_and_1_only():
    system, parts = nl.series("a", "b"), {"a": 0.9 - 0.5 * nl.I, "b": 0.4 + 0.5 * nl.I}
    assert spans(system.reliability(parts).range(), 0.36)
    midway = system.reliability({name: x.at(0.5) for name, x in parts.items()})
    assert midway == pytest.approx(0.4225)
    assert midway in system.reliability({name: x.range() for name, x in parts.items()})
