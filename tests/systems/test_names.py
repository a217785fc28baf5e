"""Users' names stay text wherever a system is typeset or drawn."""

from xml.etree import ElementTree

import pytest
import sympy
from bs4 import BeautifulSoup
from latex2mathml.converter import convert
from matplotlib.figure import Figure

import neutrolab as nl
from neutrolab.display import draw_blocks, draw_fault_tree, draw_network

NAMES = [
    r"\text{<script>alert(1)</script>}",
    r"\href{javascript:x}{y}",
    "95% pump",
    "pump-1",
    "a_b_c",
    "$5 or $6",
    "{a}}",
    "c:\\new\\",
    "R&D #1 &lt;",
    "alarm",
    "2 main",
    "*x*",
    "насос 泵 पंप",
]


def shown(tex):
    """Return the characters of the MathML for some TeX, which must hold no foreign element."""
    root = ElementTree.fromstring(convert(tex))
    assert all(x.tag.partition("}")[2].startswith("m") for x in root.iter())
    assert not any("href" in x.attrib for x in root.iter())
    return "".join(root.itertext()).replace("\u00a0", " ")


@pytest.mark.parametrize("name", NAMES)
def test_a_name_is_typeset_as_typed(name):
    x = sympy.Symbol(name)
    step = nl.window_steps(1, 1, [x])[0]
    assert shown(step.kept._repr_latex_()[1:-1]) == f"{name}z1"
    assert "<" not in step._repr_markdown_()
    assert shown(nl.UFunction({name: 1})._repr_latex_()[1:-1]) == f"1z{name}"
    found = nl.series(name).polynomial()
    assert shown(sympy.latex(found)) == name
    assert shown(sympy.latex((1 - found) ** 2)) == f"(1−{name})2"


@pytest.mark.parametrize("name", NAMES)
def test_a_name_in_a_networks_matrices(name):
    edge = f"{name}!"
    net = nl.network({edge: (1, name), "b": (name, 3)}, 1, 3)
    assert shown(sympy.latex(net.adjacency_matrix())).count(edge) == 2
    table = BeautifulSoup(nl.eliminate_nodes(net)[-1]._repr_html_(), "html.parser")
    assert {x.name for x in table.find_all()} == {"table", "tr", "th", "td"}
    assert table.th.text == f"without node {name}"
    assert table.find_all("td")[1].text in (f"“{edge}” b", f"b “{edge}”")


def test_symbols_stay_plain_and_ordinary_names_stay_mathematics():
    pump, a = sympy.Symbol("pump-1"), sympy.Symbol("a")
    found = nl.parallel("pump-1", "a").polynomial()
    assert found == pump + a - pump * a
    assert found.subs(pump, 0) == a
    assert sympy.latex(nl.series("a", "p1", "theta_2").polynomial()) == r"a p_{1} \theta_{2}"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [r"$\frac$", r"\$x\$", "95% a_b", "насос", "の"])
@pytest.mark.slow
def test_a_name_is_drawn_as_typed(name):
    # Of the fonts that Matplotlib brings, only one that is not the default has the last name.
    figure = Figure()
    blocks, tree, graph = figure.subplots(1, 3)
    draw_blocks(blocks, nl.series(name))
    draw_fault_tree(tree, nl.series(name), top=name)
    draw_network(graph, nl.network({name: (name, 2)}, name, 2))
    figure.draw_without_rendering()
    texts = [x.get_text().replace(r"\$", "$") for axes in figure.axes for x in axes.texts]
    assert texts.count(name) == 5
