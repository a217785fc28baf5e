"""`make bench`: each piece of work beside its peer, in one run. Name groups to run only those."""

import importlib
import sys
from pathlib import Path

GROUPS = ("engine", "networks", "ranges", "fits", "scaling", "sliders")
#: The coverage of confidence limits and the slip finder's rates take minutes, so they
#: run only when named.
EVERY_GROUP = (*GROUPS, "confidence", "slips")

if __name__ == "__main__":
    sys.path.append(str(Path(__file__).parents[1]))
    for group in sys.argv[1:] or GROUPS:
        if group not in EVERY_GROUP:
            sys.exit(f"choose from {', '.join(EVERY_GROUP)}")
        importlib.import_module(group).run()
