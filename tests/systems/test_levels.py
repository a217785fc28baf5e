"""Every call that takes the three cut levels by name passes each of them on."""

import pytest

import neutrolab as nl

PAIR = nl.parallel("a", "b")
SCALE = nl.Trapezoid(
    80, 95, 105, 120, indeterminacy_corners=(70, 90, 110, 130), falsity_corners=(60, 85, 115, 140)
)
# Each level halfway between that outline's foot and its top.
CUTS = {"alpha": (87.5, 112.5), "beta": (80, 120), "gamma": (72.5, 127.5)}


def top_probability(parts, t, **levels):
    return nl.FaultTree(PAIR, parts).top_probability(t=t, **levels)


CALLS = [
    (PAIR.reliability, [50]),
    (PAIR.unreliability, [50]),
    (PAIR.availability, [50]),
    (PAIR.unavailability, [50]),
    (PAIR.sofr, [50]),
    (PAIR.importance, [50]),
    (PAIR.imprecision, [50]),
    (PAIR.maintenance_window, [0.9]),
    (PAIR.mean_life, []),
    (top_probability, [50]),
]
every_call = pytest.mark.parametrize(
    ("call", "arguments"), CALLS, ids=[call.__name__ for call, _ in CALLS]
)


def pumps(scale):
    return dict.fromkeys("ab", nl.Weibull(2, scale))


@every_call
@pytest.mark.parametrize("level", CUTS)
def test_a_level_gives_what_its_cut_gives(call, arguments, level):
    expected = call(pumps(nl.Interval(*CUTS[level])), *arguments)
    assert call(pumps(SCALE), *arguments, **{level: 0.5}) == expected


@every_call
def test_a_misspelt_level_is_named(call, arguments):
    with pytest.raises(TypeError, match="alpah"):
        call(pumps(SCALE), *arguments, alpah=0.5)


@every_call
def test_a_level_past_1_is_refused_even_with_nothing_to_cut(call, arguments):
    with pytest.raises(nl.EmptyCutError, match="alpha = 2"):
        call(pumps(100), *arguments, alpha=2)
