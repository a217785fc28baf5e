"""The errors raised for bad input. Each is a ValueError."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class InputError(ValueError):
    """A value, name or file cannot be used; the message says which, and how to mend it."""


class EmptyCutError(InputError):
    """A cut level lies outside the range in which the cut holds any value."""


class NoEstimateError(InputError):
    """The likelihood of the data has no finite maximum."""


class LimitError(InputError):
    """The work asked for is past a stated limit of size or nesting."""


def listed(texts: Iterable[str], most: int = 10) -> str:
    """Return texts in quotation marks, cut short if they are many or long."""
    shown = [repr(text[:100]) for text in texts]
    more = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + more


def within_memory(
    doing: str,
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Make a function raise LimitError in place of MemoryError, and free what it had taken."""

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @wraps(function)
        def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            try:
                return function(*args, **kwargs)
            except MemoryError:
                pass  # Until this block ends, the error holds all the memory that the work took.
            raise LimitError(
                f"memory ran short while {doing}; split the work into smaller pieces, or allow "
                "the process more memory (a shared server may cap it: see ulimit -v)"
            )

        return guarded

    return decorate
