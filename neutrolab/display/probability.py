"""The probability plot: failure records on paper that makes a family's laws straight lines."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, Locator, LogLocator, MaxNLocator, NullFormatter
from scipy.special import ndtr, ndtri

from neutrolab.display.bands import band
from neutrolab.display.style import COLORS, INK
from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.confidence import Method
from neutrolab.lifetimes.fitting.data import LifeData, as_life_data, count_failures
from neutrolab.lifetimes.fitting.fit import Fit
from neutrolab.lifetimes.fitting.positions import plotting_positions
from neutrolab.lifetimes.laws.fixed_shape import Exponential
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.lifetimes.laws.lognormal import Lognormal
from neutrolab.lifetimes.laws.pareto import Pareto
from neutrolab.lifetimes.laws.weibull import Weibull
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.interval import Interval

_NEVER, _ALWAYS = 1e-15, 1 - 1e-15  # No paper reaches both 0% and 100%.
# The percentages that may be marked on the axis, the roundest first.
_SMALL = [digit * 10.0**power for digit in (1, 5, 2) for power in range(0, -10, -1)]
_TICKS = [50, 90, 99, 99.9, 99.99, 99.999, 99.9999, 10, *_SMALL[:10], 20, 70, 30, 95, 80]
_TICKS += _SMALL[10:]


class _Paper(NamedTuple):
    name: str
    log_time: bool
    #: The height of a share failed, and the share at a height.
    height: Callable[[Array], Array]
    share: Callable[[Array], Array]


_WEIBULL = _Paper("Weibull", True, lambda p: np.log(-np.log1p(-p)), lambda y: -np.expm1(-np.exp(y)))
_EXPONENTIAL = _Paper("exponential", False, lambda p: -np.log1p(-p), lambda y: -np.expm1(-y))
_PAPERS: dict[type, _Paper] = {
    Lognormal: _Paper("lognormal", True, ndtri, ndtr),
    Exponential: _EXPONENTIAL,
    Pareto: _EXPONENTIAL._replace(name="Pareto", log_time=True),
}


def plot_probability(
    axes: Axes,
    data: LifeData,
    fit: Fit | type[Lifetime] = Weibull,
    *,
    level: float | None = 0.95,
    method: Method | None = None,
) -> None:
    """Plot failure records on probability paper, with the fitted law and its confidence band.

    The points are median ranks, adjusted for censored units and late entry, so they assume no
    law. If the family suits the data they follow the line. Ticks along the top edge mark the
    ages of units that were still working, and the title gives the estimates.

    Parameters
    ----------
    axes : matplotlib.axes.Axes
        Where to draw.
    data : LifeData or array_like
        The records, or exact failure times.
    fit : Fit or a family
        A fit to these data, or a family to fit to them. It chooses the paper: its own for a
        lognormal, exponential or Pareto law, and Weibull paper for the rest.
    level : float or None
        The confidence level of the pointwise band, or None for no band.
    method : {"pivot", "likelihood", "wald"}, optional
        As for `Fit.survival_band`.

    Examples
    --------
    >>> from neutrolab.display import figure
    >>> made, axes = figure()
    >>> plot_probability(axes, nl.LifeData([2, 3, 5, 7, 8], censored=[0, 0, 0, 0, 1]))
    >>> axes.get_ylabel()
    'failed (%), Weibull paper'
    """
    data = as_life_data(data, None, None)
    if isinstance(fit, type) and issubclass(fit, Lifetime):
        fit = fit.fit(data)
    if not isinstance(fit, Fit) or np.ndim(fit.loglik):
        raise InputError(f"give one Fit, or a family such as Weibull, not {fit!r:.60}")
    if not count_failures(data):
        raise InputError("the data hold no failure to plot")
    paper = _PAPERS.get(type(fit.law), _WEIBULL)
    times, failed, exact = plotting_positions(data, fit.law)
    ages = np.unique(data.lower[(data.upper == np.inf) & (data.count > 0)])

    grid = _time_axis(axes, paper, np.r_[times, ages])
    shown = np.r_[failed, fit.law.cdf(np.r_[times, ages[ages > times[0]]])]
    if level is not None:
        least, most = fit.survival_band(grid, level, method)
        band(
            axes,
            grid,
            Interval(*_percent(1 - np.array([most, least]))),
            f"{100 * level:g}% band",
            lw=0,
        )
        middle = np.searchsorted(grid, np.median(times))
        shown = np.r_[shown, np.clip(1 - np.r_[most[middle], least[middle]], failed[0] / 10, 0.999)]
    _share_axis(axes, paper, shown)
    band(axes, grid, _percent(fit.law.cdf(grid)), "fitted law")
    size = 4.5 if len(times) < 100 else 2.5
    for rows, marker, label in (exact, "o", "failure"), (~exact, "s", "failed by then"):
        if rows.any():
            axes.plot(times[rows], 100 * failed[rows], marker, color=INK, ms=size, label=label)
    if ages.size:
        top, edge = np.full(len(ages), 0.975), axes.get_xaxis_transform()
        axes.plot(ages, top, "|", color=COLORS[1], ms=7, transform=edge, label="still working")
    estimates = ", ".join(f"{name} {_number(value, 4)}" for name, value in fit.params.items())
    axes.set_title(f"{type(fit.law).__name__}: {estimates}", wrap=True)


def _time_axis(axes: Axes, paper: _Paper, times: Array) -> Array:
    """Lay out the axis of time, and return times across it."""
    room = axes.xaxis.get_tick_space() // 2  # Labels here are about twice the usual length.
    marks: Locator = MaxNLocator(max(room, 3), steps=[1, 2, 5, 10])
    if paper.log_time:
        margin = (times.max() / times.min()) ** 0.07 if np.ptp(times) else 2
        grid = np.geomspace(times.min() / margin, times.max() * margin, 120)
        axes.set_xscale("log")
        axes.xaxis.set_minor_formatter(NullFormatter())
        decades = np.log10(grid[-1] / grid[0])
        if decades > 0.7:
            roomy = decades < max(room / 2.5, 1.5)
            marks = (
                LogLocator(subs=(1, 2, 5), numticks=99)
                if roomy
                else LogLocator(numticks=max(room, 4))
            )
    else:
        grid = np.linspace(0, 1.05 * times.max(), 120)
    axes.set(xlim=(grid[0], grid[-1]), xlabel=axes.get_xlabel() or "time")
    axes.xaxis.set_major_locator(marks)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda t, _: _number(t, 10)))
    return grid


def _share_axis(axes: Axes, paper: _Paper, shares: Array) -> None:
    """Lay out the axis of percent failed, with room for these shares."""

    def height(percent: Real) -> Array:
        return paper.height(np.clip(percent / 100, _NEVER, _ALWAYS))

    def percent(height: Real) -> Real:
        return 100 * np.clip(paper.share(np.asarray(height)), 0, _ALWAYS)

    axes.set_yscale("function", functions=(height, percent))
    low, high = height(100 * shares.min()), height(100 * shares.max())
    if paper.height is _EXPONENTIAL.height:
        axes.set_ylim(0, percent(1.25 * high))
    else:
        margin = max(0.15 * (high - low), 0.5)
        axes.set_ylim(percent(low - margin), percent(high + margin))
    axes.set_ylabel(f"failed (%), {paper.name} paper")
    axes.yaxis.set_major_locator(_Percentages(axes, height))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda p, _: _number(p, 6)))


class _Percentages(Locator):
    """Round percentages, as many as have room on the axis."""

    def __init__(self, axes: Axes, height: Callable[[Real], Array]) -> None:
        self.axes, self.height = axes, height

    def __call__(self) -> list[float]:
        low, high = sorted(self.axes.get_ylim())
        room = (self.height(high) - self.height(low)) / max(self.axes.yaxis.get_tick_space(), 3)
        # Even steps fill in where the range is too short for the round ones.
        evenly = MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(low, high)
        ticks: list[float] = []
        for tick in [0, *_TICKS, *evenly]:
            clear = all(abs(self.height(tick) - self.height(x)) > 0.7 * room for x in ticks)
            if low <= tick <= high and clear:
                ticks.append(tick)
        return sorted(ticks)


def _percent(share: Array) -> Array:
    return 100 * np.clip(share, _NEVER, _ALWAYS)


def _number(value: float, digits: int) -> str:
    """Return a number to so many digits, written out unless it is very large or small."""
    rounded = float(f"{value:.{digits}g}")
    return (
        f"{rounded:,.10g}" if abs(rounded) < 1e7 else np.format_float_scientific(rounded, trim="-")
    )
