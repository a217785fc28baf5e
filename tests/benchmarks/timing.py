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


def isolated(work, seconds):
    """Run `work` in a forked child. Return its time, result and peak MB; None if it fails."""

    def child(pipe):
        try:
            first = best(work, 1)
            pipe.send((*(first if first[0] > 0.5 else best(work, 20)), peak_megabytes()))
        except Exception:
            pipe.send(None)

    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    process = context.Process(target=child, args=(theirs,))
    process.start()
    theirs.close()
    try:
        return ours.recv() if ours.poll(seconds) else None
    except EOFError:
        return None
    finally:
        process.kill()
        process.join()


def peak_megabytes():
    import resource

    # Large diagrams are built in a child process, which is over before the parent's own peak.
    processes = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    return max(resource.getrusage(who).ru_maxrss for who in processes) / 1024


def report(work, ours, peer, theirs, target):
    ratio = theirs / ours
    verdict = "met" if ratio >= target else "MISSED"
    print(
        f"{work:<52}{1000 * ours:>9.1f} ms  {peer:<12}{1000 * theirs:>9.1f} ms"
        f"{ratio:>8.1f}x  target {target:g}x {verdict}",
        flush=True,
    )
