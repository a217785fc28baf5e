"""Find each component's value in the container that the user gave, and query what looks amiss."""

from collections import Counter
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any

from neutrolab.errors import InputError
from neutrolab.numbers.containers import common_labels, warn, warn_if_pair
from neutrolab.systems.engine.structure import Structure
from neutrolab.systems.measures.parts import Parts, adapted, bare, per_part, refuse_repair
from neutrolab.systems.types import PartsLike


def with_repair(system: Structure, parts: PartsLike, /, **others: Any) -> dict[str, Any]:
    """Return the components' values in their order, checked against the `others` of the call."""
    known = system._defaults | as_dict(parts, system.components)
    chosen = _select(known, system.components, others)
    if len(known) > len(chosen):
        _query_nodes(known.keys() - chosen.keys(), system._nodes)
    return dict(zip(chosen, per_part(chosen, adapted), strict=True))


def without_repair(system: Structure, parts: PartsLike, /, **others: Any) -> dict[str, Any]:
    """Return the same, for a question about the first failure. A Repairable is refused."""
    chosen = with_repair(system, parts, **others)
    per_part(chosen, refuse_repair)
    return chosen


def as_dict(parts: Any, components: Sequence[str]) -> dict[Any, Any]:
    """Return a mapping, a Series or a DataFrame's columns as a dict."""
    if isinstance(parts, Mapping):
        return dict(parts)
    if not hasattr(parts, "keys"):
        raise InputError(f"parts must map each component's name to a value, not {parts!r:.60}")
    times = Counter(list(parts.keys()))
    if repeated := [name for name in components if times[name] > 1]:
        raise InputError(f"parts lists component {repeated[0]!r} more than once; keep one value")
    by_rows = hasattr(parts, "columns") and times.keys().isdisjoint(components)
    if by_rows and not set(parts.index).isdisjoint(components):
        raise InputError(
            "this table has a row for each component; pass one of its columns, "
            "or its transpose .T if every column is a separate case"
        )
    return dict(parts)


def _select(known: Parts, components: Sequence[str], others: Mapping[str, Any]) -> dict[str, Any]:
    """Return the components' values, checked against each other and the `others` of the call."""
    if missing := [name for name in components if name not in known]:
        advice = "add it to parts"
        if keys := [key for key in known if str(key) == missing[0]]:
            advice = f"a name in parts is text, so write {missing[0]!r} in place of {keys[0]!r}"
        raise InputError(f"no value is given for component {_some(missing)}; {advice}")
    chosen = {name: known[name] for name in components}
    distinct: dict[int, tuple[str, Any]] = {}
    for name, part in chosen.items():
        if id(part) not in distinct and not isinstance(value := bare(part), float):
            distinct[id(part)] = f"component {name!r}", value
    for what, value in distinct.values():
        warn_if_pair(value, what)
        if isinstance(value, tuple) and len(value) in (3, 4):
            warn(
                f"{what} is taken as {len(value)} separate cases; for one imprecise value give "
                "an Interval, a Trapezoid or a MultiValued, and for several cases a NumPy array"
            )
    common_labels({**dict(distinct.values()), **others})
    return chosen


def _query_nodes(unused: Collection[Hashable], nodes: Sequence[Hashable]) -> None:
    """Warn if names that are no components are a network's nodes."""
    if named := [node for node in nodes if node in unused or str(node) in unused]:
        warn(
            f"parts has a value for node {_some(named)}, which is not used. A node fails only if "
            "the network lists it in failing_nodes=, and its name in parts is then text, such as "
            f"{str(named[0])!r}. Otherwise leave the nodes out of parts"
        )


def _some(names: Sequence[Hashable]) -> str:
    return ", ".join(map(repr, names[:5])) + (" and more" if names[5:] else "")
