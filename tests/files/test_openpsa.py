import math
import operator
from functools import reduce
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import neutrolab as nl
from neutrolab.systems import compose

P = {"a": 0.1, "b": 0.2, "c": 0.3}
A, B, C = (f'<event name="{name}"/>' for name in P)


def event(name, body):
    return f'<define-basic-event name="{name}">{body}</define-basic-event>'


def gate(name, body):
    return f'<define-gate name="{name}">{body}</define-gate>'


def model(formula, more=""):
    events = "".join(event(name, f'<float value="{p}"/>') for name, p in P.items())
    tree = f'<define-fault-tree name="T">{gate("top", formula)}{more}</define-fault-tree>'
    return f"<opsa-mef>{tree}<model-data>{events}</model-data></opsa-mef>"


def read(text, encoding="utf-8", **options):
    return nl.read_fault_tree({"name": "tree.xml", "content": text.encode(encoding)}, **options)


ON = '<define-house-event name="h"><constant value="true"/></define-house-event>'
OFF, H = '<define-house-event name="h"/>', '<house-event name="h"/>'


@pytest.mark.parametrize(
    ("formula", "more", "expected"),
    [
        (f"<and>{A}<or>{B}{C}</or></and>", "", 0.1 * 0.44),
        (f'<atleast min="2">{A}{B}{C}</atleast>', "", 0.02 + 0.03 + 0.06 - 2 * 0.006),
        (f"<and>{A}<not>{B}</not></and>", "", 0.08),
        (f"<xor>{A}{B}{C}</xor>", "", (1 - 0.8 * 0.6 * 0.4) / 2),
        (f"<or>{A}{A}</or>", "", 0.1),
        ('<gate name="g"/>', gate("g", B), 0.2),
        (f'<atleast min="2">{A}{B}{H}</atleast>', ON, 0.28),
        (f"<xor>{A}{H}</xor>", ON, 0.9),
        (f"<and>{A}<not>{H}</not></and>", OFF, 0.1),
        (f"<and>{A}{H}</and>", OFF, 0),
        (f"<or>{A}{H}</or>", ON, 1),
    ],
)
def test_gates(formula, more, expected):
    assert read(model(formula, more)).top_probability() == pytest.approx(expected)


def test_private_names_shadow_public_ones():
    inner = gate("g", f"<and>{A}{B}</and>") + event("a", '<float value="0.5"/>')
    part = f'<define-component name="X" role="private">{inner}</define-component>'
    tree = read(model(f'<and>{A}<gate name="X.g"/></and>', part))
    assert tree.events == {"a": 0.1, "T.X.a": 0.5, "b": 0.2}
    assert tree.top_probability() == pytest.approx(0.01)


def test_exponential_events():
    law = event("e", '<exponential><parameter name="rate"/><system-mission-time/></exponential>')
    text = model(
        '<event name="e"/>',
        law + '<define-parameter name="rate"><float value="1e-3"/></define-parameter>',
    )
    assert read(text, mission_time=500).events["e"] == pytest.approx(1 - math.exp(-0.5))
    assert read(text).top_probability(t=500) == pytest.approx(1 - math.exp(-0.5))
    with pytest.raises(nl.InputError, match="needs a time"):
        read(text).top_probability()


def test_overrides():
    tree = read(model(f"<xor>{A}{B}</xor>"))
    found = tree.top_probability({"a": nl.Interval(0, 1), "b": nl.Interval(0.2, 0.9)})
    assert tuple(found) == pytest.approx((0.1, 0.9))
    with pytest.raises(nl.InputError, match="'A' is not an event"):
        tree.top_probability({"A": 0.5})
    with pytest.raises(nl.InputError, match="coherent"):
        tree.system.minimal_cuts()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_encodings(encoding):
    head = f'\n<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?><!DOCTYPE opsa-mef>'
    assert read(head + model(A).replace('"a"', '"é"'), encoding).events == {"é": 0.1}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (model(f"<nand>{A}{B}</nand>"), "gate 'top': <nand>"),
        (model('<event name="z"/>'), "'z' is not defined"),
        (model('<gate name="g"/>', gate("g", '<gate name="top"/>')), "cycle"),
        (model(A, gate("other", B)), "several top gates.*'top', 'other'"),
        (model(A, event("a", "")), "defined twice"),
        (model(f'<atleast min="3">{A}{B}</atleast>'), "min from 1 to 2"),
        (model(A).replace("0.1", "1.5"), "'a'.*1.5"),
        (model(A).replace("0.1", "nan"), "'a'.*nan"),
        (model(A).replace('<float value="0.1"/>', "<lognormal-deviate/>"), "lognormal-deviate"),
        (model(A, "<define-substitution/>"), "define-substitution"),
        ('<!DOCTYPE x [<!ENTITY e "1">]>' + model(A), "entity"),
        (model("<or>" * 300 + A + "</or>" * 300), "limit of 200"),
        (model(A)[:-5], "line 1"),
        ("", "well-formed"),
    ],
    ids=range(14),
)
def test_refusals(text, message):
    with pytest.raises(nl.InputError, match=rf"tree\.xml.*{message}"):
        read(text)


def test_a_long_chain_of_gates():
    chain = "".join(gate(f"g{i}", f'<or>{B}<gate name="g{i + 1}"/></or>') for i in range(5000))
    assert read(
        model('<gate name="g0"/>', chain + gate("g5000", A))
    ).top_probability() == pytest.approx(0.28)


def by_enumeration(gates_file, events):
    """The top probability of an and/or tree, summed over every state of its events."""
    names, half = list(events), len(events) // 2
    bits = [np.arange(1 << n)[:, None] >> np.arange(n) & 1 == 1 for n in (half, len(names) - half)]
    state = dict(zip(names, [*bits[0].T[:, :, None], *bits[1].T], strict=True))
    gates = {x.get("name"): x[0] for x in ElementTree.parse(gates_file).iter("define-gate")}

    def occurs(name):
        if name not in state:
            join = {"and": operator.and_, "or": operator.or_}[gates[name].tag]
            state[name] = reduce(join, (occurs(x.get("name")) for x in gates[name]))
        return state[name]

    p = np.split(np.array(list(events.values())), [half])
    rows, columns = (np.where(on, q, 1 - q).prod(axis=1) for on, q in zip(bits, p, strict=True))
    return rows @ occurs(next(iter(gates))) @ columns


def test_reference_trees(reference, subtests):
    for row in pd.read_csv(reference / "fault-trees/expected.csv").dropna().itertuples():
        with subtests.test(row.files):
            paths = [reference / "fault-trees" / name for name in row.files.split()]
            tree, expected = nl.read_fault_tree(*paths), row.top_probability
            # das9701 and the small examples are published to six digits only.
            tolerance = 1e-10 if "aralia" in row.files and "das9701" not in row.files else 5e-6
            if len(paths) == 2:
                # This one is published as 0.0045691, but its 2^25 states add up to 0.00456932.
                expected, tolerance = by_enumeration(paths[0], tree.events), 1e-10
                assert expected == pytest.approx(row.top_probability, rel=1e-4)
            assert tree.top_probability() == pytest.approx(expected, rel=tolerance, abs=0)
            if row.coherent == "yes":
                assert tree.system.count_minimal_cuts() == row.minimal_cut_sets


@pytest.mark.parametrize(
    ("name", "message"), [("HIPPS", "GLM|periodic-test"), ("common_cause", "define-CCF-group")]
)
def test_reference_refusals(reference, name, message):
    with pytest.raises(nl.InputError, match=message):
        nl.read_fault_tree(reference / f"fault-trees/examples/{name}.xml")


def test_the_node_limit_is_a_refusal(reference, monkeypatch):
    monkeypatch.setattr(compose, "MAX_NODES", 200_000)
    with pytest.raises(nl.LimitError, match="decision nodes"):
        nl.read_fault_tree(reference / "fault-trees/aralia/nus9601.xml").top_probability()
