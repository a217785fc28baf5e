"""One fault is one finding, and no verdict rests on an assumption of ours."""

import pickle

import numpy as np
import pandas as pd
import pytest
import sympy
from scipy import stats

import neutrolab as nl
from neutrolab.audit import Given, Ledger, Readings, Simulated, Unknown, overview, write_report


def table(**columns):
    return pd.DataFrame(columns, dtype=object)


def verdicts(rows):
    return [entry.verdict for entry in rows]


@pytest.fixture
def ledger():
    found, x = Ledger(), sympy.Symbol("x")
    found.table(
        "Table 1",
        table(R=["0.010", "0.020", "0.030"], Q=["0.900", "0.800", "0.123"]),
        {"R": [0.1, 0.2, 0.3], "Q": [0.9, 0.8, 0.7]},
        corrected={"Q": [0.95, 0.8, 0.7]},
        slips={"a tenth": {"R": [0.01, 0.02, 0.03]}},
        flaw={"Q": "paired ends"},
    )
    found.number("Table 2", "R", "-0.04", 0.4, slips={("a tenth", "a sign | lost"): -0.04})
    found.formula("Eq. (1)", "R", x / 10, x, slips={"a tenth": x / 10})
    found.claim("Abstract", "low", "R is low", False, "0.1", cause="a tenth", conclusion=True)
    found.claim("Abstract", "rise", "R rises", True, "it does", conclusion=True)
    found.claim("Section 2", "odd", "R is odd", False, "it is even")
    found.unchecked("Abstract", "fast", "It is fast", "no timing", conclusion=True)
    return found


def test_entries_are_grouped_by_cause(ledger):
    causes = ledger.causes().set_index("cause")
    assert causes["entries"].to_dict() == {
        "a tenth": 6,
        "paired ends": 1,
        "a sign| lost": 1,
        "Section 2: odd": 1,
        "no cause found": 1,
    }
    assert (causes.index[0], causes.index[-1]) == ("a tenth", "no cause found")
    assert causes.loc["a tenth", "where"] == "Tables 1, 2; Eq. (1); Abstract"
    assert causes.loc["a tenth", "size"] == "10 times too small"
    assert causes.loc["paired ends", "example"].endswith("0.900 for 0.95")
    assert len(list(ledger.show(cause="a tenth"))) == 6
    assert ledger.conclusions()["outcome"].tolist() == ["fails", "holds", "unchecked"]
    assert overview({"p": ledger}).loc["p"].tolist() == [4, 1, 1, 1, 1]
    assert Ledger().causes().empty


def test_causes_are_stored(ledger, tmp_path):
    again = nl.read_ledger(ledger.save(tmp_path / "ledger.csv"))
    assert again.to_csv() == ledger.to_csv()
    assert again.causes().equals(ledger.causes())
    assert pickle.loads(pickle.dumps(ledger)).to_csv() == ledger.to_csv()


def test_a_ledger_of_the_first_format_gets_its_causes_from_its_notes(ledger, tmp_path):
    ledger.to_frame().iloc[:, :9].to_csv(tmp_path / "old.csv", index=False)
    old = nl.read_ledger(tmp_path / "old.csv")
    assert list(old) == list(ledger)
    counts = old.causes().set_index("cause")["entries"]
    assert (counts["a tenth"], counts["the method of Table 1"]) == (4, 1)


@pytest.mark.parametrize("suffix", [".html", ".md"])
def test_summaries_lead_with_the_causes(ledger, tmp_path, suffix):
    report = write_report(tmp_path / f"report{suffix}", "Title", ledger).read_text()
    assert report.index("Causes") < report.index("Conclusions") < report.index("To look at")
    for text in (report, repr(ledger), ledger._repr_html_()):
        assert text.index("4 causes found") < text.index("hold: 1 of 3") < text.index("12 entries")


@pytest.mark.parametrize(
    ("printed", "recomputed", "size"),
    [
        ("0.123458", 0.123456, "2 in the last digit"),
        ("0.28", 0.25, "12% too large, 3 in the last digit"),
        ("0.4500", 0.5, "10% too small"),
        ("0.099", 0.99, "10 times too small"),
        ("-0.2", 0.3, "the wrong sign"),
        ("0.000", 0.25, "off by 0.25"),
        ("[0.21, 0.96]", nl.Interval(0.21, 0.64), "50% too large"),
    ],
)
def test_a_miss_shows_its_size(printed, recomputed, size):
    rows = Ledger().number("T", "c", printed, recomputed)
    assert [(entry.verdict, entry.size) for entry in rows] == [("differs", size)]
    assert size in rows._repr_html_()
    assert ("last digit alone" in repr(rows)) == (size == "2 in the last digit")


def test_a_slip_may_not_contradict_cells_that_reproduce():
    printed, right = table(x=["0.333", "0.667", "0.100"]), np.array([1 / 3, 2 / 3, 1])
    *_, last = Ledger().table("T", printed, right, slips={"a tenth": right / 10})
    assert last.verdict == "differs"
    assert "contradicts 2 of the cells" in last.note
    *_, last = Ledger().table("T", printed, right, slips={"a tenth": [None, np.nan, 0.1]})
    assert last.verdict == "explained"
    harmless = {"rounded first": [0.333, 0.667, 0.1]}
    assert verdicts(Ledger().table("T", printed, right, slips=harmless))[2] == "explained"


def test_a_keystroke_is_noted_only_beside_a_value_that_gives_the_column():
    printed = table(x=["0.104418", "0.222222", "0.333333", "0.444444"])
    first, *_ = Ledger().table("T", printed, [0.104478, 0.222222, 0.333333, 0.444444])
    assert "one keystroke" in first.note
    first, *_ = Ledger().table("T", printed, [0.104478, 0.222333, 0.333456, 0.444567])
    assert not first.note


def test_a_cell_differs_only_if_no_reading_gives_it():
    printed = table(sd=["1.41", "1.58", "1.70"], mean=["3.0"] * 3)
    each = {"divisor n": {"sd": 2**0.5, "mean": 3}, "divisor n - 1": {"sd": 2.5**0.5, "mean": 3}}
    by_column = {"sd": Readings({name: x["sd"] for name, x in each.items()}), "mean": 3}
    by_row = Readings({name: list(x.values()) for name, x in each.items()})
    for recomputed in (Readings(each), by_column, [by_row] * 3):
        first, mean, second, _, third, _ = Ledger().table("T", printed, recomputed)
        assert (first.note, mean.note) == ("by rounding, with divisor n", "by rounding")
        assert second.note == "by rounding, with divisor n - 1"
        assert (third.verdict, third.recomputed) == ("differs", "1.58114")
    open_ended = Readings({"one": 1, "another": Unknown("no seed")})
    assert verdicts(Ledger().number("T", "c", "2", open_ended)) == ["unchecked"]
    x = sympy.Symbol("x")
    assert verdicts(Ledger().formula("T", "c", x, Readings({"a": -x, "b": x}))) == ["reproduced"]


def joint(figures, recomputed, **options):
    printed = table(x=[f"{figure:.4f}" for figure in figures])
    return list(Ledger().table("T", printed, recomputed, **options))


def test_a_column_of_simulated_figures_is_judged_jointly():
    z = stats.norm.ppf((np.arange(18) + 0.5) / 18)
    *_, fair = joint(0.5 + 0.01 * z, Simulated(0.5, 0.01))
    assert (fair.cell, fair.verdict) == ("x, jointly", "consistent")
    assert f"χ² = {np.sum(z.round(2) ** 2):.1f}" == fair.recomputed
    for figures, fault in [(np.full(18, 0.52), "too far"), (0.5 + 0.002 * z, "too close")]:
        *cells, whole = joint(figures, Simulated(0.5, 0.01))
        assert set(verdicts(cells)) == {"consistent"}
        assert (whole.verdict, fault in whole.recomputed) == ("differs", True)
    assert len(joint(np.full(18, 0.52), Simulated(0.5, 0.01), jointly=False)) == 18
    # Figures that are printed too coarsely to scatter are not "too close".
    assert joint(np.full(18, 0.5), Simulated(0.5, 1e-6))[-1].verdict == "consistent"


@pytest.mark.slow
def test_honest_columns_seldom_fail_jointly():
    columns = np.random.default_rng(0).normal(0.5, 0.01, (200, 6))
    failed = [joint(x, Simulated(0.5, 0.01))[-1].verdict == "differs" for x in columns]
    assert sum(failed) <= 3


def test_one_reading_must_fit_every_column():
    z = stats.norm.ppf((np.arange(18) + 0.5) / 18)
    wide, narrow = ([f"{0.5 + scale * x:.4f}" for x in z] for scale in (0.03, 0.003))
    either = Simulated(0.5, {"few": 0.03, "many": 0.003})
    *_, a, b, both = Ledger().table("T", table(a=wide, b=narrow), either)
    assert verdicts([a, b, both]) == ["consistent", "consistent", "differs"]
    *_, both = Ledger().table("T", table(a=wide, b=wide), either)
    assert (both.verdict, both.recomputed) == ("consistent", "few")


def test_an_input_is_no_entry():
    rows = Ledger().table("T", table(k=["2", "3"], R=["0.5", "0.7"]), {"k": Given(), "R": 0.5})
    assert [entry.cell for entry in rows] == ["row = 0, R", "row = 1, R"]
