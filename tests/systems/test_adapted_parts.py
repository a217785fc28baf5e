"""Objects that stand for a lifetime law serve wherever a law does."""

import numpy as np
import pytest
from scipy import stats

import neutrolab as nl

PAIR = nl.parallel("a", "b")
FIT = nl.Weibull.fit([2, 3, 5, 7, 11])


@pytest.mark.parametrize("wrap", [lambda x: x, nl.Failure, lambda x: nl.Failure(nl.Failure(x))])
@pytest.mark.parametrize(
    ("part", "law"), [(FIT, FIT.law), (stats.weibull_min(2, scale=5), nl.Weibull(2, 5))]
)
def test_each_gives_what_its_law_gives(part, law, wrap):
    parts, laws = {"a": wrap(part), "b": 0.3}, {"a": law, "b": 0.3}
    assert PAIR.unreliability(parts, 4) == pytest.approx(0.7 * law.cdf(4))
    assert PAIR.sofr(parts, 4) == pytest.approx(-0.7 * law.pdf(4))
    assert PAIR.maintenance_window(parts, 0.65) == pytest.approx(law.median())
    assert nl.series("a", "b").mean_life(parts) == pytest.approx(0.3 * law.mean())
    assert PAIR.importance(parts, 4) == pytest.approx(PAIR.importance(laws, 4))
    assert nl.FaultTree(PAIR, parts).top_probability(t=4) == pytest.approx(0.3 * law.cdf(4))


@pytest.mark.slow
def test_the_first_slope_of_a_law_whose_early_tail_rounds_to_zero():
    weibull = nl.family(sf=lambda t, k: np.exp(-(t**k)))
    assert nl.series("a").sofr({"a": weibull(0.7)}, 0) == -np.inf
    parts = {"a": weibull(1), "b": weibull(0.7), "c": weibull(0.7)}
    assert nl.series("a", nl.parallel("b", "c")).sofr(parts, 0) == pytest.approx(-1, rel=1e-5)


def test_one_of_scipy_s_newer_random_variables_is_a_part():
    single = nl.series("a")
    parts = {"a": 100 * stats.make_distribution(stats.gamma)(a=2)}
    assert single.reliability(parts, 150) == pytest.approx(stats.gamma(2, scale=100).sf(150))
    assert single.mean_life(parts) == pytest.approx(200)
    assert single.reliability({"a": stats.Normal(mu=10, sigma=1)}, 10) == pytest.approx(0.5)
    for bad in (stats.Normal(), stats.Normal(mu=[10, 11], sigma=1)):
        with pytest.raises(nl.InputError):
            single.reliability({"a": bad}, 1)
