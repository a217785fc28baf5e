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


_SLIGHT, _NOT_RIGHT = "last digit", "not right"
_LOOKS = {
    "reproduced": Look("✓", "rgba(0,158,115,.2)", "reproduced"),
    _NOT_RIGHT: Look("✓*", "rgba(170,110,210,.22)", "reproduced, but not right"),
    "consistent": Look("≈", "rgba(86,180,233,.25)", "consistent with sampling error"),
    "explained": Look("!", "rgba(240,200,40,.22)", "explained by a named slip"),
    "differs": Look("✗", "rgba(225,80,0,.3)", "differs"),
    _SLIGHT: Look("(✗)", "rgba(225,80,0,.12)", "differs in the last digit alone"),
    "unchecked": Look("?", "rgba(128,128,128,.2)", "unchecked"),
}


def _kind(entry: Entry) -> str:
    """Return an entry's verdict, or one of the two finer kinds that are shown and counted apart."""
    if entry.verdict == "differs" and entry._miss.slight:
        return _SLIGHT
    if entry.verdict == "reproduced" and entry.method != "sound":
        return _NOT_RIGHT
    return entry.verdict


def _needs_star(entry: Entry) -> bool:
    return entry.method != "sound" and _kind(entry) != _NOT_RIGHT


def mark(entry: Entry) -> str:
    """Return the mark of an entry's verdict, starred if the method is not sound."""
    return _LOOKS[_kind(entry)].mark + ("*" if _needs_star(entry) else "")


def words(entry: Entry) -> str:
    """Return an entry's verdict in words."""
    return _LOOKS[_NOT_RIGHT].meaning if _kind(entry) == _NOT_RIGHT else entry.verdict


def tint(entry: Entry) -> str:
    """Return the CSS that tints an entry's cell."""
    return f"background:{_LOOKS[_kind(entry)].tint}"


def key(entries: Sequence[Entry]) -> str:
    """Return, as HTML, the meaning of each mark that these entries have."""
    used = set(map(_kind, entries))
    items = [
        f'<span style="background:{look.tint};padding:1px 5px">{look.mark}</span> {look.meaning}'
        for kind, look in _LOOKS.items()
        if kind in used
    ]
    if any(map(_needs_star, entries)):
        items.append("* the stated method is at fault too")
    if any(entry.method == "void" for entry in entries):
        items.append("none: no right value exists")
    return "&emsp; ".join(f'<span style="white-space:nowrap">{item}</span>' for item in items)


def tally(entries: Sequence[Entry]) -> str:
    """Return the counts of the verdicts in words."""
    counts = Counter(entry.verdict for entry in entries)
    parts = {verdict: f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict]}
    kinds = Counter(map(_kind, entries))
    if kinds[_NOT_RIGHT]:
        parts["reproduced"] += f" ({kinds[_NOT_RIGHT]} of them not right)"
    if kinds[_SLIGHT]:
        parts["differs"] += f" ({kinds[_SLIGHT]} of them in the last digit alone)"
    total = counted(len(entries), "entry", "entries")
    return f"{total}: {', '.join(parts.values())}" if parts else total
