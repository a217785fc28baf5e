"""Cut a line copied from a PDF into cells, when spaces stand both between cells and inside them."""

import re
from collections.abc import Iterator
from functools import lru_cache

from neutrolab.files.printed.headings import has_number
from neutrolab.files.table import Row

GAPS = ("-", "–", "—", "--", "n/a", "na")
_OPEN, _CLOSE, _OTHER = r"[(\[{⟨〈]", r"[)\]}⟩〉]", r"[^()\[\]{}⟨⟩〈〉]"
_LIST = rf"{_OPEN}(?:{_OTHER}|{_OPEN}{_OTHER}*{_CLOSE})*{_CLOSE}"
_ANGLES = r"< ?(?=[^\s<>]*[,;])(?:[^\s<>]|(?<=[,;(\[]) )+ ?>"
_WORD = rf"(?:{_LIST}|{_ANGLES}|[^\s(\[])+(?: ?[×x] ?10(?: (?=[-−–]\d))?\S+| %)?"
_JOINT = r"(?<=[±=]) | ?[±=] ?| [<>≻≺≥≤⪰≽~∼≈] (?=[^\W\d])"  # 0.5 ± 0.1, n = 30, A2 > A1.
_CELL = re.compile(rf"(?:(?!{_ANGLES})[<>≤≥] (?=\.?\d))?{_WORD}(?:(?:{_JOINT}){_WORD})*|\S")
_CUT_SHORT = re.compile(r"[(\[{⟨〈<][-−\d.,; ()\[\]]*[,;]$|±$")


def split(text: str, *, wide: bool) -> Iterator[Row]:
    """Yield each line's words, or if `wide` whatever two or more spaces set apart.

    A bracketed list is one word even across lines, and so is a number with its ± or its power.
    """
    held = ""
    for number, line in enumerate(text.splitlines(), 1):
        line = f"{held} {line.strip()}".strip()
        held = line if len(line) < 1000 and _CUT_SHORT.search(line) else ""
        if not held:
            yield number, re.split(r"\s{2,}", line) if wide else _cells(line)
    if held:
        yield number, _cells(held)


def _cells(line: str) -> list[str]:
    return _CELL.findall(" ".join(line.split()))


@lru_cache(maxsize=4096)
def kind(cell: str) -> str:
    """Return "word", "gap", "whole", or "decimal" for any other number or list of numbers."""
    if cell.lower() in GAPS:
        return "gap"
    if not has_number([cell]) or re.fullmatch(r"\d+[,;:]|\W*\d[\d-]*[^\W\d]{2}.*", cell):
        return "word"
    return "decimal" if re.search(r"[.,;]\s?[-−]?\d|\d[eE]", cell) else "whole"


def join_phrases(row: list[str]) -> list[str]:
    """Make one cell of each run of words, as in "Fisher matrix"."""
    joined = row[:1]
    for cell in row[1:]:
        if kind(cell) == kind(joined[-1]) == "word":
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def join_numbered(row: list[str]) -> list[str]:
    """Make one cell of a leading phrase and the whole number after it, as in "Pump 2"."""
    if [kind(x) for x in row[:2]] != ["word", "whole"]:
        return row
    return [" ".join(row[:2]), *row[2:]]


def join_marks(row: list[str]) -> list[str]:
    """Join to its neighbour a lone minus, a star, or a remark as in "0.52 (0.03)" or "t (h)"."""
    joined = row[:1]
    for cell in row[1:]:
        last = joined[-1]
        if last == "−" and kind(cell) != "word":
            joined[-1] += cell
        elif not cell.strip("*∗†‡") or (
            is_remark(cell) and not is_remark(last) and _alike(last, cell)
        ):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def is_remark(cell: str) -> bool:
    """Whether a cell is one bracketed thing, such as a standard error or a unit, and no list."""
    return bool(re.fullmatch(r"\([^,;]*\)\**|\[[^,;]*\]", cell))


def _alike(first: str, second: str) -> bool:
    return (kind(first) == "word") == (kind(second) == "word")
