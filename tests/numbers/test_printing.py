"""No number prints two different ends alike, or a value short of 1 as 1."""

import re

import numpy as np
import pytest

import neutrolab as nl
from neutrolab import I, Interval
from neutrolab.lifetimes.stress.simulation import MonteCarlo

PRINTERS = [
    lambda a, b: repr(Interval(a, b)),
    lambda a, b: str(Interval(a, b)),
    lambda a, b: f"{Interval(a, b)}",
    lambda a, b: repr(Interval([a], [b])),
    lambda a, b: repr(nl.Pair(a, b)),
    lambda a, b: repr(nl.Pair(np.array([a]), np.array([b]))),
    lambda a, b: repr(nl.Slopes(np.array([[a]]), np.array([[b]]))),
    lambda a, b: repr(nl.Exponential(Interval(a, b))),
    lambda a, b: repr(nl.Trapezoid(a, b, 1e30, 1e30)),
]


def numbers(text):
    return [float(x) for x in re.findall(r"\d[\d.]*(?:e[+-]\d+)?", text)]


@pytest.mark.parametrize("printer", PRINTERS)
def test_ends_that_differ_print_apart(printer):
    rng = np.random.default_rng(0)
    for _ in range(150):
        a = float(rng.choice([1 - 10 ** rng.uniform(-16, -1), 10 ** rng.uniform(-9, 9)]))
        b = float(np.nextafter(a * (1 + 10 ** rng.uniform(-17, -2)), np.inf))
        first, second, *_ = numbers(printer(a, b))
        assert first < second
        assert (first, second) == pytest.approx((a, b), rel=1e-4)
        assert (first < 1 or a >= 1) and (second < 1 or b >= 1)


@pytest.mark.parametrize("gap", [3e-7, 1e-9, 2**-53])
def test_a_value_short_of_one_prints_short_of_one(gap):
    x = 1 - gap
    for item in [
        Interval(x, x),
        nl.Indeterminate(x, 0),
        x * I,
        nl.MultiValued(x, 0, 0),
        nl.MultiValued(Interval(0.5, x), 0, 0),
        nl.Exponential(np.array([x])),
        nl.Trapezoid(0, 1, 1, 2).membership([x]),
        MonteCarlo(x, 0),
    ]:
        assert any(0.9999 < shown < 1 for shown in numbers(repr(item))), item
    assert sum(numbers(repr(nl.Indeterminate(0.5, 0.5 - gap)))) < 1


def test_six_digits_stay_where_they_suffice():
    assert repr(Interval(1 / 3, 2 / 3)) == "Interval(0.333333, 0.666667)"
    assert repr(Interval(1 / 3, 1 / 3)) == "Interval(0.333333, 0.333333)"
    assert repr(Interval([0.25, 0.5], 1)) == "Interval(array([0.25, 0.5 ]), array([1., 1.]))"
    assert repr(nl.Weibull(2, 3)) == "Weibull(shape=2.0, scale=3.0)"
    assert repr(0.1 + 0.2 + I / 3) == "0.3 + 0.333333I"


def test_three_parts_in_parallel():
    found = nl.parallel("a", "b", "c").reliability(dict.fromkeys("abc", Interval(0.995, 0.999)))
    assert repr(found) == "Interval(0.999999875, 0.999999999)"


def test_a_result_that_ignores_a_parameter_shows_no_rounding_error():
    assert repr(nl.Weibull(2, Interval(90, 110)).skewness()) == "Interval(0.631111, 0.631111)"
    assert repr(nl.Exponential(Interval(1, 1e6)).kurtosis()) == "Interval(9, 9)"


def test_messages_tell_close_numbers_apart():
    with pytest.raises(nl.InputError, match=r"0\.30000000000000004 is above its upper end 0\.3;"):
        Interval(0.1 + 0.2, 0.3)
    with pytest.raises(nl.InputError, match=r"is 1\.0000000000000002, but"):
        nl.MultiValued(1 + 2**-52, 0, 0)
