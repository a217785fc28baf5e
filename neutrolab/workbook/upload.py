"""A form that reads a user's failure records, shows how, and lets the columns be corrected."""

import os
import warnings
from html import escape
from pathlib import Path
from typing import Any

from neutrolab.errors import InputError
from neutrolab.files import cells
from neutrolab.files.reading import Call, Reading, as_typed
from neutrolab.files.records.reader import Records, read_lifetimes

_ROLES = {
    "time": "time",
    "status": "failed or working",
    "count": "number of units",
    "entry": "age at entry",
    "lower": "failed after",
    "upper": "failed by",
    "failed": "list of failure times",
    "censored": "list of survivors' times",
    "censored_count": "number of survivors",
    "installed": "date of installation",
}
_OPTIONS = {
    "until": ("survivors last seen", "2024-12-31"),
    "sheet": ("sheet", ""),
    "decimal": ("decimal mark", ". or ,"),
    "date_format": ("format of dates", "%d/%m/%Y"),
    "encoding": ("encoding", "cp1251"),
}
_NONE = ("none", None)
#: What a control holds when nothing is chosen, where that is not None.
_BLANKS = {"failure": (), **dict.fromkeys(_OPTIONS, "")}


class Upload:
    """An upload button for failure records, with menus that say what each column is.

    Parameters
    ----------
    path : path
        The file that is read until another is uploaded.

    Attributes
    ----------
    controls : dict
        The widgets: ``file``, one for each role, ``failure``, ``group`` and ``value``, and
        one for each of the other options of `read_lifetimes`.
    widget : ipywidgets.VBox
        The live form, to place among other widgets.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "pumps.csv")
    ...     _ = path.write_text("time,status\\n5,failed\\n9,working\\n")
    ...     Upload(path).controls["status"].value
    'status'
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        import ipywidgets as widgets  # The command line loads this package, and has no use for it.

        def row(*names: str) -> widgets.Box:
            layout = {"flex_flow": "row wrap", "max_width": "720px"}
            return widgets.Box([self.controls[name] for name in names], layout=layout)

        self._source: Any = path
        self._named: dict[str, str | None] = {}
        self._result: Records | InputError
        self._filling = False
        self.controls: dict[str, Any] = {
            "file": widgets.FileUpload(description="Your records"),
            **{role: widgets.Dropdown(description=label) for role, label in _ROLES.items()},
            "failure": widgets.SelectMultiple(description="means a failure", rows=3),
            "group": widgets.Dropdown(description="only rows whose"),
            "value": widgets.Dropdown(description="is"),
            **{
                name: widgets.Text(description=label, placeholder=example, continuous_update=False)
                for name, (label, example) in _OPTIONS.items()
            },
        }
        for name, control in self.controls.items():
            control.observe(lambda change, name=name: self._changed(name), "value")
            if name != "file":
                control.style.description_width, control.layout.width = "150px", "340px"
        self._report = widgets.HTML()
        rarer = row(
            "lower", "upper", "failed", "censored", "censored_count", "installed", *_OPTIONS
        )
        self.widget = widgets.VBox(
            [
                self.controls["file"],
                self._report,
                row("time", "count", "status", "failure", "entry"),
                row("group", "value"),
                widgets.Accordion([rarer], titles=["Other layouts and options"]),
            ]
        )
        self.widget.add_class("neutrolab-upload")
        self._read()

    @property
    def records(self) -> Records:
        """The records as the form now reads them. If it cannot, this raises its error."""
        if isinstance(self._result, InputError):
            raise self._result
        return self._result

    def _changed(self, name: str) -> None:
        if self._filling:
            return
        value = self.controls[name].value
        stale: tuple[str, ...] = ()
        if name == "file" and value:
            self._source, self._named = value[0], {}
            stale = ("failure", "group", "value", *_OPTIONS)
        elif name == "sheet":
            self._named, stale = {}, ("failure", "group", "value")
        elif name == "group":
            stale = ("value",)
        elif name in _ROLES:
            # A column has one role, so it leaves any other that the user gave it before.
            kept = {role: x for role, x in self._named.items() if x is None or x != value}
            self._named = kept | {name: value}
            stale = ("failure",) if name == "status" else ()
        self._filling = True
        for other in stale:
            self.controls[other].value = _BLANKS.get(other)
        self._filling = False
        self._read()

    def _options(self) -> dict[str, Any]:
        values = {name: control.value for name, control in self.controls.items()}
        options = {name: values[name] or None for name in _OPTIONS}
        options["columns"] = self._named or None
        options["failure"] = [as_typed(text) for text in values["failure"]] or None
        if values["group"] is not None and values["value"] is not None:
            options["where"] = {values["group"]: as_typed(values["value"])}
        return options

    def _read(self) -> None:
        options = self._options()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                self._result = read_lifetimes(self._source, **options)
            except InputError as error:
                self._result = error
        reading = getattr(self._result, "reading", None)
        self._filling = True
        self._fill(reading)
        self._filling = False
        problems = [str(warning.message) for warning in caught]
        if isinstance(self._result, InputError):
            self._report.value = "".join(map(_problem, [f"Not read. {self._result}", *problems]))
            return
        name = self._source["name"] if isinstance(self._source, dict) else Path(self._source).name
        code = f"In code: {Call('read_lifetimes', name, options).text()}"
        self._report.value = _text(f"{self._result!r}\n{code}") + "".join(map(_problem, problems))

    def _fill(self, reading: Reading | None) -> None:
        """Make the menus show the file's headings, and the part that each now plays."""
        choices = reading._choices if reading else {}
        roles: dict[str, str | None] = dict(reading.columns if reading else {})
        if roles.keys() & {"time", "lower", "upper"}:  # Then these two are flags, and no lists.
            for flag in roles.keys() & {"failed", "censored"}:
                roles["status"] = roles.pop(flag)
        roles |= self._named
        for role in _ROLES:
            self._offer(role, list(choices), roles.get(role))
        failure = self.controls["failure"]
        codes, picked = choices.get(self.controls["status"].value, []), failure.value
        failure.options = [(code or "(blank)", code) for code in codes]
        failure.value = tuple(code for code in picked if code in codes)
        groups = [title for title, values in choices.items() if len(values) > 1]
        self._offer("group", groups, self.controls["group"].value)
        values = choices.get(self.controls["group"].value, [])
        self._offer(
            "value", [x for x in values if not cells.is_gap(x)], self.controls["value"].value
        )

    def _offer(self, name: str, texts: list[str], chosen: str | None) -> None:
        menu = self.controls[name]
        menu.options = [_NONE, *((text, text) for text in texts)]
        menu.index = texts.index(chosen) + 1 if chosen in texts else 0

    def __repr__(self) -> str:
        return f"<Upload>\n{self._result!r}"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        still = f"{self._result!r}\nRun this cell for the upload button and the menus."
        return self.widget._repr_mimebundle_(**options) | {"text/plain": still}


def _text(text: str, color: str = "inherit") -> str:
    style = f"white-space:pre-wrap;line-height:1.4;margin:.4em 0;color:{color}"
    return f'<div class="mathjax_ignore" style="{style}">{escape(text)}</div>'


def _problem(message: str) -> str:
    """Return a message's first line, with the calls that it offers folded away."""
    first, _, calls = message.partition("\n")
    folded = f"<details><summary>In code</summary>{_text(calls)}</details>" if calls else ""
    return _text(first, "#b34700") + folded
