"""Rebuild a table copied from a PDF, whose lines need not be its rows.

The lines are cut into cells in several ways. The reading that is kept gives every row the same
number of cells and every column a heading, with the fewest repairs. Repairs are reported.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product

from neutrolab.errors import InputError
from neutrolab.files.printed import headings, words
from neutrolab.files.printed.words import kind
from neutrolab.files.table import Row
from neutrolab.numbers.containers import warn

_PAGE_NUMBER = re.compile(r"[-–— ]*\d{1,4}[-–— ]*")


def rebuild(
    name: str, cuts: list[list[Row]], names: Sequence[str] | None, labels: int
) -> tuple[list[str], list[Row]]:
    """Return the headings and the rows.

    `cuts` are the lines cut at wide gaps, if they have such, and then the lines cut at every space.
    """
    in_columns = {number for cut in cuts[:-1] for number, row in cut if len(row) > 1}
    heads = {n: row for n, row in _running_heads(cuts[-1]).items() if n not in in_columns}
    cuts = [[line for line in cut if line[0] not in heads] for cut in cuts]
    found, refusals = [], []
    for reading in _readings(name, cuts, names, labels):
        try:
            reading.read()
        except InputError as error:
            refusals.append((reading.fit, error))
            continue
        found.append(reading)
        if reading.cost == (0, 0):
            break
    if not found:
        nothing = InputError(f"{name}: found no row of numbers")
        raise max(reversed(refusals), key=lambda x: x[0])[1] if refusals else nothing
    best = min(found, key=lambda x: x.cost)
    repairs = [set_aside(n, row) for n, row in heads.items() if n > best.lines[0][0]]
    if repairs := best.doubts + repairs + best.repairs:
        more = f"; and {len(repairs) - 5} more" if len(repairs) > 5 else ""
        warn(f"{name}: {'; '.join(repairs[:5])}{more}. Check the table against the page")
    return best.header, best.rows


def _running_heads(lines: list[Row]) -> dict[int, list[str]]:
    """Find, in a table of decimals, the lines of text that start or end with a page's number."""
    decimals = [i for i, (_, row) in enumerate(lines) if _has_decimal(row)]
    if not decimals or 2 * len(decimals) < sum(_values(row) > 0 for _, row in lines):
        return {}
    return {
        number: row
        for i, (number, row) in enumerate(lines)
        if i != decimals[0] - 1  # Headings may end with a number too.
        and not _has_decimal(row)
        and (row[0].isdecimal() or row[-1].isdecimal())
        and len({x for x in row if kind(x) == "word"}) > max(2, _values(row))
    }


def set_aside(number: int, row: list[str]) -> str:
    """Say that a line was left out of the table."""
    return f"row {number}, {' '.join(row)!r:.60}, was set aside"


def _readings(
    name: str, cuts: list[list[Row]], names: Sequence[str] | None, labels: int
) -> Iterator["_Reading"]:
    """Yield the ways to read the lines, the plainest first."""
    joins = [[], [words.join_phrases]]
    if names is not None:  # Otherwise "Pump 2" could as well be two cells, under one heading.
        joins.append([words.join_phrases, words.join_numbered])
    seen = []
    for cut, steps, marks in product(cuts, joins, (False, True)):
        lines = [(n, words.join_marks(row)) for n, row in cut] if marks else cut
        if (start := _first_data(lines, names or ())) is None:
            continue
        top = [(n, row) for n, row in lines[:start] if not _is_page_number(row)]
        above, repeats = _last_paragraph(top), {tuple(row) for _, row in top}
        body = [(n, row) for n, row in lines[start:] if tuple(row) not in repeats]
        for step in steps:
            body = [(n, step(row)) for n, row in body]
        if (above, body) in seen:
            continue
        seen.append((above, body))
        usual = Counter(len(row) for _, row in body if _values(row)).most_common(2)
        widths = [width for width, _ in usual] + [len(row) for row in above[-1:]]
        for width in dict.fromkeys(widths) if names is None else [len(names)]:
            yield _Reading(name, names, labels, width, above, body)


def _last_paragraph(lines: list[Row]) -> list[list[str]]:
    """Return the lines after the last caption or blank line."""
    start = max((i for i in range(1, len(lines)) if lines[i][0] > lines[i - 1][0] + 1), default=0)
    return [row for _, row in lines[start:]]


def _values(row: list[str]) -> int:
    return sum(kind(x) != "word" for x in row)


def _has_decimal(row: list[str]) -> bool:
    return "decimal" in map(kind, row)


def _pattern(row: list[str]) -> tuple[bool, ...]:
    """Where a line has numbers, and where a run of words."""
    return tuple(kind(x) != "word" for x in words.join_phrases(row))


def _is_page_number(row: list[str]) -> bool:
    return bool(_PAGE_NUMBER.fullmatch(" ".join(row)))


def _is_prose(row: list[str]) -> bool:
    """Whether a line is a page's header or a note, as opposed to a row that lacks some cells."""
    values, count = _values(row), len(" ".join(x for x in row if kind(x) == "word").split())
    return not values or count > 5 * values or (count > 1 and not _has_decimal(row))


def _first_data(lines: list[Row], names: Sequence[str]) -> int | None:
    """Return the index of the first line below the titles and the headings."""
    rows = [[] if set(row) <= set(names) else row for _, row in lines]
    patterns = Counter(_pattern(row) for row in rows if headings.has_number(row))
    if not patterns:
        return None
    usual = patterns.most_common(1)[0][0]

    def is_sure(row: list[str]) -> bool:
        if _has_decimal(row):
            return 2 * _values(row) >= len(row) or _pattern(row) == usual
        return 2 * _values(row) > len(row) > 1

    def may_be_data(row: list[str]) -> bool:
        return _pattern(row) in (usual, (True,)) or (_has_decimal(row) and not _is_prose(row))

    start = next((i for i, row in enumerate(rows) if is_sure(row)), None)
    if start is None:
        start = next(i for i, row in enumerate(rows) if _pattern(row) == usual)
    while start and may_be_data(rows[start - 1]):
        start -= 1
    label = rows[start - 1] if start else []  # The first row's label may have a line to itself.
    top = rows[start]
    wrapped = len(label) in (1, 2) and _pattern(top) != usual and _pattern(label + top) == usual
    return start - wrapped


def _form(cell: str) -> tuple[str, int]:
    """Return a cell's kind and its decimal places."""
    places = re.search(r"[.,](\d+)", cell) if kind(cell) == "decimal" else None
    return kind(cell), len(places[1]) if places else 0


@dataclass
class _Reading:
    """One way to cut the lines into cells, taken as a table of `width` columns."""

    name: str
    names: Sequence[str] | None
    labels: int
    width: int
    above: list[list[str]]
    lines: list[Row]
    header: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    #: What is reported like a repair, but does not count against the reading.
    doubts: list[str] = field(default_factory=list)
    #: The forms that each column's cells have in the complete rows.
    _forms: list[set[tuple[str, int]]] = field(default_factory=list)

    @property
    def fit(self) -> tuple[int, int]:
        """How far the reading got, so that the most telling refusal is the one shown."""
        return len(self.rows), sum(len(row) == self.width for _, row in self.lines)

    @property
    def cost(self) -> tuple[int, int]:
        """The number of repairs, and of words among numbers or numbers among words."""
        columns = zip(*(row for _, row in self.rows), strict=True)
        counts = (Counter(kind(x) == "word" for x in column if x) for column in columns)
        return len(self.repairs), sum(min(x[True], x[False]) for x in counts)

    def read(self) -> None:
        """Fill in the rows and the header, or refuse."""
        lines = self._without_notes()
        self._learn([row for _, row in lines if len(row) == self.width])
        at = 0
        while at < len(lines):
            at += self._take(lines[at : at + 2 * self.width])
        if not self.rows:
            raise InputError(f"{self.name}: found no row of {self.width} cells")
        self.header = self._headings()

    def _without_notes(self) -> list[Row]:
        lines = list(self.lines)
        full = {_pattern(row) for _, row in lines[:-1] if len(row) == self.width}
        while len(lines) > 1:
            row = lines[-1][1]
            mere_words = all(" " not in x for x in row if kind(x) == "word")
            fits = len(row) == self.width and (mere_words or _pattern(row) in full)
            if fits or _values([row[0], row[-1]]) or _pattern(row) in full:
                break
            number, _ = lines.pop()
            if not _is_prose(row):
                self.doubts.append(set_aside(number, row))
        return lines

    def _learn(self, rows: list[list[str]]) -> None:
        self._forms = [set(map(_form, column)) for column in zip(*rows, strict=True)]

    def _take(self, lines: list[Row]) -> int:
        """Deal with the first of these lines, and return how many were used."""
        number, row = lines[0]
        if self._are_remarks(row):
            last = self.rows[-1][1]
            last[-len(row) :] = [f"{a} {b}" for a, b in zip(last[-len(row) :], row, strict=True)]
        elif len(row) == self.width:
            self.rows.append((number, list(row)))
        elif wrapped := self._wrapped([row for _, row in lines]):
            count, joined = wrapped
            self.rows.append((number, joined))
            self.repairs.append(f"rows {number} to {lines[count - 1][0]} were read as one")
            if not self._forms:
                self._learn([joined])
            return count
        elif self._lacks_labels(row):
            self.rows.append((number, [""] * (self.width - len(row)) + row))
        elif _is_page_number(row) or _is_prose(row):
            self.repairs.append(set_aside(number, row))
        else:
            raise InputError(
                f"{self.name}, row {number}: {len(row)} cells under {self.width} headings; mark an "
                "empty cell with a dash, and put tabs between cells that hold spaces"
                + (", or name the columns with columns=" if self.names is None else "")
            )
        return 1

    def _are_remarks(self, row: list[str]) -> bool:
        """Whether a line gives a bracketed figure under each number of the row above."""
        if not self.rows or not all(words.is_remark(x) and kind(x) != "word" for x in row):
            return False
        numbers = self.rows[-1][1][self.labels :]
        return len(row) == len(numbers) and not any("(" in x for x in numbers)

    def _wrapped(self, lines: list[list[str]]) -> tuple[int, list[str]] | None:
        """Return how many of these lines make one row like the others, and the row."""
        joined: list[str] = []
        for count, line in enumerate(lines, 1):
            goes_on = joined and kind(joined[-1]) == kind(line[0]) == "word"
            joined = (
                [*joined[:-1], f"{joined[-1]} {line[0]}", *line[1:]] if goes_on else joined + line
            )
            if len(line) >= self.width or len(joined) > self.width:
                return None
            if len(joined) < self.width:
                continue
            if self._forms:
                kinds = ({x for x, _ in forms} | {"gap"} for forms in self._forms)
                sound = all(kind(x) in known for x, known in zip(joined, kinds, strict=True))
            else:  # Lines of one length are rows in their own right, unless each is a cell.
                lengths = set(map(len, lines[:count]))
                sound = len(lengths) > 1 or (lengths == {1} and self.names is not None)
            return (count, joined) if sound else None
        return None

    def _lacks_labels(self, row: list[str]) -> bool:
        """Whether a short row is more like the others with its blanks first than anywhere else."""
        blanks = self.width - len(row)
        if not self.rows or not 0 < blanks <= self.labels or not _values(row):
            return False

        def misfits(gap: int) -> tuple[int, int]:
            pairs = list(zip(row, self._forms[:gap] + self._forms[gap + blanks :], strict=True))
            kinds = sum(kind(x) not in {known for known, _ in forms} for x, forms in pairs)
            return kinds, sum(_form(x) not in forms for x, forms in pairs)

        elsewhere = [misfits(gap) for gap in range(min(self.labels, len(row)), len(row) + 1)]
        return not _is_page_number(row) and misfits(0) < min(elsewhere)

    def _headings(self) -> list[str]:
        (number, top), below = self.rows[0], [row for _, row in self.rows[1:]]
        if self.names is not None:
            if top[0] == self.names[0] and below and kind(below[0][0]) != kind(top[0]):
                self.rows = [x for x in self.rows if x[1] != top]  # Headings such as "n 90% 95%".
            return list(self.names)
        found = headings.from_lines(self.above, self.width)
        # A unit such as "(h)" heads no column of its own, so the count would agree only by chance.
        if found and len(words.join_marks(found[1:])) >= len(words.join_marks(top[1:])):
            if found != self.above[-1]:
                self.repairs.append(f"the headings were put together as {found}")
            elif len(self.above) > 1 and len(self.above[-2]) <= 2 * self.width:
                self.doubts.append(headings.taken_for_title(self.above[-2]))
            return found
        worded = bool(self.above) and len(self.above[-1]) > 1
        marks = [(kind(row[0]), _has_decimal(row)) for row in [top, *below[:1]]]
        like_the_next = marks[0] == marks[-1]
        place = f"{self.name}, row {number}"
        if not (worded and like_the_next) and not headings.is_data(top, below, place, named=False):
            self.rows = [x for x in self.rows if x[1] != top]
            return top
        if worded or len(self.above) > 1:
            raise InputError(
                f"{place}: {len(self.above[-1])} headings stand over {self.width} columns, in "
                f"{' '.join(self.above[-1])!r:.80}, and which go where cannot be told; name all "
                f"{self.width} with columns=, or put a tab between cells"
            )
        return [""] * self.width
