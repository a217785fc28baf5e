"""Other objects that stand for a lifetime law."""

import sys
from typing import Any

import numpy as np

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.fit import Fit
from neutrolab.lifetimes.laws.custom.family import family


def as_law(value: Any) -> Any:
    """Return a Fit or a frozen SciPy law as a Lifetime, and anything else as it is.

    >>> import scipy.stats
    >>> as_law(scipy.stats.gamma(2, scale=100)), as_law(0.9)
    (gamma(a=2.0, scale=100.0), 0.9)
    """
    if isinstance(value, Fit):
        return value.law
    if hasattr(value, "ccdf") and hasattr(value, "icdf") and not isinstance(value, type):
        return _of_random_variable(value)
    stats = sys.modules.get("scipy.stats")
    if stats is None or not isinstance(value, stats.distributions.rv_frozen):
        return value
    # Freezing copies the distribution. SciPy's own instance has its family made already.
    source = value.dist
    own = vars(stats).get(source.name, source)
    if type(own) is type(source) and (own.a, own.b) == (source.a, source.b):
        source = own
    made = family(source)
    shapes = (source.shapes or "").replace(",", " ").split()
    return made(**dict(zip([*shapes, "loc", "scale"], value.args, strict=False)), **value.kwds)


def _of_random_variable(variable: Any) -> Any:
    """Return the law of one of SciPy's newer objects, such as Normal(mu=10, sigma=1)."""
    if np.ndim(median := variable.median()):
        raise InputError(f"{variable!r:.60} is {np.size(median)} laws; give one at a time")
    stretched = family(sf=lambda t, scale: variable.ccdf(t / scale), name="RandomVariable")
    return stretched(scale=1)
