"""Ledgers in brief: their causes, the conclusions that survive, and the counts of entries."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from neutrolab.audit.entries import NO_CAUSE, VERDICTS, Entry
from neutrolab.audit.places import in_brief
from neutrolab.audit.sizes import Miss, miss_between
from neutrolab.audit.written import NONE, UNKNOWN, listed
from neutrolab.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


class Cause(NamedTuple):
    """One fault, and the entries that it reaches."""

    cause: str
    entries: int
    #: The items that hold those entries, such as "Tables 2–5; Abstract".
    where: str
    #: One of those entries, with the size of the miss that this fault makes there.
    example: str
    size: str


class Conclusion(NamedTuple):
    """One of a paper's conclusions. Its `outcome` is "holds", "fails" or "unchecked"."""

    conclusion: str
    outcome: str
    where: str
    evidence: str


def causes(entries: Iterable[Entry]) -> list[Cause]:
    """Return the causes, the widest first, and last the entries for which none was found."""
    groups: dict[str, list[Entry]] = {}
    for entry in entries:
        for name in entry.causes:
            groups.setdefault(name, []).append(entry)
    found = []
    for name in sorted(groups, key=lambda name: (name == NO_CAUSE, -len(groups[name]))):
        group = groups[name]
        best = example(group, name)
        where = in_brief(entry.item for entry in group)
        found.append(Cause(name, len(group), where, _in_words(best, name), _miss(best, name).words))
    return found


def example(entries: Iterable[Entry], cause: str) -> Entry:
    """Return the entry that best shows a cause."""
    return max((x for x in entries if cause in x.causes), key=partial(_clarity, cause=cause))


def _clarity(entry: Entry, cause: str) -> tuple[bool, bool, int, bool, float]:
    """Rank examples: a number, with a right value, few other faults, no stray digit, and far off."""
    is_number = entry.kind == "number"
    has_right = is_number and listed(entry) not in (NONE, UNKNOWN)
    accounted = entry.verdict != "differs"
    return is_number, has_right, -len(entry.causes), accounted, _miss(entry, cause).share


def _effect(entry: Entry, cause: str) -> tuple[str, str]:
    """Return a number with the fault, and without it."""
    if cause in entry._departures:
        return entry.printed, entry.recomputed
    return entry.printed if entry.verdict == "reproduced" else entry.recomputed, entry.corrected


def _miss(entry: Entry, cause: str) -> Miss:
    return miss_between(*_effect(entry, cause)) if entry.kind == "number" else Miss()


def _in_words(entry: Entry, cause: str) -> str:
    place = f"{entry.item}: {entry.cell}"
    numbers = " for ".join(filter(None, _effect(entry, cause)))
    return f"{place}: {numbers}" if entry.kind == "number" else place


def conclusions(entries: Iterable[Entry]) -> list[Conclusion]:
    """Return the paper's conclusions, and what became of each."""
    found = []
    for entry in entries:
        if entry.conclusion:
            outcome = "fails" if entry.causes else "holds"
            if entry.verdict == "unchecked":
                outcome = "unchecked"
            rightly = entry.corrected and f"rightly: {entry.corrected}"
            evidence = "; ".join(filter(None, [entry.recomputed, rightly, entry.note]))
            found.append(Conclusion(entry.printed, outcome, entry.item, evidence))
    return found


def counted(count: int, one: str, many: str) -> str:
    """Return a count with its noun."""
    return f"{count} {one if count == 1 else many}"


def _counts(entries: Sequence[Entry]) -> tuple[int, int, Counter[str]]:
    """Count the causes, the entries that have none, and the conclusions by outcome."""
    reach = Counter(name for entry in entries for name in entry.causes)
    unexplained = reach.pop(NO_CAUSE, 0)
    return len(reach), unexplained, Counter(x.outcome for x in conclusions(entries))


def headline(entries: Sequence[Entry]) -> str:
    """Return the number of causes and of surviving conclusions, in words."""
    found, unexplained, outcomes = _counts(entries)
    words = counted(found, "cause", "causes") + " found"
    if unexplained:
        words += f", and {counted(unexplained, 'entry', 'entries')} with none"
    if outcomes:
        words += f"; conclusions that hold: {outcomes['holds']} of {outcomes.total()}"
        if outcomes["unchecked"]:
            words += f", with {outcomes['unchecked']} unchecked"
    return words


def _each(ledgers: Mapping[str, Iterable[Entry]]) -> list[list[Entry]]:
    if not isinstance(ledgers, Mapping):
        raise InputError("give the ledgers as a dict from each paper's name to its Ledger")
    return list(map(list, ledgers.values()))


def overview(ledgers: Mapping[str, Iterable[Entry]]) -> "pd.DataFrame":
    """Count each ledger's causes, and the conclusions that survive. It heads the scorecard.

    Parameters
    ----------
    ledgers : mapping
        From each paper's name to its Ledger.

    Returns
    -------
    DataFrame
        A row for each paper: its causes, its entries with no cause, and its conclusions by outcome.

    Examples
    --------
    >>> from neutrolab.audit import Ledger
    >>> ledger = Ledger()
    >>> _ = ledger.number("Table 1", "R", "0.099", 0.99, slips={"a tenth": 0.099})
    >>> int(overview({"paper": ledger}).loc["paper", "causes"])
    1
    """
    import pandas as pd

    rows = []
    for entries in _each(ledgers):
        found, unexplained, outcomes = _counts(entries)
        rows.append(
            [found, unexplained, outcomes["holds"], outcomes["fails"], outcomes["unchecked"]]
        )
    columns = [
        "causes",
        "entries with no cause",
        "conclusions that hold",
        "that fail",
        "unchecked",
    ]
    return pd.DataFrame(rows, index=list(ledgers), columns=columns)


def scorecard(ledgers: Mapping[str, Iterable[Entry]]) -> "pd.DataFrame":
    """Count each ledger's entries by verdict. Reproduced is split by whether it is also right.

    One fault can reach hundreds of entries, so read these counts after those of `overview`.

    Parameters
    ----------
    ledgers : mapping
        From each paper's name to its Ledger.

    Returns
    -------
    DataFrame
        A row for each paper: its number of `entries`, and a count for each verdict.

    Examples
    --------
    >>> from neutrolab.audit import Ledger
    >>> ledger = Ledger()
    >>> _ = ledger.number("Table 1", "R", "0.50", 0.5, corrected=0.6)
    >>> int(scorecard({"paper": ledger}).loc["paper", "reproduced, not right"])
    1
    """
    import pandas as pd

    def column(entry: Entry) -> str:
        if entry.verdict != "reproduced":
            return entry.verdict
        return "reproduced, right" if entry.method == "sound" else "reproduced, not right"

    columns = ["reproduced, right", "reproduced, not right", *VERDICTS[1:]]
    counts = [Counter(map(column, ledger)) for ledger in _each(ledgers)]
    rows = [[count.total(), *(count[x] for x in columns)] for count in counts]
    return pd.DataFrame(rows, index=list(ledgers), columns=["entries", *columns])
