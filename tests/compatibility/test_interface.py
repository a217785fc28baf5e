"""A program written against the released interface keeps working. Only additions are allowed."""

from pathlib import Path

import pytest
from compatibility import interface

import neutrolab as nl

RELEASED = interface.read(Path(__file__).with_name("released.txt"))


@pytest.mark.parametrize("subject", RELEASED)
@pytest.mark.slow
def test_every_released_call_binds_alike(subject):
    assert interface.breaks(RELEASED[subject], interface.describe(subject)) == []


@pytest.mark.parametrize(
    ("current", "fault"),
    [
        ("f(a, b=1, *, c=2, **levels)", None),
        ("f(a, b=1, new=0, *, c=2, other=None, **levels)", None),
        ("f(a=0, b=1, c=2, **levels)", None),
        ("f(a, b=1, *, c=2, alpha=None, beta=None, gamma=None)", None),
        ("f(a, b=1, *, c=2, alpha=None, beta=None)", "**levels is gone"),
        ("f(a, b=1, *, c=2, alpha, beta=None, gamma=None)", "alpha is required"),
        ("f(a, new=0, b=1, *, c=2, **levels)", "b has moved"),
        ("f(x, b=1, *, c=2, **levels)", "a cannot be given by name"),
        ("f(a, /, b=1, *, c=2, **levels)", "a cannot be given by name"),
        ("f(a, *, b=1, c=2, **levels)", "b cannot be given by position"),
        ("f(a, b=1, *, c=3, **levels)", "the default of c has changed"),
        ("f(a, b, *, c=2, **levels)", "the default of b has changed"),
        ("f", "no longer a call"),
        ("g(a, b=1, *, c=2, **levels)", "gone"),
    ],
)
def test_additions_pass_and_breaks_do_not(current, fault):
    released = "f(a, b=1, *, c=2, **levels)"
    found = interface.breaks([released], [current])
    assert found[:1] == ([f"{released}: {fault}"] if fault else [])


def test_breaking_the_package_itself_is_caught(monkeypatch):
    monkeypatch.setattr(nl, "series", lambda first, *members: None)
    monkeypatch.setattr(nl.Interval, "width", lambda self: 1)
    monkeypatch.delattr(nl.Interval, "midpoint")
    found = [
        fault
        for subject in ("nl", "nl.Interval(1, 2)")
        for fault in interface.breaks(RELEASED[subject], interface.describe(subject))
    ]
    assert found == [
        "series(*members): *members no longer takes the same arguments",
        "series(*members): first is required",
        "midpoint: gone",
        "width: now a call",
    ]
