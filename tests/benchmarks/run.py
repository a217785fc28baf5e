"""`make bench`: each piece of work beside its peer, in one run. Name groups to run only those."""

import importlib
import sys
from pathlib import Path

GROUPS = ("engine", "fits", "scaling", "sliders")

if __name__ == "__main__":
    sys.path.append(str(Path(__file__).parents[1]))
    for group in sys.argv[1:] or GROUPS:
        if group not in GROUPS:
            sys.exit(f"choose from {', '.join(GROUPS)}")
        importlib.import_module(group).run()
