"""The flat table of decision nodes that every structure compiles to, and its replay."""

from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from neutrolab.errors import LimitError, within_memory
from neutrolab.numbers.arrays import Array, Real, common_shape

FAILS, WORKS = 0, 1
MAX_NODES = 30_000_000
#: A caller that can use only a small table lowers this, so that a large build gives up early.
WORTH_BUILDING = ContextVar("WORTH_BUILDING", default=MAX_NODES)
_CHUNK_BYTES = 1 << 26


def too_large(what: str, advice: str) -> LimitError:
    """Return the error for a structure past the node limit."""
    return LimitError(f"{what} needs more than {MAX_NODES:,} decision nodes, the limit; {advice}")


@dataclass(frozen=True, eq=False)
class Diagram:
    """Rows 0 and 1 are the outcomes; every other row asks whether one component works.

    Rows that ask about one component form a layer, and point only to earlier layers.
    Methods take, per component, the probabilities `p` of working and `q` of failing. Both are
    given so that neither is lost to rounding; each is a float or an array, and they broadcast.
    """

    low: Array  #: The row to go to if the component has failed.
    high: Array  #: The row to go to if it works.
    variables: Array  #: The component that each layer asks about.
    starts: Array  #: The first row of each layer, then the number of rows.
    root: int

    @classmethod
    def constant(cls, outcome: int) -> "Diagram":
        """Return the table that asks nothing."""
        return cls(np.arange(2), np.arange(2), np.arange(0), np.array([2]), outcome)

    @classmethod
    def from_layers(cls, layers: Sequence[tuple[Array, Array]]) -> "Diagram":
        """Join (low, high) pairs, listed from the root down, layer i asking about component i.

        In a pair, 0 and 1 are the outcomes and 2 + j is node j of the next layer down.
        """
        sizes = np.array([len(low) for low, _ in reversed(layers)], dtype=int)
        starts = 2 + np.r_[0, np.cumsum(sizes)]
        shift = np.repeat(np.r_[2, starts[:-2]] - 2, sizes)
        columns = [np.concatenate([layer[side] for layer in reversed(layers)]) for side in (0, 1)]
        low, high = (np.r_[FAILS, WORKS, np.where(x > WORKS, x + shift, x)] for x in columns)
        used = sizes > 0
        variables = np.arange(len(layers))[::-1][used]
        return cls(low, high, variables, np.r_[starts[:-1][used], len(low)], len(low) - 1)

    def layers(self) -> Iterator[tuple[int, slice]]:
        """Yield each layer's component and rows, from the outcomes up."""
        starts = self.starts.tolist()
        return zip(self.variables.tolist(), map(slice, starts, starts[1:]), strict=True)

    def nodes(self) -> Iterator[tuple[int, int, int]]:
        """Yield component, low and high for each row from 2 on."""
        asked = np.repeat(self.variables, np.diff(self.starts))
        return zip(asked.tolist(), self.low[2:].tolist(), self.high[2:].tolist(), strict=True)

    @within_memory("turning the decision diagram round")
    def dual(self) -> "Diagram":
        """Return the table with working and failing exchanged throughout."""
        low, high = (np.where(x > WORKS, x, 1 - x) for x in (self.high, self.low))
        root = self.root if self.root > WORKS else 1 - self.root
        return Diagram(low, high, self.variables, self.starts, root)

    def probability(self, p: Sequence[Real], q: Sequence[Real], outcome: int = WORKS) -> Array:
        """Return the probability of an outcome. Only sums of products occur, so nothing cancels."""
        return self._replay(p, q, outcome, np.add, np.multiply)

    def log_reliability(self, log_p: Sequence[Real], log_q: Sequence[Real]) -> Array:
        """Return the log of the probability of working. It is slower, but never underflows."""
        return self._replay(log_p, log_q, WORKS, np.logaddexp, np.add)

    @within_memory("finding a probability")
    def _replay(
        self, p: Sequence[Real], q: Sequence[Real], outcome: int, plus: np.ufunc, times: np.ufunc
    ) -> Array:
        low, high, firsts, slots, root = self._ring
        impossible, certain = plus.identity, times.identity
        shape, chunks = batches(slots, p, q)
        results = []
        for width, (works, fails) in chunks:
            value = np.empty((slots, width))
            value[outcome], value[1 - outcome] = certain, impossible
            for (i, rows), first in zip(self.layers(), firsts, strict=True):
                down, up = value.take(low[rows], axis=0), value.take(high[rows], axis=0)
                times(down, fails[i], down)
                times(up, works[i], up)
                plus(down, up, value[first : first + len(up)])
            results.append(np.minimum(value[root], certain))
        return np.concatenate(results).reshape(shape)

    @cached_property
    def _ring(self) -> tuple[Array, Array, list[int], int, int]:
        """Return low and high as slots, each layer's first slot, the slot count, and the root's.

        A value is kept only while a later layer may need it, so that a long chain is replayed
        in a small ring of slots.
        """
        sizes, rows = np.diff(self.starts), np.arange(len(self.low))
        reach = max((rows - x)[x > WORKS].max(initial=0) for x in (self.low, self.high))
        slots = min(len(rows), 2 + int(reach) + 3 * int(sizes.max(initial=0)))
        firsts, at = [], 2
        for size in sizes.tolist():
            if at + size > slots:
                at = 2
            firsts.append(at)
            at += size
        slot = rows + np.r_[0, 0, np.repeat(np.array(firsts, dtype=int) - self.starts[:-1], sizes)]
        return slot[self.low], slot[self.high], firsts, slots, int(slot[self.root])


def batches(rows: int, *lists: Sequence[Real]) -> tuple[tuple[int, ...], Iterator[tuple[int, Any]]]:
    """Flatten the batch, and split it so that `rows` values for each element fit the budget."""
    arrays = {id(x): x for values in lists for x in values if isinstance(x, np.ndarray)}
    shape = common_shape(list(arrays.values()))
    spread = {key: np.broadcast_to(x, shape) for key, x in arrays.items() if x.shape != shape}
    total, width = int(np.prod(shape)), max(1, _CHUNK_BYTES // (8 * (rows + len(spread))))
    flat: dict[int, Any] = {key: x.ravel() for key, x in arrays.items()}
    # A small array is copied out to the full shape only one chunk at a time.
    flat |= {key: x.ravel() if total <= width else x.flat for key, x in spread.items()}

    def chunks() -> Iterator[tuple[int, Any]]:
        for start in range(0, max(total, 1), width):
            part = {key: x[start : start + width] for key, x in flat.items()}
            yield min(width, total - start), [[part.get(id(x), x) for x in xs] for xs in lists]

    return shape, chunks()
