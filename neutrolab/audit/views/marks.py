"""The mark and tint of each verdict, their key, and the counts of verdicts in words."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from neutrolab.audit.causes import counted
from neutrolab.audit.entries import VERDICTS, Entry


class Look(NamedTuple):
    """How one kind of entry is shown, and what the key says of it."""

    mark: str
    tint: str
    meaning: str


_SLIGHT = "last digit"
_LOOKS = {
    "reproduced": Look("✓", "rgba(0,158,115,.2)", "reproduced by the stated method"),
    "consistent": Look("≈", "rgba(86,180,233,.25)", "consistent with sampling error"),
    "explained": Look("!", "rgba(240,200,40,.25)", "explained by a named slip"),
    "differs": Look("✗", "rgba(225,80,0,.3)", "differs"),
    _SLIGHT: Look("(✗)", "rgba(225,80,0,.12)", "differs in the last digit alone"),
    "unchecked": Look("?", "rgba(128,128,128,.2)", "unchecked"),
}


def _look(entry: Entry) -> Look:
    slight = entry.verdict == "differs" and entry._miss.slight
    return _LOOKS[_SLIGHT if slight else entry.verdict]


def mark(entry: Entry) -> str:
    """Return the mark of an entry's verdict, starred if the method is not sound."""
    return _look(entry).mark + ("" if entry.method == "sound" else "*")


def tint(entry: Entry) -> str:
    """Return the CSS that tints an entry's cell."""
    return f"background:{_look(entry).tint}"


def key(entries: Sequence[Entry]) -> list[str]:
    """Return, as HTML, the meaning of each mark that these entries have."""
    used = set(map(_look, entries))
    items = [
        f'<span style="background:{look.tint};padding:1px 5px">{look.mark}</span> {look.meaning}'
        for look in _LOOKS.values()
        if look in used
    ]
    if any(entry.method != "sound" for entry in entries):
        items.append("* the stated method is itself at fault")
    return items


def tally(entries: Sequence[Entry]) -> str:
    """Return the counts of the verdicts in words."""
    counts = Counter(entry.verdict for entry in entries)
    parts = {verdict: f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict]}
    if unsound := sum(x.verdict == "reproduced" and x.method != "sound" for x in entries):
        parts["reproduced"] += f" ({unsound} of them not right)"
    if slight := sum(_look(entry) == _LOOKS[_SLIGHT] for entry in entries):
        parts["differs"] += f" ({slight} of them in the last digit alone)"
    total = counted(len(entries), "entry", "entries")
    return f"{total}: {', '.join(parts.values())}" if parts else total
