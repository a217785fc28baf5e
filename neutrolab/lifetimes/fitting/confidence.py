"""Which kind of confidence limit a fit gets, and when to doubt it."""

from typing import Any, Literal, Protocol, TypeAlias, get_args

import numpy as np

from neutrolab.errors import InputError, LimitError
from neutrolab.lifetimes.fitting.data import LifeData, count_failures
from neutrolab.lifetimes.fitting.pivot import (
    HIGHEST_LEVEL,
    MOST_FAILURES,
    LocationScale,
    Pivots,
    is_plain,
    plan_of,
)
from neutrolab.lifetimes.fitting.profile import Profiled, Region
from neutrolab.lifetimes.fitting.region import MOST_PARAMETERS, Walks
from neutrolab.lifetimes.fitting.wald import Wald, normal_quantile
from neutrolab.numbers.arrays import Array, confidence
from neutrolab.numbers.containers import warn
from neutrolab.numbers.interval import Interval

Method: TypeAlias = Literal["pivot", "likelihood", "wald"]

# By method and number of parameters: with fewer failures than this, 95% limits can cover under
# 92%. docs/fitting.md has the figures.
_ENOUGH_FAILURES = {("likelihood", 2): 20, ("wald", 2): 100, ("wald", 1): 5}


class Limits(Protocol):
    """Confidence limits at one level."""

    def limits(self) -> list[Interval]:
        """Return the limits of each parameter."""

    def log_hazards(self, s: Array) -> tuple[Array, Array]:
        """Return the limits of the log cumulative hazard at log times."""


def limits_for(
    law: Any, covariance: Array, data: LifeData | None, level: float, method: Method | None
) -> Limits:
    """Return the limits by the method asked for or the best at hand, and warn if they are poor."""
    level = check_request(level, method)
    if data is None:
        if method not in (None, "wald"):
            raise InputError("this fit holds only standard errors; use method='wald'")
        return Wald(law, covariance, level)
    failures = count_failures(data)
    if len(law.params) > MOST_PARAMETERS and method in (None, "likelihood"):
        limit = f"likelihood-ratio limits are traced for at most {MOST_PARAMETERS} parameters"
        if method:
            raise LimitError(f"{limit}; use method='wald'")
        warn(f"{limit}, so these are Wald limits, which can be far too narrow")
        return Wald(law, covariance, level)
    if method is None:
        method = _default(law, Wald(law, covariance, level), data, level)
    limits = build(method, law, covariance, data, level)
    warn_if_few(method, failures, len(law.params))
    return limits


def check_request(level: float, method: Method | None) -> float:
    """Refuse an unknown method, and return the checked level."""
    if method not in (None, *get_args(Method)):
        raise InputError(f"the method is {method!r:.60}; choose 'pivot', 'likelihood' or 'wald'")
    return confidence(level)


def build(method: Method, law: Any, covariance: Array, data: LifeData, level: float) -> Limits:
    """Return the limits by one method."""
    if method == "wald":
        return Wald(law, covariance, level)
    if method == "likelihood" and not isinstance(law, Profiled):
        return Walks(law, covariance, data, normal_quantile(level))
    if method == "likelihood":
        error = np.sqrt(np.diag(covariance))[law._level - 1]  # That of the other parameter.
        return Region(law, data, error, normal_quantile(level) ** 2 / 2)
    if not _has_pivot(law, data):
        raise InputError(
            "a pivot needs a Weibull, lognormal, exponential or Rayleigh law, and exact or "
            "right-censored times with no late entry; use method='likelihood'"
        )
    check_pivot(count_failures(data), level)
    return Pivots(law, plan_of(law, data), level)


def check_pivot(failures: float, level: float) -> None:
    """Refuse a simulation that would be too long."""
    if failures > MOST_FAILURES or level > HIGHEST_LEVEL:
        raise LimitError(
            f"a pivot is simulated for up to {MOST_FAILURES} failures and a level of "
            f"{HIGHEST_LEVEL}, not {failures:.0f} and {level:.15g}; use method='likelihood'"
        )


def warn_if_few(method: Method, failures: float, parameters: int, advice: str = "") -> None:
    """Warn where the method is known to cover too seldom."""
    if failures < _ENOUGH_FAILURES.get((method, min(parameters, 2)), 0):
        name = "Wald" if method == "wald" else "likelihood-ratio"
        counted = "1 failure" if failures == 1 else f"{failures:.0f} failures"
        warn(
            f"with {counted}, {name} limits can be too "
            f"narrow, and hold the true value less often than their level says{advice}"
        )


def _has_pivot(law: Any, data: LifeData) -> bool:
    return isinstance(law, LocationScale) and is_plain(data)


def _default(law: Any, wald: Wald, data: LifeData, level: float) -> Method:
    many = count_failures(data) > MOST_FAILURES
    if _has_pivot(law, data):
        if many:
            return "wald"
        return "pivot" if level <= HIGHEST_LEVEL else "likelihood"
    # Tracing the likelihood of a long table is slow, and needless where it is a parabola.
    return "wald" if many and len(data.lower) > 1000 and wald.suits(data) else "likelihood"
