"""A system as series and parallel blocks of modules, no two of which share a component.

If a module fails with probability Q, the system fails with A + B·Q, where A and B depend only on
the other modules. Every importance inside the module rises as the modules in series with it get
better, and as those in parallel with it get worse. So two settings of all the rest give its range.

Probabilities are held as logarithms to base 2, since a ratio of them can be large when both would
underflow. An array's first axis holds two ends.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from neutrolab.numbers.arrays import Array
from neutrolab.systems.engine.structure import Member, Structure


class Setting(NamedTuple):
    """The rest of the system as a module sees it: where the module matters least, then most."""

    fails_anyway: Array  #: A: the system fails though the module works.
    critical: Array  #: B: the system works if the module does, and not otherwise.
    unbacked: Array  #: Everything in parallel with the module has failed.


def names_in(member: Member) -> tuple[str, ...]:
    """Return the components of a name or a system."""
    return (member,) if isinstance(member, str) else member.components


def join(
    blocks: list[Structure], modules: Mapping[Member, tuple[Array, Array]]
) -> dict[Member, tuple[Array, Array]]:
    """Add each block's log p and log q, at the worst and at the best, to those of the modules."""
    logs = dict(modules)
    for block in reversed(blocks):
        every, not_every = (x[-1] for x in _running(*_members(block, logs)))
        logs[block] = (every, not_every) if block._needs == "all" else (not_every, every)
    return logs


def settings(
    system: Structure,
    blocks: list[Structure],
    logs: Mapping[Member, tuple[Array, Array]],
    scale: bool,
) -> dict[Member, Setting]:
    """Return the Setting of every block and module.

    With `scale`, a factor that all of a Setting shares is left out. No ratio changes by that,
    and one that would be 0 / 0 at an end takes its limit.
    """
    sure = np.zeros_like(logs[system][0])
    found: dict[Member, Setting] = {system: Setting(sure - np.inf, sure, sure)}
    for block in blocks:
        anyway, critical, unbacked = found[block]
        others = zip(block.members, *_all_but_one(*_members(block, logs)), strict=True)
        for member, every, not_every in others:
            if block._needs == "all":
                now_anyway = np.logaddexp2(anyway, critical + not_every)
                found[member] = Setting(now_anyway, critical + every, unbacked)
            else:
                shared = scale & np.isneginf(anyway) & np.isfinite(every[0])
                all_fail = np.where(shared, 0, every[::-1])
                found[member] = Setting(anyway, critical + all_fail, unbacked + all_fail)
    return found


def _members(block: Structure, logs: Mapping[Member, tuple[Array, Array]]) -> tuple[Array, Array]:
    """Return the members' log p and log q in series; in parallel, which is its dual, the reverse."""
    p, q = map(np.array, zip(*(logs[member] for member in block.members), strict=True))
    return (p, q) if block._needs == "all" else (q, p)


def _running(yes: Array, no: Array) -> tuple[Array, Array]:
    """Return the logs of "all are yes" and of "some is no", for the first 0, 1, ... n members."""
    start = np.zeros_like(yes[:1])
    every = np.concatenate([start, yes]).cumsum(axis=0)
    first_no = np.concatenate([start - np.inf, every[:-1] + no])
    return every, np.logaddexp2.accumulate(first_no, axis=0)


def _all_but_one(yes: Array, no: Array) -> tuple[Array, Array]:
    """Return the same, for the members other than each one in turn."""
    before, not_before = (x[:-1] for x in _running(yes, no))
    after, not_after = (x[-2::-1] for x in _running(yes[::-1], no[::-1]))
    return before + after, np.logaddexp2(not_before, before + not_after)
