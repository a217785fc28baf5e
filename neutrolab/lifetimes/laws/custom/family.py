"""Any SciPy distribution, or any survival function, as a family of lifetime laws."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from neutrolab.errors import InputError
from neutrolab.lifetimes.law import quiet
from neutrolab.lifetimes.laws.custom.from_function import function_family
from neutrolab.lifetimes.laws.custom.from_scipy import scipy_family
from neutrolab.lifetimes.laws.custom.law import Custom
from neutrolab.lifetimes.laws.lifetime import Lifetime

if TYPE_CHECKING:
    from scipy.stats import rv_continuous


def family(
    distribution: rv_continuous | None = None,
    *,
    sf: Callable[..., Any] | None = None,
    cdf: Callable[..., Any] | None = None,
    name: str | None = None,
) -> type[Lifetime]:
    """Make a family of lifetime laws, which does all that Weibull and the others do.

    Give one of `distribution`, `sf` and `cdf`.

    Parameters
    ----------
    distribution : scipy.stats.rv_continuous, optional
        Such as `scipy.stats.gamma`. The parameters are its shapes, then `scale`, which is 1
        unless given. `loc=` shifts a law, and is 0 in a fit. Only a distribution that always
        reaches below 0, such as `norm`, has `loc` fitted. A law that is negative with a
        probability above 1e-6 is refused.
    sf, cdf : callable, optional
        The chance of surviving past t, or of failing by t, for every t > 0. Its arguments are
        the time and then the parameters, which take their names and defaults from it. One written
        with NumPy is much faster than one written with `math`.
    name : str, optional
        What the family is called in its repr, in errors and in plots.

    Returns
    -------
    type of Lifetime
        Call it with a number, an Interval or a Trapezoid for each parameter, or call its `fit`.

    Raises
    ------
    InputError
        With the reason: here, if the function starts or ends at one wrong value whatever its
        parameters are, and else once a law is made at values for which it is no `sf` or `cdf`.

    Notes
    -----
    Nothing is assumed of how a parameter acts, so every range is searched for: on a grid, and
    then by Newton's method from its four best peaks. Ranges, densities and moments are good to
    about six digits; moments to four where the density jumps inside its support. A peak
    narrower than the grid could be missed. A fit climbs from several starts, and takes up to six
    parameters; a range takes up to eight.

    Tails are as exact as the function is. From `sf`, a chance of failure is known to within
    1e-16; a `cdf` written with `expm1` keeps smaller ones, and loses tiny chances of survival.
    Below a chance of failure of about 1e-9, the density from an `sf` has about three digits.
    Where it is lost, it is continued to time 0 as a power of time, which is only an estimate.
    A hazard rate or a moment that depends on a lost late tail is refused.

    Examples
    --------
    >>> import numpy as np, scipy.stats
    >>> Gamma = family(scipy.stats.gamma)
    >>> Gamma(a=nl.Interval(2, 3), scale=100).mean()
    Interval(200, 300)
    >>> Lindley = family(sf=lambda t, theta: (1 + theta * t / (1 + theta)) * np.exp(-theta * t))
    >>> Lindley(theta=nl.Interval(0.5, 0.7)).sf(2)
    Interval(0.449677, 0.613132)
    >>> round(Lindley.fit([2, 3, 5, 7, 11]).params["theta"], 4)
    0.3144
    """
    if sum(x is not None for x in (distribution, sf, cdf)) != 1:
        raise InputError("give family one of a SciPy distribution, sf= and cdf=")
    if name is not None and not (isinstance(name, str) and name.isidentifier()):
        raise InputError(f"a family's name is one word, such as 'Lindley', not {name!r:.60}")
    if distribution is not None:
        _require_continuous(distribution)
        return _of_scipy(distribution, name or _word(distribution.name))
    kind, function = ("cdf", cdf) if sf is None else ("sf", sf)
    return function_family(function, kind, name or _word(getattr(function, "__name__", "")))


def named_family(name: str) -> type[Lifetime] | None:
    """Return the family of the continuous SciPy distribution of this name, if there is one.

    Its parameters are its dataclass fields, and it takes `loc` too.
    """
    from scipy import stats

    found = vars(stats).get(name)
    return family(found) if isinstance(found, stats.rv_continuous) else None


@lru_cache(maxsize=256)
def _of_scipy(distribution: Any, name: str) -> type[Custom]:
    with quiet():
        return scipy_family(distribution, name)


def _word(name: str) -> str:
    return name if name.isidentifier() else "Law"


def _require_continuous(given: Any) -> None:
    if stats := sys.modules.get("scipy.stats"):
        source = getattr(given, "dist", given)
        if isinstance(source, stats.rv_discrete):
            raise InputError(f"{source.name} is discrete, and a lifetime law needs a density")
        if isinstance(given, stats.rv_continuous):
            return
        if isinstance(source, stats.rv_continuous):
            raise InputError(
                f"this {source.name} is frozen, so it is one law and no family; give "
                f"scipy.stats.{source.name} uncalled, or use the frozen law as a part as it is"
            )
    if callable(given) and not isinstance(given, type):
        raise InputError("say which function this is, as in family(sf=...) or family(cdf=...)")
    raise InputError(
        f"family takes a distribution such as scipy.stats.gamma, or sf= or cdf=, not {given!r:.60}"
    )
