"""Which column of a table of components serves as what."""

import re
from collections.abc import Iterable, Sequence

from neutrolab.errors import InputError
from neutrolab.files import cells, units
from neutrolab.files.columns import Columns, Role, matches
from neutrolab.files.components import spans
from neutrolab.files.components.families import BUILT_IN, Families, Family, parameters
from neutrolab.files.reading import Blank
from neutrolab.files.table import heading
from neutrolab.lifetimes.laws.weibull import Weibull
from neutrolab.numbers.trapezoid import OWN_CORNERS, Membership
from neutrolab.systems.measures.repair import Repairable

DEGREES = Membership._fields
CHANCES = ("reliability", "unreliability")
#: The ways to state an exponential law other than by its scale.
MEANS = ("mtbf", "rate", "fit")
REPAIRS = ("mttr", "repair_rate")
#: Each of these describes a component, with no need of a mean life or a rate.
DESCRIBING = (*CHANCES, "scale", "mu", "a")
#: The roles that hold words. Every other holds numbers.
WORDS = ("name", "law", "unit", "repair_unit")

_MEAN = r"mtbf|mttf|mean (life|time (between|to) failures?)"
_RATE = r"(failure|hazard) ?rate|rate|lambda|λ|fpmh"
_PARAMETERS = dict.fromkeys(name for law in BUILT_IN for name in parameters(law))
ROLES = {
    "name": Role(
        r"name|component|part|component name",
        r"(part|item|equipment|device|asset|block|element)( (name|id))?|component id|index",
        r"part (number|no)|id|tag|description|column 1",
        r"(basic )?events?|components|subsystems?",
    ),
    "law": Role(r"law|distribution|family", r"dist|model|(life|failure) (distribution|model)"),
    "reliability": Role(r"reliability", r"reliability ?(%|in %|percent)"),
    "unreliability": Role(r"unreliability|failure probability", r"probability of failure"),
    **{name: Role(name) for name in (*_PARAMETERS, *DEGREES)},
    **{name: Role(heading(name)) for name in OWN_CORNERS},
    "shape": Role(r"shape", r"(weibull )?(beta|β|shape)( (beta|β|parameter))?"),
    "scale": Role(
        r"scale", r"(weibull )?(eta|η|scale|characteristic life)( (eta|η|parameter))?( \w+)?"
    ),
    "mtbf": Role("", rf"({_MEAN})( .*)?"),
    "rate": Role("", rf"({_RATE})([ /].*)?"),
    "fit": Role("", r"fits?( rate)?"),
    "mttr": Role("", r"(mttr|mean time to repair|(mean )?repair time|tau|τ)( .*)?"),
    "repair_rate": Role("", r"(repair ?rate|mu|μ|µ)([ /].*)?"),
    "unit": Role("", r"(.* )?units?( of .*)?|uom"),
    "repair_unit": Role("", r"(mttr|repair( .*)?) units?"),
}


def find_laws(columns: Columns, families: Families) -> list[Family | None]:
    """Give out the roles, and return the family that each row names."""
    at, table = columns.at, columns.table
    columns.find_certain("name", "law")
    columns.find_likely("name", lambda i: len(table.filled(i)) == len(table.rows))
    # Three degrees alone are a multi-valued number, unless they belong to a trapezoid.
    has_degrees = set(DEGREES) <= {*at, *map(heading, table.header)}
    need_corners = (*CHANCES, *MEANS) if has_degrees else ()
    spans.find(columns, _rivals(x for x in ROLES if x not in (*WORDS, *REPAIRS)), need_corners)
    columns.find_certain(*ROLES)
    if not _has_degrees_alone(columns) and not _is_complete(columns):
        columns.find_likely("law", lambda i: table.holds(i, families.knows))
    laws: list[Family | None] = [None] * len(table.rows)
    if "law" in at:
        laws = table.read(at["law"], families.named)
    used = dict.fromkeys([families.default, *laws])
    _find_parameters(columns, [name for law in used for name in parameters(law)])
    # Else a column "lambda" that is meant for this family would give an exponential law.
    own = [] if families.default in BUILT_IN else parameters(families.default)
    if own and not at.keys() & set(own):
        raise _ask(columns, (), own, " or ".join(own))
    if Repairable in used or at.keys() & set(REPAIRS):
        _find_repairs(columns)
    _find_likely_values(columns)
    # Beta is a Weibull shape beside eta, but beside alpha it is the scale as often as not.
    if "scale" in at and ("law" not in at or Weibull in laws):
        columns.find_likely("shape", columns.is_numeric)
    units.find_unit_column(columns, units.rate_unit)
    if "name" not in at:
        texts = [i for i in columns.unused() if not columns.is_numeric(i)]
        raise columns.which("name", texts, "no column was recognised as the components' names")
    if not any(used) and any(matches("c", columns.title(i)) for i in columns.unused()):
        for role in at.keys() & {"a", "b"} - columns.named.keys():
            del at[role]  # With no law and beside a c, these are corners, and no parameters.
    if at.keys() <= {*WORDS, *REPAIRS}:
        what = "a probability, a mean life, a rate or a law's parameter"
        raise _ask(columns, MEANS, (*CHANCES, "mtbf", "rate"), what)
    return laws


def implied_law(columns: Columns) -> Family | None:
    """Return the family that the headings alone point to."""
    titles = [columns.title(columns.at[x]) for x in ("shape", "scale") if x in columns.at]
    weibull = [matches(r".*(eta|β|η|weibull|characteristic).*", title) for title in titles]
    if weibull == [True, True] and "law" not in columns.at:
        columns.notes.append(f"{titles[0]!r} and {titles[1]!r} are those of a Weibull law.")
        return Weibull
    return None


def _rivals(roles: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """Return, for each role, those roles whose column would say the same thing another way."""
    return {x: (*DESCRIBING, *MEANS) if x in (*CHANCES, *MEANS) else (x,) for x in roles}


def _has_degrees_alone(columns: Columns) -> bool:
    return columns.at.keys() - {"name", "unit", *OWN_CORNERS} == set(DEGREES)


def _is_complete(columns: Columns) -> bool:
    """Whether the columns found so far give each row a probability, or a law and its scale."""
    roles = DESCRIBING if "law" in columns.at else CHANCES
    found = [columns.table.texts(columns.at[role]) for role in roles if role in columns.at]
    return bool(found) and not any(all(map(cells.is_gap, row)) for row in zip(*found, strict=True))


def _find_parameters(columns: Columns, names: list[str]) -> None:
    """Make a role of each parameter of the table's families, and look for its column."""
    added = {name: Role(re.escape(heading(name))) for name in names if name not in ROLES}
    columns.roles = ROLES | added
    columns.require_known_roles()
    spans.find(columns, _rivals(added))
    columns.find_certain(*added)
    for name in names:
        if name in (*MEANS, *REPAIRS):
            columns.find_likely(name, columns.is_numeric)


def _find_repairs(columns: Columns) -> None:
    at = columns.at
    if "mu" in at and "sigma" not in at and "mu" not in columns.named and columns.is_open(*REPAIRS):
        at["repair_rate"] = at.pop("mu")
    if not at.keys() & set(REPAIRS):
        spans.find(columns, dict.fromkeys(REPAIRS, REPAIRS))
        for role in REPAIRS:
            columns.find_likely(role, columns.is_numeric)
    if not at.keys() & set(REPAIRS):
        raise _ask(columns, REPAIRS, REPAIRS, "a repair time or a repair rate")
    columns.find_likely("repair_unit", lambda i: not columns.is_numeric(i))


def _find_likely_values(columns: Columns) -> None:
    if _has_degrees_alone(columns):
        columns.find_likely("mtbf", lambda i: columns.table.holds(i, cells.items))
        for role in MEANS:
            columns.find_likely(role, lambda i: spans.has_corners(columns, [i]))
    elif not _is_complete(columns):
        for role in ("scale", *CHANCES, *MEANS):
            columns.find_likely(role, columns.is_numeric)


def _ask(columns: Columns, likely: Sequence[str], offered: Sequence[str], what: str) -> InputError:
    """Return the refusal for a value that has no column, with the calls that would give it one."""
    choice = columns.call.choice
    for role in likely:
        if several := columns.likely(role, columns.is_numeric):
            error = columns.which(role, several, f"more than one column could be the {role}")
            return InputError(f"{error}{_as_corners(columns, role, several)}")
    numbers = [i for i in columns.unused() if columns.is_numeric(i)]
    title = next(map(columns.title, numbers or columns.unused()), Blank())
    return columns.refusal(
        f"no column was recognised as {what}",
        *(_as_corners(columns, role, numbers) for role in offered),
        *(choice(f"If {title!r} is the {role}", columns={role: title}) for role in offered),
    )


def _as_corners(columns: Columns, role: str, candidates: list[int]) -> str:
    if len(candidates) not in (3, 4):
        return ""
    titles = [columns.title(i) for i in candidates]
    return columns.call.choice(f"If they are the corners of the {role}", columns={role: titles})
