"""Which column serves as what: as the user names it, or as its heading and its cells suggest."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from typing import Any

from neutrolab.errors import InputError, LimitError, listed
from neutrolab.files import cells
from neutrolab.files.header import IsData, find_header, guess_header, looks_like_data, open_grids
from neutrolab.files.reading import Blank, Call, Reading, ReadingError
from neutrolab.files.table import clean, heading
from neutrolab.numbers.containers import warn

#: For each role, a heading, a position from 0, or None for "no column serves as this".
Named = Mapping[str, str | int | None]
#: What a cell may hold, or several such values.
Values = str | float | date | Iterable[str | float | date]
#: For each heading, or position from 0, the value or values of the rows to keep.
Where = Mapping[Any, Values]
#: Headings of labels.
LABEL = r"(.* )?(id|uid|serial|sn|tag)|.+ (no|nr|number)|unit|item|index|row|obs|subject|patient"
MAX_CHOICES = 30
_SUMMARY = r"(grand )?totals?:?|sum:?|average:?|mean:?"


class Role:
    """The headings of one role, as patterns. `certain` ones need no support from the cells.

    The `likely` ones, best first, count only where the cells fit the role.
    """

    def __init__(self, certain: str, *likely: str) -> None:
        self.certain, self.likely = certain, likely

    def fits(self, title: str) -> bool:
        """Whether a heading is any of this role's."""
        return any(matches(pattern, title) for pattern in (self.certain, *self.likely))


def matches(pattern: str, title: str) -> bool:
    """Whether a heading fits a pattern: plain, with camelCase parted, or with its brackets."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[:100])
    forms = heading(title[:100]), heading(parted), heading(re.sub(r"[()\[\]]", " ", parted))
    return bool(pattern) and any(re.fullmatch(pattern, form) for form in forms)


class Columns:
    """A table being read: the roles given out so far, and what to tell the user of them."""

    def __init__(
        self,
        call: Call,
        roles: Mapping[str, Role],
        enough: Callable[[set[str]], bool],
        is_data: IsData = lambda row, others: looks_like_data(row),
        source: Any = None,
        single: Sequence[str] | None = None,
    ) -> None:
        """If `single` is given, every role but those may span several columns."""
        self.call, self.roles, self._single = call, roles, single
        self.named = _mapping(call.options.get("columns"), "columns", "{'time': 'hours'}")
        self.require_known_roles()
        grids = open_grids(
            call.source if source is None else source,
            call.options.get("sheet"),
            call.options.get("encoding"),
        )
        found = find_header(grids, lambda row, below: self._merit(row, below, enough, is_data))
        #: Every row, and the rows that `where=` keeps.
        self.whole = self.table = found or guess_header(grids, is_data, call.options.get("decimal"))
        self.headed = found is not None
        #: The position of the column that serves in each role.
        self.at: dict[str, int] = {}
        #: All the positions of a role that spans columns; `at` has the first of them.
        self._spans: dict[str, list[int]] = {}
        self.notes: list[str] = []
        self.doubts: list[str] = []
        #: The columns by which `where=` chose the rows.
        self.selecting: set[int] = set()

    def require_known_roles(self) -> None:
        """Refuse a key of `columns=` that is no role."""
        if unknown := [role for role in self.named if role not in self.roles]:
            raise InputError(
                f"columns= maps a role to a heading, and {unknown[0]!r} is no role; "
                f"the roles are {', '.join(self.roles)}"
            )

    def _merit(
        self, row: list[str], below: list[str], enough: Callable[[set[str]], bool], is_data: IsData
    ) -> tuple[int, int] | None:
        titles = [title for title in row if title and not title[0].isdecimal()]
        wanted = [heading(x) for y in self.named.values() for x in several(y) if isinstance(x, str)]
        certain = {
            name for name, role in self.roles.items() for x in titles if _is(role.certain, x)
        }
        if wanted and set(wanted) <= set(map(heading, row)):
            return 2, len(certain)
        if enough(certain):
            return 1, len(certain)
        if is_data(row, [below]):
            return None
        known = {name for name, role in self.roles.items() if any(map(role.fits, titles))}
        # A title may hold a word such as "hours" too, but it does not stand right over the data.
        if len(row) == 1:
            over_data = len(below) == 1 and cells.is_numeric(below[0])
        else:
            over_data = looks_like_data(below) or len(known) > 1
        return (0, len(known)) if over_data and enough(known) else None

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Apply the user's choices. Add the headings to any refusal, and warn of any doubt."""
        try:
            self._apply_choices()
            yield
        except LimitError:
            raise
        except InputError as error:
            raise self._with_headings(error) from None
        for doubt in self.doubts:
            warn(f"{self.table.grid.name}: {doubt}")

    def _with_headings(self, error: InputError) -> ReadingError:
        reading = self.reading()
        problem, _, choices = str(error).partition("\n")
        if self.at and not choices:
            choices = self.call.choice("To read it another way, change", columns=self.chosen())[1:]
        titles = listed(reading._choices, 40)
        refusal = ReadingError(f"{problem}\nThe headings are {titles}.\n{choices}".rstrip())
        refusal.reading = reading
        return refusal

    def _apply_choices(self) -> None:
        if not self.table.rows:
            raise self.refusal("there is no row under the header")
        for role, title in self.named.items():
            if title is not None:
                may_span = self._single is not None and role not in self._single
                found = [self.position(x) for x in (several(title) if may_span else [title])]
                if not 0 < len(found) <= 4:
                    raise self.refusal(f"columns= must give the {role} one to four headings")
                # Two spans may share a peak, as (a, b, c) and (a′, b, c′) do.
                if not {found[0], found[-1]} <= set(self._free()):
                    raise self.refusal(f"columns= gives {title!r} two roles")
                self.give(role, found)
        self._set_total_aside()
        where = _mapping(self.call.options.get("where"), "where", "{'group': 'A'}")
        for title, wanted in where.items():
            column = self.position(title)
            kept = self._matching(column, several(wanted))
            pairs = zip(self.table.rows, self.table.texts(column), strict=True)
            self.table = replace(self.table, rows=[row for row, text in pairs if text in kept])
            self.selecting.add(column)
            self.notes.append(f"Only rows whose {self.title(column)!r} is {listed(sorted(kept))}.")
        if not self.table.rows:
            raise self.refusal("where= keeps no row")

    def _matching(self, column: int, values: list[Any]) -> set[str]:
        """Return the cells that are these values: as typed, or else as 190 is to "190.0"."""
        texts, alike = self.table.distinct(column), defaultdict(set)
        for text in texts:
            alike[cells.key(text)].add(text)
        kept: set[str] = set()
        for value in values:
            if not (found := alike[cells.key(value)]):
                title, present = self.title(column), listed(texts)
                raise self.refusal(f"no row has {value!r} under {title!r}; there are {present}")
            kept |= {value} if value in found and cells.is_numeric(value) else found
        return kept

    def _set_total_aside(self) -> None:
        """Leave out a last row that adds up the others, and doubt one that only says so."""
        table, (number, last) = self.table, self.table.rows[-1]
        if not any(re.fullmatch(_SUMMARY, cells.words(text)) for text in last):
            return
        columns = (table.rough(i) for i in range(len(last)))
        if len(table.rows) > 2 and any(math.isclose(x[:-1].sum(), x[-1]) for x in columns):
            self.whole = self.table = replace(table, rows=table.rows[:-1])
            self.notes.append(f"Row {number} is a total, and was left out.")
        else:
            self.doubts.append(f"row {number} looks like a summary, but was read like the rest")

    def position(self, title: object) -> int:
        """Return the column that the user means by a heading, or by a position from 0."""
        header = self.table.header
        if str(title) in header:  # A DataFrame's headings may be numbers.
            return header.index(str(title))
        if isinstance(title, int) and not isinstance(title, bool) and 0 <= title < len(header):
            return title
        if isinstance(title, str):
            for form in (clean, heading):
                found = [i for i, text in enumerate(header) if form(text) == form(title)]
                if len(found) > 1:
                    raise self.refusal(f"{title!r} could be column {found}; give its position")
                if found:
                    return found[0]
        raise self.refusal(f"there is no column {title!r}")

    def title(self, column: int) -> str:
        """Return a column's heading."""
        return self.table.header[column]

    def give(self, role: str, columns: list[int]) -> None:
        """Give a role to one column, or to several that hold its ends or corners."""
        self.at[role], self._spans[role] = columns[0], columns

    def positions(self, role: str) -> list[int]:
        """Return the column, or the several columns, that serve in a role."""
        span = self._spans.get(role, [])
        return span if len(span) > 1 else [self.at[role]]

    def _free(self) -> list[int]:
        taken = {column for role in self.at for column in self.positions(role)}
        return [i for i in range(len(self.table.header)) if i not in taken]

    def chosen(self) -> dict[str, Any]:
        """Return the roles given out so far, as `columns=` takes them."""
        roles = sorted(self.at, key=self.at.__getitem__)
        titles = {role: [self.title(i) for i in self.positions(role)] for role in roles}
        return {role: each if len(each) > 1 else each[0] for role, each in titles.items()}

    def unused(self) -> list[int]:
        """Return the columns that hold anything, and have no role."""
        return [i for i in self._free() if self.table.filled(i)]

    def is_open(self, *roles: str) -> bool:
        """Whether none of these roles has a column, or has been ruled out by the user."""
        return not any(role in self.at or role in self.named for role in roles)

    def find_certain(self, *roles: str) -> None:
        """Give each open role to the column whose heading leaves no doubt."""
        for role in filter(self.is_open, roles):
            found = [i for i in self._free() if _is(self.roles[role].certain, self.title(i))]
            if len(found) > 1:
                raise self.which(role, found, f"two columns both mean {role!r}")
            if found:
                self.at[role] = found[0]

    def likely(self, role: str, fits: Callable[[int], object]) -> list[int]:
        """Return the unused columns that fit a role, and have its best likely heading."""
        for pattern in self.roles[role].likely if self.is_open(role) else ():
            if found := [i for i in self.unused() if matches(pattern, self.title(i)) and fits(i)]:
                return found
        return []

    def find_likely(self, role: str, fits: Callable[[int], object]) -> bool:
        """Give a role to the likely column, if there is just one. Return whether there was."""
        if len(found := self.likely(role, fits)) == 1:
            self.at[role] = found[0]
        return len(found) == 1

    def is_numeric(self, column: int) -> bool:
        """Whether a column is one of numbers."""
        return self.table.mostly(column, cells.is_numeric)

    def refusal(self, problem: str, *choices: str) -> InputError:
        """Return the error for a table that cannot be read so, with the calls that would do."""
        return InputError(f"{self.table.grid.name}: {problem}{''.join(choices)}")

    def which(self, role: str, candidates: list[int], problem: str) -> InputError:
        """Return the error that asks which column has a role."""
        choices = [
            self.call.choice(f"If {self.title(i)!r} is the {role}", columns={role: self.title(i)})
            for i in candidates[:3]
        ]
        if not 0 < len(candidates) <= 3:
            choices.append(self.call.choice("For any heading", columns={role: Blank()}))
        return self.refusal(problem, *choices)

    def reading(self) -> Reading:
        """Return the account of the reading so far."""
        whole = self.whole
        choices = {
            title: whole.distinct(i) if len(whole.distinct(i)) <= MAX_CHOICES else []
            for i, title in enumerate(whole.header)
            if whole.filled(i) or i in self.at.values() or not whole.rows
        }
        return Reading(
            whole.grid.name,
            self.chosen(),
            tuple(self.title(i) for i in self.unused() if i not in self.selecting),
            tuple(self.notes),
            tuple(self.doubts),
            choices,
        )


def several(value: Any) -> list[Any]:
    """Return one value, or a collection of them, as a list."""
    value = value.tolist() if hasattr(value, "tolist") else value
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _is(pattern: str, title: str) -> bool:
    return bool(pattern) and re.fullmatch(pattern, heading(title)) is not None


def _mapping(value: Any, name: str, example: str) -> dict[Any, Any]:
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"{name}= must be a mapping such as {example}, not {value!r:.60}")
    return dict(value or {})
