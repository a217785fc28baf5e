"""What the erratum tells a reader who has never seen a ledger."""

import math

from bs4 import BeautifulSoup

from neutrolab.audit import Ledger, Readings
from neutrolab.audit.erratum import erratum


def text(ledger):
    return BeautifulSoup(erratum(ledger), "html.parser").text


def test_a_term_is_explained_once_and_only_if_it_is_used():
    ledger = Ledger()
    steps = [
        ("by the paper's own method", 0.5, {}),
        ("is itself corrected", 0.5, {"corrected": 0.6}),
        ("not defined there", 0.5, {"corrected": math.nan}),
        ("leaves open", Readings({"m = n": 0.5, "m = 1": 0.7}), {}),
    ]
    for meaning, value, options in steps:
        assert meaning not in text(ledger)
        ledger.number("Table 1", f"R{len(ledger)}", "0.10", value, **options)
        assert text(ledger).count(meaning) == 1


def test_the_differences_that_are_not_shown_are_counted():
    ledger = Ledger()
    for n in range(7):
        ledger.number("Table 1", f"R{n}", "0.10", 0.5)
    assert "[and 6 more there]" in text(ledger)
