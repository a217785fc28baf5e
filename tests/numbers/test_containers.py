"""Python's containers are taken as the user means them, or refused."""

import datetime

import numpy as np
import pandas as pd
import pytest

import neutrolab as nl
from neutrolab import Interval

pytestmark = pytest.mark.filterwarnings("error")

LAW = nl.Weibull(2, 10)
DAYS = pd.to_timedelta([2, 3], unit="D")
DATES = pd.to_datetime(["2020-01-01", "2020-03-01"])
GATES = [
    LAW.sf,
    LAW.hazard,
    LAW.ppf,
    nl.Exponential,
    lambda x: Interval(0, x),
    lambda x: nl.Trapezoid(0, 1, 2, 3).membership(x),
]


def forms(index):
    """The same times in each container that NumPy, pandas and Python have for them."""
    array, objects = index.to_numpy(), list(index.to_numpy("O"))
    series = pd.Series(index)
    return [index, index[0], series, series.astype("category"), array, array[0], objects]


@pytest.mark.parametrize("call", GATES)
def test_durations_and_dates_are_refused(call):
    day = datetime.timedelta(days=1)
    for value in [*forms(DAYS), day, [day], [0.5, np.timedelta64(1, "D")]]:
        with pytest.raises(nl.InputError, match=r"duration.*one unit"):
            call(value)
    for value in [*forms(DATES), *forms(DATES.tz_localize("UTC")), [datetime.date(2020, 1, 1)]]:
        with pytest.raises(nl.InputError, match=r"date.*one unit"):
            call(value)


def test_the_advised_conversion_works():
    assert LAW.sf(pd.Series(DAYS) / np.timedelta64(1, "D")).tolist() == LAW.sf([2, 3]).tolist()


@pytest.mark.parametrize("call", GATES)
def test_a_mask_is_never_ignored(call):
    masked = np.ma.array([0.2, 0.3], mask=[False, True])
    for value in (masked, [masked, masked], masked[1], list(masked)):
        with pytest.raises(nl.InputError, match="masked"):
            call(value)
    call(np.ma.array([0.2, 0.3]))


@pytest.mark.parametrize("kind", [list, tuple])
def test_a_pair_of_parameters_warns_at_the_users_line(kind):
    with pytest.warns(UserWarning, match=r"Interval\((1.5, 2|8, 15)\)") as caught:
        law = nl.Weibull(kind([1.5, 2]), kind([8, 15]))
    assert [warning.filename for warning in caught] == [__file__] * 2
    assert law.sf(10) == pytest.approx([0.2472, 0.6412], abs=5e-5)
    assert law.cut().sf([10, 10]).shape == (2,)
    nl.Weibull(np.array([1.5, 2]), [[8], [15]])
    nl.Weibull(kind([1, 2, 3]), 1)


FIRST = pd.Series([0.1, 0.2, 0.3], index=["a", "b", "c"])
MEETINGS = [
    lambda x: Interval(FIRST / 10, x),
    lambda x: Interval(FIRST.to_frame().T / 10, x),
    lambda x: nl.Weibull(FIRST, x),
    lambda x: nl.Weibull(Interval(FIRST, 1), x),
]


@pytest.mark.parametrize("call", MEETINGS)
def test_series_are_never_silently_matched_by_position(call):
    call(FIRST)
    call(FIRST[::-1].to_numpy())
    with pytest.raises(nl.InputError, match="different orders"):
        call(FIRST[::-1])
    with pytest.warns(UserWarning, match="matched by position"):
        call(FIRST.reset_index(drop=True))
