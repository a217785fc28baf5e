"""Which units an Open-PSA model uses, and how each event's numbers are brought to one."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from neutrolab.errors import LimitError, listed
from neutrolab.files.openpsa.model import MAX_DEPTH, Definition, Model

MISSION_TIME = "system-mission-time"
#: The power of time in each of the format's units, and the unit's size when time is in hours.
UNITS = {
    "hours": (1, 1.0),
    "years": (1, 8760.0),
    "hours-1": (-1, 1.0),
    "years-1": (-1, 1 / 8760),
    "fit": (-1, 1e-9),
    "demands": (0, 1.0),
}
# What an author who converts by hand multiplies or divides by.
_CONVERSIONS = (365, 8760, 1e9)


class Frame(NamedTuple):
    """How the numbers of one event are read."""

    #: Whether they are converted to hours. If not, they share one unit and stand as written.
    converts: bool
    #: Whether a rate or time with no unit could be in either of two.
    ambiguous: bool
    #: Whether units that do not fit together are an error. In one unit, they only get a warning.
    strict: bool


class Survey(NamedTuple):
    """What an expression holds, its parameters' definitions included."""

    #: Its units, and MISSION_TIME if it depends on that.
    labels: frozenset[str]
    height: int


class Units:
    """The units of a whole model, and that of the mission time for some of its `events`."""

    def __init__(self, model: Model, events: Sequence[Definition]) -> None:
        self._model = model
        self._surveys: dict[Definition, Survey] = {}
        # A parameter has one unit, whether its definition states it or any reference to it does.
        self._stated: dict[Definition, set[str]] = defaultdict(set)
        labels, clocks = set(), set()
        for item in (x for x in model.definitions if x.kind in ("basic-event", "parameter")):
            for element in (x for body in item.content() for x in body.iter()):
                stated, name = _label(element), element.get("name", "").strip()
                if element.tag == MISSION_TIME:
                    clocks |= stated
                if element.tag == "parameter" and (
                    found := model.lookup("parameter", name, item.scope)
                ):
                    stated |= _label(found.element)
                    self._stated[found] |= stated
                labels |= stated
        self._mixed = len(_time_units(labels)) > 1
        self._clock_is_stated = len(_time_units(clocks)) == 1
        self._timed = [x for x in events if MISSION_TIME in self._survey_of(x, ()).labels]
        in_timed = set().union(*(self._surveys[event].labels for event in self._timed))
        choices = _time_units(clocks) or _time_units(in_timed) or _time_units(labels)
        #: The unit of the mission time; None if the model states no unit of time.
        self.clock: str | None = "hours" if len(choices) > 1 else next(iter(choices), None)

    def frame(self, event: Definition) -> Frame:
        """Return how an event's numbers are read."""
        labels = set(self._surveys[event].labels)
        if MISSION_TIME in labels and self.clock:
            labels.add(self.clock)
        ambiguous = self._mixed and bool(_time_units(labels) - {"hours"})
        converts = ambiguous or "fit" in labels
        with_demands = "demands" in labels and bool(_time_units(labels))
        return Frame(converts, ambiguous, strict=self._mixed or converts or with_demands)

    def label(self, element: Element, user: Definition) -> str | None:
        """Return the unit that an element is said to be in."""
        if element.tag != "parameter":
            return next(iter(_label(element)), None)
        parameter = self._model.find(element, user)
        if len(stated := self._stated[parameter]) > 1:
            raise parameter.error(f"is given the units {listed(sorted(stated))}; keep one")
        return next(iter(stated), None)

    def remarks(self) -> list[str]:
        """Say which unit the mission time was given, if that could be doubted."""
        start = f"{', '.join(self._model.files)}: mission_time= and t are in {self.clock}"
        if self._timed and self._mixed and not self._clock_is_stated:
            return [
                f"{start}, though the model uses several units of time. To choose, write "
                f'<{MISSION_TIME} unit="hours"/> or unit="years" throughout.'
            ]
        bare = [x.name for x in self._timed if not _time_units(self._surveys[x].labels)]
        if bare and self.clock != "hours" and self.clock:
            return [f"{start}, as are {listed(bare)}, which state no unit; state it if that is so."]
        return []

    def _survey_of(self, item: Definition, users: tuple[Definition, ...], depth: int = 0) -> Survey:
        if item in users:
            cycle = [*users[users.index(item) :], item]
            raise item.error(f"is in a cycle: {' -> '.join(x.name for x in cycle)}")
        if item not in self._surveys:
            self._surveys[item] = self._survey(item.body(), (*users, item), depth)
        return self._surveys[item]

    def _survey(self, element: Element, users: tuple[Definition, ...], depth: int) -> Survey:
        if depth > MAX_DEPTH:
            raise _too_deep(users[0])
        if element.tag == "parameter":
            inner = [self._survey_of(self._model.find(element, users[-1]), users, depth + 1)]
        else:
            inner = [self._survey(child, users, depth + 1) for child in element]
        labels = {MISSION_TIME} if element.tag == MISSION_TIME else set()
        if label := self.label(element, users[-1]):
            labels.add(label)
        height = max((survey.height + 1 for survey in inner), default=0)
        if height > MAX_DEPTH:  # A parameter that was surveyed before adds height and no depth.
            raise _too_deep(users[0])
        return Survey(frozenset(labels).union(*(survey.labels for survey in inner)), height)


def converts_units(factor: float) -> bool:
    """Whether a factor is about the days or hours in a year, or the size of a FIT."""
    return any(
        math.isclose(abs(factor), size**way, rel_tol=0.005)
        for size in _CONVERSIONS
        for way in (1, -1)
    )


def _label(element: Element) -> set[str]:
    """Return an element's unit, if it has one that is more than a type."""
    return {element.get("unit", "").strip().lower()} - {"", "bool", "int", "float"}


def _time_units(labels: Iterable[str]) -> set[str]:
    """Return the units of time behind some labels. One that the format lacks counts as its own."""
    found = {"hours" if label == "fit" else label.removesuffix("-1") for label in labels}
    return found - {"demands", MISSION_TIME}


def _too_deep(event: Definition) -> LimitError:
    return LimitError(
        f"{event.place}: parameters and operations nest deeper than the limit of {MAX_DEPTH}"
    )
