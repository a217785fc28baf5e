import pickle

import dense
import numpy as np
import pandas as pd
import pytest
from peers import LAWS, SCIPY, peer
from scipy import optimize, stats
from statsmodels.base.model import GenericLikelihoodModel

import neutrolab as nl

INF = np.inf
SCALED = [law for law in LAWS if not isinstance(law, nl.Kumaraswamy)]


def records(law, kind, n=300, seed=3):
    x = law.sample(n, seed=seed)
    lower, upper, (early, late) = x.copy(), x.copy(), law.ppf([0.15, 0.8])
    if kind != "exact":
        lower[x > late], upper[x > late] = late, INF
    if kind == "mixed":
        lower[x < early], upper[x < early] = 0, early
        rough = (np.arange(n) % 2 == 0) & (lower == upper)
        lower[rough], upper[rough] = 0.97 * x[rough], 1.03 * x[rough]
    return lower, upper


def scipy_terms(family, parameters, lower, upper):
    other, exact = SCIPY[family](*parameters), lower == upper
    with np.errstate(all="ignore"):
        return np.log(np.where(exact, other.pdf(lower), other.sf(lower) - other.sf(upper)))


@pytest.mark.parametrize("kind", ["exact", "right", "mixed"])
@pytest.mark.parametrize("law", LAWS, ids=repr)
@pytest.mark.slow
def test_no_optimiser_improves_on_the_fit(law, kind):
    law, family = (nl.Lomax(1.2, 3) if isinstance(law, nl.Lomax) else law), type(law)
    lower, upper = records(law, kind)
    fit = family.fit(lower, upper)
    ours = list(fit.params.values())

    def cost(x):
        return -np.nan_to_num(scipy_terms(family, x, lower, upper).sum(), nan=-1e9, neginf=-1e9)

    assert fit.loglik == pytest.approx(-cost(ours))
    assert fit.aic == pytest.approx(2 * len(ours) + 2 * cost(ours))
    assert optimize.minimize(cost, ours, method="Nelder-Mead").fun >= -fit.loglik - 1e-6
    assert all(x in fit.confidence_intervals(0.9999)[name] for name, x in law.params.items())
    times = np.r_[0, law.ppf([0.01, 0.5, 0.999]), 1e300]
    band = fit.survival_band(times)
    assert band in nl.Interval(0, 1)
    assert fit.law.sf(times) in nl.Interval(band.lower - 1e-12, band.upper + 1e-12)
    if family is not nl.Pareto:
        model = GenericLikelihoodModel(lower, loglike=lambda x: -cost(x))
        errors = np.sqrt(np.diag(np.linalg.inv(-model.hessian(np.array(ours)))))
        assert list(fit.standard_errors.values()) == pytest.approx(errors, rel=1e-3)


@pytest.mark.parametrize("unit", [1e-12, 1e12])
@pytest.mark.parametrize("kind", ["right", "mixed"])
@pytest.mark.parametrize("law", SCALED, ids=repr)
@pytest.mark.slow
def test_the_time_unit_does_not_matter(law, kind, unit):
    law = nl.Lomax(1.2, 3) if isinstance(law, nl.Lomax) else law
    lower, upper = records(law, kind, n=80)
    first, second = type(law).fit(lower, upper), type(law).fit(unit * lower, unit * upper)
    assert second.law.ppf([0.1, 0.9]) / unit == pytest.approx(first.law.ppf([0.1, 0.9]), rel=1e-6)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (([2, 3, 5, 7, 11],), (1.86734299, 6.34429133)),
        (([2e12, 3e12, 5e12, 7e12, 11e12],), (1.86734299, 6.34429133e12)),
        (([2e-12, 3e-12, 5e-12, 7e-12, 11e-12],), (1.86734299, 6.34429133e-12)),
        (([2, 4, 7, 8], [2, 4, 7, INF], [1, 1, 1, 200]), (1.36106003, 175.930256)),
        (([2, 20, 200], [20, 200, 2000]), (0.653055903, 146.786272)),
    ],
)
def test_known_small_fits(data, expected):
    assert tuple(nl.Weibull.fit(*data).params.values()) == pytest.approx(expected, rel=1e-7, abs=0)


def test_reference_fits(reference):
    expected = pd.read_csv(reference / "lifetimes/expected.csv")
    for row in expected[~expected.method.str.contains("endpoint")].itertuples():
        path = reference / f"lifetimes/{row.dataset}.csv"
        family, table = getattr(nl, row.model.title()), pd.read_csv(path)
        if "column" in row.method:
            fit = family.fit_columns_separately(table.lower, table.upper)["upper" in row.method]
        elif "sorted" in row.method:
            fit = family.fit(*np.sort(table[["lower", "upper"]]).T, table["count"])
        else:
            fit = family.fit(nl.read_lifetimes(path))
        found = (fit.params | {"loglik": fit.loglik})[row.quantity]
        assert found == pytest.approx(row.value, rel=1e-5), row


@pytest.mark.parametrize("family", [nl.Weibull, nl.Lognormal, nl.Lomax, nl.Pareto, nl.Kumaraswamy])
@pytest.mark.parametrize(
    "data",
    [
        ([0.9, 0.3, 0.5, 0.7], [0.9, INF, INF, INF]),
        ([0.3, 0.5], [INF, INF]),
        ([0, 0], [0.3, 0.5]),
        ([0.5, 0.5, 0.5],),
        ([0.1, 0.2], [0.4, 0.5]),
        ([0, 0.5], [0.2, INF]),
        ([0, 0, 0.2, 0.5], [0.2, 0.5, INF, INF]),
    ],
)
def test_no_finite_estimate(family, data):
    with pytest.raises(nl.NoEstimateError, match="no finite"):
        family.fit(*data)


def test_lomax_refuses_a_light_tail():
    with pytest.raises(nl.NoEstimateError, match="Exponential"):
        nl.Lomax.fit(nl.Weibull(2, 1).sample(200, seed=1))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (([0, 2, 3, 5],), "row 1: the time is zero"),
        (([2, -3],), "row 2: the time -3 is negative"),
        (([2, 3, np.nan],), "row 3: the time is NaN"),
        (([2, 5], [3, 4]), "row 2: the ends 5 and 4 are reversed"),
        (([2, 3], None, [1, 0.5]), "row 2: the count 0.5"),
        (([2, 3], [3]), "as many"),
        (([],), "no unit"),
    ],
)
def test_bad_rows_are_named(data, message):
    with pytest.raises(nl.InputError, match=message):
        nl.Weibull.fit(*data)


def test_counts_equal_repeats_and_closed_forms_hold():
    x = np.array([2.0, 2, 3, 7, 7, 7])
    grouped = nl.Weibull.fit([2, 3, 7, 1e9], count=[2, 1, 3, 0])
    assert grouped.params == pytest.approx(nl.Weibull.fit(x).params)
    assert nl.Exponential.fit(x).params["scale"] == pytest.approx(x.mean(), rel=1e-9)
    assert nl.Rayleigh.fit(x).params["scale"] == pytest.approx(np.sqrt(np.mean(x**2) / 2), rel=1e-9)
    assert tuple(nl.Pareto.fit(x).params.values()) == pytest.approx((1 / np.log(x / 2).mean(), 2))


@pytest.mark.parametrize("spread", [1e-5, 1e-2, 20])
def test_very_narrow_and_very_wide_data(spread):
    logs = 3 + spread * np.random.default_rng(0).normal(size=50)
    fit = nl.Lognormal.fit(np.exp(logs))
    assert tuple(fit.params.values()) == pytest.approx((logs.mean(), logs.std()), rel=1e-6)
    unit = nl.Weibull.fit(np.exp((logs - 3) / spread)).params["shape"]
    assert nl.Weibull.fit(np.exp(logs)).params["shape"] * spread == pytest.approx(unit)


@pytest.mark.parametrize("scale", [1e3, 1e7, 1e12])
@pytest.mark.parametrize("family", [nl.Weibull, nl.Exponential, nl.Lognormal, nl.Pareto])
def test_narrow_intervals_fit_like_exact_times(family, scale):
    cycles = np.ceil(nl.Weibull(1.7, scale).sample(30, seed=1))
    fit = pickle.loads(pickle.dumps(family.fit([nl.Interval(x, x + 1) for x in cycles])))
    assert fit.params == pytest.approx(family.fit(cycles + 0.5).params, rel=max(10 / scale, 1e-6))


def test_many_fits_at_once():
    samples = nl.Weibull(1.5, 10).sample((20, 30), seed=2)
    many = nl.Weibull.fit_many(np.minimum(samples, 12), censored=samples > 12)
    for i in (0, 19):
        data = stats.CensoredData.right_censored(np.minimum(samples[i], 12), samples[i] > 12)
        shape, _, scale = stats.weibull_min.fit(data, floc=0)
        assert [x[i] for x in many.params.values()] == pytest.approx([shape, scale], rel=1e-3)
    with pytest.raises(nl.NoEstimateError, match="sample 2"):
        nl.Weibull.fit_many([[1, 2], [3, 3]])
    with pytest.raises(nl.InputError, match="sample 2, row 1"):
        nl.Weibull.fit_many([[1, 2], [0, 3]])


def test_intervals_and_bands_cover():
    law = nl.Weibull(1.5, 10)
    fits = nl.Weibull.fit_many(law.sample((4000, 200), seed=4))
    assert fits.survival_band(6).contains(peer(law).sf(6)).mean() == pytest.approx(0.95, abs=0.012)
    assert fits.confidence_intervals()["shape"].contains(1.5).mean() == pytest.approx(
        0.95, abs=0.012
    )


def test_late_entry_gives_the_known_fit():
    times, entry = [300, 520, 700, 950, 1200, 1100, 1400], [0, 400, 600, 800, 900, 1000, 1000]
    fit = nl.Weibull.fit(times, censored=[0, 0, 0, 0, 1, 0, 1], entry=entry)
    assert tuple(fit.params.values()) == pytest.approx((1.06428, 326.364), rel=1e-5)
    assert nl.Exponential.fit([3, 4, 8], entry=2).params["scale"] == pytest.approx(3)


@pytest.mark.parametrize("law", LAWS, ids=repr)
@pytest.mark.slow
def test_late_entry_undoes_the_loss_of_early_failures(law):
    law, family = (nl.Lomax(1.2, 3) if isinstance(law, nl.Lomax) else law), type(law)
    lower, upper = records(law, "mixed", n=600)
    # Entry is before or after the early inspection, so that no row straddles it.
    entry = np.random.default_rng(4).choice([0, law.ppf(0.15), law.ppf(0.6)], 600)
    seen = law.sample(600, seed=3) > entry
    data = nl.LifeData(np.maximum(lower, entry)[seen], upper[seen], entry=entry[seen])
    fit = family.fit(data)
    ours = np.array(list(fit.params.values()))

    def value(x):
        given = SCIPY[family](*x).logsf(data.entry)
        return (scipy_terms(family, x, data.lower, data.upper) - given).sum()

    assert fit.loglik == pytest.approx(value(ours))
    assert all(x in fit.confidence_intervals(0.999)[name] for name, x in law.params.items())
    if family is not nl.Pareto:
        model = GenericLikelihoodModel(data.lower, loglike=value)
        errors = np.sqrt(np.diag(np.linalg.inv(-model.hessian(ours))))
        assert list(fit.standard_errors.values()) == pytest.approx(errors, rel=1e-3)


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        ([288, 63, 272, 9, 0.02], (0.16601, 0.047907)),
        ([49, 29, 100, 114, 105, 0.04, 0.03], (0.1813, 0.039966)),
    ],
)
def test_lomax_finds_the_higher_of_two_peaks(times, expected):
    for copies in 1, 100:
        fit = nl.Lomax.fit(np.repeat(times, copies))
        assert tuple(fit.params.values()) == pytest.approx(expected, rel=2e-5)


@pytest.mark.parametrize("family", dense.TERMS)
@pytest.mark.slow
def test_no_dense_search_finds_a_higher_peak(family):
    rng = np.random.default_rng(14)
    for _ in range(5):
        data = dense.awkward_sample(family, rng)
        top, at = dense.highest(family, data)
        try:
            fit = family.fit(data)
        except nl.NoEstimateError:
            assert np.abs(np.log(np.abs(at))).max() > 4  # The search has run far off too.
            continue
        assert fit.loglik == pytest.approx(dense.loglik(family, data, *fit.params.values()))
        assert fit.loglik >= top - 1e-7


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"censored": [0, np.nan, 1]}, "row 2: the censored flag is NaN"),
        ({"censored": [0, None, 1]}, "row 2: the censored flag is NaN"),
        ({"censored": pd.array([False, None, True])}, "censored"),
        ({"censored": [1, 2, 1]}, "row 2: the censored flag is 2"),
        ({"censored": ["no", "yes", "no"]}, "censored must be a list"),
        ({"censored": [0, 1]}, "as many"),
        ({"censored": [0, 0, 1], "upper": [2, 3, 5]}, "upper or censored, not both"),
        ({"entry": [0, 4, 0]}, "row 2: the entry age 4 is past the time 3"),
        ({"entry": [0, 3, 0]}, "row 2: .* never watched"),
        ({"entry": [0, -1, 0]}, "row 2: the entry age -1 is negative"),
        ({"entry": [0, 0, np.nan]}, "row 3: the entry age is NaN"),
        ({"entry": pd.to_timedelta([0, 1, 1], "D")}, "entry is given as a duration"),
        ({"upper": np.ma.masked_equal([2, 3, 5], 5)}, "row 3: the time is NaN or missing"),
    ],
)
def test_bad_flags_and_entry_ages_are_named(options, message):
    with pytest.raises(nl.InputError, match=message):
        nl.Weibull.fit([2, 3, 5], **options)


def test_masked_values_are_left_out():
    times = np.ma.masked_array([2, -1, 3, 5, 7, 11], [0, 1, 0, 0, 0, 0])
    plain = nl.Weibull.fit(times.compressed())
    assert nl.Weibull.fit(times, censored=times > 99).params == plain.params
    for table in np.ma.array([times, times]), [times, times]:
        many = nl.Weibull.fit_many(table)
        assert (many.params["shape"][1], many.loglik[1]) == pytest.approx((1.867343, plain.loglik))
    with pytest.raises(nl.InputError, match="row 3: the time -3"):
        nl.Weibull.fit(np.ma.masked_equal([0, 2, -3], 0))


def test_containers_that_would_mislead_are_refused():
    days = pd.Series(pd.to_timedelta([2, 3, 5, 9], "D"))
    for fit, wrap in (nl.Weibull.fit, lambda x: x), (nl.Weibull.fit_many, lambda x: [x]):
        with pytest.raises(nl.InputError, match="duration; convert"):
            fit(wrap(days))
        with pytest.raises(nl.InputError, match="date"):
            fit(wrap(days + pd.Timestamp("2020")))
    with pytest.raises(nl.InputError, match="sample 1, row 3: the censored flag is NaN"):
        nl.Weibull.fit_many([[1, 2, 3]], [[0, 0, np.nan]])
    table = pd.DataFrame({"time": [2, 3, 5], "running": [False, False, True]})
    with pytest.raises(nl.InputError, match="different orders"):
        nl.Weibull.fit(table.time, censored=table.running[::-1])


def test_a_fit_keeps_its_own_copy_of_the_data():
    times = np.array([2.0, 3, 5, 7, 11])
    fit = nl.Weibull.fit(times)
    before = fit.confidence_intervals()
    times[:] = np.nan
    assert fit.confidence_intervals() == before
