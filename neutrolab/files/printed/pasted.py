"""Cut a table pasted from LaTeX or Markdown into rows."""

import re
from collections.abc import Iterator

from neutrolab.files.table import Row

_SYMBOLS = dict(
    re.findall(
        r"(\w+) (\S)",
        "alpha α beta β gamma γ delta δ theta θ lambda λ mu μ nu ν sigma σ phi φ chi χ rho ρ "
        "times × cdot × pm ± infty ∞ le ≤ leq ≤ ge ≥ geq ≥ textminus − "
        "langle ⟨ rangle ⟩ ast * dagger † ddagger ‡",
    )
)
_DECORATION = re.compile(
    r"\\multirow\{[^{}]*\}\{[^{}]*\}|\\[,;! ]"
    r"|\\(?:h?phantom|tnote|footnote|(?:row|cell|text)?color)(?:\[\w*\])?\{[^{}]*\}"
    r"|\\(?:text(?:bf|it|rm|sf|tt)?|math(?:bf|it|rm|sf|cal)|(?:wide)?(?:hat|tilde)|bar|emph"
    r"|underline|boldsymbol|bm|bf|bfseries|it|num|left|right|small|footnotesize)(?![A-Za-z])"
)
_LAYOUT = re.compile(
    r"\\begin\{(?:tabular[x*]?|array|longtable)\}(?:\[\w\])?(?:\{(?:[^{}]|\{[^{}]*\})*\})+"
    r"|\\(?:begin|end|label|cline|caption|[hv]space\*?)\{(?:[^{}]|\{[^{}]*\})*\}(?:\[[\w!]*\])?"
    r"|\\cmidrule(?:\(\w*\))?\{[^{}]*\}|\\(?:hline|toprule|midrule|bottomrule|centering)\b"
    r"|(?<![\\\d])%.*"
)


def is_latex(text: str) -> bool:
    """Whether the text has LaTeX's column and row marks."""
    return "&" in text and "\\\\" in text


def is_markdown(text: str) -> bool:
    """Whether the text has the rule that a Markdown table has under its header."""
    return any(map(_is_rule, text.splitlines()))


def latex_rows(text: str) -> Iterator[Row]:
    """Yield the rows of a tabular, each numbered by the line on which it ends."""
    line = 1
    for row in _LAYOUT.sub(lambda m: "\n" * m[0].count("\n"), text).split("\\\\"):
        line += row.count("\n")
        fields = []
        for cell in re.split(r"(?<!\\)&", re.sub(r"^\[[\d.]+\w\w\]", "", row)):
            span = re.match(r"\s*\\multicolumn\{(\d{1,2})\}\{[^{}]*\}", cell)
            fields += (
                [plain(cell[span.end() :])] + [""] * (int(span[1]) - 1) if span else [plain(cell)]
            )
        yield line, fields


def markdown_rows(text: str) -> Iterator[Row]:
    """Yield the rows of a pipe table."""
    for number, line in enumerate(text.splitlines(), 1):
        if "|" in line and not _is_rule(line):
            fields = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
            yield number, [plain(re.sub(r"\*\*|`", "", field)) for field in fields]


def plain(text: str) -> str:
    """Return a cell without its TeX markup. A command that may change its value is left in."""
    text = re.sub(r"\\([A-Za-z]+)", lambda m: _SYMBOLS.get(m[1], m[0]), _DECORATION.sub("", text))
    if re.search(r"\\[A-Za-z]", text):
        return text
    return re.sub(r"\\([%&_#|$])|[${}]", lambda match: match[1] or "", text).replace("~", " ")


def _is_rule(line: str) -> bool:
    return "|" in line and "-" in line and not line.strip("|:- \t")
