"""Timing, and one line of the report."""

import multiprocessing
import time


def best(work, repeats=5):
    """Return the least time of several runs, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def isolated(work, seconds, *, fresh=False):
    """Run `work` in a child. Return its time, result and peak MB; None if it fails.

    A forked child starts with all of this process's memory. A `fresh` one holds only what the
    work imports and builds, and the work must be one that can be pickled.
    """
    context = multiprocessing.get_context("forkserver" if fresh else "fork")
    ours, theirs = context.Pipe()
    process = context.Process(target=_measure, args=(work, theirs))
    process.start()
    theirs.close()
    try:
        return ours.recv() if ours.poll(seconds) else None
    except EOFError:
        return None
    finally:
        process.kill()
        process.join()


def _measure(work, pipe):
    try:
        seconds, result = best(work, 1)
        megabytes = peak_megabytes()
        if seconds < 3:
            seconds, result = best(work, 20 if seconds < 0.2 else 2)
        pipe.send((seconds, result, megabytes))
    except Exception:
        pipe.send(None)


def peak_megabytes():
    import resource

    # Large diagrams are built in a child process, which is over before the parent's own peak.
    processes = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    return max(resource.getrusage(who).ru_maxrss for who in processes) / 1024


def verdict(met):
    return "met" if met else "MISSED"


def report(work, ours, peer, theirs, target):
    """Print a line whose target is a ratio to the peer."""
    print(
        f"{_beside(work, ours, peer, theirs)}  target {target:g}x {verdict(theirs >= target * ours)}",
        flush=True,
    )


def report_time(work, ours, peer, theirs, seconds):
    """Print a line whose target is a time."""
    print(
        f"{_beside(work, ours, peer, theirs)}  target {seconds:g} s {verdict(ours <= seconds)}",
        flush=True,
    )


def _beside(work, ours, peer, theirs):
    return (
        f"{work:<52}{1000 * ours:>9.1f} ms  {peer:<12}{1000 * theirs:>9.1f} ms"
        f"{theirs / ours:>8.1f}x"
    )
