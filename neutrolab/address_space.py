"""Fitting under a cap on address space (`ulimit -v`), which shared servers often set.

As they load, the BLAS of NumPy and of SciPy each reserve 40 MB for every core, and the C library
reserves 64 MB for every thread that allocates. On a large machine that alone is past the cap.
Importing this module, before NumPy, scales both to the cap, here and in child processes.
With no cap it changes nothing, and a user's own settings are kept.
"""

import ctypes
import os
import sys

_BYTES_PER_THREAD = 2 << 30
_M_ARENA_MAX = -8  # From glibc's malloc.h.


def _economise() -> None:
    if sys.platform != "linux":
        return
    import resource

    cap, _ = resource.getrlimit(resource.RLIMIT_AS)
    if cap == resource.RLIM_INFINITY:
        return
    threads = max(1, cap // _BYTES_PER_THREAD)
    if threads < (os.cpu_count() or 1):
        # OpenBLAS and MKL both fall back on this, where their own variable is not set.
        os.environ.setdefault("OMP_NUM_THREADS", str(threads))
    library = ctypes.CDLL(None)
    if "MALLOC_ARENA_MAX" not in os.environ and hasattr(library, "mallopt"):
        os.environ["MALLOC_ARENA_MAX"] = str(2 * threads)
        library.mallopt(_M_ARENA_MAX, 2 * threads)  # The variable is read only as a process starts.


_economise()
