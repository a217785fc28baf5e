"""A user's function of time: its parameters, and a form of it that takes arrays."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from neutrolab.errors import InputError
from neutrolab.numbers.arrays import Array, Real


def parameters_of(function: Any, kind: str) -> dict[str, Any]:
    """Return the function's parameters after the time, each with its default or None."""
    example = f"as in {kind}=lambda t, theta: ..."
    try:
        found = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        raise InputError(f"{kind} must be a function, {example}, not {function!r:.60}") from None
    found = [x for x in found if x.kind != x.KEYWORD_ONLY or x.default is x.empty]
    if len(found) < 2 or any(x.kind > x.POSITIONAL_OR_KEYWORD for x in found):
        raise InputError(
            f"{kind} must take the time and then one or more parameters, each by its own name, "
            f"{example}"
        )
    return {x.name: None if x.default is x.empty else x.default for x in found[1:]}


def on_arrays(function: Callable, kind: str, count: int) -> Callable[..., Array]:
    """Return the function for arrays, looping over them unless it is seen to broadcast."""

    def one(arguments: tuple) -> float:
        try:
            value = function(*arguments)
            return np.nan if isinstance(value, complex) else float(value)
        except (ArithmeticError, ValueError):  # What `math` raises in place of inf and NaN.
            return np.nan
        except Exception as error:
            raise InputError(
                f"the {kind} gives no number for {', '.join(f'{x:g}' for x in arguments)}: "
                f"{type(error).__name__}: {error}"
            ) from error

    def looped(*arguments: Real) -> Array:
        points = np.broadcast(*(np.asarray(x, float) for x in arguments))
        return np.fromiter(map(one, points), float, points.size).reshape(points.shape)

    def whole(*arguments: Real) -> Array:
        arrays = np.broadcast_arrays(*(np.array(x, float, ndmin=1) for x in arguments))
        found = np.broadcast_to(
            np.asarray(function(*map(np.array, arrays)), float), arrays[0].shape
        )
        return found.reshape(np.broadcast_shapes(*map(np.shape, arguments)))

    trial = np.random.default_rng(0).lognormal(-0.5, 1, (count + 1, 5, 6))
    expected = looped(*trial)
    try:
        broadcasts = np.allclose(whole(*trial), expected, rtol=1e-9, atol=1e-14, equal_nan=True)
    except Exception:
        broadcasts = False
    found = whole if broadcasts else looped
    return _within_support(found) if 0 < np.isnan(expected).mean() < 1 else found


def _within_support(function: Callable[..., Array]) -> Callable[..., Array]:
    """Return a function that is NaN outside its support, even where a power is a whole number.

    A formula such as (1 - t**a) ** b marks its support by a negative base. That is NaN for b = 1.9,
    but a number for b = 2 and for a base of -inf.
    """

    def marked(t: Real, *parameters: Real) -> Array:
        beside = (np.multiply(x, 1 - 1e-14 * i) for i, x in enumerate(parameters, 1))
        return np.where(np.isfinite(function(t, *beside)), function(t, *parameters), np.nan)

    return marked
