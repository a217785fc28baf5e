"""File names for a chapter's results, from names that may hold anything."""

import re
import unicodedata

from neutrolab import output

_LONGEST = 50
#: Windows takes these for devices, whatever follows the dot.
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


class Stems:
    """Gives each result a file name of its own, which suits every system.

    >>> stems = Stems()
    >>> stems.of("judged", "Table 2"), stems.of("judged", "../Table 2*")  # doctest: +ELLIPSIS
    ('table-2', 'table-2-...')
    """

    def __init__(self) -> None:
        self._owners: dict[str, tuple[str, str]] = {}

    def of(self, kind: str, name: str) -> str:
        """Return a name's words in lower case, with a checksum if another result has those."""
        folded = unicodedata.normalize("NFKC", str(name)).casefold()
        # Letters, marks and numbers; the vowel signs of many scripts are marks.
        kept = "".join(x if unicodedata.category(x)[0] in "LMN" else " " for x in folded)
        stem = "-".join(kept[:_LONGEST].split()) or "table"
        if _DEVICE.fullmatch(stem) or self._owners.setdefault(stem, (kind, name)) != (kind, name):
            return f"{stem}-{output.checksum(ascii((kind, name)).encode())[:8]}"
        return stem
