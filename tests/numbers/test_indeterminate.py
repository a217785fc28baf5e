import pytest
from hypothesis import given
from hypothesis import strategies as st

import neutrolab as nl
from neutrolab import I


@given(*[st.integers(-50, 50)] * 4)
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
