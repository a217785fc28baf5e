"""The family of a SciPy distribution."""

from collections.abc import Callable
from itertools import product
from typing import Any, ClassVar, NoReturn, Self

import numpy as np

from neutrolab.errors import InputError
from neutrolab.lifetimes.fitting.data import LifeData
from neutrolab.lifetimes.law import pushed_range
from neutrolab.lifetimes.laws.custom.curves import chosen
from neutrolab.lifetimes.laws.custom.law import Custom, subclass
from neutrolab.numbers.arrays import Array, Real
from neutrolab.numbers.interval import Interval

_NEGLIGIBLE = 1e-6  # The most probability that a law may put on negative times.


class FromScipy(Custom):
    """Its parameters are the distribution's shapes, then scale, then loc if it has one."""

    _source: ClassVar[Any]
    #: The same family with a loc, for one that has none of its own.
    _shifted: ClassVar[type[Self] | None] = None

    def __new__(cls, *args: Any, **kwargs: Any) -> Self:
        """Make the law, with loc among its parameters only if one is given."""
        return super().__new__(cls._shifted if cls._shifted and "loc" in kwargs else cls)

    @classmethod
    def _call(cls, method: str, times: list[Real], parameters: Any) -> Any:
        count = cls._source.numargs
        placing = dict(zip(("scale", "loc"), parameters[count:], strict=False))
        return getattr(cls._source, method)(*times, *parameters[:count], **placing)

    @classmethod
    def _given(cls, t: Array, *parameters: Real) -> Array:
        failed = np.asarray(cls._call("cdf", [t], parameters))
        found = np.array(np.log1p(-np.maximum(failed, 0)))
        if (late := failed > 0.9).any():
            at, *values = chosen(late, [t, *parameters])
            found[late] = np.log(np.maximum(cls._call("sf", [at], values), 0))
        return found

    @classmethod
    def _support_end(cls, side: int, *parameters: Real) -> Real:
        return np.log(np.maximum(cls._call("support", [], parameters)[side > 0], 0))

    @classmethod
    def _log_pdf(cls, s: Real, *parameters: Real) -> Real:
        found = cls._call("logpdf", [np.exp(s)], parameters)
        if (start := np.isneginf(s) & ~np.isfinite(found)).any():
            # SciPy often leaves 0 out of a support, where the limit from the right is wanted.
            soon, later = (cls._call("logpdf", [t], parameters) for t in (1e-100, 1e-99))
            limit = np.select([soon > later + 1e-9, soon > later - 1e-9], [np.inf, soon], -np.inf)
            found = np.where(start, limit, found)
        if (lost := np.isnan(found)).any():
            log_sf = cls._log_sf(s, *parameters)
            found = np.where(lost & ((log_sf == 0) | (log_sf == -np.inf)), -np.inf, found)
        return found

    @classmethod
    def _known_hazard(cls, s: Real, *parameters: Real) -> Array:
        log_sf = cls._log_sf(s, *parameters)
        if (far := log_sf < -690).any():
            at, *values = chosen(far, [np.exp(s), *parameters])
            exact = cls._call("logsf", [at], values)
            # Its logsf is either exact, or the logarithm of a number that has lost its digits.
            log_sf[far] = np.where((exact > -1e9) & (exact != log_sf[far]), exact, np.nan)
        return np.array(cls._log_pdf(s, *parameters) - log_sf)

    def _moment_range(self, function: Callable, box: list[Any]) -> Interval:
        # Where scale and loc lengthen life, they cannot lower these moments.
        return pushed_range(self._least, function, box, self._effects)

    def _check(self) -> None:
        points = self._trial_points()
        if (bad := np.isnan(self._call("support", [], points)[0])).any():
            raise InputError(
                f"{self._named(points[:, bad.argmax()])} is no law: SciPy does not allow these "
                "values of its parameters"
            )
        below = np.atleast_1d(self._call("cdf", [0.0], points))
        if (below > _NEGLIGIBLE).any():
            raise InputError(
                f"{self._named(points[:, np.nanargmax(below)])} is negative with probability "
                f"{np.nanmax(below):.3g}, and a lifetime never is; raise loc, or take a law that "
                "starts at 0, such as truncnorm or lognorm"
            )


def _no_fit(cls: type, data: LifeData) -> NoReturn:
    raise InputError("a loc is not fitted; subtract it from the times, and fit the family")


def scipy_family(source: Any, name: str) -> type[FromScipy]:
    """Return the family of a continuous distribution."""
    shapes = source.shapes.replace(",", " ").split() if source.shapes else []
    trials = np.array(list(product([-1.5, -0.5, 0.5, 1.5, 3], repeat=len(shapes)))).T
    starts = np.broadcast_to(source.support(*trials)[0], trials.shape[1:])
    allowed = ~np.isnan(starts)
    signed = [shape for shape, x in zip(shapes, trials, strict=True) if (x[allowed] < 0).any()]
    plain = dict.fromkeys(shapes) | {"scale": 1.0}
    # A greater scale lengthens every life, unless the law reaches below its loc.
    effects = (*[0] * len(shapes), int((starts[allowed] >= 0).all() and allowed.any()))
    located = {"_source": source, "_unbounded": (*signed, "loc"), "_effects": (*effects, 1)}
    if (starts[allowed] < 0).all() and allowed.any():
        return subclass(FromScipy, name, plain | {"loc": 0.0}, located)
    made = subclass(FromScipy, name, plain, located | {"_effects": effects})
    unfitted: dict[str, Any] = {"_fit": classmethod(_no_fit), "_shifted": None}
    made._shifted = subclass(made, name, {"loc": 0.0}, located | unfitted)
    return made
