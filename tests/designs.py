"""Ways in which a life test or field records can be censored, for simulating them.

Each design takes a law and a random generator, and returns LifeData.
"""

import warnings

import numpy as np

import neutrolab as nl


def complete(units):
    return lambda law, rng: nl.LifeData(law.sample(units, seed=rng))


def stopped_at_failure(units, failures):
    def design(law, rng):
        times = np.sort(law.sample(units, seed=rng))[:failures]
        count = np.r_[np.ones(failures), units - failures]
        return nl.LifeData(np.r_[times, times[-1]], None, count, censored=count.cumsum() > failures)

    return design


def stopped_at_time(units, expected):
    def design(law, rng):
        times, stop = law.sample(units, seed=rng), law.ppf(expected / units)
        return nl.LifeData(np.minimum(times, stop), censored=times > stop)

    return design


def _reach(law, share):
    """Return the age such that this share fails, when ages are spread evenly up to it."""
    ages = law.ppf(np.geomspace(share, 0.999, 200))
    failed = law.cdf(ages[:, None] * np.linspace(0.01, 0.99, 50)).mean(axis=1)
    return np.interp(share, failed, ages)


def field(units, expected):
    """Units went into service at a steady rate, so that each survivor has its own age."""

    def design(law, rng):
        times = law.sample(units, seed=rng)
        ages = _reach(law, expected / units) * rng.random(units)
        return nl.LifeData(np.minimum(times, ages), censored=times > ages)

    return design


def inspected(units):
    """Failures are found at five inspections, by the last of which half have failed."""

    def design(law, rng):
        edges = np.r_[0, law.ppf(np.linspace(0.1, 0.5, 5)), np.inf]
        return nl.LifeData(
            edges[:-1], edges[1:], np.histogram(law.sample(units, seed=rng), edges)[0]
        )

    return design


def late_entry(units):
    """Half are watched from new, and half from up to the median, until 80% would have failed."""

    def design(law, rng):
        gone = np.maximum(rng.random(units) - 0.5, 0)
        times, stop = law.ppf(rng.uniform(gone, 1)), law.ppf(0.8)
        entry = np.where(gone > 0, law.ppf(gone), 0)
        return nl.LifeData(np.minimum(times, stop), censored=times > stop, entry=entry)

    return design


def coverage(law, design, samples, method=None):
    """Return the share of 95% limits that hold each parameter, and survival at the 10% life.

    Samples that have no estimate are drawn again.
    """
    rng, hits, life = np.random.default_rng(2024), [], law.ppf(0.1)
    while len(hits) < samples:
        try:
            fit = type(law).fit(design(law, rng))
        except nl.NoEstimateError:
            continue
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            limits = fit.confidence_intervals(method=method)
            band = fit.survival_band(life, method=method)
        hits.append([*(x in limits[name] for name, x in law.params.items()), 0.9 in band])
    return np.mean(hits, axis=0)
