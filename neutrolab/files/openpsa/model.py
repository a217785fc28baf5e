"""The definitions in Open-PSA files, and the names by which they can be reached."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element, ParseError, iterparse

from defusedxml import DefusedXmlException, ElementTree

from neutrolab.errors import InputError, LimitError
from neutrolab.files.source import UNREADABLE, decode, read_bytes

MAX_DEPTH = 200
EVENTS = ("gate", "basic-event", "house-event")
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


@dataclass(eq=False, slots=True)
class Definition:
    """A gate, an event or a parameter."""

    kind: str
    name: str  #: As the user refers to it from outside: with its path if it is private.
    scope: tuple[str, ...]
    file: str
    element: Element

    @property
    def place(self) -> str:
        """The file, kind and name, to begin a message with."""
        return f"{self.file}, {self.kind} {self.name!r}"

    def error(self, problem: str) -> InputError:
        """Return the error for a problem in this definition."""
        return InputError(f"{self.place}: {problem}")

    def content(self) -> list[Element]:
        """Return what the definition holds besides notes: its body, or nothing."""
        return [child for child in self.element if child.tag not in _NOTES]

    def body(self) -> Element:
        """Return the one formula or expression."""
        if len(found := self.content()) != 1:
            raise self.error(f"needs one formula or value, but has {len(found)}")
        return found[0]

    def truth(self, element: Element) -> bool:
        """Return the value of a Boolean constant in this definition."""
        value = element.get("value", "").strip().lower()
        if value not in ("true", "false", "1", "0"):
            raise self.error(f"a <{element.tag}> is true or false, not {value!r:.40}")
        return value in ("true", "1")


class Model:
    """The definitions of all the files."""

    def __init__(self, sources: Sequence[Any]) -> None:
        self.files: list[str] = []
        self.definitions: list[Definition] = []
        #: The basic events that gates use and no file defines, which the format allows.
        self.undeclared: dict[str, Definition] = {}
        self._known: dict[tuple[bool, str], Definition] = {}  # By (is a parameter, name or path).
        for source in sources:
            name, content = read_bytes(source)
            self.files.append(name)
            self._collect(_parse(name, content), name, (), private=False)

    def lookup(self, kind: str, name: str, scope: tuple[str, ...] = ()) -> Definition | None:
        """Return what a name means inside a scope. The kind "event" stands for any of EVENTS."""
        for key in (".".join((*scope, name)), name):
            found = self._known.get((kind == "parameter", key))
            if found and kind in ("event", found.kind):
                return found
        return None

    def find(self, reference: Element, user: Definition) -> Definition:
        """Return the definition that a reference points to."""
        kind, name = reference.get("type", reference.tag), reference.get("name", "").strip()
        if found := self.lookup(kind, name, user.scope):
            return found
        if kind != "parameter" and (other := self.lookup("event", name, user.scope)):
            raise user.error(f"{name!r} is used as a {kind}, but is defined as a {other.kind}")
        if kind not in ("event", "basic-event"):
            raise user.error(
                f"the {kind} {name!r} is not defined; is a file of definitions missing?"
            )
        _require_name(name, reference, user.place)
        event = Definition("basic-event", name, (), user.file, Element("define-basic-event"))
        return self.undeclared.setdefault(name, event)

    def _collect(self, parent: Element, file: str, scope: tuple[str, ...], private: bool) -> None:
        for element in parent:
            kind, name = element.tag.removeprefix("define-"), element.get("name", "").strip()
            hidden = element.get("role", "private" if private else "public") == "private"
            if element.tag in _UNRELATED:
                continue
            if kind == "model-data":
                self._collect(element, file, (), private=False)
                continue
            if kind not in (*EVENTS, "parameter", "fault-tree", "component"):
                raise InputError(f"{file}: <{element.tag}> is not supported, and cannot be ignored")
            _require_name(name, element, file)
            if kind in ("fault-tree", "component"):
                self._collect(element, file, (*scope, name), hidden)
                continue
            path = ".".join((*scope, name))
            item = Definition(kind, path if hidden else name, scope, file, element)
            for key in {path, item.name}:
                if (other := self._known.setdefault((kind == "parameter", key), item)) != item:
                    raise item.error(f"is defined twice, first in {other.file}; keep one")
            self.definitions.append(item)


def _require_name(name: str, element: Element, place: str) -> None:
    if not name:
        raise InputError(f"{place}: a <{element.tag}> has no name")
    if UNREADABLE in name:
        raise InputError(f"{place}: a <{element.tag}> has no readable name; save as UTF-8")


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
        for event, element in parse(io.BytesIO(text.encode()), ("start", "end")):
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
