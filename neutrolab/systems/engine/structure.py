"""A structure as the engine sees it: its tables, each built when it is first needed."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Literal, TypeAlias

import numpy as np

from neutrolab.errors import InputError, within_memory
from neutrolab.systems.engine.compose import compose
from neutrolab.systems.engine.diagram import Diagram
from neutrolab.systems.engine.minimal import MinimalSets
from neutrolab.systems.engine.nesting import tangled_blocks, walk

Member: TypeAlias = "str | Structure"


class Structure(ABC):
    """The members of a block, and the tables that follow from them. `System` adds the measures."""

    #: The names and the blocks directly inside it.
    members: tuple[Member, ...]
    #: False if the structure holds a not or an xor gate.
    coherent: bool
    _symmetric: ClassVar[bool] = False
    _needs: Literal["all", "any"] | None = None
    #: If the block is a vote, how many of its members must work; otherwise 0.
    _quorum = 0
    #: Values for the components that `parts` may leave out.
    _defaults: dict[str, Any]
    #: The nodes, if this is a network. Only those that can fail are components.
    _own_nodes: tuple[Hashable, ...] = ()

    @abstractmethod
    def _own_diagram(self) -> Diagram:
        """Return this structure's table, with each member as one variable."""

    @cached_property
    def components(self) -> tuple[str, ...]:
        """The components' names, in order of first appearance."""
        return tuple(item for item in walk(self) if isinstance(item, str))

    @cached_property
    def _nodes(self) -> list[Hashable]:
        """The nodes of every network in it."""
        return [node for x in walk(self) if isinstance(x, Structure) for node in x._own_nodes]

    @cached_property
    def _own(self) -> Diagram:
        return self._own_diagram()

    @cached_property
    @within_memory("building the decision diagram")
    def _diagram(self) -> Diagram:
        """The table whose variables are the components."""
        if self.members == self.components:
            return self._own
        order, diagram = compose(self)
        position = {name: i for i, name in enumerate(self.components)}
        return replace(diagram, variables=np.array([position[x] for x in order])[diagram.variables])

    @cached_property
    def _tangled(self) -> set["Structure"]:
        return tangled_blocks(self)

    @cached_property
    def _modules(self) -> tuple[list["Structure"], list[Member]]:
        """The series and parallel blocks, outermost first, and the modules that they join."""
        blocks: list[Structure] = []
        modules: list[Member] = []
        stack: list[Member] = [self]
        while stack:
            item = stack.pop()
            if (
                isinstance(item, str)
                or item in self._tangled
                or not (item.coherent and item._needs)
            ):
                modules.append(item)
            else:
                blocks.append(item)
                stack += reversed(item.members)
        # What can never work has the empty set as a cut, so no cut in series with it is minimal.
        if any(not isinstance(module, str) and module._never_works() for module in modules):
            return [], [self]
        return blocks, modules

    @cached_property
    def _cuts_by_component(self) -> list[Diagram]:
        """For each component, the table that fails with any minimal cut which holds it."""
        tables = self._minimal(self._diagram.dual()).by_component(len(self.components))
        return [table.dual() for table in tables]

    def _never_works(self) -> bool:
        count = len(self.components)
        return not self._diagram.probability([1.0] * count, [0.0] * count)

    def _minimal(self, diagram: Diagram) -> MinimalSets:
        self._require_coherent("a minimal path or cut")
        return MinimalSets(diagram)

    def _require_coherent(self, what: str) -> None:
        if not self.coherent:
            raise InputError(f"{what} needs a coherent system, but this has not or xor gates")
