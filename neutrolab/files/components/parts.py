"""From the values in one row of a table to a component's law or probability."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from neutrolab.errors import InputError
from neutrolab.files.components.families import BUILT_IN, Family, parameters, required
from neutrolab.files.components.roles import CHANCES, DEGREES, MEANS, REPAIRS
from neutrolab.files.components.row_units import Conversion
from neutrolab.lifetimes.laws.fixed_shape import Exponential
from neutrolab.lifetimes.laws.lognormal import Lognormal
from neutrolab.numbers.arrays import real
from neutrolab.numbers.interval import Interval, ends
from neutrolab.numbers.multivalued import MultiValued
from neutrolab.numbers.reciprocal import Reciprocal
from neutrolab.numbers.trapezoid import OWN_CORNERS, Trapezoid, cut_value, mapped
from neutrolab.systems.measures.parts import Failure
from neutrolab.systems.measures.repair import Repairable

Row = dict[str, Any]
#: The roles that say more of a row's trapezoids.
QUALIFIERS = (*DEGREES, *OWN_CORNERS)


def part(law: Family | None, row: Row, life: Conversion, repair: Conversion) -> Any:
    """Return the component that a row's values describe."""
    if not law and row.keys() == set(DEGREES):
        return MultiValued(**row)
    given = _qualified(row)
    others = given.keys() - parameters(law)
    if law is Repairable or others & set(REPAIRS):
        return _repairable(law, given, life, repair)
    if others & set(MEANS):
        return _exponential(law, given, life)
    if law:
        return _lifetime(law, given, life)
    if len(given) != 1 or not given.keys() <= set(CHANCES):
        raise InputError(
            "name a law, in its column or with law=, or give just one of reliability, "
            "unreliability, a mean life and a rate"
        )
    ((key, value),) = given.items()
    real(ends(cut_value(value)), f"the {key}", 0, 1)
    return value if key == "reliability" else Failure(value)


def _qualified(row: Row) -> Row:
    """Return a row's values, with its degrees and separate corners put into its trapezoids."""
    extra = {key: row[key] for key in QUALIFIERS if key in row}
    given = {key: row[key] for key in row if key not in QUALIFIERS}
    trapezoids = {key: x for key, x in given.items() if isinstance(x, Trapezoid)}
    if extra.keys() & set(OWN_CORNERS) and len(trapezoids) != 1:
        raise InputError(
            "a column of corners needs just one trapezoid in its row; with several, write each "
            "in its own cell, as in (a, b, c; a′, b, c′)"
        )
    if extra and not trapezoids:
        raise InputError(
            "degrees need a trapezoid, or all three of them with nothing else; "
            "write {} for an empty list"
        )
    for key, number in trapezoids.items():
        given[key] = replace(number, **extra)
        for name in extra:
            if getattr(number, name) not in (getattr(Trapezoid, name), getattr(given[key], name)):
                raise InputError(f"the {name} is given twice: in its column, and with the {key}")
    return given


def _lifetime(law: Family, given: Row, life: Conversion) -> Any:
    needed = required(law)
    if not set(needed) <= given.keys() <= set(parameters(law)):
        filled = ", ".join(given) or "nothing"
        raise InputError(f"{law.__name__} takes {'/'.join(needed)}, but the row has: {filled}")
    if life == (1, 1):
        return law(**given)
    changes = dict.fromkeys(["scale", "loc"], lambda x: x * life.factor)
    changes["rate"] = lambda x: x * life.size / life.factor
    if law is Lognormal:
        changes["mu"] = lambda x: x + math.log(life.factor)
    converted: Any = law(
        **given | {x: _mapped(given[x], changes[x]) for x in changes if x in given}
    )
    if law not in BUILT_IN:
        # Only their names say that these parameters carry the unit, so see that the law agrees.
        stretch = life.factor / life.size
        stated: Any = law(**given)
        before, after = (ends(x.median()) for x in (stated, converted))
        if not np.allclose(np.multiply(before, stretch), after, rtol=1e-6, atol=0):
            raise InputError(
                f"{law.__name__} has no scale or rate by which to change its unit of time; "
                "give every row in one unit"
            )
    return converted


def _exponential(law: Family | None, given: Row, life: Conversion) -> Exponential:
    if law not in (None, Exponential) or len(given) > 1:
        wanted = "/".join(parameters(law)) or "a scale"
        raise InputError(f"a mean life or a rate gives only an exponential law; give {wanted}")
    ((role, value),) = given.items()
    if role != "mtbf":
        if ends(cut_value(value))[0] <= 0:
            raise InputError(f"the {role} must be positive; what never fails has reliability 1")
        if isinstance(value, Trapezoid):
            return Exponential(rate=_rate(role, value, life))
        value = _mapped(value, lambda x: _tidy(1 / life.size / x))
    return Exponential(_mapped(value, lambda x: x * life.factor))


def _repairable(law: Family | None, given: Row, life: Conversion, repair: Conversion) -> Repairable:
    if law not in (None, Exponential, Repairable):
        raise InputError(f"only an exponential life can be repaired, not a {law.__name__} one")
    fails = [role for role in given if role in ("scale", *MEANS)]
    mends = [role for role in given if role in REPAIRS]
    if (len(fails), len(mends), len(given)) != (1, 1, 2):
        raise InputError(
            "a repairable part takes one of mtbf/rate/fit and one of mttr/repair_rate, "
            f"but the row has: {', '.join(given) or 'nothing'}"
        )
    return Repairable(
        _rate(fails[0], given[fails[0]], life), _rate(mends[0], given[mends[0]], repair)
    )


def _rate(role: str, value: Any, unit: Conversion) -> Any:
    """Return a rate, or the inverse of a mean time, in the table's unit."""
    if role not in ("scale", "mtbf", "mttr"):
        return _mapped(value, lambda x: _tidy(x * unit.size / unit.factor))
    if ends(cut_value(value))[0] <= 0:
        raise InputError(f"the {role} must be positive")
    return _mapped(value, lambda x: 1 / (x * unit.factor), Reciprocal)


def _tidy(x: float) -> float:
    """Return a converted number without the rounding noise in its last digits."""
    return float(f"{x:.15g}")


def _mapped(
    value: Any, monotone: Callable[[float], float], kind: type[Trapezoid] = Trapezoid
) -> Any:
    if isinstance(value, Trapezoid):
        return mapped(value, monotone, kind)
    return (
        Interval(*sorted(map(monotone, value))) if isinstance(value, Interval) else monotone(value)
    )
