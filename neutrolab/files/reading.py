"""The account of how a table was read, which each reader attaches to its result."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from neutrolab.errors import InputError, listed


@dataclass(frozen=True, repr=False)
class Reading:
    """How a table was read. Print it for the account in words.

    Attributes
    ----------
    source : str
        The name of the file, and of its sheet.
    columns : dict
        The heading that served in each role, in the form that `columns=` takes. A role
        that spans columns, as the two ends of an interval may, has a list of them.
    unused : tuple of str
        The headings of the other columns that hold anything.
    notes : tuple of str
        What was made of codes, units and dates.
    doubts : tuple of str
        What may be wrong in this reading. Each was also given as a warning.

    Examples
    --------
    >>> import io
    >>> reading = nl.read_lifetimes(io.StringIO("serial,hours\\nA7,120\\nB2,340")).reading
    >>> reading.columns, reading.unused
    ({'time': 'hours'}, ('serial',))
    """

    source: str
    columns: dict[str, Any]
    unused: tuple[str, ...]
    notes: tuple[str, ...]
    doubts: tuple[str, ...]
    #: Each heading with its column's values, where those are few enough to choose among.
    _choices: dict[str, list[str]] = field(default_factory=dict, compare=False)

    def __repr__(self) -> str:
        roles = ", ".join(f"{title!r} as {role}" for role, title in self.columns.items())
        lines = [f"Read from {self.source}: {roles}.", *self.notes]
        if self.unused:
            lines.append(f"Unused: {listed(self.unused, 30)}.")
        return "\n".join(lines)


class ShowsReading:
    """Listed first among a result's bases, this adds the account of its table to its repr."""

    reading: Reading

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n{self.reading}"


class ReadingError(InputError):
    """A table was found but not understood; `reading` says how far it got."""

    reading: Reading


@dataclass(frozen=True)
class Call:
    """A user's call of a reader, so that a message can give it back with a change to paste."""

    function: str
    source: Any
    options: Mapping[str, Any]
    arguments: tuple[Any, ...] = ()

    def text(self, **changes: Any) -> str:
        """Return the call with these options changed. Roles are added to those already named."""
        options = {**self.options, **changes}
        for name in changes.keys() & {"columns", "where"}:
            options[name] = {**(self.options.get(name) or {}), **changes[name]}
        is_path = isinstance(self.source, str | os.PathLike)
        words = [repr(os.fspath(self.source)) if is_path else "source", *map(repr, self.arguments)]
        words += [f"{name}={value!r}" for name, value in options.items() if value is not None]
        return f"nl.{self.function}({', '.join(words)})"

    def choice(self, condition: str, **changes: Any) -> str:
        """Return one way out for a message: when it applies, and its call on a line of its own."""
        return f"\n{condition}:\n    {self.text(**changes)}"


class Blank:
    """Stands in a suggested call where only the user can fill in the value."""

    def __repr__(self) -> str:
        return "..."


def as_typed(text: str) -> str | int:
    """Return a cell as a user would type it in a call: a whole number without quotation marks."""
    return int(text) if text.removeprefix("-").isdecimal() and len(text) < 16 else text
