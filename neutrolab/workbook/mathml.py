"""TeX as MathML, kept to the part of it that every browser draws (MathML Core)."""

import re
import unicodedata
from html import escape, unescape
from xml.etree.ElementTree import Element, SubElement, tostring

from latex2mathml.converter import convert_to_element

#: TeX that the converter misreads, and what it reads rightly in its place.
_REWRITES = {
    r"\\(begin|end)\{(?:aligned|align|eqnarray\*?)\}": r"\\\1{align*}",
    r"\\(begin|end)\{(?:gathered|gather\*?)\}": r"\\\1{matrix}",
    r"\\(?:begin|end)\{equation\*?\}|\\nonumber|\\notag": "",
    r"\\\\\[[\d.]+ ?[a-z]{2}\]": r"\\\\",
    r"\\begin\{pmatrix\}|\\begin\{bmatrix\}": r"{\g<0>",
    r"\\end\{pmatrix\}|\\end\{bmatrix\}": r"\g<0>}",
    r"\\big[lr]?(?![A-Za-z])": "",  # Stretched so little, a bracket stands far from its contents.
    r"\\mathrm\{([A-Za-z])\}": r"\\text{\1}",
    r"(?<=\d)\{,\}(?=\d)": r"\\text{,}",
    r"\\tag\{([^{}]*)\}": r"\\qquad\\text{(\1)}",
}
#: Unicode's names for the alphabets of \mathbb and its like. A browser ignores `mathvariant`.
_ALPHABETS = ("bold", "bold-italic", "double-struck", "fraktur", "monospace", "script")
_FUNCTION = re.compile(r"[A-Za-z]{2,}")
_OPENING, _CLOSING, _BARS = "([{⟨⌊⌈", ")]}⟩⌋⌉", "|‖"
#: The converter's accents, which are full-sized operators, and the small ones.
_ACCENTS = {"^": "ˆ", "~": "˜", "¯": "¯"}
#: Operators that the converter takes for variables, and the signs that fonts have for them.
_SIGNS = {"±": "±", "⧵": "∖", "~": "∼"}
#: Marks that span an expression, and the class by which the style sheet draws each.
_SPANNING = {
    ("mover", "―"): "overline",
    ("munder", "―"): "underline",
    ("mover", "⏞"): "overbrace",
    ("munder", "⏟"): "underbrace",
}
_THIN, _TIGHT = "0.17em", {"lspace": "0", "rspace": "0"}
_SCRIPTED = ("msub", "msup", "msubsup", "munder", "munderover")


def mathml(tex: str, display: str) -> str:
    """Return a formula as MathML, "inline" or "block"; or as text, if it cannot be read."""
    plain = tex
    for pattern, replacement in _REWRITES.items():
        plain = re.sub(pattern, replacement, plain)
    try:
        math = convert_to_element(plain, display=display)
    except Exception:  # The converter has an error class for each way TeX can be wrong.
        return escape(f"${tex}$")
    # The converter spells symbols as character references. Its own writer resolves them by
    # unescaping the whole result, which also turns the text of \text{<b>} into a tag.
    for element in math.iter():
        element.text = element.text and unescape(element.text)
        element.attrib = {name: unescape(value) for name, value in element.attrib.items()}
    for element in math.iter():
        _mend_symbol(element)
    for element in math.iter():
        if element.tag in ("mrow", "mtd", "mstyle", "msqrt"):
            _mend_spacing(list(element))
        elif element.tag == "mover" and len(element[0]) <= 1 and element[-1].text in _ACCENTS:
            element.set("accent", "true")
            element[-1].text, element[-1].attrib = _ACCENTS[element[-1].text], {"stretchy": "false"}
        elif len(element) == 2 and (element.tag, element[1].text or "") in _SPANNING:
            _mend_span(element)
    for element in math.iter():
        if element.tag in _SCRIPTED:
            _mend_scripts(element)
        elif element.tag == "mo" and re.fullmatch(r"[\d.]+em", element.get("minsize", "")):
            _mend_size(element)
    return tostring(math, encoding="unicode", short_empty_elements=False)


def _mend_symbol(element: Element) -> None:
    """Make an operator of what was taken for a variable, and put a letter in its alphabet."""
    text = element.text or ""
    if element.tag == "mi" and len(text) == 1 and text in f":;′{_OPENING}{_CLOSING}{_BARS}":
        element.tag, element.attrib = "mo", {"stretchy": "false"}
    elif element.tag == "mi" and _FUNCTION.fullmatch(text):
        element.tag = "mo"
    elif element.tag == "mi" and text in _SIGNS:
        element.tag, element.text = "mo", _SIGNS[text]
    elif (
        element.tag == "mi" and len(text) == 1 and unicodedata.name(text, "").startswith("GREEK C")
    ):
        element.set("mathvariant", "normal")
    if element.tag == "mo" and text in ("/", "′", *_BARS, *_OPENING, *_CLOSING):
        element.attrib |= _TIGHT | {"symmetric": "true"}
    elif element.tag == "mo" and text == ":":
        element.attrib |= {"lspace": "0.28em", "rspace": "0.28em"}
    if (alphabet := element.get("mathvariant")) in _ALPHABETS:
        element.text = "".join(_letter(x, alphabet) for x in text)
        del element.attrib["mathvariant"]


def _letter(letter: str, alphabet: str) -> str:
    name = re.sub("LATIN |GREEK |LETTER ", "", unicodedata.name(letter, ""))
    name = f"{alphabet.upper().replace('BOLD-', 'BOLD ')} {name}"
    for candidate in (f"MATHEMATICAL {name}", name):  # The commonest few have the shorter name.
        try:
            return unicodedata.lookup(candidate)
        except KeyError:
            continue
    return letter


def _mend_spacing(row: list[Element]) -> None:
    """Space a row as TeX does: thinly around a function's name, and not after a leading sign."""
    texts = ["", *map(_operator, row), ""]
    for i, item in enumerate(row):
        before, text, after = texts[i : i + 3]
        follows_operand = i > 0 and (not before or before in _CLOSING + _BARS + "!′")
        if _FUNCTION.fullmatch(text):
            bracketed = bool(after) and after in _OPENING
            _nucleus(item).set("lspace", _THIN if follows_operand else "0")
            _nucleus(item).set("rspace", "0" if bracketed else _THIN)
        elif text in ("+", "−", "±", "∓") and before and not follows_operand:
            item.set("form", "prefix")


def _mend_scripts(element: Element) -> None:
    """Close up the signs in subscripts and superscripts, and lower a prime, which is high already."""
    for script in element[1:]:
        for sign in script.iter("mo"):
            if not _FUNCTION.fullmatch(sign.text or ""):
                sign.attrib |= _TIGHT
    if element.tag == "msup" and element[-1].text in ("′", "″"):
        element.tag = "mrow"


def _mend_span(element: Element) -> None:
    """Have a line or a brace drawn as a border. A browser stretches it badly, or not at all."""
    mark = element[1]
    element.set("class", _SPANNING[element.tag, mark.text or ""])
    element.tag = "mrow"
    element.remove(mark)


def _mend_size(bracket: Element) -> None:
    r"""Make a bracket of \Big or \bigg stretch to a strut of its own, whatever stands beside it."""
    half = float(bracket.attrib["minsize"].removesuffix("em")) / 2
    sign = bracket.text
    bracket.clear()
    bracket.tag = "mrow"
    SubElement(bracket, "mo", _TIGHT, stretchy="true", symmetric="true").text = sign
    SubElement(bracket, "mspace", height=f"{half + 0.2:.2f}em")
    SubElement(bracket, "mi")  # Without an operand, the row would itself count as the bracket.


def _nucleus(item: Element) -> Element:
    """Return what carries the subscripts and superscripts, if this has any."""
    return item[0] if item.tag in _SCRIPTED and len(item) else item


def _operator(item: Element) -> str:
    nucleus = _nucleus(item)
    return nucleus.text or "" if nucleus.tag == "mo" else ""
