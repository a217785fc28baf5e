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


class Fields(NamedTuple):
    """The fields that an entry unpacks to. Each is text."""

    item: str
    cell: str
    printed: str
    recomputed: str
    corrected: str
    verdict: str
    note: str
    #: "number", "formula" or "claim".
    kind: str
    #: "sound"; "wrong", with the right result in `corrected`; or "void" where none exists.
    method: str


class Entry(Fields):
    """One row of a ledger. It unpacks to nine fields; the rest are reached by name alone."""

    #: Why it does not follow from the stated method, and what is wrong with that method.
    _departures: tuple[str, ...] = ()
    _flaws: tuple[str, ...] = ()
    #: Whether it is one of the paper's own conclusions.
    conclusion: bool = False
    #: The right value of each of its numbers in full, or NaN. A stored ledger does not keep them.
    _right: tuple[float, ...] = ()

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
