"""Fault trees in the Open-PSA Model Exchange Format."""

import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any
from xml.etree.ElementTree import Element, ParseError, iterparse

from defusedxml import DefusedXmlException, ElementTree

from neutrolab.errors import InputError, LimitError
from neutrolab.files.source import UNREADABLE, decode, read_bytes
from neutrolab.lifetimes.fixed_shape import Exponential
from neutrolab.numbers.arrays import scalar
from neutrolab.systems.blocks import Constant, Parity, Vote
from neutrolab.systems.faulttree import FaultTree
from neutrolab.systems.system import System

MAX_DEPTH = 200
_EVENTS = ("gate", "basic-event", "house-event")
_NOTES = ("label", "attributes")
# These build on fault trees, and leave the probability of a gate as it is.
_UNRELATED = (
    *_NOTES,
    "define-event-tree",
    "define-initiating-event",
    "define-initiating-event-group",
    "define-consequence",
    "define-consequence-group",
    "define-rule",
)
#: A formula's meaning: a component or system that fails when it is true, or its fixed truth.
Meaning = str | System | bool


@dataclass(eq=False, slots=True)
class _Definition:
    kind: str
    name: str  #: As the user refers to it from outside: with its path if it is private.
    scope: tuple[str, ...]
    file: str
    element: Element

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.file}, {self.kind} {self.name!r}: {problem}")

    def body(self, *, required: bool = True) -> Element | None:
        found = [child for child in self.element if child.tag not in _NOTES]
        if len(found) > 1 or (required and not found):
            raise self.error(f"needs one formula or value, but has {len(found)}")
        return found[0] if found else None


def read_fault_tree(
    path: Any, *more_paths: Any, top: str | None = None, mission_time: float | None = None
) -> FaultTree:
    """Read a fault tree from one or several Open-PSA XML files.

    `top` chooses the gate to analyse, and is needed if several gates feed no other.
    `mission_time` is the value of <system-mission-time>. Without it, events that depend on it
    become Exponential laws, and `top_probability` takes the time as `t`.
    Any construct that would change the result and is not supported is refused by name.
    """
    time = None if mission_time is None else scalar(mission_time, "mission_time", 0)
    model = _Model(time)
    for source in (path, *more_paths):
        name, content = read_bytes(source)
        model.files.append(name)
        model.collect(_parse(name, content), name, (), private=False)
    return model.tree(top)


def _parse(name: str, content: bytes) -> Element:
    declared = re.match(
        rb"""\s*<\?xml[^>]*encoding=["'](?!utf-?(?:16|32))([\w.-]+)""", content, re.I
    )
    text, _ = decode(name, content, declared[1].decode() if declared else None)
    # The text is decoded already, so its declaration goes; line numbers stay as they were.
    text = re.sub(r"^(\s*)<\?xml\s[^>]*>", r"\1", text)
    # Entities can be declared only in a DOCTYPE; without one, the faster C parser is as safe.
    parse, depth = ElementTree.iterparse if "<!DOCTYPE" in text else iterparse, 0
    try:
        for event, element in parse(io.StringIO(text), ("start", "end")):
            element.tag = element.tag.rpartition("}")[2]
            if (depth := depth + (1 if event == "start" else -1)) > MAX_DEPTH:
                raise LimitError(f"{name}: elements nest deeper than the limit of {MAX_DEPTH}")
    except DefusedXmlException:
        raise InputError(f"{name}: entity declarations are refused; write the text out") from None
    except ParseError as error:
        raise InputError(f"{name}: not well-formed XML: {error}") from None
    if element.tag != "opsa-mef":
        raise InputError(f"{name}: the root is <{element.tag}>, but Open-PSA's is <opsa-mef>")
    return element


class _Model:
    """The definitions of all the files, and the names by which they can be reached."""

    def __init__(self, mission_time: float | None) -> None:
        self.mission_time = mission_time
        self.files: list[str] = []
        self.gates: list[_Definition] = []
        self.known: dict[tuple[bool, str], _Definition] = {}  # By (is a parameter, name or path).

    def collect(self, parent: Element, file: str, scope: tuple[str, ...], private: bool) -> None:
        for element in parent:
            kind, name = element.tag.removeprefix("define-"), element.get("name", "").strip()
            hidden = element.get("role", "private" if private else "public") == "private"
            if element.tag in _UNRELATED:
                continue
            if kind == "model-data":
                self.collect(element, file, (), private=False)
            elif kind not in (*_EVENTS, "parameter", "fault-tree", "component"):
                raise InputError(f"{file}: <{element.tag}> is not supported, and cannot be ignored")
            elif not name or UNREADABLE in name:
                raise InputError(f"{file}: a <{element.tag}> has no readable name; save as UTF-8")
            elif kind in ("fault-tree", "component"):
                self.collect(element, file, (*scope, name), hidden)
            else:
                path = ".".join((*scope, name))
                item = _Definition(kind, path if hidden else name, scope, file, element)
                for key in {path, item.name}:
                    if (other := self.known.setdefault((kind == "parameter", key), item)) != item:
                        raise item.error(f"is defined twice, first in {other.file}; keep one")
                self.gates += [item] if kind == "gate" else []

    def find(self, reference: Element, user: _Definition) -> _Definition:
        kind, name = reference.get("type", reference.tag), reference.get("name", "").strip()
        for key in (".".join((*user.scope, name)), name):
            found = self.known.get((kind == "parameter", key))
            if found and kind in ("event", found.kind):
                return found
        raise user.error(f"the {kind} {name!r} is not defined; is a file of definitions missing?")

    def inputs(self, gate: _Definition) -> Iterator[_Definition]:
        return (self.find(x, gate) for x in gate.element.iter() if x.tag in ("event", *_EVENTS))

    def tree(self, top: str | None) -> FaultTree:
        inputs = {gate: list(self.inputs(gate)) for gate in self.gates}
        try:
            order = list(TopologicalSorter(inputs).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            raise cycle[0].error(f"is in a cycle: {' -> '.join(x.name for x in cycle)}") from None
        root = self._top(top, {item for items in inputs.values() for item in items})
        needed = {root}
        for item in reversed(order):
            needed.update(inputs.get(item, ()) if item in needed else ())
        meanings: dict[_Definition, Meaning] = {}
        events = {}
        for item in filter(needed.__contains__, order):
            body = item.body(required=item.kind == "gate")
            if item.kind != "basic-event":
                meanings[item] = body is not None and self._formula(body, item, meanings)
                continue
            meanings[item] = item.name
            if body is not None:
                events[item.name] = self._probability(body, item)
        system = meanings[root]
        if isinstance(system, bool):
            if not (names := [x for x in meanings.values() if isinstance(x, str)]):
                raise root.error(f"depends on no basic event; it is always {system}")
            system = Constant(dict.fromkeys(names), works=not system)
        return FaultTree(
            Vote(1, [system]) if isinstance(system, str) else system, events, root.name
        )

    def _top(self, top: str | None, used: set[_Definition]) -> _Definition:
        tops = [gate for gate in self.gates if gate not in used]
        chosen = tops[0] if top is None and len(tops) == 1 else self.known.get((False, top or ""))
        if chosen and chosen.kind == "gate":
            return chosen
        files, names = ", ".join(self.files), ", ".join(repr(gate.name) for gate in tops[:20])
        if not tops:
            raise InputError(f"{files}: no gate is defined; add the file that holds the tree")
        problem = "there are several top gates" if top is None else f"there is no gate {top!r}"
        raise InputError(f"{files}: {problem}; choose with top=, from {names}")

    def _formula(self, element: Element, gate: _Definition, meanings: dict) -> Meaning:
        tag = element.tag
        if tag in ("event", *_EVENTS):
            return meanings[self.find(element, gate)]
        if tag == "constant":
            if (value := element.get("value", "").strip().lower()) not in (
                "true",
                "false",
                "1",
                "0",
            ):
                raise gate.error(f"a <constant> is true or false, not {value!r}")
            return value in ("true", "1")
        if tag not in ("and", "or", "atleast", "not", "xor"):
            raise gate.error(f"<{tag}> is not supported; use and, or, atleast, not or xor")
        given = [self._formula(child, gate, meanings) for child in element]
        if not given or (tag == "not" and len(given) > 1):
            raise gate.error(f"<{tag}> cannot take {len(given)} arguments")
        members = [x for x in given if not isinstance(x, bool)]
        true = sum(x is True for x in given)
        if tag in ("not", "xor"):
            negated = (true + (tag == "not")) % 2 == 1
            if len(members) == 1 and not negated:
                return members[0]
            return Parity(members, negated=negated) if members else negated
        least = {"and": str(len(given)), "or": "1"}.get(tag, element.get("min", "").strip())
        if not least.isdecimal() or not 1 <= int(least[:12]) <= len(given):
            raise gate.error(f"<atleast> needs a min from 1 to {len(given)}, not {least!r}")
        if not 0 < (more := int(least) - true) <= len(members):
            return more <= 0
        return Vote(len(members) - more + 1, members) if len(members) > 1 else members[0]

    def _probability(self, element: Element, event: _Definition) -> Any:
        value = self._value(element, event, set(), 0)
        if not isinstance(value, Exponential) and not (value is not None and 0 <= value <= 1):
            raise event.error(f"its probability is {value}, but must lie in [0, 1]")
        return value

    def _value(self, element: Element, user: _Definition, units: set[str], depth: int) -> Any:
        """Return a number; None for an unknown mission time; a law for a function of it."""
        if depth > MAX_DEPTH:
            raise user.error(f"parameters form a cycle, or nest deeper than {MAX_DEPTH}")
        found = self.find(element, user) if element.tag == "parameter" else None
        unit = (found.element if found else element).get("unit", "")
        units |= {unit.removesuffix("-1")} & {"hours", "years", "fit"}
        if len(units) > 1 or "fit" in units:
            raise user.error(f"the unit {unit!r} would need converting; use one unit of time")
        if found:
            return self._value(found.body(), found, units, depth + 1)  # type: ignore[arg-type]
        if element.tag == "system-mission-time":
            return self.mission_time
        if element.tag in ("float", "int"):
            try:
                return float(element.get("value", ""))
            except ValueError:
                raise user.error(f"{element.get('value')!r} is not a number like 0.01") from None
        if element.tag != "exponential":
            raise user.error(
                f"<{element.tag}> is not supported; use float, parameter or exponential"
            )
        values = [self._value(child, user, units, depth + MAX_DEPTH // 2) for child in element]
        rate, time = values if len(values) == 2 else (None, None)
        if not all(isinstance(x, float) and 0 <= x < math.inf for x in (rate, time or 0.0)):
            raise user.error("<exponential> takes a rate and a time, neither of them negative")
        assert rate is not None
        if time is None:
            return Exponential(1 / rate) if rate else 0.0
        return -math.expm1(-rate * time)
