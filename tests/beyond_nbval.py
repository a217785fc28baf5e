"""A pytest plugin that adds to nbval's run of each notebook what nbval lets through.

The checks share nbval's kernel, so that each notebook runs once. The kernel is capped before the
first cell. After the last, sliders are swept, solutions are run, and written files are compared.
"""

import os
import re
from pathlib import Path

import pytest
from nbval.plugin import IPyNbFile

import neutrolab as nl
from neutrolab.workbook.folder import OUTPUT_VARIABLE

ROOT = Path(__file__).parents[1]
SECONDS = 900
# The kernel caps its own address space, as `ulimit -v 2000000` would.
BEFORE = f"""
import sys
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (2_000_000 * 1024,) * 2)
import neutrolab
sys.path.append({str(ROOT / "tests")!r})
import in_kernel
in_kernel.watch()
"""


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    if isinstance(collector, IPyNbFile) and report.passed:
        collector.add_marker(pytest.mark.slow)
        first, *last = (
            Check.from_parent(collector, name=check.__name__, check=check)
            for check in (memory_cap, written_files, sliders, solutions)
        )
        report.result = [first, *report.result, *last]
    return report


class Check(pytest.Item):
    def __init__(self, *, check, **options):
        super().__init__(**options)
        self.check = check

    def runtest(self):
        self.check(self.parent)

    def reportinfo(self):
        return self.path, None, f"{self.path.name}: {self.name}"


def run(notebook, code):
    reply = notebook.kernel.kc.execute_interactive(
        code, store_history=False, stop_on_error=False, timeout=SECONDS, output_hook=lambda _: None
    )
    if reply["content"]["status"] != "ok":
        pytest.fail("\n".join([code, *reply["content"].get("traceback", [])]), pytrace=False)


def memory_cap(notebook):
    run(notebook, BEFORE)


def written_files(notebook):
    name, fresh = notebook.path.stem[3:], Path(os.environ[OUTPUT_VARIABLE])
    ledger = f"data/ledgers/{name}.csv"
    for pattern in (f"figures/{name}/*", f"results/{name}/*", ledger):
        assert files(fresh, pattern) == files(ROOT, pattern)
    if (ROOT / ledger).exists():
        assert list(nl.read_ledger(fresh / ledger)) == list(nl.read_ledger(ROOT / ledger))
    for result in files(ROOT, f"results/{name}/*"):
        assert (fresh / result).read_bytes() == (ROOT / result).read_bytes(), result


def files(root, pattern):
    return sorted(path.relative_to(root) for path in root.glob(pattern))


def sliders(notebook):
    run(notebook, "in_kernel.check_all()")


def solutions(notebook):
    prose = "\n".join(cell.source for cell in notebook.nb.cells if cell.cell_type == "markdown")
    found = re.findall(r"```python\n(.*?)```", prose, re.DOTALL)
    if (ROOT / f"data/ledgers/{notebook.path.stem[3:]}.csv").exists():
        assert len(found) >= 3
    for code in found:
        assert "assert" in code
        run(notebook, code)
