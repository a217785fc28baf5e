"""Under a cap, what the libraries reserve must not grow with the cores or the threads."""

import sys

import pytest
from capped import run_capped

pytestmark = pytest.mark.slow

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MALLOC_ARENA_MAX")


@pytest.fixture(autouse=True)
def _no_settings(monkeypatch):
    for name in SETTINGS:
        monkeypatch.delenv(name, raising=False)


def test_threads_reserve_little_more_than_their_stacks():
    code = """
        import re, threading
        import neutrolab

        def size():
            return int(re.search(r"VmSize:\\s+(\\d+)", open("/proc/self/status").read())[1])

        threading.stack_size(1 << 20)
        before, ready = size(), threading.Barrier(13)
        for _ in range(12):
            threading.Thread(target=lambda: (bytearray(1000), ready.wait())).start()
        print(size() - before)
        ready.wait()
    """
    assert int(run_capped(code)) < 3 * 65_536  # A heap for each would be 12 times 64 MB.


@pytest.mark.parametrize(
    ("kilobytes", "chosen", "expected"),
    [(2_000_000, None, "1"), (9_000_000, None, "4"), (2_000_000, "2", "2"), (10**9, None, "None")],
)
def test_threads_are_in_proportion_to_the_cap(kilobytes, chosen, expected, monkeypatch):
    if chosen:
        monkeypatch.setenv("OMP_NUM_THREADS", chosen)
    code = """
        import os
        os.cpu_count = lambda: 64
        import neutrolab
        print(os.environ.get("OMP_NUM_THREADS"))
    """
    assert run_capped(code, kilobytes=kilobytes).strip() == expected


def test_the_settings_are_made_before_numpy_loads():
    code = "import os, neutrolab; print(len(os.listdir('/proc/self/task')))"
    assert run_capped(code).strip() == "1"
