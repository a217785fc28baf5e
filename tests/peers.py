"""SciPy's version of each lifetime family."""

import numpy as np
from scipy import stats

import neutrolab as nl


class _Kumaraswamy(stats.rv_continuous):
    def _pdf(self, x, p, q):
        return p * q * x ** (p - 1) * (1 - x**p) ** (q - 1)

    def _cdf(self, x, p, q):
        return stats.beta.cdf(x**p, 1, q)

    def _sf(self, x, p, q):
        return stats.beta.sf(x**p, 1, q)

    def _ppf(self, u, p, q):
        return stats.beta.ppf(u, 1, q) ** (1 / p)


_KUMARASWAMY = _Kumaraswamy(a=0, b=1)
SCIPY = {
    nl.Weibull: lambda shape, scale: stats.weibull_min(shape, scale=scale),
    nl.Exponential: lambda scale: stats.expon(scale=scale),
    nl.Rayleigh: lambda scale: stats.rayleigh(scale=scale),
    nl.Lomax: lambda shape, scale: stats.lomax(shape, scale=scale),
    nl.Pareto: lambda shape, scale: stats.pareto(shape, scale=scale),
    nl.Lognormal: lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
    nl.Kumaraswamy: _KUMARASWAMY,
}
LAWS = [
    nl.Weibull(1.7, 3),
    nl.Weibull(0.6, 0.5),
    nl.Exponential(2),
    nl.Rayleigh(2),
    nl.Lomax(4.5, 3),
    nl.Pareto(4.5, 0.3),
    nl.Lognormal(-0.3, 0.7),
    nl.Kumaraswamy(2, 3),
]


def peer(law):
    return SCIPY[type(law)](*law.params.values())
