"""From the expressions of an Open-PSA model to its basic events' probabilities."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from neutrolab.errors import listed
from neutrolab.files.openpsa.model import Definition, Model
from neutrolab.files.openpsa.operations import OPERATIONS, PURE, RATE, TIME, lifetime_law
from neutrolab.files.openpsa.units import MISSION_TIME, UNITS, Frame, Units, converts_units
from neutrolab.lifetimes.law import quiet
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.numbers.arrays import Real, plain
from neutrolab.systems.structures.faulttree import FunctionOfTime

_KINDS: dict[float, str] = {PURE: "a pure number", TIME: "a time", RATE: "a rate"}


@dataclass(frozen=True)
class _Quantity:
    """An expression's value, and what is known of its form."""

    value: Real
    #: The power of time in its unit; None if it has no unit.
    power: float | None = None
    #: Whether it depends on the mission time. While that is unknown, the value is NaN.
    timed: bool = False
    #: If it is a multiple of the mission time, the factor.
    pace: float | None = None
    #: If it is exp(x), that x.
    exponent: "_Quantity | None" = None
    #: If it is a law's probability of failing by the mission time, the law.
    law: Lifetime | float | None = None


def read_probabilities(
    model: Model, events: Sequence[Definition], time: float | None
) -> tuple[dict[str, Any], str | None, list[str]]:
    """Return the events' probabilities, the unit of time, and what the user should be told.

    With no `time`, an event that depends on it is a lifetime law or a FunctionOfTime.
    """
    events = [event for event in events if event.content()]
    numbers = {event: _plain_probability(event) for event in events}
    computed = [event for event in events if numbers[event] is None]
    if not computed:
        return {event.name: number for event, number in numbers.items()}, None, []
    units = Units(model, computed)
    evaluation = _Evaluation(model, units, time)
    values: dict[str, Any] = {event.name: number for event, number in numbers.items()}
    for event in computed:
        found = evaluation.probability(event)
        if time is not None or not found.timed:
            values[event.name] = plain(found.value)
        elif found.law is not None:
            values[event.name] = found.law
        else:
            values[event.name] = FunctionOfTime(partial(_probability_at, model, units, event))
    return values, units.clock, units.remarks() + evaluation.remarks()


def _plain_probability(event: Definition) -> float | None:
    """Return an event's probability if it is written out, as most are."""
    body = event.body()
    if body.tag != "float" or "unit" in body.attrib:
        return None
    number = _number(body, event)
    return number if 0 <= number <= 1 else None


def _probability_at(model: Model, units: Units, event: Definition, time: Real) -> Real:
    return plain(_Evaluation(model, units, time).probability(event).value)


def _number(element: Element, user: Definition) -> float:
    try:
        return float(element.get("value", ""))
    except ValueError:
        raise user.error(f"{element.get('value')!r:.40} is not a number like 0.01") from None


def _kind(power: float) -> str:
    return _KINDS.get(power, f"time to the power {power:g}")


class _Evaluation:
    """The values of expressions at a mission time, an array of them, or an unknown one."""

    def __init__(self, model: Model, units: Units, time: Real | None) -> None:
        self._model, self._units, self._time = model, units, time
        self._parameters: dict[tuple[Definition, Frame], _Quantity] = {}
        self._deviates: dict[str, None] = {}
        self._doubts: dict[str, None] = {}

    def probability(self, event: Definition) -> _Quantity:
        frame = self._units.frame(event)
        with quiet():
            found = self._value(event.body(), event, frame)
        self._expect(PURE, found, "its probability", event, frame)
        if self._time is not None or not found.timed:
            values = np.ravel(found.value)
            if (wrong := values[~((values >= 0) & (values <= 1))]).size:
                raise event.error(f"its probability is {wrong[0]}, but must lie in [0, 1]")
        return found

    def remarks(self) -> list[str]:
        remarks = [f"{doubt}. The number is used as written." for doubt in self._doubts][:10]
        if self._deviates:
            remarks.append(
                f"{', '.join(self._model.files)}: the random deviates in "
                f"{listed(list(self._deviates))} are replaced by their means. A result is then "
                "the value at those means, which in general is not the result's own mean."
            )
        return remarks

    def _value(self, element: Element, user: Definition, frame: Frame) -> _Quantity:
        if element.tag == "parameter":
            parameter = self._model.find(element, user)
            if (parameter, frame) not in self._parameters:
                self._parameters[parameter, frame] = self._value(parameter.body(), parameter, frame)
            found, owner = self._parameters[parameter, frame], parameter
        elif element.tag in OPERATIONS:
            given = [self._value(child, user, frame) for child in element]
            found, owner = self._apply(element.tag, given, user, frame), user
        else:
            found, owner = self._leaf(element, user, frame), user
        if not found.timed and not np.isfinite(found.value):
            raise user.error(f"<{element.tag}> gives {found.value}, which is not a finite number")
        label = self._units.label(element, user)
        return found if label is None else self._in_unit(label, found, owner, frame)

    def _leaf(self, element: Element, user: Definition, frame: Frame) -> _Quantity:
        if element.tag in ("float", "int"):
            return _Quantity(np.float64(_number(element, user)))
        if element.tag == "bool":
            return _Quantity(np.float64(user.truth(element)))
        if element.tag != MISSION_TIME:
            raise user.error(
                f"<{element.tag}> is not supported; use numbers, parameters, arithmetic, "
                "exponential, Weibull, GLM, or a deviate other than a histogram"
            )
        clock = self._units.clock
        if clock and clock not in UNITS:
            self._doubt(f"the unit {clock!r} is not one of {', '.join(UNITS)}", user, frame)
        pace = UNITS[clock][1] if clock and frame.converts else 1.0
        time = np.nan if self._time is None else self._time
        return _Quantity(np.multiply(pace, time), TIME if clock else None, timed=True, pace=pace)

    def _in_unit(self, label: str, found: _Quantity, user: Definition, frame: Frame) -> _Quantity:
        if label not in UNITS:
            self._doubt(f"the unit {label!r} is not one of {', '.join(UNITS)}", user, frame)
            return found
        power, size = UNITS[label]
        if found.power is not None:  # It is made of values that have been converted already.
            self._expect(power, found, f"a value in {label}", user, frame)
        elif frame.converts:
            return _Quantity(found.value * size, power)
        return replace(found, power=power)

    def _apply(self, tag: str, given: list[_Quantity], user: Definition, frame: Frame) -> _Quantity:
        operation, values = OPERATIONS[tag], [x.value for x in given]
        if len(given) not in (operation.counts or range(1, len(given) + 1)):
            needs = f"; it takes {operation.needs}" if operation.needs else ""
            raise user.error(f"<{tag}> cannot take {len(given)} arguments{needs}")
        if np.any(operation.refuses(*values)):
            raise user.error(f"<{tag}> takes {operation.needs}")
        if tag.endswith("-deviate"):
            self._deviates[user.name] = None
        timed = [x for x in given if x.timed]
        power = self._power(tag, given, user, frame)
        found = _Quantity(operation.function(*values), power, timed=bool(timed))
        if tag == "exp":
            return replace(found, exponent=given[0])
        if tag == "sub" and len(given) == 2 and (x := given[1].exponent) and _is_one(given[0]):
            # 1 - exp(x) is the exponential law written out, and would lose digits as it stands.
            law = lifetime_law("exponential", [-x.pace], 1) if x.pace and x.pace < 0 else None
            return replace(found, value=0 - np.expm1(x.value), law=law)
        if len(timed) != 1 or (pace := timed[0].pace) is None:
            return found
        if tag in ("mul", "neg") or (tag == "div" and given[0].timed):
            return replace(
                found, pace=operation.function(*(pace if x.timed else x.value for x in given))
            )
        if given[-1].timed and pace > 0:
            return replace(found, law=lifetime_law(tag, [float(x) for x in values[:-1]], pace))
        return found

    def _power(
        self, tag: str, given: list[_Quantity], user: Definition, frame: Frame
    ) -> float | None:
        """Return the power of time in an operation's result, and check those of its arguments."""
        rule, known = OPERATIONS[tag].units, [x.power for x in given if x.power is not None]
        if not known:
            return None
        if isinstance(rule, tuple):
            for place, (power, x) in enumerate(zip(rule, given, strict=True), 1):
                self._expect(power, x, f"argument {place} of <{tag}>", user, frame)
            return PURE
        if rule == "alike":
            # Beside a rate in FIT, a bare number could be in FIT too, or be per hour.
            within = frame._replace(ambiguous=frame.converts)
            for x in given:
                self._expect(known[0], x, f"each argument of <{tag}>", user, within)
            return known[0]
        if rule in ("product", "quotient"):
            return self._product_power(rule == "quotient", given, user, frame)
        base = given[0].power
        if rule == "first" or not base:
            return base
        if rule == "root":
            return base / 2
        if given[1].timed:
            self._expect(PURE, given[0], f"the base of <{tag}>", user, frame)
            return None
        return base * float(given[1].value)

    def _product_power(
        self, divides: bool, given: list[_Quantity], user: Definition, frame: Frame
    ) -> float | None:
        if not frame.converts and any(x.power is None for x in given):
            return None  # A bare factor may be a share, a rate or a time, and needs no converting.
        first, *rest = powers = [x.power or 0 for x in given]
        if frame.converts and any(powers):
            for x in given:
                if not x.power and not x.timed and converts_units(float(x.value)):
                    raise user.error(
                        f"the factor {x.value:g} seems to convert units, which the reader does "
                        "too; remove the factor, or write the whole model in one unit"
                    )
        return first - sum(rest) if divides else first + sum(rest)

    def _expect(
        self, power: float, found: _Quantity, what: str, user: Definition, frame: Frame
    ) -> None:
        if found.power is None:
            if power != PURE and frame.ambiguous and np.any(found.value != 0):
                raise user.error(f"{what} needs a unit, since the model uses several")
        elif found.power != power:
            problem = f"{what} must be {_kind(power)}, but its units make it {_kind(found.power)}"
            self._doubt(problem, user, frame)

    def _doubt(self, problem: str, user: Definition, frame: Frame) -> None:
        if frame.strict:
            raise user.error(problem)
        self._doubts[f"{user.place}: {problem}"] = None


def _is_one(quantity: _Quantity) -> bool:
    return not quantity.timed and quantity.value == 1
