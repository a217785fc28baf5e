"""Fault trees in the Open-PSA Model Exchange Format."""

from __future__ import annotations

import difflib
from graphlib import CycleError, TopologicalSorter
from xml.etree.ElementTree import Element

from neutrolab.errors import InputError, listed, within_memory
from neutrolab.files.openpsa.model import EVENTS, Definition, Model
from neutrolab.files.openpsa.values import read_probabilities
from neutrolab.files.source import File
from neutrolab.numbers.arrays import scalar
from neutrolab.numbers.containers import warn
from neutrolab.systems.structures.blocks import Constant, Parity, Vote
from neutrolab.systems.structures.faulttree import FaultTree
from neutrolab.systems.structures.system import System

_REFERENCES = ("event", *EVENTS)
_CONNECTIVES = ("and", "or", "atleast", "not", "xor", "nand", "nor", "imply", "iff")
#: A formula's meaning: a component or system that fails when it is true, or its fixed truth.
Meaning = str | System | bool


@within_memory("reading the fault tree")
def read_fault_tree(
    path: File, *more_paths: File, top: str | None = None, mission_time: float | None = None
) -> FaultTree:
    """Read a fault tree from one or several Open-PSA XML files, which may be gzipped.

    Any construct that would change the result and is not supported is refused by name.

    Parameters
    ----------
    path, *more_paths : path, open file or upload
        The files of one model.
    top : str, optional
        The gate to analyse. It is needed if several gates feed no other.
    mission_time : float, optional
        The value of <system-mission-time>. Without it, events that depend on the time become
        lifetime laws or functions of time, and `top_probability` takes the time as `t`.
        Both are in the unit that <system-mission-time> states. Failing that they are in hours,
        or in years if those events use years alone. The tree's `time_unit` says which.

    Returns
    -------
    FaultTree
        The top gate as a system, with the probabilities or laws of its basic events.

    Raises
    ------
    InputError
        If the XML is faulty, a construct is not supported, or the top gate is in doubt.

    Warns
    -----
    UserWarning
        If a basic event is not declared, a random deviate is taken at its mean, or a unit is
        open to doubt.

    Examples
    --------
    >>> import io
    >>> xml = io.StringIO('''<opsa-mef><define-fault-tree name="cooling">
    ...   <define-gate name="dry"><and><event name="a"/><event name="b"/></and></define-gate>
    ...   <define-basic-event name="a"><float value="0.1"/></define-basic-event>
    ...   <define-basic-event name="b"><float value="0.5"/></define-basic-event>
    ... </define-fault-tree></opsa-mef>''')
    >>> read_fault_tree(xml).top_probability()
    0.05
    """
    time = None if mission_time is None else scalar(mission_time, "mission_time", 0)
    tree, remarks = _tree(Model([path, *more_paths]), top, time)
    for remark in remarks:
        warn(remark)
    return tree


def _tree(model: Model, top: str | None, time: float | None) -> tuple[FaultTree, list[str]]:
    """Return the tree, and what the user should be told of it."""
    needed = _needed(model, top)
    root, events = needed[-1], [item for item in needed if item.kind == "basic-event"]
    system = _system(model, needed)
    if isinstance(system, str):
        system = Vote(1, [system])
    elif isinstance(system, bool):
        if not events:
            raise root.error(f"depends on no basic event; it is always {system}")
        system = Constant([event.name for event in events], works=not system)
    values, time_unit, remarks = read_probabilities(model, events, time)
    if undeclared := [event.name for event in events if event.name in model.undeclared]:
        remarks.append(_undeclared_remark(model, undeclared))
    missing = tuple(event.name for event in events if event.name not in values)
    return FaultTree(system, values, root.name, time_unit=time_unit, missing=missing), remarks


def _needed(model: Model, top: str | None) -> list[Definition]:
    """Return the top gate and all that it depends on, each after its own inputs."""
    inputs = {
        gate: [model.find(x, gate) for x in gate.element.iter() if x.tag in _REFERENCES]
        for gate in model.definitions
        if gate.kind == "gate"
    }
    try:
        order = list(TopologicalSorter(inputs).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise cycle[0].error(f"is in a cycle: {' -> '.join(x.name for x in cycle)}") from None
    used = {item for items in inputs.values() for item in items}
    needed = {_top(model, top, [gate for gate in inputs if gate not in used])}
    for item in reversed(order):
        if item in needed:
            needed.update(inputs.get(item, ()))
    return [item for item in order if item in needed]


def _top(model: Model, top: str | None, tops: list[Definition]) -> Definition:
    if top is None and len(tops) == 1:
        return tops[0]
    if isinstance(top, str) and (chosen := model.lookup("gate", top)):
        return chosen
    files, names = ", ".join(model.files), listed([gate.name for gate in tops], 20)
    if not tops:
        raise InputError(f"{files}: no gate is defined; add the file that holds the tree")
    problem = "there are several top gates" if top is None else f"there is no gate {top!r}"
    raise InputError(f"{files}: {problem}; choose with top=, from {names}")


def _undeclared_remark(model: Model, names: list[str]) -> str:
    defined = {x.name.casefold(): x.name for x in model.definitions if x.kind != "parameter"}
    guesses = [
        f" Is {name!r} meant to be {defined[near]!r}?"
        for name in names[:10]
        for near in difflib.get_close_matches(name.casefold(), defined, n=1, cutoff=0.8)
    ]
    return (
        f"{', '.join(model.files)}: no file defines {listed(names)}. Each is read as a basic "
        "event with no probability; check the spelling, and that no file is missing."
    ) + "".join(guesses)


def _system(model: Model, needed: list[Definition]) -> Meaning:
    """Return the meaning of the last of the definitions."""
    meanings: dict[Definition, Meaning] = {}

    def formula(element: Element, gate: Definition) -> Meaning:
        if element.tag in _REFERENCES:
            return meanings[model.find(element, gate)]
        if element.tag == "constant":
            return gate.truth(element)
        if element.tag not in _CONNECTIVES:
            raise gate.error(f"<{element.tag}> is not supported; use {', '.join(_CONNECTIVES)}")
        return _connect(element, [formula(child, gate) for child in element], gate)

    for item in needed:
        if item.kind == "basic-event":
            meanings[item] = item.name
        elif item.kind == "house-event" and not item.content():
            meanings[item] = False
        else:
            meanings[item] = formula(item.body(), item)
    return meanings[needed[-1]]


def _connect(element: Element, given: list[Meaning], gate: Definition) -> Meaning:
    count = len(given)
    match element.tag, given:
        case "and", [_, *_]:
            return _at_least(count, given)
        case "or", [_, *_]:
            return _at_least(1, given)
        case "atleast", [_, *_]:
            least = element.get("min", "").strip()
            if not least.isdecimal() or not 1 <= float(least) <= count:
                raise gate.error(f"<atleast> needs a min from 1 to {count}, not {least!r:.40}")
            return _at_least(int(float(least)), given)
        case "not", [only]:
            return _not(only)
        case "nand", [_, *_]:
            return _not(_at_least(count, given))
        case "nor", [_, *_]:
            return _not(_at_least(1, given))
        case "imply", [premise, conclusion]:
            return _at_least(1, [_not(premise), conclusion])
        case "xor", [_, *_]:
            return _odd(given)
        case "iff", [_, *_]:
            # The format chains it, (a iff b) iff c, and each link is a negated xor.
            return _odd([*given, count % 2 == 0])
    raise gate.error(f"<{element.tag}> cannot take {count} arguments")


def _at_least(least: int, given: list[Meaning]) -> Meaning:
    members = [x for x in given if not isinstance(x, bool)]
    more = least - given.count(True)
    if not 0 < more <= len(members):
        return more <= 0
    return Vote(len(members) - more + 1, members) if len(members) > 1 else members[0]


def _odd(given: list[Meaning]) -> Meaning:
    members = [x for x in given if not isinstance(x, bool)]
    negated = given.count(True) % 2 == 1
    if len(members) == 1 and not negated:
        return members[0]
    return Parity(members, negated=negated) if members else negated


def _not(meaning: Meaning) -> Meaning:
    return _odd([meaning, True])
