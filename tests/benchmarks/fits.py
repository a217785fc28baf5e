"""Weibull fits beside SciPy and SurPyval."""

import numpy as np
import surpyval
from scipy import stats
from timing import best, report

import neutrolab as nl

LAW = nl.Weibull(1.7, 100)


def one_fit(size, share_censored, target):
    x = LAW.sample(size, seed=1)
    stop = LAW.ppf(1 - share_censored)
    times, censored = np.minimum(x, stop), x > stop
    upper = np.where(censored, np.inf, times)
    data = stats.CensoredData.right_censored(times, censored) if share_censored else times
    ours, fit = best(lambda: nl.Weibull.fit(times, upper))
    repeats = 5 if size < 10**5 else 2
    peers = {
        "SciPy": best(lambda: stats.weibull_min.fit(data, floc=0)[::2], repeats),
        "SurPyval": best(lambda: surpyval.Weibull.fit(times, censored * 1).params[::-1], repeats),
    }
    for _, found in peers.values():
        np.testing.assert_allclose(list(fit.params.values()), found, rtol=1e-4)
    peer = min(peers, key=lambda name: peers[name][0])
    report(
        f"Weibull fit, {size:,} values, {share_censored:.0%} censored",
        ours,
        peer,
        peers[peer][0],
        target,
    )


def run():
    for size, target in ((10_000, 5), (1_000_000, 10)):
        for share in (0, 0.3):
            one_fit(size, share, target)
    samples = LAW.sample((1000, 30), seed=2)
    ours, fits = best(lambda: nl.Weibull.fit_many(samples))
    theirs, found = best(lambda: [stats.weibull_min.fit(x, floc=0)[0] for x in samples], 1)
    np.testing.assert_allclose(fits.params["shape"], found, rtol=1e-3)
    report("1,000 Weibull fits of 30 values", ours, "SciPy", theirs, 50)
