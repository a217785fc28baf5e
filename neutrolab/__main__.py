"""`python -m neutrolab` is the `neutrolab` command."""

from neutrolab.cli import main

raise SystemExit(main())
