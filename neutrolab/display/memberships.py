"""The plot of a number's truth, indeterminacy and falsity."""

import numpy as np
from matplotlib.axes import Axes

from neutrolab.display.style import COLORS
from neutrolab.errors import InputError
from neutrolab.numbers.arrays import Array
from neutrolab.numbers.fuzzy import CutAt, Cuts
from neutrolab.numbers.reciprocal import Reciprocal
from neutrolab.numbers.trapezoid import LEVELS, Membership, Trapezoid, corners


def plot_memberships(
    axes: Axes,
    number: Trapezoid | CutAt,
    margin: float = 0.15,
    *,
    indeterminacy: CutAt | None = None,
    falsity: CutAt | None = None,
) -> None:
    """Plot the memberships of a Trapezoid, or of a result that is known through its cuts.

    Parameters
    ----------
    axes : matplotlib.axes.Axes
        Where to draw.
    number : Trapezoid or function
        A Trapezoid has all three memberships drawn. A function from alpha to a cut has its
        truth drawn, up to the last level at which the cut is not empty.
    margin : float
        How far to go past the support on each side, as a share of its width.
    indeterminacy, falsity : function, optional
        Beside a function of alpha: the functions from beta and from gamma to a cut.

    Examples
    --------
    >>> from neutrolab.display import figure
    >>> parts = dict.fromkeys("ab", nl.Trapezoid(0.7, 0.8, 0.9, 1, truth=0.8, falsity=0.1))
    >>> system = nl.series("a", "b")
    >>> _, axes = figure()
    >>> plot_memberships(
    ...     axes,
    ...     lambda alpha: system.reliability(parts, alpha=alpha),
    ...     falsity=lambda gamma: system.reliability(parts, gamma=gamma),
    ... )
    """
    if not isinstance(number, Trapezoid):
        curves = _curves_of_cuts([number, indeterminacy, falsity], margin)
    elif indeterminacy is None and falsity is None:
        curves = _curves_of_trapezoid(number, margin)
    else:
        raise InputError("a Trapezoid has its own indeterminacy and falsity; leave those out")
    for name, color, dashes in zip(Membership._fields, COLORS, ("-", "--", ":"), strict=False):
        if name in curves:
            axes.plot(*curves[name], dashes, color=color, label=name)
    axes.set(ylim=(-0.04, 1.04), ylabel="membership")


def _curves_of_trapezoid(number: Trapezoid, margin: float) -> dict[str, tuple[Array, Array]]:
    bends = np.concatenate(list(dict.fromkeys(corners(number))))
    lower, upper = number.cut()
    pad = margin * (upper - lower) or 1
    x = np.sort(np.r_[lower - pad, bends - 1e-9 * pad, bends + 1e-9 * pad, upper + pad])
    if isinstance(number, Reciprocal):  # Its sides are curved.
        x = np.union1d(x, np.geomspace(lower, upper, 200))
    return {name: (x, y) for name, y in number.membership(x)._asdict().items()}


def _curves_of_cuts(functions: list[CutAt | None], margin: float) -> dict[str, tuple[Array, Array]]:
    given = zip(Membership._fields, functions, LEVELS, strict=True)
    memberships = {name: Cuts(f, level) for name, f, level in given if f is not None}
    if any(cuts.support.ndim > 1 for cuts in memberships.values()):
        raise InputError("the cuts are arrays; plot the result for one time, or one case, at once")
    supports = np.array([cuts.support for cuts in memberships.values()])
    pad = margin * (np.ptp(supports) or abs(supports.max())) or 1
    curves = {}
    for name, cuts in memberships.items():
        heights = np.linspace(0, cuts.height, 33)
        lower, upper = np.transpose([cuts.at(height) for height in heights])
        x = np.r_[supports.min() - pad, lower, upper[::-1], supports.max() + pad]
        curves[name] = x, cuts.level(np.r_[0, heights, heights[::-1], 0])
    return curves
