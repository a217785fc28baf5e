"""Ten times the work beside itself, and the cost of importing."""

import subprocess
import sys
import tracemalloc

import numpy as np
from timing import best, report

import neutrolab as nl

LAW = nl.Weibull(1.5, nl.Interval(900, 1100))


def line(build, n, times):
    names = [f"c{i}" for i in range(n)]
    return lambda: build(names).reliability(dict.fromkeys(names, LAW), np.linspace(0, 10, times))


def fit(size):
    x = nl.Weibull(1.5, 10).sample(size, seed=0)
    return lambda: nl.Weibull.fit(x)


def window(names):
    return nl.consecutive(3, 4, names)


CASES = {
    "fit of 100,000 values": lambda times: fit(100_000 * times),
    "1,000 components at 1,000 times": lambda times: line(window, 1000, 1000 * times),
    "series of 10,000, at 100 times": lambda times: line(
        lambda x: nl.series(*x), 10_000 * times, 100
    ),
    "window over 10,000, at 100 times": lambda times: line(window, 10_000 * times, 100),
}


def megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def run():
    for name, case in CASES.items():
        works = case(1), case(10)
        (t1, t10), (m1, m10) = [best(x, 9)[0] for x in works], [megabytes(x) for x in works]
        verdict = "met" if max(t10 / t1, m10 / m1) <= 12 else "MISSED"
        print(
            f"ten times a {name:<34} time {t10 / t1:4.1f}x ({t10:.2f} s), "
            f"memory {m10 / m1:4.1f}x ({m10:.0f} MB)  target 12x {verdict}"
        )
    ours, theirs = (
        best(
            lambda name=name: subprocess.run([sys.executable, "-c", f"import {name}"], check=True)
        )[0]
        for name in ("neutrolab", "scipy.stats")
    )
    report("import neutrolab", ours, "scipy.stats", theirs, 1)
