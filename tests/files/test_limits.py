"""Each stated limit on files, fits and simulations, through the public calls, in a capped process."""

import gzip
import io
import json
import re
import sys
import zipfile

import openpyxl
import pytest
from capped import run_capped

# One process tries every case, since starting it costs more than most of them do.
TRY_EACH = """
import json, warnings
import numpy as np
import neutrolab as nl

ages = np.arange(1.0, 20_001)
warnings.simplefilter("ignore")
laws = nl.Kumaraswamy(2, 1), nl.Kumaraswamy(2, 2)
for call in {calls!r}:
    try:
        outcome = "read", repr(eval(call))
    except (nl.InputError, MemoryError) as error:
        outcome = type(error).__name__, str(error)
    print(json.dumps(outcome), flush=True)
"""
READERS = ["lifetimes", "components", "printed", "fault_tree", "ledger"]
REFUSED = {
    **{f"nl.read_{kind}('huge')": "huge: larger than the limit of 100 MB" for kind in READERS},
    "nl.read_network('huge', 's', 't')": "huge: larger than the limit of 100 MB",
    "nl.read_lifetimes('bomb.gz')": "unpacks to more than the limit of 100 MB",
    "nl.read_fault_tree('bomb.gz')": "unpacks to more than the limit of 100 MB",
    "nl.read_lifetimes('bomb.xlsx')": "unpacks to more than the limit of 500 MB",
    "nl.read_printed('printed.csv')": "2 MB",
    "nl.read_printed('printed.csv.gz')": "2 MB",
    "nl.read_printed(open('printed.csv').read())": "2 MB",
    "nl.read_lifetimes('rows.csv')": "2,000,000",
    "nl.read_lifetimes('far-row.xlsx')": "2,000,000",
    "nl.read_printed('far-row.xlsx')": "2,000,000",
    "nl.read_lifetimes('columns-1001.csv')": "1,000 columns",
    "nl.read_lifetimes('far-column.xlsx')": "1,000 columns",
    "nl.read_lifetimes('cell-100001.csv')": "100,000 characters",
    "nl.read_lifetimes('cell-200000.csv')": "100,000 characters",
    "nl.read_lifetimes('line.csv')": "row 2: past the limit of 10,000,000 characters",
    "nl.read_lifetimes('cell.xlsx')": "100,000 characters",
    "nl.read_lifetimes('header-101.csv')": "header",
    "nl.read_fault_tree('elements-201.xml')": "elements nest deeper than the limit of 200",
    "nl.read_fault_tree('elements-1000000.xml')": "elements nest deeper than the limit of 200",
    "nl.read_fault_tree('parameters-201.xml')": "nest deeper than the limit of 200",
    "nl.read_fault_tree('parameters-5000.xml')": "nest deeper than the limit of 200",
    "nl.Weibull.fit([1, 2], count=[1, 200]).confidence_intervals(method='pivot')": "200 failures",
    "nl.Weibull.fit([1, 2]).confidence_intervals(0.9999, method='pivot')": "level of 0.999",
    "nl.LifeData([*0 * ages, *ages], [*ages + 2e4, *ages + np.inf]).kaplan_meier()": "200,000,000",
    "nl.simulate_stress_strength(*laws, n=2501, shape=2)": "limit of 50,000,000",
    "nl.simulate_stress_strength(*laws, n=251, shape=nl.Interval(1, 3))": "limit of 5,000,000",
}
READ = {
    "nl.read_lifetimes('styled.xlsx').lower.size": "1000",
    "nl.read_lifetimes('last-row.xlsx').lower.tolist()": "[5.0]",
    "nl.read_lifetimes('columns-1000.csv').lower.tolist()": "[5.0]",
    "nl.read_lifetimes('cell-100000.csv').lower.tolist()": "[5.0]",
    "nl.read_lifetimes('header-100.csv').lower.tolist()": "[5.0]",
    "nl.read_fault_tree('elements-200.xml').top_probability()": "0.25",
    "nl.read_fault_tree('parameters-200.xml').top_probability()": "0.25",
}
MEGABYTE = b" " * 10**6


def write_workbook(path, rows, padding=0):
    """Write a column headed time, with `rows` of XML under it and `padding` megabytes of spaces."""
    book, blank = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"].number_format = "0.0"  # This makes style 1.
    book.save(blank)
    with (
        zipfile.ZipFile(blank) as old,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            if "worksheets" not in name:
                new.writestr(name, old.read(name))
        with new.open("xl/worksheets/sheet1.xml", "w") as sheet:
            head = '<row><c t="str"><v>time</v></c></row>'
            sheet.write(f"<worksheet><sheetData>{head}{rows}</sheetData></worksheet>".encode())
            for _ in range(padding):
                sheet.write(MEGABYTE)


def fault_tree(gates=0, parameters=0):
    """One event under nested gates, whose probability comes through a chain of parameters."""
    formula = "<or>" * gates + '<event name="e"/>' + "</or>" * gates
    values = [f'<parameter name="p{i}"/>' for i in range(parameters)] + ['<float value="0.25"/>']
    chain = (
        f'<define-parameter name="p{i}">{x}</define-parameter>' for i, x in enumerate(values[1:])
    )
    return (
        f'<opsa-mef><define-fault-tree name="t"><define-gate name="top">{formula}</define-gate>'
        f'<define-basic-event name="e">{values[0]}</define-basic-event>{"".join(chain)}'
        "</define-fault-tree></opsa-mef>"
    )


def write_files(folder):
    texts = {"rows.csv": "time\n" + "5\n" * 2_000_001, "printed.csv": "n,R\n" + "1,2\n" * 500_000}
    texts["line.csv"] = "time\n" + "5," * 5_000_001
    for n in (1000, 1001):
        others = [f"note {i}" for i in range(n - 1)]
        texts[f"columns-{n}.csv"] = ",".join(["time", *others]) + "\n5" + ",x" * (n - 1)
    for n in (100_000, 100_001, 200_000):
        texts[f"cell-{n}.csv"] = "time,note\n5," + "x" * n
    for n in (100, 101):
        texts[f"header-{n}.csv"] = "a title\n" * (n - 1) + "time,censored\n5,0\n"
    for n in (200, 201, 1_000_000):
        texts[f"elements-{n}.xml"] = fault_tree(gates=n - 4)
    for n in (200, 201, 5000):
        texts[f"parameters-{n}.xml"] = fault_tree(parameters=n)
    for name, text in texts.items():
        (folder / name).write_text(text)
    with (folder / "huge").open("wb") as file:
        file.truncate(100_000_001)
    # Gzip members can be strung together. These unpack to more than the process may hold.
    (folder / "bomb.gz").write_bytes(gzip.compress(MEGABYTE) * 3000)
    (folder / "printed.csv.gz").write_bytes(gzip.compress(texts["printed.csv"].encode()))
    five = "<c><v>5</v></c>"
    write_workbook(folder / "bomb.xlsx", f"<row>{five}</row>", padding=500)
    write_workbook(folder / "far-row.xlsx", f'<row r="3000000">{five}</row>')
    write_workbook(folder / "last-row.xlsx", f'<row r="2000000">{five}</row>')
    write_workbook(folder / "far-column.xlsx", f'<row>{five}<c r="XFD2"><v>1</v></c></row>')
    write_workbook(folder / "cell.xlsx", f'<row>{five}<c t="str"><v>{"x" * 100_001}</v></c></row>')
    styled = (f'<row>{five}<c r="XFD{i}" s="1"/></row>' for i in range(2, 1002))
    write_workbook(folder / "styled.xlsx", "".join(styled))


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder, calls = tmp_path_factory.mktemp("limits"), [*REFUSED, *READ]
    write_files(folder)
    printed = run_capped(TRY_EACH.format(calls=calls), seconds=15, cwd=folder)
    return dict(zip(calls, map(json.loads, printed.splitlines()), strict=True))


@pytest.mark.parametrize("call", REFUSED)
@pytest.mark.slow
def test_past_a_limit(outcomes, call):
    kind, message = outcomes[call]
    assert kind == "LimitError", message
    assert REFUSED[call] in message


@pytest.mark.parametrize("call", READ)
def test_inside_a_limit(outcomes, call):
    assert outcomes[call] == ["read", READ[call]]


@pytest.mark.skipif(sys.platform != "linux", reason="the memory in use is read from /proc")
@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (
            "read_fault_tree",
            """b"<opsa-mef><label>" + b'<a b=""/>' * 10**6 + b"</label></opsa-mef>" """,
        ),
        ("read_lifetimes", 'b"time,a,b,c,d,e,f,g" + b"\\n10,11,12,13,14,15,16,17" * 500_000'),
    ],
    ids=["a fault tree", "a table"],
)
@pytest.mark.slow
def test_a_file_that_outgrows_the_cap_is_refused_and_let_go(reader, text):
    code = f"""
        import io, resource
        import neutrolab as nl

        text = {text}
        in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (in_use + 160_000_000,) * 2)
        try:
            nl.{reader}(io.BytesIO(text))
        except nl.LimitError as error:
            print(error, len([{{"b": i}} for i in range(300_000)]))
    """
    assert re.fullmatch(r"memory ran short while reading .* 300000\n", run_capped(code))
