"""Component tables that name SciPy's families, or the user's own."""

import numpy as np
import pytest
from scipy import stats
from tables import upload

import neutrolab as nl
from neutrolab.lifetimes.laws.custom.family import family

pytestmark = pytest.mark.filterwarnings("error")

Lindley = family(sf=lambda t, theta: (1 + theta * t / (1 + theta)) * np.exp(-theta * t))
Stretched = family(sf=lambda t, rate, beta=2: np.exp(-((rate * t) ** beta)))
Misnamed = family(sf=lambda t, scale: np.exp(-scale * t))


def read(text, **options):
    return nl.read_components(upload(text), **options)


def test_scipy_families_by_name_and_in_one_unit():
    parts = read(
        "name,law,a,c,d,loc,scale,unit\n"
        "x,Gamma,2,,,,3,days\ny,burr12,,2,3,,90,h\nz,weibull_min,,1.5,,1,2,days"
    )
    peers = stats.gamma(2, 0, 72), stats.burr12(2, 3, 0, 90), stats.weibull_min(1.5, 24, 48)
    assert [x.sf(50) for x in parts.values()] == pytest.approx([x.sf(50) for x in peers])
    named = read("name,k,scale\nx,[2,3],10", law="gamma", columns={"a": "k"})
    assert tuple(named["x"].mean()) == pytest.approx((20, 30))


def test_a_users_families():
    text = "name,law,theta,shape,scale\nx,Lindley,(1,2,4),,\ny,weibull,,2,9"
    assert read(text, law={"lindley": Lindley}) == {
        "x": Lindley(nl.Trapezoid(1, 2, 2, 4)),
        "y": nl.Weibull(2, 9),
    }
    expected = {"x": Lindley(nl.Interval(1, 2)), "y": 0.9}
    assert read("name,theta min,theta max,reliability\nx,1,2,\ny,,,0.9", law=Lindley) == expected
    assert read("name,θ\nx,2", law=Lindley, columns={"theta": "θ"}) == {"x": Lindley(2)}


def test_a_parameter_may_be_called_rate_or_have_a_default():
    parts = read("name,rate,beta,unit\nx,48,3,1/day\ny,5,,%/h", law=Stretched)
    assert parts == {"x": Stretched(2, 3), "y": Stretched(0.05, 2)}


@pytest.mark.parametrize(
    ("text", "law", "message"),
    [
        ("name,law,shape,scale\nx,gamma,2,3", None, "gamma takes a/scale"),
        ("name,law,a,scale\nx,gamma,2,", None, "gamma takes a/scale"),
        ("name,law,mu\nx,poisson,2", None, "no known law"),
        ("name,law,theta\nx,lindley,2", None, "your own family"),
        ("name,lambda\nx,2", Lindley, "theta"),
        ("name,theta,unit\nx,2,days\ny,2,h", Lindley, "row 2.*one unit"),
        ("name,theta (1/day),MTBF (h)\nx,2,\ny,,2", Lindley, "row 2.*one unit"),
        ("name,scale,unit\nx,2,days\ny,2,h", Misnamed, "row 2.*one unit"),
        ("name,a,scale\nx,2,3", stats.gamma, r"nl\.family"),
    ],
)
def test_refusals(text, law, message):
    with pytest.raises(nl.InputError, match=message):
        read(text, law=law)
