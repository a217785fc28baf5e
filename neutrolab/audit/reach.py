"""The values that a function takes as its printed inputs move within their rounding."""

import math
from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from neutrolab.numbers.arrays import Array
from neutrolab.numbers.interval import Interval

_TRIALS = 100  # For each input, in each stage of the search for each end.
_POLISH = {
    "Powell": {"xtol": 1e-12, "ftol": 1e-15},
    "Nelder-Mead": {"xatol": 1e-12, "fatol": math.inf},
}


def reach(function: Callable[..., float], box: Sequence[Interval], value: float) -> Interval:
    """Return the range over the box of a function whose `value` at the centre is known.

    The function gets one point at a time, so it need not broadcast. Every corner is tried, and
    the inside is searched. Points where it has no value, such as a probability of 1.005, are
    passed over.
    """
    from scipy.optimize import direct, minimize

    lower, upper = np.array([[x.lower for x in box], [x.upper for x in box]])
    # The best value met so far, and its point in the unit cube: the least, and minus the greatest.
    best = {sign: (sign * value, np.full(len(box), 0.5)) for sign in (1, -1)}

    def visit(shares: Array) -> float:
        try:
            found = float(function(*((1 - shares) * lower + shares * upper).tolist()))
        except (ArithmeticError, ValueError, TypeError):  # The last is for a complex result.
            return math.nan
        for sign in best:
            if sign * found < best[sign][0]:
                best[sign] = sign * found, shares.copy()
        return found

    def height(shares: Array, sign: int) -> float:
        found = visit(shares)
        return sign * found if math.isfinite(found) else math.inf

    cube, trials = [(0, 1)] * len(box), _TRIALS * len(box)
    with np.errstate(all="ignore"):
        for corner in product(*cube):
            visit(np.array(corner, dtype=float))
        for sign in best if box else ():
            direct(height, cube, args=(sign,), maxfun=trials, eps=0, locally_biased=False)
            # A line search finds a sharp peak, and a simplex follows a ridge across the axes.
            for method, tolerances in _POLISH.items():
                options = tolerances | {"maxfev": trials}
                minimize(height, best[sign][1], (sign,), method, bounds=cube, options=options)
    return Interval(best[1][0], -best[-1][0])
