"""Large-sample confidence limits, from the curvature of the likelihood at its peak."""

from statistics import NormalDist

import numpy as np

from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.fitting.likelihood import log_likelihood, natural, working
from neutrolab.lifetimes.law import Law
from neutrolab.numbers.arrays import Array, Real, confidence
from neutrolab.numbers.interval import Interval


def normal_quantile(level: float) -> float:
    """Return z such that a standard normal variable lies within ±z with probability `level`."""
    return NormalDist().inv_cdf((1 + confidence(level)) / 2)


class Wald:
    """Limits that are symmetric in the working parameters, whose covariance is given."""

    def __init__(self, law: Law, covariance: Array, level: float) -> None:
        self.family, self.covariance, self.z = type(law), covariance, normal_quantile(level)
        self.centre = working(self.family, list(law.params.values()))

    def limits(self) -> list[Interval]:
        """Return the limits of each parameter."""
        margin = self.z * np.sqrt(np.einsum("ii...->i...", self.covariance))
        ends = (natural(self.family, self.centre + shift) for shift in (-margin, margin))
        return list(map(Interval, *ends))

    def log_hazards(self, s: Array) -> tuple[Array, Array]:
        """Return the limits of the log cumulative hazard at log times, by the delta method."""

        def link(shift: Real) -> Array:
            return np.log(-self.family._log_sf(s, *natural(self.family, (self.centre.T + shift).T)))

        slopes = [(link(step) - link(-step)) / 2e-6 for step in 1e-6 * np.eye(len(self.centre))]
        variance = np.einsum("i...,ij...,j...->...", slopes, self.covariance, slopes)
        margin = self.z * np.sqrt(np.nan_to_num(variance, posinf=0))
        return link(0) - margin, link(0) + margin

    def suits(self, data: LifeData) -> bool:
        """Whether at each limit the log-likelihood has fallen as a parabola would, within 10%."""
        loglik = log_likelihood(self.family, data)
        steps = self.z * self.covariance / np.sqrt(np.diag(self.covariance))
        points = self.centre[:, None] + np.c_[steps, -steps]
        falls = loglik(*natural(self.family, self.centre)) - loglik(*natural(self.family, points))
        return np.allclose(falls, self.z**2 / 2, rtol=0.1)
