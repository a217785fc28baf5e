"""An erratum: one page for a paper's authors, on what seems to be wrong and what still holds."""

import re
from collections.abc import Iterable
from html import escape

from neutrolab.audit.causes import causes, conclusions, example
from neutrolab.audit.document import mathml, page
from neutrolab.audit.entries import NO_CAUSE, Entry
from neutrolab.audit.places import in_brief
from neutrolab.audit.written import UNKNOWN, listed

_PREFACE = (
    "We recomputed this paper's numbers, formulas and claims by the methods that it states. We "
    "worked from a text extraction and from our own reading of it, so any point below may be our "
    "mistake. We hope that these notes are useful, and would be glad to be corrected."
)
_CONCLUSIONS = "These are the paper's conclusions, in our words."
_CAUSES = "Each cause is given once, with one example. Those that reach most places come first."
_IDIOM = "“A for B” means that A stands where B belongs."
#: Terms in the examples, and what each means. A page explains only those that it uses.
_TERMS = {
    "<i>the method gives:</i>": "“The method gives” is our result by the paper's own method.",
    "<i>right:</i>": "“Right” is our result once that method is itself corrected.",
    "<i>right:</i> none exists": "“None exists” means that the quantity is not defined there.",
    "(with ": "“With” names our reading of a setting that the paper leaves open.",
    "also no. ": "“Also no.” names other corrections that affect the same example.",
    "<math": "Formulas are in our notation, and may be rearranged.",
}
_UNTRACED = "These differ from our results, and we could not find why."
_UNCHECKED = "We do not count these as errors."
_OUTCOMES = {"holds": "Holds", "fails": "Does not hold", "unchecked": "Not checked"}
#: Up to this many differences with no cause are all shown.
_FEW = 6


def erratum(ledger: Iterable[Entry], paper: str = "") -> str:
    """Return the page as HTML. `paper` is its citation."""
    entries = list(ledger)
    body = f"<p><b>{escape(paper)}</b></p>\n" if paper else ""
    body += f"<p>{_PREFACE}</p>\n" if entries else "<p>Nothing has been checked yet.</p>\n"
    if any(x.verdict != "unchecked" for x in entries) and not any(x.causes for x in entries):
        body += "<p>We found nothing to correct in what we checked.</p>\n"
    sections = {
        "The conclusions": _conclusions(entries),
        "Corrections": _corrections(entries),
        "Differences with no cause found": _untraced([x for x in entries if NO_CAUSE in x.causes]),
        "What we could not check": _unchecked(entries),
    }
    body += _key("".join(sections.values()))
    body += "".join(f"<h2>{title}</h2>\n{html}" for title, html in sections.items() if html)
    return page("Suggested corrections", body)


def _key(examples: str) -> str:
    meanings = [meaning for term, meaning in _TERMS.items() if term in examples]
    return f"<p><small>{' '.join(meanings)}</small></p>\n" if meanings else ""


def _conclusions(entries: list[Entry]) -> str:
    items = []
    for found in sorted(conclusions(entries), key=lambda x: list(_OUTCOMES).index(x.outcome)):
        item = f"<b>{_OUTCOMES[found.outcome]}:</b> {escape(found.conclusion)}"
        item += f" <small>[{escape(found.where)}]</small>"
        if found.outcome != "holds" and found.evidence:
            item += f"<br>\n<i>Why:</i> {escape(found.evidence)}"
        items.append(item)
    return _list(_CONCLUSIONS, items)


def _corrections(entries: list[Entry]) -> str:
    names = [found.cause for found in causes(entries) if found.cause != NO_CAUSE]
    items = []
    for name in names:
        reached, shown = [x.item for x in entries if name in x.causes], example(entries, name)
        title = f"<b>{escape(name)}</b>"
        if len(reached) > 1:
            title += f" <small>[{len(reached)} places: {escape(in_brief(reached))}]</small>"
        others = sorted(names.index(x) + 1 for x in shown.causes if x not in (name, NO_CAUSE))
        remark = f"also no. {', '.join(map(str, others))}" if others else ""
        lines = [title, _example(shown, remark)]
        if shown.kind == "number":  # The formula at fault says more than the number alone.
            formulas = [x for x in entries if x.kind == "formula" and name in x.causes]
            lines += map(_example, formulas[:1])
        items.append("<br>\n".join(lines))
    lead = f"{_CAUSES} {_IDIOM}" if any(" for " in name for name in names) else _CAUSES
    return _list(lead, items, "ol")


def _untraced(entries: list[Entry]) -> str:
    if len(entries) <= _FEW:
        return _list(_UNTRACED, list(map(_example, entries)))
    items = [
        _example(example(group, NO_CAUSE), _rest(group)) for group in _grouped(entries, "item")
    ]
    lead = f"{_UNTRACED} There are {len(entries)}; we show one from each table or section."
    return _list(lead, items)


def _rest(group: list[Entry]) -> str:
    return f"and {len(group) - 1} more there" if len(group) > 1 else ""


def _unchecked(entries: list[Entry]) -> str:
    unchecked = [x for x in entries if x.verdict == "unchecked" and not x.conclusion]
    items = []
    for group in _grouped(unchecked, "note"):
        if len(group) > 1 and all(x.kind == "number" for x in group):
            what = f"{len(group)} values"
        else:
            names = (f"the claim: {x.printed}" if x.kind == "claim" else x.cell for x in group)
            what = "; ".join(dict.fromkeys(names))
        why = group[0].note
        if why.startswith("not compared"):  # The rest of such a note is for whoever judged it.
            why = "we have no result to compare"
        where = in_brief(x.item for x in group)
        items.append(f"{escape(where)}, {escape(what.rstrip('.'))}. <i>Why:</i> {escape(why)}")
    return _list(_UNCHECKED, items)


def _grouped(entries: list[Entry], field: str) -> list[list[Entry]]:
    groups: dict[str, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(getattr(entry, field), []).append(entry)
    return list(groups.values())


def _example(entry: Entry, remark: str = "") -> str:
    """Return where an entry is, and its values. Each value stays on one line if it can."""
    if entry.conclusion:
        return f"{escape(entry.item)}. <i>See the conclusion above:</i> {escape(entry.printed)}"
    parts = [f"<i>{label}:</i> {html}" for label, html in _values(entry).items() if html]
    if remarks := "; ".join(filter(None, [escape(_own_note(entry)), remark])):
        parts.append(f"<small>[{remarks}]</small>")
    if entry.kind == "claim":
        return f"{escape(entry.item)}. {' '.join(parts)}"
    return escape(f"{entry.item}, {entry.cell}") + "".join(f"\n<span>{x}</span>" for x in parts)


def _own_note(entry: Entry) -> str:
    """Return what was noted of a formula, without the verdict's reason, which comes first."""
    if entry.kind != "formula":
        return ""
    return entry.note if entry.verdict == "differs" else entry.note.partition("; ")[2]


def _values(entry: Entry) -> dict[str, str]:
    if entry.kind == "claim":
        texts = {"The claim": entry.printed, "We find": entry.recomputed, "Right": entry.corrected}
        return {label: escape(f"{text.rstrip('.')}.") for label, text in texts.items() if text}
    if entry.kind == "formula":
        return {
            "printed": mathml(entry.printed),
            "the method gives": "the same"
            if entry.verdict == "reproduced"
            else mathml(entry.recomputed),
            "right": mathml(entry.corrected),
        }
    gives, right = entry.recomputed, listed(entry)
    if entry.method == "void":
        right = "none exists"
    elif entry.method == "sound" and right != UNKNOWN:
        gives, right = right, ""
    texts = {"printed": entry.printed, "the method gives": gives, "right": right}
    return {label: _number(text) for label, text in texts.items()}


def _number(text: str) -> str:
    """Return numbers with their minus signs and powers of ten as print has them."""
    powers = re.sub(r"(?<=\d)e\+?(-?)0*(\d+)", r" × 10<sup>\1\2</sup>", escape(text))
    return re.sub(r"(?<![\d%])-(?=[\d.])", "−", powers)


def _list(lead: str, items: list[str], tag: str = "ul") -> str:
    if not items:
        return ""
    inner = "".join(f"<li>{item}</li>\n" for item in items)
    return (f"<p>{lead}</p>\n" if lead else "") + f"<{tag}>\n{inner}</{tag}>\n"
