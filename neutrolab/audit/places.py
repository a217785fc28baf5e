"""Places in a paper, named in few words."""

import re
from collections.abc import Iterable

#: A word, and a number such as 4.1 or (4).
_NUMBERED = re.compile(r"([A-Za-z]+)(\.?) (\(?)((?:\d{1,6}\.)*\d{1,6})(\)?)")


def in_brief(items: Iterable[str]) -> str:
    """Name each item once, with runs of three or more numbers as ranges.

    >>> in_brief(["Table 9", "Model (4)", "Table 2", "Table 3", "Table 4", "Abstract"])
    'Tables 2–4, 9; Model (4); Abstract'
    """
    groups: dict[tuple[str, ...], list[str]] = {}
    for item in dict.fromkeys(items):
        if found := _NUMBERED.fullmatch(item):
            word, dot, opening, number, closing = found.groups()
            groups.setdefault((word, dot, opening, closing), []).append(number)
        else:
            groups[(item,)] = []
    return "; ".join(
        _group(numbers, *key) if numbers else key[0] for key, numbers in groups.items()
    )


def _group(numbers: list[str], word: str, dot: str, opening: str, closing: str) -> str:
    runs: list[list[str]] = []
    last: list[int] = []
    for parts, number in sorted((list(map(int, x.split("."))), x) for x in numbers):
        if [*parts[:-1], parts[-1] - 1] != last:
            runs.append([])
        runs[-1].append(f"{opening}{number}{closing}")
        last = parts
    texts = (f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)
    plural = "s" if len(numbers) > 1 and not word.endswith(("s", "x", "y")) else ""
    return f"{word}{plural}{dot} {', '.join(texts)}"
