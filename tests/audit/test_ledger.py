import csv
import math
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, Decimal

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

import neutrolab as nl
from neutrolab.audit import Ledger, Simulated, Unknown, carried, scorecard, screen, write_report


def entry(printed, recomputed, **options):
    (found,) = Ledger().number("Table 1", "x", printed, recomputed, **options)
    return found


@given(st.integers(-99_999, 99_999), st.integers(-2, 2))
@pytest.mark.slow
def test_reproduced_means_rounded_or_truncated(millionths, offset):
    value, unit = Decimal(millionths * 10 + 3) / 10**6, Decimal("0.001")
    allowed = {value.quantize(unit, rule) for rule in (ROUND_HALF_EVEN, ROUND_DOWN)}
    printed = value.quantize(unit) + offset * unit
    if printed:
        assert (entry(str(printed), float(value)).verdict == "reproduced") == (printed in allowed)


@pytest.mark.parametrize(
    ("printed", "recomputed", "verdict", "note"),
    [
        ("0.5", 0.504, "reproduced", "rounding"),
        ("0.500", 0.504, "differs", ""),
        ("0.66", 2 / 3, "reproduced", "truncation"),
        ("0.29", 0.3, "differs", ""),
        ("92.70%", 0.92704, "reproduced", "rounding"),
        ("−1.6e+01", -16.4, "reproduced", "rounding"),
        ("6.1", carried(lambda x: 3 * x, "2.0"), "reproduced", "printed inputs"),
        ("6.3", carried(lambda x: 3 * x, "2.0"), "differs", ""),
        ("0.52", Simulated(0.5, 0.01), "consistent", "3 standard errors"),
        ("0.54", Simulated(0.5, 0.01), "differs", "beyond"),
        ("0.54", Simulated(0.5, {"100": 0.03, "1,000": 0.01}), "consistent", "beyond 3"),
        ("0.5", Unknown("no seed"), "unchecked", "no seed"),
        ("0.104418", 0.104478, "differs", "one keystroke"),
        ("0.665359", 0.663559, "differs", "one keystroke"),
        ("0.526780", 0.526728, "differs", "one keystroke"),
    ],
)
def test_verdicts(printed, recomputed, verdict, note):
    found = entry(printed, recomputed)
    assert found.verdict == verdict
    assert note in found.note


def test_slips_and_corrections_are_independent():
    found = entry("0.10", 1, corrected=0.9, slips={"near": 0.11, "a tenth": 0.1})
    assert found[3:] == ("1", "0.9", "explained", "a tenth, then rounding", "number", "wrong")
    assert entry("1", 1, corrected=1 + 1e-14, slips={"idle": 1})[4:6] == ("", "reproduced")
    assert entry("1", 1, corrected=np.nan).method == "void"


TABLE = nl.read_printed("t,R\n1,(0.50, 0.60)\n2,(0.25, 0.99)")


@pytest.mark.parametrize(
    "recomputed",
    [
        [[0.5, 0.6], [0.25, 0.36]],
        {"R upper": [0.6, 0.36], "R lower": [0.5, 0.25]},
        lambda t: nl.Interval(0.5**t, 0.6**t),
    ],
)
def test_tables(recomputed):
    ledger = Ledger()
    for _ in range(2):
        ledger.table("Table 1", TABLE, recomputed, corrected={"R lower": [0.5, 0.3]})
    assert [x.cell for x in ledger if x.verdict == "differs"] == ["t = 2, R upper"]
    assert scorecard({"p": ledger}).loc["p"].tolist() == [4, 2, 1, 0, 0, 1, 0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x: x.number("T", "c", 0.5, 0.5), "as text"),
        (lambda x: x.number("T", "c", "0.5", np.nan), "T, c.*NaN"),
        (lambda x: x.table("T", TABLE, [1, 2]), "shape"),
        (lambda x: x.table("T", TABLE, {"R lower": [1, 2]}), "no column 'R upper'"),
        (lambda x: x.claim("T", "c", "so", "reproduced", ""), "True or False"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(nl.InputError, match=message):
        call(Ledger())


def test_formulas():
    x, ledger = sympy.Symbol("x"), Ledger()
    ledger.formula("Eq.", "1", (x + 1) ** 2, x**2 + 2 * x + 1)
    ledger.formula(
        "Eq.", "2", sympy.Matrix([x]), sympy.Matrix([-x]), slips={"sign": sympy.Matrix([x])}
    )
    ledger.formula("Eq.", "3", {frozenset("ab")}, {frozenset("a")}, corrected={frozenset("ba")})
    assert [e.verdict for e in ledger] == ["reproduced", "explained", "differs"]
    assert list(ledger)[2].corrected == "{{a, b}}"


HOSTILE = ["=1+1", "@SUM(A1)", "-a+b", "'quoted", "<script>x</script>", "[a](b) | *c* $d$"]


def test_text_stays_text_and_nothing_is_overwritten(tmp_path):
    ledger = Ledger()
    for text in HOSTILE:
        ledger.claim(text, text, text, False, text)
    ledger.number("T", "c", "-0.50", -0.5)
    path = ledger.save(tmp_path / "ledger.csv")
    cells = [x for row in csv.reader(path.read_text().splitlines()) for x in row]
    assert {x for x in cells if x.startswith(("=", "@", "-"))} == {"-0.50", "-0.5"}
    assert list(nl.read_ledger(path)) == list(ledger)
    assert ledger.save(path) == path
    assert len(nl.read_ledger(Ledger().save(tmp_path / "empty.csv"))) == 0
    assert Ledger().save(path).name == "ledger-2.csv"
    html = write_report(tmp_path / "r.html", HOSTILE[4], ledger, screen()).read_text()
    markdown = write_report(tmp_path / "r.md", HOSTILE[4], ledger).read_text()
    assert "<script" not in html + markdown + ledger._repr_html_()
    assert r"\[a\](b) \| \*c\* \$d\$" in markdown


def test_the_first_stored_format_still_opens(tmp_path):
    (tmp_path / "old.csv").write_text(
        "item,cell,printed,recomputed,corrected,verdict,note,kind,method\n"
        "Table 2,x,0.500,0.5,0.6,reproduced,by rounding,number,wrong\n"
    )
    (found,) = nl.read_ledger(tmp_path / "old.csv")
    assert (found.printed, found.corrected, found.method) == ("0.500", "0.6", "wrong")


def test_an_identity_between_powers_is_recognised():
    a, b, x = sympy.symbols("a b x", positive=True)
    density = a * b * x ** (a - 1) * (1 - x**a) ** (b - 1)
    (found,) = Ledger().formula("Eq.", "1", density, -((1 - x**a) ** b).diff(x))
    assert found.verdict == "reproduced"
    (found,) = Ledger().formula("Eq.", "2", density * (1 + x / 10**15), density)
    assert found.verdict == "differs"


def test_a_peak_inside_the_rounding_is_found():
    found = carried(lambda a, b: 2 * norm.sf(abs(a - b) / 0.02), "5.0", "5.03")
    assert tuple(found.reach) == pytest.approx((2 * norm.sf(0.085 / 0.02), 1), rel=1e-9)
    assert entry(".90", found).verdict == "reproduced"
    assert entry("1.02", found).verdict == "differs"


@pytest.mark.parametrize("size", [1, 2, 3, 6])
@pytest.mark.slow
def test_peaks_and_troughs_of_known_height(size):
    rng = np.random.default_rng(size)
    centre, mix = rng.uniform(0.5, 1.5, size), rng.normal(size=(size, size))
    for distance in (
        lambda x: np.sum((mix @ x) ** 2),
        lambda x: np.abs(x).sum(),
        lambda x: 1 - math.exp(-20 * abs(mix[0] @ x)),
    ):
        trough = carried(lambda *x, f=distance: f(x - centre), *["1"] * size)
        peak = carried(lambda *x, f=distance: -f(x - centre), *["1"] * size)
        assert (trough.reach.lower, peak.reach.upper) == pytest.approx((0, 0), abs=1e-8)


@pytest.mark.parametrize("root", [math.sqrt, np.sqrt, lambda x: x**0.5])
@pytest.mark.slow
def test_rounding_that_leaves_the_domain(root):
    assert tuple(carried(root, "0.00").reach) == pytest.approx((0, math.sqrt(0.005)))


def test_different_values_are_never_written_alike():
    assert entry("1.00", 0.999999875).recomputed == "0.9999999"
    assert entry("100%", 0.5, corrected=1 - 1e-9).corrected == "99.9999999%"
    assert entry("1.00", 1 - 1e-16).recomputed == "1"
    assert entry("0.5", 0.50000001, corrected=0.50000002)[3:5] == ("0.50000001", "0.50000002")
    assert entry("0.99999999999", 1 - 1e-11, corrected=1 - 1e-10).method == "wrong"
    table = nl.read_printed("t,R\n1,(0.50, 0.50)")
    ends = Ledger().table("T", table, [[0.5000001, 0.5000002]], corrected=[[0.6, 0.60000003]])
    assert [x[3:5] for x in ends] == [("0.5000001", "0.6"), ("0.5000002", "0.60000003")]
    swapped = Ledger().table("T", table, [[2 / 3, 1 / 3]], corrected=[[1 / 3 + 1e-13, 2 / 3]])
    assert [x.recomputed for x in swapped] == ["0.666667", "0.333333"]


def test_no_cell_of_a_table_is_passed_in_silence():
    table = nl.read_printed("a,mean,remark\n1,∞,heavy\n2,-,none\n3,0.5,light\n4,0.3,light")
    found = Ledger().table("T", table, {"mean": [9, 1, 0.5, 0.3]})
    assert [(x.printed, x.verdict) for x in found][:2] == [
        ("∞", "unchecked"),
        ("0.5", "reproduced"),
    ]
