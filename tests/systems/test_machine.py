"""Building diagrams on a machine that caps memory, and stopping a build with Ctrl-C."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random

import pytest
from capped import run_capped
from structures import enumerate_states, random_system

import neutrolab as nl
from neutrolab.systems.engine import backend

pytestmark = pytest.mark.slow

TESTS = Path(__file__).parents[1]


def test_many_builds_and_a_deep_one_under_a_cap():
    code = """
        import neutrolab as nl

        for _ in range(300):
            system = nl.series("v", nl.parallel("a", "b"))
            assert system.reliability(dict.fromkeys("vab", 0.5)) == 0.375
            assert system.count_minimal_cuts() == 2
        names = [f"c{i}" for i in range(30_000)]
        halves = nl.parallel(nl.series(*names[:15_000]), nl.series(*names[15_000:]))
        print(halves.count_minimal_paths(), halves.count_minimal_cuts())
    """
    assert run_capped(code, kilobytes=1_400_000).split() == ["2", str(15_000**2)]


def test_memory_that_runs_short_is_an_error_and_no_abort():
    code = """
        import resource
        import neutrolab as nl
        from neutrolab.systems.engine import compose
        from structures import tangle

        with open("/proc/self/statm") as file:
            cap = int(file.read().split()[0]) * resource.getpagesize() + (40 << 20)
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        compose.MAX_NODES = cap  # Even a tenth of these nodes cannot be reserved.
        compose.WORTH_BUILDING.set(cap)
        names = [f"c{i}" for i in range(10_000)]
        for system in [tangle(24), nl.k_out_of_n(5_000, *names)]:
            try:
                system.count_minimal_paths()
            except nl.LimitError as error:
                print(error)
        print(nl.series("v", nl.parallel("a", "b")).count_minimal_paths())
    """
    if not os.path.exists("/proc/self/statm"):
        pytest.skip("this system does not tell a process its size")
    *refusals, afterwards = run_capped(code, cwd=TESTS).splitlines()
    assert [text[:16] for text in refusals] == ["memory ran short"] * 2
    assert afterwards == "2"


@pytest.mark.parametrize("seed", range(3))
def test_a_child_process_builds_the_same(seed, monkeypatch):
    monkeypatch.setattr(backend, "_SMALL_VARIABLES", -1)
    (inner, works), rng = random_system(Random(seed)), Random(seed)
    system = nl.series(inner, inner)
    p = {name: rng.random() for name in system.components}
    assert system.reliability(p) == pytest.approx(enumerate_states(works, p))
    assert all(map(works, system.minimal_paths()))


def test_threads_may_build_at_once():
    def paths(n):
        return nl.series("v", nl.parallel(*map(str, range(n)))).count_minimal_paths()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(paths, range(1, 40))) == list(range(1, 40))


@pytest.mark.parametrize("setting", [None, "123456789"])
def test_the_environment_is_left_as_it_was(setting, monkeypatch):
    monkeypatch.delenv("OXIDD_STACK_SIZE", raising=False)
    if setting:
        monkeypatch.setenv("OXIDD_STACK_SIZE", setting)
    before = dict(os.environ)
    backend._shared_manager.cache_clear()
    assert nl.series("v", nl.parallel("a", "b")).count_minimal_paths() == 2
    assert dict(os.environ) == before


def test_ctrl_c_stops_each_kind_of_build():
    code = """
        import os, signal, threading, time
        import psutil
        import neutrolab as nl
        from neutrolab.systems.engine import minimal
        from structures import grid, tangle

        signal.signal(signal.SIGINT, signal.default_int_handler)
        me, minimal.SMALL_NODES = psutil.Process(), 1_000
        vote = nl.k_out_of_n(1_000, *map(str, range(2_000)))

        def interrupt_when(busy):
            while not busy():
                time.sleep(0.01)
            os.kill(me.pid, signal.SIGINT)

        def is_builder(child):
            return any("builders.py" in word for word in child.cmdline())

        def child_is_busy():
            try:
                return any(x.memory_info().rss > 30e6 for x in me.children() if is_builder(x))
            except psutil.Error:
                return False  # An attempt with a smaller budget has just ended.

        def sweep_is_busy():
            return me.memory_info().rss > before + 10e6

        for system, busy in [
            (grid(14), sweep_is_busy), (tangle(40), child_is_busy), (vote, child_is_busy)
        ]:
            before = me.memory_info().rss
            threading.Thread(target=interrupt_when, args=[busy], daemon=True).start()
            try:
                system.count_minimal_cuts()
            except KeyboardInterrupt:
                memory, used = me.memory_info().rss, time.process_time()
                time.sleep(0.3)
                grown, worked = me.memory_info().rss - memory, time.process_time() - used
                print(len(me.children()), grown > 1e6, worked > 0.05)
        print(tangle(3).count_minimal_paths())
    """
    assert run_capped(code, cwd=TESTS).splitlines() == ["0 False False"] * 3 + ["3"]
