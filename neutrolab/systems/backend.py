"""The bridge to oxidd: running it safely, and reading its diagrams into a table."""

import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from neutrolab.systems.diagram import FAILS, WORKS, Diagram

Result = TypeVar("Result")


def on_deep_stack(work: Callable[..., Result], *arguments: Any) -> Result:
    """Run `work` in a thread with a large stack, since oxidd recurses once per variable."""
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(work(*arguments))
        except BaseException as error:
            future.set_exception(error)

    previous = threading.stack_size(255 << 20)
    try:
        threading.Thread(target=run, daemon=True).start()
    finally:
        threading.stack_size(previous)
    return future.result()


def to_table(function: Any) -> Diagram:
    """Return an oxidd function as a table whose variables are oxidd's.

    Its DDDMP export is read in bulk, which is many times faster than visiting each node.
    """
    if function.node_var() is None:
        return Diagram.constant(WORKS if function.satisfiable() else FAILS)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "nodes.dddmp"
        function.manager.export_dddmp(path, [function], ascii=True)
        with path.open() as file:
            header = dict(line.split(maxsplit=1) for line in iter(file.readline, ".nodes\n"))
            leaves = []
            while (line := file.readline().split())[1].isalpha():
                leaves.append(WORKS if line[1] in "TB" else FAILS)
            first = np.array([line], dtype=np.int32)
            more = int(header[".nnodes"]) > len(leaves) + 1
            nodes = np.r_[first, np.loadtxt(file, np.int32, ".", ndmin=2)] if more else first
    # A line holds a node's number, its variable's place in .ids, then its high and low nodes.
    nodes = nodes[np.argsort(-nodes[:, 1], kind="stable")]
    row = np.zeros(len(leaves) + len(nodes) + 1, dtype=np.intp)
    row[1 : len(leaves) + 1], row[nodes[:, 0]] = leaves, np.arange(2, len(nodes) + 2)
    firsts = np.flatnonzero(np.diff(nodes[:, 1], prepend=-1))
    return Diagram(
        low=np.r_[FAILS, WORKS, row[nodes[:, 3]]],
        high=np.r_[FAILS, WORKS, row[nodes[:, 2]]],
        variables=np.array(header[".ids"].split(), dtype=int)[nodes[firsts, 1]],
        starts=2 + np.r_[firsts, len(nodes)],
        root=int(row[int(header[".rootids"])]),
    )
