"""Blocks inside blocks: what the engine needs to know of one, and how to walk them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from operator import or_
from typing import Any, ClassVar, Literal, Protocol, TypeVar

from neutrolab.systems.engine.diagram import Diagram


class Nested(Protocol):
    """A block, whose members are names and other blocks."""

    #: Whether the order of the members is immaterial.
    _symmetric: ClassVar[bool]
    #: Which members must work, if this is a series or a parallel block.
    _needs: Literal["all", "any"] | None

    @property
    def members(self) -> Sequence["str | Nested"]: ...

    @property
    def _own(self) -> Diagram:
        """Its table, with each member as one variable."""


AnyBlock = TypeVar("AnyBlock", bound=Nested)


def walk(
    outermost: AnyBlock, members: Callable[[Any], Iterable[Any]] = lambda block: block.members
) -> Iterator[str | AnyBlock]:
    """Yield each name and block once, depth first and members before their block."""
    seen, stack = set(), [(outermost, iter(members(outermost)))]
    while stack:
        for member in stack[-1][1]:
            if member not in seen:
                seen.add(member)
                if not isinstance(member, str):
                    stack.append((member, iter(members(member))))
                    break
                yield member
        else:
            yield stack.pop()[0]


def tangled_blocks(outermost: AnyBlock) -> set[AnyBlock]:
    """Return the blocks in which two members share a component."""
    items = list(walk(outermost))
    uses = Counter(x for item in items if not isinstance(item, str) for x in item.members)
    bits = {item: 1 << i for i, item in enumerate(x for x in items if uses[x] > 1)}
    repeated: dict[str | Nested, int] = {}  # For each item, the bits of the repeated items in it.
    tangled = set()
    for item in items:
        repeated[item] = bits.get(item, 0)
        if not isinstance(item, str):
            masks = [repeated[member] for member in item.members]
            union = reduce(or_, masks)
            repeated[item] |= union
            if sum(masks) != union:
                tangled.add(item)
    return tangled
