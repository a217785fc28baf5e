"""The multi-valued ledger's main finding, the values to quote, and what the lesson says of its panels."""

import csv
from fractions import Fraction
from itertools import pairwise, product

import numpy as np
import pytest

import neutrolab as nl


def test_one_kind_of_slip_gives_the_wrong_lists(root):
    ledger = nl.read_ledger(root / "data/ledgers/multivalued.csv")
    rows = {(entry.item, entry.cell): entry for entry in ledger}
    first = Fraction("0.11") + Fraction("0.6") - Fraction("0.66")
    slipped = rows["Section 4.1", "value = 2, I"]
    assert Fraction(slipped.printed) == first + Fraction("0.8") - first * Fraction("0.8")
    wrong = {x.item + x.cell[-2:] for x in ledger.show(cause=slipped.causes[0])}
    assert {"Section 4.3 I", "Section 4.4 F"} <= wrong
    assert not {"Section 4.3 F", "Section 4.4 I"} & wrong
    unexplained = [x.printed for x in ledger.show(cause="no cause found")]
    assert sorted(unexplained) == ["-0.0522937", "-0.183125", "0.18125", "0.28"]


def score(reliability, parts):
    """Score a system from its ordinary reliability and each part's mean (T, I, F)."""
    truth, indeterminacy, falsity = np.transpose(parts)
    return reliability(truth) + reliability(1 - indeterminacy) + reliability(1 - falsity) - 2


def any_works(chances):
    return 1 - np.prod(1 - chances)


def alarm(chances):
    return np.prod(chances[:3]) * any_works(chances[3:])


STRUCTURES = {
    "parallel": any_works,
    "series-parallel": lambda chances: any_works(chances) ** 3,
    "parallel-series": lambda chances: 1 - (1 - np.prod(chances)) ** 3,
    "series": np.prod,
}
R1, R2, R3 = (0.1, 0.155, 0.3), (0.5, 0.6, 0.25), (0.2, 0.8, 0.1)
DETECTOR, WIRING, SOUNDER = (0.1, 0.3, 0.5), (0.3, 0.2, 0.4), (0.5, 0.6, 0.25)
BATTERIES = [(0.15, 0.4, 0.6), (0.3, 0.3, 0.5), (0.1, 0.25, 0.5), (0.6, 0.1, 0.2)]


def alarm_score(detector, batteries):
    return score(alarm, [detector, WIRING, SOUNDER, *batteries])


def test_the_scores_to_quote(root):
    with (root / "results/multivalued/scores.csv").open(encoding="utf-8-sig") as file:
        quoted = {row["system"]: float(row["score"]) for row in csv.DictReader(file)}
    for name, reliability in STRUCTURES.items():
        assert quoted[name] == pytest.approx(score(reliability, [R1, R2, R3]))
    assert quoted["Model I"] == pytest.approx(alarm_score(DETECTOR, BATTERIES[:2]))
    assert quoted["Model II"] == pytest.approx(alarm_score(DETECTOR, BATTERIES))


def test_each_spare_raises_and_narrows_the_cut():
    about = nl.Triangle(0.6, 0.8, 0.9)
    for level in np.linspace(0, 0.9, 10):
        cuts = [about.cut(alpha=level)]
        for names in ("ab", "abc", "abcd"):
            cuts.append(nl.parallel(*names).reliability(dict.fromkeys(names, about), alpha=level))
        for fewer, more in pairwise(cuts):
            assert more.lower > fewer.lower
            assert more.width < fewer.width


def test_no_first_component_reverses_the_ranking_and_only_two_force_a_tie():
    ties = {}
    for first in product(np.linspace(0, 1, 11), repeat=3):
        scores = [score(reliability, [first, R2, R3]) for reliability in STRUCTURES.values()]
        assert scores == sorted(scores, reverse=True)
        if len(set(scores)) < 4:
            ties[first] = scores
    assert set(ties) == {(1, 0, 0), (0, 1, 1)}
    assert ties[1, 0, 0][:2] == [1, 1]
    assert ties[0, 1, 1][2:] == [-2, -2]


def test_how_good_a_new_detector_must_be():
    def with_detector(*degrees):
        return alarm_score(degrees, BATTERIES[:2])

    four_batteries = alarm_score(DETECTOR, BATTERIES)
    perfect_supply = alarm_score(DETECTOR, [(1, 0, 0)])
    assert with_detector(0.1, 0.3, 0.25) < four_batteries < with_detector(0.1, 0.3, 0.2)
    assert with_detector(0.1, 0.3, 0.2) < perfect_supply < with_detector(0.1, 0.3, 0.15)
    assert with_detector(1, 0.3, 0.5) < with_detector(0.1, 0, 0.5) < four_batteries
