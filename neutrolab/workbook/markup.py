"""HTML that cannot run, from a notebook's HTML and TeX, which may hold anybody's text."""

import re
from html import escape

from turbohtml.clean import DEFAULT_CSS_PROPERTIES, Policy, Sanitizer

from neutrolab.workbook.mathml import mathml

#: Display or inline TeX, within which an escaped dollar sign is no delimiter; or an environment.
MATH = re.compile(
    r"\$\$(?P<block>(?:\\.|[^\\])+?)\$\$"
    r"|(?<!\\)\$(?P<inline>(?:\\.|[^\\$])+)\$"
    r"|\\begin\{(?P<name>[a-z]+\*?)\}.*?\\end\{(?P=name)\}",
    re.DOTALL,
)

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
    html, done = "", 0
    for found in MATH.finditer(text):
        tex = found["inline"] or found["block"] or found[0]
        html += _plain(text[done : found.start()])
        html += mathml(tex, "inline" if found["inline"] else "block")
        done = found.end()
    return html + _plain(text[done:])


def _plain(text: str) -> str:
    return escape(text.replace(r"\$", "$"))
