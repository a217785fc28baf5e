"""Files that commit 21a3e59 wrote or read open whole, with the values that it gave.

Never edit or regenerate the files in stored/.
"""

import math
from pathlib import Path

import pytest

import neutrolab as nl

STORED = Path(__file__).with_name("stored")


def test_components():
    parts = nl.read_components(STORED / "components.csv")
    assert list(parts.items()) == [
        ("pump", nl.Weibull(nl.Interval(1.5, 2.5), 100)),
        ("valve", nl.Weibull(1.5, nl.Trapezoid(80, 95, 105, 120, 0.8, 0.2, 0.4))),
        ("relay", nl.Exponential(20_000)),
        ("belt", nl.Rayleigh(30)),
        ("seal", nl.Lomax(3, 50)),
        ("cable", nl.Pareto(2.5, 10)),
        ("bearing", nl.Lognormal(4.5, nl.Interval(0.5, 0.7))),
        ("gauge", nl.Kumaraswamy(2, 3)),
        ("power", 0.995),
        ("mains", nl.Interval(0.97, 0.99)),
        ("fuse", nl.Failure(1e-9)),
        ("alarm", nl.MultiValued(0.1, [0.2, 0.11], nl.Interval(0.3, 0.4))),
    ]


@pytest.mark.parametrize(
    "name", ["lifetimes.csv", "lifetimes-bounds.csv", "lifetimes-status.tsv", "lifetimes.xlsx"]
)
def test_lifetimes(name):
    data = nl.read_lifetimes(STORED / name)
    assert data.lower.tolist() == [120, 340.5, 300, 0, 7.2]
    assert data.upper.tolist() == [120, math.inf, math.inf, 5, 8.1]
    assert data.count.tolist() == [1, 3, 2, 1, 4]


def test_network():
    network = nl.read_network(STORED / "network.csv", "well", "town")
    assert network.edges == {
        "intake": ("well", "plant"),
        "north": ("plant", "hill"),
        "south": ("plant", "town"),
        "link": ("hill", "town"),
    }
    assert (network.one_way, network.indeterminate) == ({"intake"}, {"link"})


def test_printed():
    table = nl.read_printed(STORED / "printed.csv", labels=2)
    assert table.index.names == ["n", "method"]
    assert table.reset_index().to_dict("list") == {
        "n": ["10", "10"],
        "method": ["direct", "bootstrap"],
        "R": ["0.500", "0.4990"],
        "CI lower": ["0.210", "0.20"],
        "CI upper": ["0.29", "0.31"],
        "coverage": ["92.70%", "95%"],
        "bias": ["-1.6e-02", ""],
        "remark": ["best", "slow"],
    }


def test_fault_tree():
    tree = nl.read_fault_tree(STORED / "fault-tree.xml", mission_time=1000)
    g = -math.expm1(-0.1)
    events = {"a": 0.1, "b": 0.2, "c": 0.3, "d": 0.4, "e": 0, "f": 0.05, "g": g}
    assert (tree.name, tree.events) == ("top", pytest.approx(events))
    top = 1 - (1 - 0.1 * 0.8) * (1 - 0.3 * 0.4) * (1 - 0.05 * (1 - g) - 0.95 * g)
    assert tree.top_probability() == pytest.approx(top)
    untimed = nl.read_fault_tree(STORED / "fault-tree.xml")
    assert untimed.top_probability(t=1000) == pytest.approx(top)


def test_ledger():
    frame = nl.read_ledger(STORED / "ledger.csv").to_frame()
    columns = {
        "item": ["Table 1", "Table 1", "Table 2", "Table 2", "Eq. (1)", "Section 3"],
        "cell": ["t = 7, R", "t = 7, slope", "bias", "α-cut", "density", "ranking"],
        "printed": ["0.500", "-0.033", "1.2%", "0.9", "-x", '=A is "best"'],
        "recomputed": ["0.5", "-0.333333", "1%", "", "x", "'B' is"],
        "corrected": ["0.6", "", "", "", "", ""],
        "verdict": ["reproduced", "explained", "consistent", "unchecked", "differs", "differs"],
        "note": [
            "by rounding",
            "a tenth, then rounding",
            "within 3 standard errors of 0.002",
            "no level; no right value exists here",
            "",
            "",
        ],
        "kind": ["number", "number", "number", "number", "formula", "claim"],
        "method": ["wrong", "sound", "sound", "void", "sound", "sound"],
    }
    assert frame.iloc[:, :9].to_dict("list") == columns
