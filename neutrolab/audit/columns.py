"""The rules that look at a whole column of a table."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from neutrolab.audit.cells import Cell
from neutrolab.audit.digits import Printed
from neutrolab.audit.recomputed import Simulated, point, readings, spread
from neutrolab.audit.verdicts import (
    Judgement,
    SlipValues,
    gives,
    joined,
    judge,
    near_miss,
    parsed,
    slip_name,
)

_LEAST_JOINT = 3


class Case(NamedTuple):
    """A printed cell, its recomputed value, what each slip gives there, and its verdict alone."""

    cell: Cell
    recomputed: Any
    slips: SlipValues
    alone: Judgement


def judge_cell(printed: str, recomputed: Any, slips: SlipValues) -> Case:
    """Judge one cell, without regard to the rest of its column."""
    cell = parsed(printed)
    return Case(cell, recomputed, slips, judge(cell, recomputed, slips))


def judge_column(cases: Sequence[Case]) -> list[Judgement]:
    """Judge like cells, setting aside any slip that contradicts those that reproduce."""
    reproduced = [case for case in cases if case.alone.verdict == "reproduced"]
    names = list(dict.fromkeys(name for case in cases for name in case.slips))
    against = {name: sum(_contradicts(case, name) for case in reproduced) for name in names}
    # Among many values some are near by chance, so only one that gives the column is quoted.
    given = {name: sum(bool(gives(x.cell, x.slips.get(name))) for x in cases) for name in names}
    trusted = [name for name, count in given.items() if 2 * count >= len(cases) - 1]
    found = []
    for case in cases:
        own, remark = case.alone, ""
        if count := against.get(own.slip):
            remark = (
                f"{slip_name(own.slip)} would give it, but contradicts {count} of the cells that "
                "reproduce in its column"
            )
            sound = {name: x for name, x in case.slips.items() if not against[name]}
            own = judge(case.cell, case.recomputed, sound)
        if own.verdict == "differs" and not remark and not _simulated(case):
            near = {"": case.recomputed} if 2 * len(reproduced) >= len(cases) - 1 else {}
            remark = near_miss(case.cell, near | {x: case.slips.get(x) for x in trusted})
        found.append(
            own._replace(note=joined(own.note, remark)) if own.verdict == "differs" else own
        )
    return found


def _contradicts(case: Case, name: Any) -> bool:
    value = case.slips.get(name)
    parts = [x for own in readings(value).values() for x in spread(own, case.cell)]
    claimed = not all(math.isnan(point(part)) for part in parts)
    return claimed and not gives(case.cell, value)


def _simulated(case: Case) -> dict[tuple[str, str], Simulated]:
    """Return a simulated figure under each reading of its exact value and of its error."""
    return {
        (reading, size): Simulated(value.exact, error, value.within)
        for reading, value in readings(case.recomputed).items()
        if isinstance(value, Simulated) and case.cell.form == "number"
        for size, error in value._errors.items()
    }


class Scatter(NamedTuple):
    """How a column's simulated figures lie about their exact values, under one reading."""

    chi_square: float
    figures: int
    #: "too far", "too close", or "" if sampling error would scatter them so.
    fault: str

    def __str__(self) -> str:
        value = f"χ² = {self.chi_square:.1f}"
        return f"{value} ({self.fault})" if self.fault else value


def scatter(cases: Sequence[Case]) -> dict[str, Scatter]:
    """Judge a column's simulated figures jointly, under each reading that covers enough of them."""
    column = [(Printed(case.cell.numbers[0]), _simulated(case)) for case in cases]
    keys = dict.fromkeys(key for _, own in column for key in own)
    shared = {other for key in keys for other in _covering(key) if other != key}
    found = {}
    for key in (key for key in keys if key not in shared):
        figures = [(x, own[k]) for x, own in column for k in own if k in _covering(key)]
        figures = [(x, value) for x, value in figures if value.error]
        if len(figures) >= _LEAST_JOINT:
            found[", ".join(filter(None, key))] = _scatter(figures)
    return found


def _covering(key: tuple[str, str]) -> set[tuple[str, str]]:
    """Return the keys that count under this one: what names no reading holds under them all."""
    reading, size = key
    return {key, (reading, ""), ("", size), ("", "")}


def _scatter(figures: Sequence[tuple[Printed, Simulated]]) -> Scatter:
    from scipy.special import chdtr, chdtrc, ndtr

    gap = np.array([abs(printed.value - value.exact) for printed, value in figures])
    rounding = np.array([printed.unit / 2 for printed, _ in figures])
    error = np.array([value.error for _, value in figures], dtype=float)
    # Each tail is as unlikely as one figure beyond its limit, and the rounding goes in the
    # paper's favour in both.
    tail, count = ndtr(-max(value.within for _, value in figures)), len(figures)
    least = np.sum((np.maximum(gap - rounding, 0) / error) ** 2)
    most = np.sum(((gap + rounding) / error) ** 2)
    fault = ""
    if chdtrc(count, least) < tail:
        fault = "too far"
    elif chdtr(count, most) < tail:
        fault = "too close"
    # Rounding adds a variance of its own, that of a uniform error.
    return Scatter(float(np.sum(gap**2 / (error**2 + rounding**2 / 3))), count, fault)


def common_readings(columns: Mapping[str, Mapping[str, Scatter]]) -> list[str]:
    """Return the readings under which every one of these columns scatters as it should."""
    names = dict.fromkeys(name for column in columns.values() for name in column)
    return [x for x in names if not any(x in own and own[x].fault for own in columns.values())]
