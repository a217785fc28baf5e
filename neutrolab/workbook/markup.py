"""HTML that cannot run, from a notebook's HTML and TeX, which may hold anybody's text."""

import re
from html import escape, unescape
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element
from turbohtml.clean import DEFAULT_CSS_PROPERTIES, Policy, Sanitizer

#: Display or inline TeX, within which an escaped dollar sign is no delimiter.
MATH = re.compile(r"\$\$((?:\\.|[^\\])+?)\$\$|\$((?:\\.|[^\\$])+)\$", re.DOTALL)

_PROSE = Policy.relaxed()
_MORE_HTML = "details summary kbd samp var style"
_MATHML = (
    "math menclose merror mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot "
    "mrow ms mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover none"
)
_SVG = "svg circle clipPath defs ellipse g line path polygon polyline rect text tspan use"
_DRAWN = f"{_MATHML} {_SVG}".split()
_ATTRIBUTES = "align border class id lang dir open start style title valign"
_SIDES = ("", "-top", "-right", "-bottom", "-left")
_CSS = (
    "align-items align-self background border-radius border-spacing box-shadow box-sizing "
    "caption-side flex flex-wrap font-variant-numeric gap justify-content list-style max-height "
    "max-width min-height min-width opacity order overflow-wrap overflow-x overflow-y table-layout"
)
_EDGES = {box + side for box in ("border", "margin", "padding") for side in _SIDES}


def _picture_data_only(tag: str, attribute: str, value: str) -> str | None:
    """Keep a data: address only as an image, where it cannot run."""
    is_data = re.sub(r"[\x00-\x20]", "", value).lower().startswith("data:")
    return None if is_data and (tag, attribute) != ("img", "src") else value


# Whatever a policy lists, the sanitizer drops event handlers and javascript: addresses.
_SANITIZER = Sanitizer(
    Policy(
        tags=_PROSE.tags | {*_MORE_HTML.split(), *_DRAWN},
        attributes={
            **_PROSE.attributes,
            **dict.fromkeys(_DRAWN, frozenset("*")),
            "details": frozenset({"name"}),
            "*": frozenset(_ATTRIBUTES.split()),
        },
        css_properties=DEFAULT_CSS_PROPERTIES | _EDGES | set(_CSS.split()),
        url_schemes=_PROSE.url_schemes | {"data"},
        attribute_filter=_picture_data_only,
        remove_with_content=frozenset({"script"}),
    )
)


def inert(html: str | bytes) -> str:
    """Return well-formed HTML without its scripts. A tag that is not on the list becomes text."""
    return _SANITIZER.sanitize(html.decode() if isinstance(html, bytes) else str(html))


def with_mathml(text: str) -> str:
    """Return text as HTML, with the TeX between dollar signs as MathML."""
    parts = MATH.split(text)
    html = escape(parts[0])
    for block, inline, after in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        html += _mathml(block or inline, "block" if block else "inline") + escape(after)
    return html


def _mathml(tex: str, display: str) -> str:
    try:
        math = convert_to_element(tex, display=display)
    except Exception:  # The converter has an error class for each way TeX can be wrong.
        return escape(f"${tex}$")
    # The converter spells symbols as character references. Its own writer resolves them by
    # unescaping the whole result, which also turns the text of \text{<b>} into a tag.
    for element in math.iter():
        element.text = element.text and unescape(element.text)
        element.attrib = {name: unescape(value) for name, value in element.attrib.items()}
    return tostring(math, encoding="unicode", short_empty_elements=False)
