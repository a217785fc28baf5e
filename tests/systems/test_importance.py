"""The three measures of importance, against their definitions by enumeration."""

from fractions import Fraction
from itertools import count, product
from random import Random

import numpy as np
import pytest
from structures import BRIDGE, enumerate_states, random_system, subsets

import neutrolab as nl
from neutrolab import Failure, Interval, MultiValued
from neutrolab.numbers.interval import ends
from neutrolab.systems.engine import minimal
from neutrolab.systems.structures.blocks import Parity

MEASURES = ["birnbaum", "criticality", "fussell-vesely"]
RATIOS = MEASURES[1:]


def by_definition(works, p, measure):
    """Return each component's importance; NaN where the system cannot fail."""
    names = frozenset(p)
    works = {up: works(up) for up in subsets(list(p))}.get
    cuts = [names - up for up in subsets(list(p)) if not works(up)]
    cuts = [cut for cut in cuts if all(works(names - cut | {x}) for x in cut)]
    events = {
        "birnbaum": lambda x, up: works(up | {x}) and not works(up - {x}),
        "criticality": lambda x, up: works(up | {x}) and not works(up),
        "fussell-vesely": lambda x, up: any(x in cut and not cut & up for cut in cuts),
    }
    given = 1 if measure == "birnbaum" else enumerate_states(lambda up: not works(up), p)
    with np.errstate(invalid="ignore"):
        return {
            x: np.divide(enumerate_states(lambda up, x=x: events[measure](x, up), p), given)
            for x in p
        }


def random_blocks(rng, size, numbers):
    """Return nested series, parallel and 2-out-of-3 blocks that use each part once."""
    if size == 1:
        name = f"c{next(numbers)}"
        return name, lambda up: name in up
    stops = sorted(rng.sample(range(1, size), rng.randint(1, min(2, size - 1))))
    made = [random_blocks(rng, n, numbers) for n in np.diff([0, *stops, size]).tolist()]
    k = rng.randint(1, len(made))
    system = nl.k_out_of_n(k, *(member for member, _ in made))
    return system, lambda up: sum(rule(up) for _, rule in made) >= k


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_ranges_against_a_grid(seed, measure):
    """Ends of 0 and 1 are common here, so that the system cannot fail at many corners."""
    rng = Random(seed)
    system, works = random_blocks(rng, 5, count()) if seed % 2 else random_system(rng, depth=1)
    parts = dict.fromkeys(system.components, rng.choice([0.7, 1]))
    loose = {
        name: Interval(*sorted(rng.choice([0, 1, rng.random(), rng.random()]) for _ in "ab"))
        for name in rng.sample(system.components, min(len(parts), 5))
    }
    axes = np.ix_(*(np.linspace(*side, 3) for side in loose.values()))
    expected = by_definition(works, parts | dict(zip(loose, axes, strict=True)), measure)
    if all(np.isnan(values).all() for values in expected.values()):
        with pytest.raises(nl.InputError, match="cannot fail"):
            system.importance(parts | loose, measure=measure)
    else:
        for name, found in system.importance(parts | loose, measure=measure).items():
            values = expected[name]
            assert tuple(found) == pytest.approx((np.nanmin(values), np.nanmax(values)), abs=1e-12)


@pytest.mark.parametrize("measure", RATIOS)
def test_tiny_probabilities_against_fractions(measure):
    system = nl.parallel("f", nl.series(BRIDGE, "g"))
    q = dict(zip("abcdefg", [1e-9, 1e-30, 0.5, 1e-20, 1e-3, 1e-40, 1e-50], strict=True))

    def works(up):
        return "f" in up or ("g" in up and any(set(x) <= up for x in ["ad", "be", "ace", "bcd"]))

    expected = by_definition(works, {x: 1 - Fraction(q[x]) for x in q}, measure)
    found = system.importance({x: Failure(q[x]) for x in q}, measure=measure)
    assert found == pytest.approx({x: float(expected[x]) for x in q}, rel=1e-10, abs=0)


@pytest.mark.parametrize("measure", MEASURES)
def test_times_and_levels_broadcast(measure):
    system = nl.series("f", nl.parallel(BRIDGE, nl.k_out_of_n(2, *"ghi")))
    law = nl.Weibull(2, nl.Trapezoid(1, 2, 3, 4))
    parts = dict.fromkeys(system.components, 0.8) | {"b": law, "f": law}
    times, levels = np.array([[0.5], [1], [2]]), np.array([0, 0.7])
    found = system.importance(parts, times, measure=measure, alpha=levels)
    for name, one in system.importance(parts, 2, measure=measure, alpha=0.7).items():
        assert [end[2, 1] for end in found[name]] == pytest.approx(list(one))


@pytest.mark.parametrize("measure", MEASURES)
def test_hundreds_of_imprecise_parts(measure):
    system = nl.series(*(nl.parallel(f"a{i}", f"b{i}") for i in range(200)))
    found = system.importance(
        dict.fromkeys(system.components, Interval(0.9, 0.99)), measure=measure
    )

    def closed_form(own, other):
        rest = (1 - other**2) ** 199
        fails = 1 - rest * (1 - own**2)
        values = [own * rest, own**2 * rest / fails, own**2 / fails]
        return values[MEASURES.index(measure)]

    assert tuple(found["b7"]) == pytest.approx((closed_form(0.01, 0.1), closed_form(0.1, 0.01)))


def test_deep_nesting_reaches_the_ends_at_the_expected_corners():
    system = "c0"
    for i in range(1, 300):
        system = (nl.series if i % 2 else nl.parallel)(f"c{i}", system)
    p = {name: Interval(0.9, 0.99) for name in system.components}
    found = system.importance(p, measure="criticality")["c0"]
    for end, (odd, even) in zip(found, [(0.9, 0.99), (0.99, 0.9)], strict=True):
        corner = {f"c{i}": odd if i % 2 else even for i in range(300)}
        value = system.importance(corner)["c0"] * (1 - even) / system.unreliability(corner)
        assert end == pytest.approx(value, rel=1e-9, abs=0)


def test_the_limit_of_16_is_for_each_module():
    votes = [nl.k_out_of_n(2, f"a{i}", f"b{i}", f"c{i}") for i in range(10)]
    parts = dict.fromkeys(nl.series(*votes).components, Interval(0.5, 0.9))
    found = nl.series(*votes).importance(parts)["a0"]
    assert tuple(found) == pytest.approx((0.18 * 0.5**9, 0.5 * 0.972**9))
    with pytest.raises(nl.LimitError, match="limit is 16"):
        nl.series(*votes, "a0").importance(parts)


def test_probabilities_that_underflow():
    names = [f"c{i}" for i in range(400)]
    parts = dict.fromkeys(names, 0.99)
    halves = nl.series(nl.parallel(*names[:200]), nl.parallel(*names[200:]))
    assert halves.importance(parts, measure="fussell-vesely")["c0"] == pytest.approx(0.5)
    with pytest.raises(nl.LimitError, match="under 1e-290"):
        nl.k_out_of_n(2, *names).importance(parts, measure="criticality")


def test_no_cut_is_minimal_beside_a_broken_network():
    system = nl.series("a", nl.network({"b": (1, 2), "c": (3, 4)}, 1, 4))
    found = system.importance(dict.fromkeys("abc", 0.5), measure="fussell-vesely")
    assert found == dict.fromkeys("abc", 0)


@pytest.mark.parametrize("tree", ["chinese", "baobab2"])
def test_industrial_trees_against_their_listed_cuts(reference, tree):
    tree = nl.read_fault_tree(reference / f"fault-trees/aralia/{tree}.xml")
    system, rng = tree.system, Random(0)
    parts = tree.parts({name: rng.uniform(0.01, 0.3) for name in system.components})
    found, critical = (system.importance(parts, measure=x) for x in RATIOS[::-1])
    top, cuts = system.unreliability(parts), system.minimal_cuts()
    for name in system.components[::6]:
        holding = nl.series(*(nl.parallel(*sorted(cut)) for cut in cuts if name in cut))
        assert found[name] == pytest.approx(holding.unreliability(parts) / top)
        assert critical[name] == pytest.approx(1 - system.unreliability(parts | {name: 1}) / top)


def test_published_values():
    """Two trains, from SCRAM's tests; the bridge, from the vignette of R's dist.structure."""
    trains = nl.parallel(nl.series("pump 1", "valve 1"), nl.series("pump 2", "valve 2"))
    tree = nl.FaultTree(trains, {"pump 1": 0.6, "valve 1": 0.4, "pump 2": 0.7, "valve 2": 0.5})
    for measure, printed in [
        ("birnbaum", [0.51, 0.34, 0.38, 0.228]),
        ("criticality", [0.4737, 0.2105, 0.4118, 0.1765]),
    ]:
        found = trains.importance(tree.parts(), measure=measure)
        assert list(found.values()) == pytest.approx(printed, abs=5e-5)
    found = BRIDGE.importance(dict.fromkeys("abcde", 0.9))
    assert list(found.values()) == pytest.approx([0.1062, 0.1062, 0.0162, 0.1062, 0.1062])


@pytest.mark.parametrize("measure", RATIOS)
@pytest.mark.parametrize(("scale", "at_zero"), [(2, [np.nan] * 2), (Interval(1, 2), [0, 1])])
def test_times_may_start_where_the_system_cannot_fail(measure, scale, at_zero):
    system = nl.series("f", BRIDGE)
    parts = dict.fromkeys("abcdef", nl.Exponential(scale))
    with pytest.warns(UserWarning, match="in 1 of these 3 cases") as warnings:
        found = system.importance(parts, np.arange(3), measure=measure)
    assert len(warnings) == 1
    for name, later in system.importance(parts, np.arange(1, 3), measure=measure).items():
        np.testing.assert_allclose(ends(found[name]), np.c_[at_zero, np.array(ends(later))])


def test_refusals(monkeypatch):
    parts = dict.fromkeys("abcde", nl.Exponential(1))
    with pytest.raises(nl.InputError, match="measure must be"):
        BRIDGE.importance(parts, 1, measure="FV")
    with pytest.raises(nl.InputError, match="leave out t = 0"):
        BRIDGE.importance(parts, 0, measure="criticality")
    with pytest.raises(nl.InputError, match="cannot fail"):
        BRIDGE.importance(dict.fromkeys(parts, MultiValued([0.5, 1], [], [])), measure=RATIOS[0])
    with pytest.raises(nl.InputError, match="needs a coherent system"):
        Parity("ab", negated=False).importance(parts, 1, measure="criticality")
    vote = nl.k_out_of_n(100, *(f"c{i}" for i in range(200)))
    with pytest.raises(nl.LimitError, match="limit is 1,000,000"):
        vote.importance(dict.fromkeys(vote.components, 0.5), measure="fussell-vesely")
    monkeypatch.setattr(minimal, "MAX_NODES", 2_000)
    vote = nl.k_out_of_n(10, *(f"c{i}" for i in range(30)))
    with pytest.raises(nl.LimitError, match="Fussell–Vesely importance needs more"):
        vote.importance(dict.fromkeys(vote.components, 0.5), measure="fussell-vesely")


A = MultiValued(0.1, [0.2, 0.11], 0.3)
B = MultiValued([0.5, 0.7], 0.6, [0.4, 0.1])
C = MultiValued([0.9, 0.8], Interval(0.1, 0.3), Interval(0.1, 0.2))


@pytest.mark.parametrize("measure", MEASURES)
def test_multivalued_parts_give_every_choice(measure):
    def works(up):
        return len(up) >= 2

    parts = {"a": A, "b": B, "c": C}
    found = nl.k_out_of_n(2, *"abc").importance(parts, measure=measure)["b"]
    for degree in ("truth", "indeterminacy", "falsity"):
        turned = (lambda x: x) if degree == "truth" else (lambda x: 1 - x)
        lists = {name: getattr(part, degree) for name, part in parts.items()}
        if measure == "birnbaum":
            lists["b"] = [0.5]
        for value, choice in zip(getattr(found, degree), product(*lists.values()), strict=True):
            p = {x: turned(np.linspace(*ends(v), 3)) for x, v in zip(parts, choice, strict=True)}
            expected = turned(by_definition(works, p, measure)["b"])
            assert ends(value) == pytest.approx((expected.min(), expected.max()))


def test_multivalued_importance_ranks_by_the_gain_in_score():
    parts = {"a": A, "b": B, "c": A * B, "d": B + B, "e": Failure(A)}
    found = BRIDGE.importance(parts)
    gains = {
        name: BRIDGE.score(parts | {name: MultiValued(1, 0, 0)})
        - BRIDGE.score(parts | {name: MultiValued(0, 1, 1)})
        for name in parts
    }
    assert {name: x.score() + 2 for name, x in found.items()} == pytest.approx(gains)
    assert nl.rank(found) == sorted(gains, key=gains.get, reverse=True)


def test_many_multivalued_parts_need_their_means():
    system = nl.series(*(f"c{i}" for i in range(30)))
    with pytest.raises(nl.LimitError, match="mean"):
        system.importance(dict.fromkeys(system.components, B))
    found = system.importance(dict.fromkeys(system.components, B.mean()))["c0"]
    assert found.truth[0] == pytest.approx(0.6**29)


def test_a_deep_nest_lists_no_inner_blocks_components():
    blocks = [nl.series("x")]
    for i in range(1500):
        blocks.append(nl.series(blocks[-1], f"x{i}"))
    parts = dict.fromkeys(blocks[-1].components, Interval(0.999, 1))
    assert tuple(blocks[-1].importance(parts)["x"]) == pytest.approx((0.999**1500, 1))
    assert not any("components" in vars(block) for block in blocks[:-1])


@pytest.mark.parametrize("seed", range(12))
def test_a_range_over_many_imprecise_parts_against_each_corner(seed):
    rng = Random(seed)
    names = list("abcdefghi")
    pairs = [nl.series(*rng.sample(names, 3)) for _ in range(4)]
    system = rng.choice([nl.consecutive(2, 3, names), nl.k_out_of_n(4, *names, *pairs)])
    ends = {x: np.sort([[rng.random(), rng.random() ** 9] for _ in "lu"], axis=0) for x in names}
    parts = {name: nl.Interval(*ends[name]) for name in names[1:]} | {"a": 0.3}
    corners = np.array(list(product(*(ends[name] for name in names[1:]))))
    at_corners = dict(zip(names[1:], corners.swapaxes(0, 1), strict=True)) | {"a": 0.3}
    found = system.importance(parts)
    for name, values in system.importance(at_corners).items():
        np.testing.assert_allclose(tuple(found[name]), (values.min(0), values.max(0)), rtol=1e-9)


def test_such_a_range_keeps_its_digits_where_probabilities_cancel():
    spares = list("abcdefg")
    system = nl.series("z", nl.parallel(*spares), nl.parallel("z", "a"), "y")
    parts = dict.fromkeys(spares, nl.Interval(0.998, 0.999)) | {"y": 0.7, "z": 0.6}
    expected = 0.42 * 0.001**6, 0.42 * 0.002**6
    assert tuple(system.importance(parts)["b"]) == pytest.approx(expected, rel=1e-9, abs=0)
