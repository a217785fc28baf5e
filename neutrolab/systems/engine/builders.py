"""What oxidd is asked to build. Run as a script, this does one build in a process of its own.

It imports neither NumPy nor the rest of the package, so that such a process starts quickly.
"""

import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Sequence
from functools import reduce
from operator import and_, or_
from typing import Any, Literal

#: The exit statuses of a process that needed more nodes than its budget, or more memory.
OVER_BUDGET, OUT_OF_MEMORY = 3, 4

#: The variable, low and high of each row from 2 on, then the root.
Table = tuple[Sequence[int], Sequence[int], Sequence[int], int]
#: The members' numbers, whether their order is immaterial, and the rule that joins them.
Block = tuple[Sequence[int], bool, Literal["all", "any"] | Table]
Job = Literal["join", "minimal_sets"]

_STACK_VARIABLE = "OXIDD_STACK_SIZE"


def new_manager(job: Job, budget: int) -> Any:
    """Return a manager with room for `budget` nodes."""
    from oxidd.bdd import BDDManager
    from oxidd.zbdd import ZBDDManager

    # Unless told otherwise, oxidd reserves 1 GiB of stack for a helper thread that stays idle.
    before = os.environ.get(_STACK_VARIABLE)
    os.environ[_STACK_VARIABLE] = str(2 << 20)
    try:
        return (BDDManager if job == "join" else ZBDDManager)(budget, max(1, budget // 8), 1)
    finally:
        if before is None:
            del os.environ[_STACK_VARIABLE]
        else:
            os.environ[_STACK_VARIABLE] = before


def write(manager: Any, job: Job, variables: int, data: Any, path: str) -> bool:
    """Do a job and write its diagram to `path` as DDDMP; return False if the nodes run out."""
    from oxidd.util import DDMemoryError

    manager.add_vars(max(0, variables - manager.num_vars()))
    try:
        function = (_join if job == "join" else _minimal_sets)(manager, variables, data)
    except DDMemoryError:
        return False
    manager.export_dddmp(path, [function], ascii=True)
    return True


def _join(manager: Any, variables: int, blocks: Sequence[Block]) -> Any:
    """Return the last block's function. The variables are numbered first, then the blocks."""
    works = [manager.var(i) for i in range(variables)]
    for numbers, symmetric, rule in blocks:
        members = [works[i] for i in numbers]
        if symmetric:
            # Joining from the bottom up puts each member on top of the rest, at little cost.
            members.sort(key=lambda function: function.node_level() or 0)
        if isinstance(rule, str):
            works.append(reduce(and_ if rule == "all" else or_, reversed(members)))
            continue
        *columns, root = rule
        rows = [manager.false(), manager.true()]
        for i, low, high in zip(*columns, strict=True):
            rows.append(members[i].ite(rows[high], rows[low]))
        works.append(rows[root])
    return works[-1]


def _minimal_sets(manager: Any, variables: int, table: Table) -> Any:
    """Return the family of minimal sets of a monotone table whose root asks variable 0."""
    asks = [manager.singleton(i) for i in range(variables)]
    sets = [manager.empty(), manager.base()]
    for i, low, high in zip(*table[:3], strict=True):
        # A minimal set needs variable i unless it already serves without it.
        sets.append(asks[i].make_node(sets[high] - sets[low], sets[low]))
    return sets[table[3]]


def _main(request: str, path: str) -> None:
    """Do the pickled job, but stop at once if the parent closes our standard input."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # What Ctrl-C means is for the parent to say.

    def run() -> None:
        try:
            manager = new_manager(job, budget)
            os._exit(0 if write(manager, job, variables, data, path) else OVER_BUDGET)
        except MemoryError:
            os._exit(OUT_OF_MEMORY)
        except BaseException:
            traceback.print_exc()
            os._exit(1)

    try:
        with open(request, "rb") as file:
            job, budget, variables, data = pickle.load(file)
        # oxidd recurses once for each variable, and takes well under 1 KiB of stack to do so.
        threading.stack_size((8 + variables // 1024) << 20)
        threading.Thread(target=run).start()
    except (MemoryError, RuntimeError):
        os._exit(OUT_OF_MEMORY)
    sys.stdin.read()
    os._exit(1)


if __name__ == "__main__":
    _main(*sys.argv[1:])
