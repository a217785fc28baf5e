from itertools import product
from random import Random

import numpy as np
import pytest
import sympy
from scipy import stats
from structures import BRIDGE, enumerate_states, random_system, subsets

import neutrolab as nl
from neutrolab import Interval
from neutrolab.systems.engine import diagram


@pytest.mark.parametrize("seed", range(150))
@pytest.mark.slow
def test_random_systems_against_enumeration(seed):
    rng = Random(seed)
    system, works = random_system(rng, coherent=seed % 3 > 0)
    p = {name: rng.random() for name in system.components}
    exact = enumerate_states(works, p)
    assert system.reliability(p) == pytest.approx(exact)
    assert system.unreliability(p) == pytest.approx(1 - exact)
    assert float(system.polynomial().subs(p)) == pytest.approx(exact)
    for name, found in system.importance(p).items():
        up, down = (enumerate_states(works, p | {name: x}) for x in (1, 0))
        assert found == pytest.approx(up - down)
    loose = {name: Interval(p[name] / 2, p[name]) for name in system.components[:3]}
    corners = [p | dict(zip(loose, x, strict=True)) for x in product(*loose.values())]
    values = [system.reliability(x) for x in corners]
    assert tuple(system.reliability(p | loose)) == pytest.approx((min(values), max(values)))
    values = [system.importance(x)[name] for x in corners]
    assert tuple(system.importance(p | loose)[name]) == pytest.approx((min(values), max(values)))


@pytest.mark.parametrize("seed", range(80))
@pytest.mark.slow
def test_minimal_sets_against_enumeration(seed):
    system, works = random_system(Random(seed))
    everything = frozenset(system.components)
    for listed, count, serves in [
        (system.minimal_paths(), system.count_minimal_paths(), works),
        (system.minimal_cuts(), system.count_minimal_cuts(), lambda x: not works(everything - x)),
    ]:
        sets = [x for x in subsets(everything) if serves(x) and not any(serves(x - {y}) for y in x)]
        assert (set(listed), len(listed), count) == (set(sets), len(sets), len(sets))


def test_the_bridge():
    assert BRIDGE.reliability(dict.fromkeys("abcde", 0.9)) == pytest.approx(0.97848)
    blocks = nl.parallel(*(nl.series(*path) for path in ("ad", "be", "ace", "bcd")))
    found = blocks.reliability(dict.fromkeys("abcde", Interval(0.8, 0.9)))
    assert tuple(found) == pytest.approx((0.91136, 0.97848))
    p = sympy.Symbol("p")
    assert BRIDGE.polynomial(dict.fromkeys("abcde", p)) == 2 * p**5 - 5 * p**4 + 2 * p**3 + 2 * p**2


def test_tiny_unreliability_survives():
    system = nl.parallel("a", "b", "c")
    laws = dict.fromkeys("abc", nl.Exponential(1e20))
    assert system.unreliability(laws, t=1) == pytest.approx(1e-60, rel=1e-12, abs=0)
    assert system.importance(laws, t=1)["a"] == pytest.approx(1e-40, rel=1e-12, abs=0)


@pytest.mark.slow
def test_large_and_deep_systems():
    names = [f"c{i}" for i in range(20_000)]
    parts = dict.fromkeys(names, 0.9999)
    halves = nl.parallel(nl.series(*names[:10_000]), nl.series(*names[10_000:]))
    assert halves.unreliability(parts) == pytest.approx((1 - 0.9999**10_000) ** 2)
    deep, exact = "c0", 0.9999
    for i, name in enumerate(names[1:]):
        deep = nl.series(deep, name) if i % 2 else nl.parallel(deep, name)
        exact = exact * 0.9999 if i % 2 else 1 - (1 - exact) * 0.0001
    assert deep.reliability(parts) == pytest.approx(exact, rel=1e-12)
    assert "20,000 components" in repr(deep)
    vote = nl.k_out_of_n(500, *names[:1000]).reliability(dict.fromkeys(names, 0.5))
    assert vote == pytest.approx(stats.binom.sf(499, 1000, 0.5))


def test_batches_broadcast_and_chunks_change_nothing(monkeypatch):
    monkeypatch.setattr(diagram, "_CHUNK_BYTES", 500)
    law = nl.Weibull(2, nl.Trapezoid(5, 6, 7, 9))
    parts, t, alpha = dict.fromkeys("abcd", law) | {"e": 0.9}, np.arange(9.0)[:, None], [0, 0.5, 1]
    found, slopes = BRIDGE.reliability(parts, t, alpha=alpha), BRIDGE.sofr(parts, t, alpha=alpha)
    assert found.lower.shape == (9, 3)
    assert found.upper[7, 1] == pytest.approx(BRIDGE.reliability(parts, 7, alpha=0.5).upper)
    assert slopes.of_lower[7, 1] == pytest.approx(BRIDGE.sofr(parts, 7, alpha=0.5).of_lower)
    assert nl.series("e").reliability(parts, t, alpha=alpha).shape == (9, 3)
    during = BRIDGE.reliability(parts, Interval(2, 7), alpha=0.5)
    assert tuple(during) == pytest.approx((found.lower[7, 1], found.upper[2, 1]))


def test_imprecision_is_the_narrowing_from_pinning_one_part():
    parts = {x: Interval(0.5, 0.6 + 0.08 * i) for i, x in enumerate("abcde")}
    for name, gain in BRIDGE.imprecision(parts).items():
        pinned = BRIDGE.reliability(parts | {name: parts[name].midpoint})
        assert gain == pytest.approx(BRIDGE.reliability(parts).width - pinned.width)
    middles = {name: x.midpoint for name, x in parts.items()}
    assert BRIDGE.importance(parts, at="middle") == pytest.approx(BRIDGE.importance(middles))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: s.reliability({"a": 1.5, "b": 1}), "component 'a': the probability is 1.5"),
        (lambda s: s.reliability({"a": 1}), "component 'b'"),
        (lambda s: s.reliability({"a": 1, "b": np.nan}), "component 'b'.*NaN"),
        (lambda s: s.reliability({"a": 1, "b": "0.5"}), "component 'b'"),
        (lambda s: s.reliability({"a": 1, "b": nl.Exponential(1)}), "component 'b'.*t="),
        (lambda s: s.reliability({"a": [1, 1], "b": [1, 1, 1]}), "broadcast"),
        (lambda s: s.reliability({"a": 1, "b": 1}, alpha=2), "alpha from 0 to 1"),
        (lambda s: s.reliability([1, 1]), "must map"),
        (lambda s: nl.series(["a", "b"]), "unpack"),
        (lambda s: nl.series(), "at least one"),
        (lambda s: nl.k_out_of_n(3, "a", "b"), "k is 3"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(nl.InputError, match=message):
        call(nl.series("a", "b"))


def test_an_empty_cut_gives_the_range_that_suits_every_component():
    parts = {x: nl.Trapezoid(0, 0.1, 0.2, 1, truth=top) for x, top in [("a", 0.8), ("b", 0.7)]}
    with pytest.raises(nl.EmptyCutError, match=r"'b'.*0 to 0\.7"):
        nl.series("a", "b").reliability(parts, alpha=0.9)
