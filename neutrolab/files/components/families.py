"""The family of laws that a cell, or the option law=, names."""

from collections.abc import Mapping
from dataclasses import MISSING, Field, fields
from typing import Any, TypeAlias

from neutrolab.errors import InputError
from neutrolab.files.table import heading
from neutrolab.lifetimes.laws.custom.family import named_family
from neutrolab.lifetimes.laws.fixed_shape import Exponential, Rayleigh
from neutrolab.lifetimes.laws.kumaraswamy import Kumaraswamy
from neutrolab.lifetimes.laws.lifetime import Lifetime
from neutrolab.lifetimes.laws.lognormal import Lognormal
from neutrolab.lifetimes.laws.lomax import Lomax
from neutrolab.lifetimes.laws.pareto import Pareto
from neutrolab.lifetimes.laws.weibull import Weibull
from neutrolab.systems.measures.repair import Repairable

Family: TypeAlias = type[Lifetime] | type[Repairable]
BUILT_IN = (Weibull, Exponential, Rayleigh, Lomax, Pareto, Lognormal, Kumaraswamy)
_NO_LAW = ("", "fixed", "constant", "probability", "multivalued")


class Families:
    """The families that one table may name, and the `default` for rows that name none."""

    def __init__(self, option: Any) -> None:
        self._known: dict[str, Family] = {_key(x.__name__): x for x in (*BUILT_IN, Repairable)}
        self.default: Family | None = None
        if isinstance(option, Mapping):
            self._known |= {_key(str(name)): self._required(x) for name, x in option.items()}
        elif isinstance(option, str):
            self.default = self.named(option)
        elif option is not None:
            self.default = self._required(option)
            self._known.setdefault(_key(self.default.__name__), self.default)

    def knows(self, text: str) -> bool:
        """Whether a cell names a built-in family, or one of the user's."""
        return _key(text) in self._known

    def named(self, text: str) -> Family | None:
        """Return the family that a cell names, or None if it says that there is no law."""
        key = _key(text)
        if key in self._known or key in _NO_LAW:
            return self._known.get(key)
        if key == "exp":
            return Exponential
        if found := named_family(heading(text).replace(" ", "_")):
            return found
        raise InputError(
            f"{text!r:.40} is no known law; use {', '.join(self._known)}, a name in scipy.stats, "
            f"or none; or give your own family, as in law={{{text!r:.40}: nl.family(sf=...)}}"
        )

    def _required(self, given: Any) -> Family:
        law = self.named(given) if isinstance(given, str) else given
        if isinstance(law, type) and issubclass(law, Lifetime | Repairable):
            return law
        raise InputError(
            "law= takes a family such as nl.Weibull or nl.family(...), its name, or a mapping "
            f"from the table's names to families; not {given!r:.60}"
        )


def parameters(law: Family | None) -> list[str]:
    """Return the names of a lifetime family's parameters, and none for anything else."""
    return [field.name for field in _fields(law)]


def required(law: Family) -> list[str]:
    """Return the parameters that a row must give. A scale of 1 is too easily a cell left blank."""
    return [x.name for x in _fields(law) if x.default is MISSING or x.name == "scale"]


def _fields(law: Family | None) -> tuple[Field[Any], ...]:
    if law is None or not issubclass(law, Lifetime):
        return ()
    return fields(getattr(law, "_shifted", None) or law)  # A SciPy family takes a loc too.


def _key(text: str) -> str:
    return heading(text).replace(" ", "")
