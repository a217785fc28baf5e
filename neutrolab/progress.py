"""A line of progress for work that turns out to be long."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

#: Seconds before anything is shown.
DELAY = 2.0


@contextmanager
def progress(doing: str, total: int | None, unit: str = "") -> Iterator[Callable[[int], object]]:
    """Yield a function to call with each number of `unit`s done, out of `total` if it is known.

    With no unit the line shows only the time, which a call with 0 brings up to date.
    The line appears after `DELAY` seconds and is wiped at the end. A notebook gets it on stdout,
    since stderr looks like an error there, and a terminal on stderr. A pipe or a log gets none,
    and neither does anything else if the environment sets TQDM_DISABLE=1.
    """
    stream = sys.stdout if _in_notebook() else sys.stderr
    watched = stream is not None and (_in_notebook() or stream.isatty())
    if not watched or os.environ.get("TQDM_DISABLE"):
        yield lambda done: None
        return

    from tqdm import tqdm

    with tqdm(
        desc=doing,
        total=total,
        unit=f" {unit}",
        file=stream,
        delay=DELAY,
        leave=False,
        miniters=0,
        bar_format=None if unit else "{desc}: {elapsed}",
        disable=False,
    ) as line:
        yield line.update


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
