"""Tables of components."""

import re
from dataclasses import fields
from functools import partial
from typing import Any

from neutrolab.errors import InputError
from neutrolab.files import cells
from neutrolab.files.table import Table, aliases, heading, read_table
from neutrolab.lifetimes.fixed_shape import Exponential, Rayleigh
from neutrolab.lifetimes.kumaraswamy import Kumaraswamy
from neutrolab.lifetimes.law import Lifetime
from neutrolab.lifetimes.lognormal import Lognormal
from neutrolab.lifetimes.lomax import Lomax
from neutrolab.lifetimes.pareto import Pareto
from neutrolab.lifetimes.weibull import Weibull
from neutrolab.numbers.arrays import real
from neutrolab.numbers.interval import Interval, ends
from neutrolab.numbers.multivalued import MultiValued
from neutrolab.numbers.trapezoid import Membership, Trapezoid, cut_value
from neutrolab.systems.parts import Failure

FAMILIES: dict[str, type[Lifetime]] = {
    family.__name__.lower(): family
    for family in (Weibull, Exponential, Rayleigh, Lomax, Pareto, Lognormal, Kumaraswamy)
}
_DEGREES = Membership._fields
_CHANCES = ("reliability", "unreliability")
_NAMES = aliases(
    name="component, part, component name",
    law="distribution, family",
    reliability="",
    unreliability="failure probability",
    **{field.name: "" for family in FAMILIES.values() for field in fields(family)},
    **dict.fromkeys(_DEGREES, ""),
)


def read_components(
    path: Any,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> dict[str, Any]:
    """Read a system's `parts` from a CSV, TSV or xlsx file.

    The columns are `name`, `law`, and the law's parameters by name. With no law, give
    `reliability` or `unreliability`. A value is a number, an interval [a, b] or a trapezoid
    (a, b, c, d), whose degrees go under `truth`, `indeterminacy` and `falsity`. Those three
    columns alone, with lists such as {0.2, 0.11}, give a multi-valued number.
    """
    table = read_table(
        path,
        _NAMES,
        lambda keys: "name" in keys and bool(keys - {"name", ""}),
        "a 'name' column, and 'law' with its parameters or 'reliability'",
        sheet,
        encoding,
    )
    for column, title in table.unused():
        shifts = heading(title) in ("loc", "location", "threshold", "offset", "shift")
        if shifts and any(cells.spell(x, ".") and x.strip("0.") for x in table.texts(column)):
            raise InputError(
                f"{table.grid.name}, column {title!r}: no law here has such a parameter"
            )
    at = dict(table.columns)
    names = table.read(at.pop("name"), str)
    laws = table.read(at.pop("law"), _law) if "law" in at else [None] * len(names)
    table.settle_decimal(list(at.values()), decimal)
    columns = {key: table.read(i, partial(_value, table, key)) for key, i in at.items()}
    parts: dict[str, Any] = {}
    for index, (name, law) in enumerate(zip(names, laws, strict=True)):
        if not name or name in parts:
            problem = f"{name!r} is listed twice" if name else "the cell is empty"
            raise InputError(f"{table.place(index, table.columns['name'])}: {problem}")
        given = {key: values[index] for key, values in columns.items() if values[index] is not None}
        try:
            parts[name] = _part(law, given)
        except InputError as error:
            # The messages below name the parameter, which is also the column's name.
            named = next((at[key] for key in given if f" {key} " in f" {error} "), None)
            raise InputError(f"{table.place(index, named)}: component {name!r}: {error}") from None
    return parts


def _law(text: str) -> type[Lifetime] | None:
    key = heading(text).replace(" ", "")
    if key not in (*FAMILIES, "", "fixed", "constant", "probability", "multivalued"):
        raise InputError(f"{text!r:.40} is no known law; use {', '.join(FAMILIES)}, or none")
    return FAMILIES.get(key)


def _value(table: Table, key: str, text: str) -> Any:
    """Return a number, an Interval, a Trapezoid, a list of degrees, or None for a blank."""
    remark = table.remark(table.columns[key]) if key in (*_DEGREES, *_CHANCES) else ""
    if re.search(r"10\^|\de-?\d|[×x] ?10|ppm|per ", remark.replace("percent", "")):
        raise InputError(f"the heading's {remark!r} would need converting; give plain fractions")
    in_percent = "%" in remark or "percent" in remark

    def number(item: str) -> float:
        return table.number(item) / (100 if in_percent and "%" not in item else 1)

    if (items := cells.items(text)) is None:
        return number(text) if text else None
    if table.decimal == "," and re.fullmatch(r"\{\d+,\d+\}", text):
        items = [text[1:-1]]
    numbers = [number(item) for item in items]
    if key in _DEGREES:
        if text[0] == "[" and len(numbers) == 2:
            return Interval(*numbers)
        return numbers
    if len(numbers) not in (2, 4) or text[0] == "{":
        raise InputError(f"{text!r:.40} is neither an interval [a, b] nor a trapezoid (a, b, c, d)")
    return Interval(*numbers) if len(numbers) == 2 else Trapezoid(*numbers)


def _part(law: type[Lifetime] | None, given: dict[str, Any]) -> Any:
    degrees = {key: given.pop(key) for key in _DEGREES if key in given}
    if not law and not given and len(degrees) == 3:
        return MultiValued(**degrees)
    trapezoids = {key: x for key, x in given.items() if isinstance(x, Trapezoid)}
    given |= {key: Trapezoid(x.a, x.b, x.c, x.d, **degrees) for key, x in trapezoids.items()}
    if degrees and not trapezoids:
        raise InputError("degrees need a trapezoid, or all three of them with nothing else")
    if law:
        if given.keys() != set(needed := [field.name for field in fields(law)]):
            filled = ", ".join(given) or "nothing"
            raise InputError(f"{law.__name__} takes {'/'.join(needed)}, but the row has: {filled}")
        return law(**given)
    if len(given) != 1 or not given.keys() <= set(_CHANCES):
        raise InputError("name a law, or fill just one of the columns reliability, unreliability")
    ((key, value),) = given.items()
    real(ends(cut_value(value)), f"the {key}", 0, 1)
    return value if key == "reliability" else Failure(value)
