import pytest
from hypothesis import given
from hypothesis import strategies as st

import neutrolab as nl
from neutrolab import I


@given(*[st.integers(-50, 50)] * 4)
@pytest.mark.slow
def test_arithmetic_follows_from_i_squared_being_i(a, b, c, d):
    x, y = a + b * I, c + d * I
    assert x * y == nl.Indeterminate(a * c, a * d + b * c + b * d)
    assert x - y == nl.Indeterminate(a - c, b - d)
    assert x**3 == x * x * x


def test_identities():
    assert I * I == I
    assert 0 * I == 0
    assert I * (1 - I) == 0
    assert (2 + 2 * I) / (1 + I) == 2
    assert (1 - 3 * I).range() == nl.Interval(-2, 1)
    assert [repr(x) for x in (I, -I, 0 * I, 1 - I)] == ["I", "-I", "0", "1 - I"]
    with pytest.raises(ZeroDivisionError, match="no inverse"):
        1 / I


def test_a_systems_range_is_for_i_of_zero_or_one_only():
    parts, system = {"a": 0.9 - 0.5 * I, "b": 0.4 + 0.5 * I}, nl.series("a", "b")
    settled = [system.reliability({k: x.at(i) for k, x in parts.items()}) for i in (0, 1, 0.5)]
    assert settled == pytest.approx([0.36, 0.36, 0.4225])
    assert tuple(system.reliability(parts).range()) == pytest.approx((0.36, 0.36))


@given(*[st.integers(-50, 50)] * 4)
def test_the_range_spans_both_values_of_i(a, b, c, d):
    values = [(a + b * i) * (c + d * i) for i in (0, 1)]
    assert ((a + b * I) * (c + d * I)).range() == nl.Interval(min(values), max(values))
