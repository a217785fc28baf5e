"""The bridge to oxidd: running it safely, and reading its diagrams into a table.

oxidd cannot be interrupted within an operation, and aborts its process if memory or stack runs
out. So only small builds run here. The rest run in a child process, which can be killed.
"""

import mmap
import os
import pickle
import re
import signal
import subprocess
import sys
import tempfile
import threading
from array import array
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from neutrolab.progress import progress
from neutrolab.systems.engine import builders
from neutrolab.systems.engine.builders import Job, Table
from neutrolab.systems.engine.diagram import FAILS, WORKS, Diagram

#: A small build takes a fraction of a second, and fits on any thread's stack.
SMALL_NODES, _SMALL_VARIABLES = 470_000, 1_000
_SPARE_BYTES = 256 << 20  # What a small build may take, with the heaps of oxidd's two threads.
_RUST_SHORT = "memory allocation of|could not build thread pool|failed to spawn thread"
_LOCK = threading.Lock()


def build(job: Job, budget: int, variables: int, data: Any) -> Diagram | None:
    """Return the table that a job builds, or None if it needs more than `budget` nodes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "nodes.dddmp"
        if budget <= SMALL_NODES and variables <= _SMALL_VARIABLES and _has_room():
            with _LOCK:
                manager = _shared_manager(job, budget, os.getpid())
                manager.gc()
                done = builders.write(manager, job, variables, data, str(path))
        else:
            done = _build_in_child((job, budget, variables, data), path)
        return _read(path) if done else None


def packed(diagram: Diagram) -> Table:
    """Return a table in the form that a job takes."""
    asked = np.repeat(diagram.variables, np.diff(diagram.starts))
    columns = (asked, diagram.low[2:], diagram.high[2:])
    variable, low, high = (array("i", x.astype(np.intc).tobytes()) for x in columns)
    return variable, low, high, diagram.root


def _has_room() -> bool:
    try:
        mmap.mmap(-1, _SPARE_BYTES).close()
    except OSError:
        return False
    return True


@cache
def _shared_manager(job: Job, budget: int, process: int) -> Any:
    """Keep one manager for all small builds; a forked process lacks its threads, so has its own.

    Each new manager would start two threads, and each thread reserves 64 MiB that it never frees.
    """
    return builders.new_manager(job, budget)


def _build_in_child(request: tuple[Job, int, int, Any], path: Path) -> bool:
    source, log = path.with_name("request"), path.with_name("log")
    with source.open("wb") as file:
        pickle.dump(request, file)
    command = [sys.executable, "-P", builders.__file__, str(source), str(path)]
    modules = os.pathsep.join(os.path.abspath(folder) for folder in sys.path if folder)
    with (
        log.open("wb") as errors,
        subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stderr=errors,
            cwd=path.parent,  # So that a core dump is deleted with the folder.
            env=os.environ | {"PYTHONPATH": modules},
        ) as child,
    ):
        try:
            status = _wait(child, f"Building a decision diagram of up to {request[1]:,} nodes")
        finally:
            child.kill()
            child.wait()
    if status in (0, builders.OVER_BUDGET):
        return status == 0
    said = log.read_text(errors="replace")
    killed = os.name == "posix" and status == -signal.SIGKILL  # As when a machine is full.
    if status == builders.OUT_OF_MEMORY or killed or re.search(_RUST_SHORT, said):
        raise MemoryError
    raise RuntimeError(f"the process that builds diagrams ended with status {status}\n{said}")


def _wait(child: subprocess.Popen, doing: str) -> int:
    with progress(doing, None) as tick:
        while True:
            try:
                return child.wait(timeout=0.2)
            except subprocess.TimeoutExpired:
                tick(0)


def _read(path: Path) -> Diagram:
    """Return an exported function as a table whose variables are oxidd's.

    The export is read in bulk, which is many times faster than visiting each node.
    """
    with path.open() as file:
        header = {key: rest for key, *rest in map(str.split, iter(file.readline, ".nodes\n"))}
        leaves = []
        while len(line := file.readline().split()) > 1 and line[1].isalpha():
            leaves.append(WORKS if line[1] in "TB" else FAILS)
        inner = int(header[".nnodes"][0]) - len(leaves)
        if not inner:
            return Diagram.constant(leaves[0])
        first = np.array([line], dtype=np.int32)
        nodes = np.r_[first, np.loadtxt(file, np.int32, ".", ndmin=2)] if inner > 1 else first
    # A line holds a node's number, its variable's place in .ids, then its high and low nodes.
    nodes = nodes[np.argsort(-nodes[:, 1], kind="stable")]
    row = np.zeros(len(leaves) + len(nodes) + 1, dtype=np.intp)
    row[1 : len(leaves) + 1], row[nodes[:, 0]] = leaves, np.arange(2, len(nodes) + 2)
    firsts = np.flatnonzero(np.diff(nodes[:, 1], prepend=-1))
    return Diagram(
        low=np.r_[FAILS, WORKS, row[nodes[:, 3]]],
        high=np.r_[FAILS, WORKS, row[nodes[:, 2]]],
        variables=np.array(header[".ids"], dtype=int)[nodes[firsts, 1]],
        starts=2 + np.r_[firsts, len(nodes)],
        root=int(row[int(header[".rootids"][0])]),
    )
