"""Python's containers are taken as the user means them, or refused."""

import datetime

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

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
    lambda x: nl.MultiValued(x, 0, 0),
]


def forms(index):
    """The same times in each container that NumPy, pandas and Python have for them."""
    array, objects = index.to_numpy(), list(index.to_numpy("O"))
    series = pd.Series(index)
    return [index, index[0], series, series.astype("category"), array, array[0], objects]


@pytest.mark.parametrize("call", [*GATES, lambda x: nl.estimate_stress_strength(x, [0.5], 2)])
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
    lambda x: nl.Weibull(1 - Interval(0, FIRST), x),
    lambda x: nl.Weibull(FIRST, 1).sf(x),
    lambda x: nl.Weibull(FIRST, 1).cut().pdf(Interval(x, 1)),
    lambda x: nl.Weibull(FIRST, 1).ppf(x),
    lambda x: nl.Weibull(FIRST, 1).paired("sf", x),
    lambda x: nl.Weibull(FIRST, nl.Trapezoid(1, 2, 3, 4)).mean(alpha=x),
    lambda x: nl.stress_strength(nl.Exponential(FIRST), nl.Exponential(x)),
    lambda x: Interval(FIRST, 1) * x,
    lambda x: Interval(FIRST, 1).contains(x),
]


@pytest.mark.parametrize("call", MEETINGS)
def test_series_are_never_silently_matched_by_position(call):
    call(FIRST)
    call(FIRST[::-1].to_numpy())
    with pytest.raises(nl.InputError, match="different orders"):
        call(FIRST[::-1])
    with pytest.warns(UserWarning, match="matched by position"):
        call(FIRST.reset_index(drop=True))


BAND = nl.Weibull(Interval(1.5, 2), Interval(8, 15))
TIMES = [10, 20]


@pytest.mark.parametrize(
    ("result", "times"),
    [
        (BAND.sf(TIMES), TIMES),
        (BAND.paired("sf", TIMES), TIMES),
        (nl.Slopes(np.zeros(2), np.ones(2)), TIMES),
        (nl.Trapezoid(0, 1, 2, 3).membership([0.5, 1, 2.5]), [0.5, 1, 2.5]),
    ],
)
def test_the_ends_of_a_curve_never_become_rows(result, times):
    for call in (lambda: pd.DataFrame({"t": times, "R": result}), lambda: pd.Series(result)):
        with pytest.raises(nl.InputError, match="give each a column"):
            call()
    assert np.array(list(result)).tolist() == pd.DataFrame(result).to_numpy().tolist()


def test_a_single_interval_as_a_column_warns():
    with pytest.warns(UserWarning, match="as two rows") as caught:
        assert pd.Series(Interval(1, 2), index=["lower", "upper"]).tolist() == [1, 2]
    assert caught[0].filename == __file__


def test_the_right_table():
    table = pd.DataFrame({"t": TIMES, "R": BAND.sf(TIMES).tolist()})
    for row in table.itertuples():
        assert tuple(row.R) == pytest.approx(tuple(BAND.sf(row.t)))
    assert "Interval(0.209611, 0.64118)" in table.to_string()
    assert Interval([[1], [2]], 3).tolist() == [[Interval(1, 3)], [Interval(2, 3)]]


def test_an_interval_is_no_array_of_numbers():
    with pytest.raises(TypeError):
        np.array(BAND.sf(TIMES), dtype=float)
    with pytest.raises(ValueError, match="same first dimension"):
        Figure().subplots().plot(TIMES, BAND.sf(TIMES))
