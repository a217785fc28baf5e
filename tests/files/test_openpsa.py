import gzip
import io
import itertools
import math
import operator
import tarfile
from functools import reduce
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, stats

import neutrolab as nl
from neutrolab.systems.engine import compose

# A warning is part of what the reader promises, so one that no test expects is a failure.
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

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
        (model(f"<cardinality>{A}{B}</cardinality>"), "gate 'top': <cardinality>"),
        (model('<gate name="z"/>'), "'z' is not defined"),
        (model('<house-event name="z"/>'), "'z' is not defined"),
        (model('<basic-event name="g"/>', gate("g", A)), "'g' is used as a basic-event"),
        (model("<event/>"), "<event> has no name"),
        (model(f"<imply>{A}{B}{C}</imply>"), "<imply> cannot take 3"),
        (model("<nor/>"), "<nor> cannot take 0"),
        (model('<gate name="g"/>', gate("g", '<gate name="top"/>')), "cycle"),
        (model(A, gate("other", B)), "several top gates.*'top', 'other'"),
        (model(A, event("a", "")), "defined twice"),
        (model(f'<atleast min="3">{A}{B}</atleast>'), "min from 1 to 2"),
        (model(A).replace("0.1", "1.5"), "'a'.*1.5"),
        (model(A).replace("0.1", "nan"), "'a'.*nan"),
        (model(A).replace('<float value="0.1"/>', "<histogram/>"), "<histogram> is not supp"),
        (model(A, "<define-substitution/>"), "define-substitution"),
        ('<!DOCTYPE x [<!ENTITY e "1">]>' + model(A), "entity"),
        (model("<or>" * 300 + A + "</or>" * 300), "limit of 200"),
        (model(A)[:-5], "line 1"),
        ("", "well-formed"),
    ],
    ids=range(19),
)
def test_refusals(text, message):
    with pytest.raises(nl.InputError, match=rf"tree\.xml.*{message}"):
        read(text)


def test_a_long_chain_of_gates():
    chain = "".join(gate(f"g{i}", f'<or>{B}<gate name="g{i + 1}"/></or>') for i in range(5000))
    assert read(
        model('<gate name="g0"/>', chain + gate("g5000", A))
    ).top_probability() == pytest.approx(0.28)


CONNECTIVES = {
    "nand": lambda x: not all(x),
    "nor": lambda x: not any(x),
    "iff": lambda x: reduce(operator.eq, x),
    "imply": lambda x: not x[0] or x[1],
}


@pytest.mark.parametrize("tag", CONNECTIVES)
def test_connectives_against_their_truth_tables(tag):
    true, false = '<constant value="true"/>', '<constant value="false"/>'
    choices = [[A, B], [A, A], [A, true], [true, A], [A, false], [false, A]]
    choices += [] if tag == "imply" else [[A], [A, B, C], [A, B, true, C], [A, false, B]]
    for arguments in choices:
        expected = 0
        for state in itertools.product([False, True], repeat=3):
            truth = dict(zip([A, B, C, true, false], [*state, True, False], strict=True))
            weight = math.prod(p if on else 1 - p for p, on in zip(P.values(), state, strict=True))
            expected += weight * CONNECTIVES[tag]([truth[x] for x in arguments])
        tree = read(model(f"<{tag}>{''.join(arguments)}</{tag}>"))
        assert tree.top_probability() == pytest.approx(expected), arguments


def test_undeclared_events_give_cut_sets_and_are_asked_for_by_name():
    e1, e2, e3, e4 = (f'<basic-event name="e{i}"/>' for i in range(1, 5))
    shared = f"<or>{e3}{e4}</or>"
    formula = (
        f"<or><and>{H}<or>{e1}{e3}</or>{shared}</and><and><not>{H}</not>{e2}{shared}</and></or>"
    )
    with pytest.warns(UserWarning, match="no file defines 'e1', 'e3', 'e4', 'e2'"):
        tree = read(model(formula, ON))
    assert set(tree.system.minimal_cuts()) == {frozenset(["e3"]), frozenset(["e1", "e4"])}
    assert repr(tree) == "<FaultTree 'top' with 4 events, 4 with no probability>"
    with pytest.raises(nl.InputError, match="no probability is given for 'e1', 'e4'; pass events="):
        tree.top_probability({"e3": 0.3})
    given = {"e1": 0.1, "e2": 0.2, "e3": 0.3, "e4": 0.4}
    assert tree.top_probability(given) == pytest.approx(0.3 + 0.7 * 0.1 * 0.4)


def test_a_misspelt_name_is_queried():
    pump = event("pump-fails", '<float value="0.1"/>')
    with pytest.warns(UserWarning, match="Is 'Pump-fials' meant to be 'pump-fails'"):
        tree = read(model(f'<or>{A}<event name="Pump-fials"/></or>', pump))
    with pytest.raises(nl.InputError, match="'Pump-fials'"):
        tree.top_probability()


def test_gzip(tmp_path):
    packed = gzip.compress(model(f"<nand>{A}{B}</nand>").encode())
    (path := tmp_path / "tree.xml.gz").write_bytes(packed)
    assert nl.read_fault_tree(path).top_probability() == pytest.approx(0.98)
    assert list(nl.read_lifetimes(io.BytesIO(gzip.compress(b"time\n5\n7\n"))).lower) == [5, 7]
    for damaged in (packed[:-20], packed[:12] + bytes(40), packed[:-8] + bytes(8)):
        with pytest.raises(nl.InputError, match="gzip file is damaged"):
            nl.read_fault_tree(io.BytesIO(damaged))
    with tarfile.open(tmp_path / "model.tgz", "w:gz") as archive:
        archive.add(path, path.name)
    with pytest.raises(nl.InputError, match="tar archive"):
        nl.read_fault_tree(tmp_path / "model.tgz")


T = "<system-mission-time/>"


def op(tag, *arguments):
    parts = (x if isinstance(x, str) else f'<float value="{x}"/>' for x in arguments)
    return f"<{tag}>{''.join(parts)}</{tag}>"


def ref(name, unit=""):
    return f'<parameter name="{name}" unit="{unit}"/>'


def either(*expressions, **parameters):
    """An or gate over events e0, e1, ... Each parameter is a value and its unit."""
    more = [event(f"e{i}", body) for i, body in enumerate(expressions)]
    for name, (value, unit) in parameters.items():
        body = value if isinstance(value, str) else f'<float value="{value}"/>'
        more.append(f'<define-parameter name="{name}" unit="{unit}">{body}</define-parameter>')
    names = [f'<event name="e{i}"/>' for i in range(len(expressions))]
    return model(op("or", *names), "".join(more))


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (op("sub", '<int value="1"/>', 0.9), 0.1),
        (op("sub", 1, 0.5, 0.2), 0.3),
        (op("div", 1, 4, 5), 0.05),
        (op("add", op("mul", 0.1, 2, 3), op("neg", 0.2)), 0.4),
        (op("mean", op("min", 0.2, 3), op("max", 0.1, 0.6), op("abs", -0.1)), 0.3),
        (op("pow", op("sqrt", 0.25), 3), 0.125),
        (op("div", op("mod", 7, 4), op("mul", op("ceil", 1.2), op("floor", 5.9))), 0.3),
        (op("div", op("log10", 100), "<pi/>"), 2 / math.pi),
        (op("log", 2), math.log(2)),
        (op("exp", -1), math.exp(-1)),
        *[(op(x, 0.7), getattr(math, x)(0.7)) for x in ("sin", "cos", "tan", "sinh", "tanh")],
        *[(op(x, 0.7), getattr(math, x)(0.7)) for x in ("asin", "acos", "atan")],
        (op("div", 1, op("cosh", 0.7)), 1 / math.cosh(0.7)),
        ('<bool value="true"/>', 1),
        (op("sub", 1, op("exp", -1e-20)), 1e-20),
        (op("Weibull", 1000, 2, 0, 500), stats.weibull_min.cdf(500, 2, 0, 1000)),
        (op("Weibull", 1000, 2, 600, 500), 0),
        (op("GLM", 0.3, 0, 0, 500), 0.3),
        (op("GLM", 0, 1e-18, 0.1, 1e4), 1e-17),
    ],
    ids=lambda x: x[1:8] if isinstance(x, str) else "",
)
def test_expressions(expression, expected):
    assert read(either(expression)).top_probability() == pytest.approx(expected, rel=1e-12, abs=0)


SIGMA = math.log(3) / stats.norm.ppf(0.95)


@pytest.mark.parametrize(
    ("deviate", "law"),
    [
        (op("uniform-deviate", 0.1, 0.4), stats.uniform(0.1, 0.3)),
        (op("normal-deviate", 0.1, 0.01), stats.norm(0.1, 0.01)),
        (
            op("lognormal-deviate", 0.1, 3, 0.95),
            stats.lognorm(SIGMA, 0, 0.1 / np.e ** (SIGMA**2 / 2)),
        ),
        (op("lognormal-deviate", -5, 2), stats.lognorm(2, 0, math.exp(-5))),
        (op("gamma-deviate", 2, 0.03), stats.gamma(2, 0, 0.03)),
        (op("beta-deviate", 3, 40), stats.beta(3, 40)),
    ],
    ids=range(6),
)
def test_deviates_give_their_means_and_say_so(deviate, law):
    with pytest.warns(UserWarning, match="in 'e0', 'rate' are .* not the result's own mean"):
        tree = read(either(deviate, op("exponential", ref("rate"), 2), rate=(deviate, "")))
    assert tree.events == pytest.approx({"e0": law.mean(), "e1": -math.expm1(-2 * law.mean())})


@pytest.mark.parametrize(
    ("expression", "law"),
    [
        (op("exponential", 1e-3, op("mul", 20, T)), stats.expon(0, 50)),
        (op("sub", 1, op("exp", op("mul", op("neg", 1e-3), T))), stats.expon(0, 1000)),
        (op("GLM", 0, 1e-3, 0, T), stats.expon(0, 1000)),
        (op("Weibull", 400, 2, 0, op("div", T, 2)), stats.weibull_min(2, 0, 800)),
        (op("Weibull", 400, 1.5, 90, op("mul", T, 2)), stats.weibull_min(1.5, 45, 200)),
    ],
    ids=range(5),
)
def test_events_that_are_lifetime_laws(expression, law):
    tree, times = read(either(expression)), np.array([0, 30, 100, 700])
    assert tree.top_probability(t=times) == pytest.approx(law.cdf(times))
    assert read(either(expression), mission_time=100).events["e0"] == pytest.approx(law.cdf(100))
    assert tuple(tree.top_probability(t=nl.Interval(30, 100))) == pytest.approx(law.cdf([30, 100]))
    assert tree.system.maintenance_window(tree.parts(), 0.9) == pytest.approx(law.isf(0.9))
    assert tree.system.sofr(tree.parts(), times) == pytest.approx(-law.pdf(times))
    ours = tree.events["e0"]
    assert (ours.mean(), ours.var(), ours.median()) == pytest.approx((*law.stats(), law.median()))


def test_a_repaired_event_follows_its_markov_chain():
    text, times = either(op("GLM", 0.02, 1e-3, 0.05, T)), np.array([0, 10, 100, 1e4])
    rates = np.array([[-1e-3, 1e-3], [0.05, -0.05]])
    expected = [([0.98, 0.02] @ linalg.expm(rates * t))[1] for t in times]
    tree = read(text)
    assert tree.top_probability(t=times) == pytest.approx(expected)
    assert tree.top_probability(t=np.inf) == pytest.approx(1 / 51)
    assert tree.system.unreliability(tree.parts(t=10)) == pytest.approx(expected[1])
    assert read(text, mission_time=10).top_probability() == pytest.approx(expected[1])
    assert tree.top_probability({"e0": 0.5}) == 0.5
    for t in (None, nl.Interval(1, 2)):
        with pytest.raises(nl.InputError, match="'e0' depends on time and is no lifetime law"):
            tree.top_probability(t=t)


def test_a_function_of_time_is_checked_at_each_time():
    tree = read(either(op("mul", 1e-3, T)))
    assert tree.top_probability(t=100) == pytest.approx(0.1)
    with pytest.raises(nl.InputError, match=r"'e0': its probability is 2\.0"):
        tree.top_probability(t=np.array([100, 2000]))


def test_shared_parameters_are_worked_out_once():
    halves = {f"p{i}": (op("mean", ref(f"p{i + 1}"), ref(f"p{i + 1}")), "") for i in range(90)}
    assert read(either(ref("p0"), p90=(T, ""), **halves)).top_probability(t=0.25) == 0.25


RATES = {"h": (1e-5, "hours-1"), "y": (0.0876, "years-1"), "f": (1e4, "fit"), "bare": (1e4, "")}
TIMES = {"year": (1, "years"), "hours": (8760, "hours"), "life": (1e5 / 8760, "years")}
HOURLY, YEARLY = op("exponential", ref("h"), T), op("exponential", ref("y"), T)


def with_units(*expressions, **more):
    return either(*expressions, **RATES, **TIMES, q=(0.5, "demands"), **more)


def test_units_are_converted_between_events():
    with pytest.warns(UserWarning, match="mission_time= and t are in hours"):
        fixed = read(with_units(HOURLY, YEARLY), mission_time=8760)
    with pytest.warns(UserWarning, match="mission_time= and t are in hours"):
        tree = read(with_units(HOURLY, YEARLY))
    assert tree.time_unit == "hours"
    assert fixed.top_probability() == pytest.approx(1 - math.exp(-2 * 0.0876))
    assert tree.top_probability(t=8760) == pytest.approx(fixed.top_probability())


@pytest.mark.parametrize(("unit", "year"), [("hours", 8760), ("years", 1)])
def test_the_mission_time_may_state_its_unit(unit, year):
    text = with_units(HOURLY, YEARLY).replace(T, f'<system-mission-time unit="{unit}"/>')
    assert repr(read(text)).endswith(f"time in {unit}>")
    assert read(text).top_probability(t=year) == pytest.approx(1 - math.exp(-2 * 0.0876))


@pytest.mark.parametrize(
    ("expressions", "unit", "year"),
    [
        ([HOURLY], "hours", 8760),
        ([YEARLY], "years", 1),
        ([op("exponential", ref("f"), T)], "hours", 8760),
        ([op("exponential", ref("bare", "fit"), T)], "hours", 8760),
        (
            [op("exponential", ref("bare"), T), op("exponential", ref("bare", "fit"), 0)],
            "hours",
            8760,
        ),
        ([op("exponential", 1e-5, T)], None, 8760),
        ([op("exponential", ref("f"), 8760)], "hours", 0),
        ([op("exponential", ref("y"), 1)], "years", 0),
        ([op("exponential", ref("h"), ref("year"))], "hours", 0),
        ([op("exponential", ref("y"), ref("hours"))], "hours", 0),
        ([op("exponential", op("mean", ref("h"), ref("y"), ref("f")), ref("year"))], "hours", 0),
        ([op("exponential", op("div", 1, ref("life")), ref("hours"))], "hours", 0),
        ([op("exponential", op("mul", 2, ref("q"), ref("f")), ref("year"))], "hours", 0),
        ([op("exponential", op("sqrt", op("mul", ref("h"), ref("y"))), ref("year"))], "hours", 0),
        ([op("exponential", op("pow", ref("life"), -1), ref("hours"))], "hours", 0),
        ([op("sub", 1, op("exp", op("neg", op("mul", ref("y"), ref("hours")))))], "hours", 0),
        ([op("Weibull", ref("life"), 1, 0, ref("hours"))], "hours", 0),
        ([op("GLM", 0, ref("y"), 0, ref("hours"))], "hours", 0),
    ],
    ids=range(18),
)
def test_one_year_at_one_rate_in_any_units(expressions, unit, year):
    tree = read(with_units(*expressions))
    assert tree.time_unit == unit
    assert tree.top_probability(t=year) == pytest.approx(1 - math.exp(-0.0876))


def test_a_value_made_of_converted_values_is_not_converted_again():
    text = with_units(op("exponential", ref("twice"), T), twice=(op("mul", 2, ref("f")), "fit"))
    assert read(text).top_probability(t=8760) == pytest.approx(1 - math.exp(-2 * 0.0876))


@pytest.mark.parametrize(
    ("expressions", "message"),
    [
        ([HOURLY, op("exponential", ref("y"), 8760)], "argument 2 of <exponential> needs a unit"),
        ([HOURLY, op("GLM", 0, ref("y"), 0.1, T)], "argument 3 of <GLM> needs a unit"),
        ([op("exponential", op("add", ref("f"), 5), T)], "each argument of <add> needs a unit"),
        ([op("exponential", ref("h", "fit"), T)], "'h': is given the units 'fit', 'hours-1'"),
        ([HOURLY, op("exponential", op("div", ref("y"), 8760), T)], "factor 8760 seems to conv"),
        ([op("exponential", op("mul", ref("f"), 1e-9), T)], "factor 1e-09 seems to convert"),
        ([HOURLY, op("exponential", ref("life"), T)], "must be a rate, but .* make it a time"),
        ([HOURLY, op("exponential", ref("q"), T)], "must be a rate, but .* a pure number"),
        ([ref("h"), ref("y")], "its probability must be a pure number"),
        ([HOURLY, op("exponential", ref("bare", "days-1"), T)], "'days-1' is not one of"),
        ([op("div", 1, 0)], "<div> gives inf"),
        ([op("log", -1)], "<log> gives nan"),
        ([op("add", 0.7, 0.7)], r"its probability is 1\.4"),
        ([op("exponential", -1, T)], "<exponential> takes a rate and a time"),
        ([op("Weibull", 10, 2, T)], "<Weibull> cannot take 3 arguments"),
        ([op("Weibull", 0, 2, 0, T)], "<Weibull> takes a positive scale"),
        ([op("GLM", 2, 1, 1, T)], "<GLM> takes a probability"),
        ([op("uniform-deviate", 0.4, 0.1)], "lower bound and then an upper"),
        ([op("ite", 1, 0.1, 0.2)], "<ite> is not supported"),
        ([ref("z")], "the parameter 'z' is not defined"),
        ([ref("loop")], "is in a cycle: loop -> loop"),
    ],
    ids=range(21),
)
def test_refused_expressions(expressions, message):
    with pytest.raises(nl.InputError, match=rf"tree\.xml.*{message}"):
        read(with_units(*expressions, loop=(ref("loop"), "")))


@pytest.mark.parametrize(
    ("expressions", "message", "expected"),
    [
        ([ref("y")], "its units make it a rate. The number is used as written", 0.0876),
        ([YEARLY, op("exponential", 0.1, T)], "in years, as are 'e1'", 1 - math.exp(-0.1876)),
        ([op("exponential", ref("bare", "days-1"), 1e-4)], "'days-1' is not", 1 - math.exp(-1)),
        ([YEARLY, op("exponential", ref("h"), 8760)], "t are in years", 1 - math.exp(-0.1752)),
    ],
    ids=range(4),
)
def test_doubtful_units_that_need_no_converting(expressions, message, expected):
    with pytest.warns(UserWarning, match=message):
        assert read(with_units(*expressions)).top_probability(t=1) == pytest.approx(expected)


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


@pytest.mark.slow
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
    ("name", "message"), [("HIPPS", "periodic-test"), ("common_cause", "define-CCF-group")]
)
def test_reference_refusals(reference, name, message):
    with pytest.raises(nl.InputError, match=message):
        nl.read_fault_tree(reference / f"fault-trees/examples/{name}.xml")


@pytest.mark.slow
def test_the_node_limit_is_a_refusal(reference, monkeypatch):
    monkeypatch.setattr(compose, "MAX_NODES", 200_000)
    with pytest.raises(nl.LimitError, match="decision nodes"):
        nl.read_fault_tree(reference / "fault-trees/aralia/nus9601.xml").top_probability()
