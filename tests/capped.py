"""Run Python in another process, with its address space and processor time capped."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import neutrolab

# The child sets its own limits: preexec_fn is not safe in a process that has threads.
_START = """\
import resource, sys
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_AS, ({memory}, {memory}))
resource.setrlimit(resource.RLIMIT_CPU, ({seconds}, {seconds} + 1))
exec(compile(sys.stdin.buffer.read(), "<capped>", "exec"), {{"__name__": "__main__"}})
"""


def run_capped(code, *, kilobytes=2_000_000, seconds=30, cwd=None):
    """Return what `code` prints, run as under `ulimit -v kilobytes -t seconds`.

    The code may be indented. The test fails if the code raises, aborts or runs out of time.
    """
    pytest.importorskip("resource", reason="this system cannot cap a process")
    paths = [str(Path(neutrolab.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
    done = subprocess.run(
        [sys.executable, "-c", _START.format(memory=kilobytes * 1024, seconds=seconds)],
        input=textwrap.dedent(code),
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths)), "PYTHONUTF8": "1"},
        timeout=20 * seconds,  # For a child that waits, and so uses no processor time.
    )
    if done.returncode:
        caps = f"{kilobytes:,} kB and {seconds} s"
        pytest.fail(f"exit status {done.returncode} under {caps}:\n{done.stderr}", pytrace=False)
    return done.stdout
