"""An HTML page to send to a paper's authors. It needs no script and no network."""

from html import escape

from neutrolab.audit.typeset import tex_pieces

_STYLE = """
body{font:15px/1.4 sans-serif;color:#000;background:#fff;max-width:66em;margin:2em auto;padding:0 1em}
h1{font-size:1.5em;margin:0 0 .3em}
h2{font-size:1.15em;margin:.9em 0 .2em;break-after:avoid}
p,ul,ol{margin:.3em 0}
p{break-after:avoid}
ul,ol{padding-left:2em}
li{break-inside:avoid}
ol li{margin:.35em 0}
li span{display:inline-block;margin:0 .5em}
small{color:#444;font-size:.9em}
math{font-size:1.1em;margin:.1em 0}
table{border-collapse:collapse;font-size:.85em}
td,th{border-bottom:1px solid #ccc;padding:.2em .5em}
@page{margin:13mm;@bottom-right{content:counter(page) " / " counter(pages);font:8pt sans-serif}}
@media print{body{font-size:9pt;line-height:1.25;max-width:none;margin:0;padding:0}}
"""


def page(title: str, body: str) -> str:
    """Return a whole page, headed by its title."""
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width">\n'
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n"
        f"<h1>{escape(title)}</h1>\n{body}</html>\n"
    )


def mathml(formula: str) -> str:
    """Return a stored formula as MathML, in pieces between which a line may break; or as text."""
    from latex2mathml.converter import convert

    if (pieces := tex_pieces(formula)) is None:
        return escape(formula)
    return "<wbr>".join(convert(rf"\displaystyle {piece}") for piece in pieces)
