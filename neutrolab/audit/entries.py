"""One row of a ledger, and the names of the faults behind it."""

from collections.abc import Iterable
from typing import NamedTuple

from neutrolab.audit.sizes import Miss, miss_between

VERDICTS = ("reproduced", "consistent", "explained", "differs", "unchecked")
#: Stands in place of a cause for a number that differs and that nothing explains.
NO_CAUSE = "no cause found"
#: Stands between the names of two faults in a stored ledger.
SEPARATOR = " | "
#: The name of one fault, or the names of several.
Names = str | tuple[str, ...]
#: What is said of a right value that is `carried`.
CARRIED = "computed from the paper's printed results, and no better than those"


class Right(NamedTuple):
    """The right value of a printed cell."""

    #: One for each of the cell's numbers, NaN for any not known; empty if there is no value.
    numbers: tuple[float, ...] = ()
    #: The name of the reading that it rests on, where the paper leaves a setting open.
    reading: str = ""
    carried: bool = False
    simulated: bool = False


class Fields(NamedTuple):
    """The fields that an entry unpacks to. Each is text."""

    item: str
    cell: str
    printed: str
    recomputed: str
    corrected: str
    verdict: str
    note: str
    kind: str
    method: str


class Entry(Fields):
    """One row of a ledger. It unpacks to nine fields of text; the rest are reached by name.

    Attributes
    ----------
    item, cell : str
        Where it is printed, such as "Table 3" and "R".
    printed, recomputed, corrected : str
        What is printed, what the stated method gives, and what a right method gives if that is
        something else.
    verdict : {"reproduced", "consistent", "explained", "differs", "unchecked"}
    note : str
        The rule or the slip behind the verdict.
    kind : {"number", "formula", "claim"}
    method : {"sound", "wrong", "void"}
        Whether the stated method is right. It is "void" where no right value exists.
    conclusion : bool
        Whether it is one of the paper's own conclusions.

    Examples
    --------
    >>> from neutrolab.audit import Ledger
    >>> (entry,) = Ledger().number("Table 1", "R", "0.099", 0.99, cause="a misprint")
    >>> entry.verdict, entry.size, entry.causes
    ('differs', '10 times too small', ('a misprint',))
    """

    #: Why it does not follow from the stated method, and what is wrong with that method.
    _departures: tuple[str, ...] = ()
    _flaws: tuple[str, ...] = ()
    conclusion: bool = False

    # A stored ledger keeps none of the rest.
    #: A number's right value, which `right.settle` chooses from one for each reading.
    _right: Right | None = None
    _candidates: tuple[Right, ...] = ()
    #: The readings under which the stated method gives it.
    _fitting: tuple[str, ...] = ()
    #: The note given for its whole table, if it was judged in one.
    _table_note: str | None = None

    @property
    def causes(self) -> tuple[str, ...]:
        """The names of the faults behind it; none if it is right."""
        return tuple(dict.fromkeys(self._departures + self._flaws))

    @property
    def size(self) -> str:
        """How far a number is from the recomputed one or, if it agrees, from the corrected one."""
        return self._miss.words

    @property
    def _miss(self) -> Miss:
        if self.kind != "number":
            return Miss()
        wrong = self.verdict in ("explained", "differs")
        return miss_between(self.printed, self.recomputed if wrong else self.corrected)

    def _stored(self) -> list[str]:
        faults = (SEPARATOR.join(names) for names in (self._departures, self._flaws))
        return [*self, *faults, self.size, "yes" if self.conclusion else ""]


COLUMNS = (*Fields._fields, "cause", "flaw", "size", "conclusion")


def make_entry(
    fields: Iterable[object], *, cause: Names = (), flaw: Names = (), conclusion: bool = False
) -> Entry:
    """Return an entry, naming any fault that has been given no name.

    `cause` is why the entry does not follow from the stated method, and `flaw` what is wrong
    with that method. Each is kept only if the entry has such a fault.
    """
    entry = Entry(*map(one_line, fields))
    place = f"{entry.item}: {entry.cell}"
    if entry.verdict in ("explained", "differs"):
        entry._departures = _names(cause) or _names(NO_CAUSE if entry.kind == "number" else place)
    if entry.method != "sound":
        entry._flaws = _names(flaw)
        if not entry._flaws and entry.kind == "number":
            entry._flaws = _names(f"the method of {entry.item}")
        elif not entry.causes:
            entry._flaws = _names(place)
    entry.conclusion = conclusion
    return entry


def _names(given: Names) -> tuple[str, ...]:
    """Return the names of faults as they are stored, so that none holds the separator."""
    each = given if isinstance(given, tuple | list) else [given]
    return tuple(one_line(name).replace(" |", "|") for name in each if name)


def one_line(field: object) -> str:
    """Return a field as it is stored."""
    return " ".join(str(field).split())
