"""Give each column of a printed table its heading, from one line of headings or several."""

import re
from collections.abc import Sequence
from itertools import takewhile

from neutrolab.errors import InputError

_NUMBER_LIKE = re.compile(r"[-−–+<>≤≥~(\[{⟨〈 ]*[.,]?\d")


def has_number(row: Sequence[str]) -> bool:
    """Whether some cell starts as a number, a bound or a list of numbers does."""
    return any(map(_NUMBER_LIKE.match, row))


def is_data(row: list[str], below: list[list[str]], place: str, *, named: bool) -> bool:
    """Whether the first full row is data. Headings may be numbers too, such as sample sizes."""
    if named or not below or has_number(row[:1]):
        return has_number(row)
    decimals = all(has_number([x]) and re.search(r"[.,]\d", x) for x in row[1:])
    if row[0] and row[1:] and decimals and not all(has_number(x[:1]) for x in below):
        raise InputError(
            f"{place}: this could be headings or data; name the columns with "
            "columns= if it is data, and otherwise put a word before each number, as in 'p = 0.1'"
        )
    return False


def taken_for_title(row: list[str]) -> str:
    """Say that a line just above the headings was left out, though it could be their top half."""
    return (
        f"{' '.join(row)!r:.60} was taken for a title; if it belongs to the headings, name them "
        "with columns="
    )


def stacked(upper: list[str], lower: list[str]) -> list[str] | None:
    """Join two rows of headings, in which a blank upper cell continues the one on its left.

    None if a repeated lower heading is left with nothing above it, as under a centred heading.
    """
    width, span, joined = max(len(upper), len(lower)), "", []
    for above, below in zip(*([*x, *[""] * (width - len(x))] for x in (upper, lower)), strict=True):
        span = above or span
        if below and not span and lower.count(below) > 1:
            return None
        joined.append(f"{span} {below}".strip() if below else above)
        span = span if below else ""
    return joined


def from_lines(lines: list[list[str]], width: int) -> list[str] | None:
    """Return the headings in the lines above a table, or None if their columns are in doubt.

    These lines have no blank cells to show where a heading stands, so only counts can tell.
    """
    if len(lines) >= width > 1 and all(len(line) == 1 for line in lines[-width:]):
        wrapped = len(lines) > width and len(lines[-width - 1]) == 1
        return None if wrapped else [line[0] for line in lines[-width:]]
    if len(lines) > 1 and (spanned := _spanned(lines[-2], lines[-1], width)):
        return spanned
    full = list(takewhile(lambda line: len(line) == width, reversed(lines)))
    return [" ".join(words) for words in zip(*reversed(full), strict=True)] or None


def _spanned(upper: list[str], lower: list[str], width: int) -> list[str] | None:
    """Set "MLE Bayes" over "bias MSE bias MSE". The labels' headings may be on either line."""
    first = next((i for i, x in enumerate(lower) if lower.count(x) > 1), None)
    if first is None or len(upper) >= width:
        return None
    count = lower.count(lower[first])
    block = lower[first : first + (len(lower) - first) // count]
    labels = upper[:-count] + lower[:first]
    if lower[first:] != block * count or len(upper) < count or (first and upper[:-count]):
        return None
    joined = labels + [f"{above} {below}" for above in upper[-count:] for below in block]
    return joined if len(joined) == width else None
