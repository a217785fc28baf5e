"""Tables with one row for each component."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from neutrolab.errors import InputError, within_memory
from neutrolab.files.columns import Columns, Role, Where
from neutrolab.files.components import roles, row_units, values
from neutrolab.files.components.families import Families, Family, parameters
from neutrolab.files.components.parts import QUALIFIERS, Row, part
from neutrolab.files.components.roles import CHANCES, DEGREES, DESCRIBING, MEANS, REPAIRS, ROLES
from neutrolab.files.reading import Call, Reading
from neutrolab.files.source import FileOrFrame
from neutrolab.files.unused import changes_a_number, query_unused
from neutrolab.numbers.trapezoid import Trapezoid
from neutrolab.systems.measures.repair import Repairable


class Components(dict[str, Any]):
    """A dict of a system's parts by name, which `read_components` has read from a table.

    Attributes
    ----------
    reading : Reading
        Which column served as what, and which were left unused.
    """

    reading: Reading

    def __init__(self, parts: Mapping[str, Any] | Iterable[tuple[str, Any]] = (), /) -> None:
        super().__init__(parts)  # Without this, the class would have no signature to show.

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.pretty(dict(self))
        printer.text(f"\n{self.reading}")


@within_memory("reading the table")
def read_components(
    path: FileOrFrame,
    *,
    columns: Mapping[str, str | int | Sequence[str | int] | None] | None = None,
    where: Where | None = None,
    law: str | Family | Mapping[str, str | Family] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Components:
    """Read a system's `parts` from a table with one row for each component.

    Parameters
    ----------
    path : path, open file, upload or DataFrame
        A CSV, TSV or xlsx table. A value is a number, an interval [a, b], a triangle (a, b, c),
        a trapezoid (a, b, c, d) or an intuitionistic number (a, b, c; a′, b, c′).
    columns : mapping, optional
        The heading, or the position from 0, of the column for each role; None rules a role out.
        A list of two to four columns holds a value's ends or corners. Roles left out are still
        looked for.

        - ``name``
        - ``law``, with its parameters by name: ``shape``, ``scale``, ``mu``, ``sigma``, ``a``,
          ``b``, or whatever another family calls them
        - ``mtbf`` (or MTTF), ``rate`` or ``fit``, each of which gives an exponential law
        - ``mttr`` or ``repair_rate``, which make that a Repairable. They are read only if they
          are named here, or the law is "repairable".
        - ``reliability`` or ``unreliability``
        - ``truth``, ``indeterminacy`` and ``falsity``: the degrees of the row's trapezoids or,
          alone and with lists such as {0.2, 0.11} or {}, a multi-valued number
        - ``indeterminacy_corners`` and ``falsity_corners``, of the row's one trapezoid
        - ``unit`` and ``repair_unit``; if there are different units of time, all become hours
    where : mapping, optional
        Keep only the rows that have this value, or one of these values, under each heading.
    law : str, family or mapping, optional
        The law of the rows that give parameters and name none: a name such as "weibull",
        "repairable" or SciPy's "gamma", or a family of your own. A mapping gives the family
        for each of your own names in the table's column of laws.
    sheet, encoding, decimal : str, optional
        Needed only when a message asks for one.

    Returns
    -------
    Components
        A dict of the parts by name, whose ``reading`` says which column served as what, and
        which were left unused.

    Raises
    ------
    InputError
        If the table cannot be read, or could mean two things. The message gives the place, or
        the call for each meaning.

    Examples
    --------
    >>> import io
    >>> read_components(io.StringIO('Part,MTBF (h)\\npump,"[15000, 25000]"'))
    {'pump': Exponential(scale=Interval(15000, 25000))}
    >>> table = io.StringIO("Part,Failure rate (1/h),MTTR (days)\\npump,0.001,2")
    >>> read_components(table, law="repairable")["pump"].repair_rate == 1 / 48
    True
    """
    options = {
        "columns": columns,
        "where": where,
        "law": law,
        "sheet": sheet,
        "encoding": encoding,
        "decimal": decimal,
    }
    families = Families(law)
    # Until the table's laws are known, any key of columns= may be a parameter.
    possible = dict.fromkeys(columns if isinstance(columns, Mapping) else (), Role("")) | ROLES
    found = Columns(
        Call("read_components", path, options),
        possible,
        lambda x: "name" in x and len(x) > 1,
        single=roles.WORDS,
    )
    with found.in_use():
        laws = roles.find_laws(found, families)
        parts = _parts(found, laws, families.default or roles.implied_law(found))
        query_unused(found, changes_a_number, _advice(found))
        parts.reading = found.reading()
    return parts


def _parts(columns: Columns, laws: list[Family | None], default: Family | None) -> Components:
    table, at = columns.table, columns.at
    rows = _one_source_each(columns, values.read_rows(columns), [x or default for x in laws])
    conversions = row_units.conversions(columns, rows)
    # A list of degrees that the user has ruled out is empty.
    unstated: Row = {role: [] for role in DEGREES if columns.named.get(role, "") is None}
    if "mtbf" in at and at.keys() & set(REPAIRS):
        title = columns.chosen()["mtbf"]
        columns.notes.append(f"{title!r} is taken as the mean working time, without the repair.")
    parts = Components()
    for index, name in enumerate(table.read(at["name"], str)):
        if not name or name in parts:
            problem = f"{name!r} is listed twice" if name else "the cell is empty"
            raise InputError(f"{table.place(index, at['name'])}: {problem}")
        given = rows[index]
        law = laws[index] or (default if _takes_a_law(given, default) else None)
        row = given | unstated if given and given.keys() <= set(DEGREES) else given
        try:
            parts[name] = part(law, row, *conversions[index])
        except InputError as error:
            # The messages name the value at fault by its role.
            column = next((at[role] for role in given if f" {role} " in f" {error} "), None)
            raise InputError(f"{table.place(index, column)}: component {name!r}: {error}") from None
    return parts


def _takes_a_law(row: Row, default: Family | None) -> bool:
    """Whether a row that names no law has values that call for the default one."""
    own = MEANS if default is Repairable else parameters(default)
    return any(role in own or role not in (*CHANCES, *QUALIFIERS, *MEANS) for role in row)


def _one_source_each(columns: Columns, rows: list[Row], laws: list[Family | None]) -> list[Row]:
    """Drop a mean life or a rate from each row that describes its component another way too."""
    kept = []
    passed_over: dict[str, str] = {}
    for row, law in zip(rows, laws, strict=True):
        means = [role for role in MEANS if role in row and role not in parameters(law)]
        rest = {role: row[role] for role in row if role not in means}
        described = [x for x in rest if x in (*DESCRIBING, *MEANS) or x not in ROLES]
        if rest.keys() == set(DEGREES) and not any(isinstance(row[x], Trapezoid) for x in means):
            described = list(rest)
        # What the user has named comes first.
        first, *others = sorted(described[:1] + means, key=lambda x: x not in columns.named) or [""]
        if first in means:
            rest = {x: rest[x] for x in rest if x in (*QUALIFIERS, *REPAIRS) or not described}
            rest[first] = row[first]
        kept.append(rest)
        if first not in columns.named:
            passed_over |= dict.fromkeys(others, first)
    for role, first in passed_over.items():
        used, unused = (columns.chosen()[x] for x in (first, role))
        columns.doubts.append(
            f"some rows fill both {used!r} and {unused!r}, and {used!r} was used."
            + columns.call.choice("To confirm that", columns={first: used})
            + columns.call.choice(f"To use {unused!r}", columns={role: unused})
        )
    return kept


def _advice(columns: Columns) -> str:
    """Return what to say of columns that were left unused."""
    advice = "Each row was read as one component, whatever its quantity."
    if any(columns.likely(role, columns.is_numeric) for role in REPAIRS):
        advice += " Repairs are read only with law='repairable'."
    return advice
