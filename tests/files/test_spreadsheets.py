import datetime
import io
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import neutrolab as nl
from neutrolab.files import xlsx
from neutrolab.files.cells import Stored

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
SHEET = "xl/worksheets/sheet1.xml"


def workbook(rows, *, merge=(), change=lambda sheet: None, **formats):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for place, code in formats.items():
        book.active[place].number_format = code
    for span in merge:
        book.active.merge_cells(span)
    change(book.active)
    book.save(buffer)
    return buffer.getvalue()


def edited(content, edit):
    """The workbook with its sheet's XML changed, into what other programs write."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            new.writestr(name, edit(text) if name == SHEET else text)
    return buffer.getvalue()


def rows(content):
    [(_, read)] = xlsx.sheets("book.xlsx", content, None)
    return dict(read())


def upload(content):
    return {"name": "book.xlsx", "content": content}


R = 0.92698765
COMMA = r'_(* #,##0.00_);_(* \(#,##0.00\);_(* "-"??_);_(@_)'


@pytest.mark.parametrize(
    ("code", "value", "shown"),
    [
        ("General", R, "0.92698765"),
        ("General", 0.1 + 0.2, "0.3"),
        ('General" h"', 120, "120"),
        ("@", R, "0.92698765"),
        ("#.000", R, "0.927"),
        ('0.000" h"', R, "0.927"),
        (r"0.0\ \d\a\y\s", R, "0.9"),
        ('"a;b.0 "0.00', R, "0.93"),
        (COMMA, R, "0.93"),
        (COMMA, -1234.567, "-1234.57"),
        (COMMA, 0, "0"),
        (openpyxl.styles.numbers.BUILTIN_FORMATS[44], R, "0.93"),
        (r"#,##0.000\ [$€-407]", R, "0.927"),
        ("[Blue]0.000;[Red]0.0", -R, "-0.9"),
        ("[Blue]0.000;[Red]0.0", 0, "0.000"),
        ("0.00;0.00;0.0", 0, "0.0"),
        ("0.00;@", -R, "-0.93"),
        ("[<1]0.000;[<100]0.0;0", 12.345, "12.3"),
        ("[<1]0.000;[<100]0.0;0", 123.45, "123"),
        ("[>1]0.0", R, "0.92698765"),
        ("0.0,", 12345, "12.3"),
        ('#,##0,,"M"', 1234567890, "1235"),
        ("0.0##", 0.5, "0.5"),
        ("0.0??", R, "0.927"),
        ("0", 2.5, "3"),
        ("0.00", 1.005, "1.01"),
        ("0.00", -0.001, "0.00"),
        ("0.00", 1e30, "1" + "0" * 30 + ".00"),
        ("0.00E+00", R, "9.27e-1"),
        ("0.00E+00", 9.9996, "1.00e+1"),
        ("0.00E+00", 0, "0.00e+0"),
        ("##0.0E+0", 12345, "12.3e+3"),
        ("# ?/?", 0.75, "0.75"),
        (r"0.00\ %", R, "92.70%"),
    ],
)
@pytest.mark.slow
def test_a_printed_table_has_the_digits_shown(code, value, shown):
    table = nl.read_printed(upload(workbook([["n", "R"], [1, value]], B2=code)))
    assert table.loc["1", "R"] == shown


@pytest.mark.parametrize(
    ("code", "is_percent"),
    [
        ("0%", True),
        ("0.0%", True),
        ("0.00 %", True),
        (r"0.00\ %", True),  # The backslash escapes only the space.
        ("%0.0", True),
        ("[Red]#,##0.0%_);(0.0%)", True),
        ('[>0.99]">99%";0.0%', True),
        (r"0.0\%", False),
        (r"0.0\ \%", False),
        ('0.0"%"', False),
        ('0.0" %"', False),
        ("0.0_%", False),
        ("0.000", False),
    ],
)
def test_only_a_true_percent_format_marks_a_fraction(code, is_percent):
    [cell] = rows(workbook([["reliability (%)"], [0.995]], A2=code))[2]
    assert isinstance(cell, Stored)
    assert (cell, cell.shown.endswith("%")) == ("0.995", is_percent)


def test_a_percent_sign_that_is_only_text_is_queried():
    with pytest.warns(UserWarning, match=r"% sign in cell A2 .* read as 0\.5"):
        assert rows(workbook([["unreliability"], [0.5]], A2='0.0"%"'))[2] == ["0.5"]


def test_merged_degrees_apply_to_each_row():
    head = ["name", "law", "scale", "truth", "indeterminacy", "falsity"]
    body = [
        ["a", "exponential", "(1, 2, 3, 4)", 0.6, 0.2, 0.3],
        ["b", "exponential", "(2, 3, 4, 5)"],
    ]
    parts = nl.read_components(upload(workbook([head, *body], merge=["D2:D3", "E2:E3", "F2:F3"])))
    scale = parts["b"].scale
    assert (scale.truth, scale.indeterminacy, scale.falsity) == (0.6, 0.2, 0.3)


def test_merges_make_no_headings_and_no_records():
    table = [[2024], [], ["time", "note"], [], [5, "a"], [], [7, "b"], [None, "c"], [9]]
    spans = ["A1:C2", "A3:A4", "B3:C4", "A5:A6", "B5:B6", "A7:A8", "A9:A1000000"]

    def add_merges(text):
        ranges = "".join(f'<mergeCell ref="{span}"/>' for span in spans)
        return text.replace("</sheetData>", f"</sheetData><mergeCells>{ranges}</mergeCells>")

    expected = {1: ["2024"], 3: ["time", "note"], 5: ["5", "a"], 7: ["7", "b"], 8: ["7", "c"]}
    assert rows(edited(workbook(table), add_merges)) == expected | {9: ["9"]}
    # LibreOffice can keep the values that a merge covers.
    table[5], table[7] = [99, "old"], [98, "c", None]
    assert rows(edited(workbook(table), add_merges)) == expected | {9: ["9"]}


def test_a_number_merged_across_columns_is_queried():
    content = workbook([["lower", "upper"], [1, 2], [5]], merge=["A3:B3"])
    with pytest.warns(UserWarning, match="cell A3 is merged across columns"):
        assert rows(content)[3] == ["5"]


@pytest.mark.parametrize(
    ("code", "unit", "expected"),
    [("[h]:mm", "hours", 36.5), ("[mm]:ss", "minutes", 2190), ("[S]", "seconds", 131_400)],
)
def test_a_duration_is_read_in_its_leading_unit(code, unit, expected):
    content = workbook([["time"], [36.5 / 24], [3]], A2=code, A3=code)
    with pytest.warns(UserWarning, match=f"column A are read in {unit}") as caught:
        assert nl.read_lifetimes(upload(content)).lower[0] == expected
    assert len(caught) == 1


def test_durations_in_two_units_are_refused():
    with pytest.raises(nl.InputError, match="cell A3: a duration in minutes"):
        rows(workbook([["time"], [1], [1]], A2="[h]:mm", A3="[m]:ss"))


def test_dates_and_flags():
    when = datetime.datetime(2021, 3, 4, 5, 6)
    table, expected = [[when, when.date(), when.time(), True]], [str(when), "2021-03-04 00:00:00"]
    for change in (
        lambda sheet: None,
        lambda sheet: setattr(sheet.parent, "epoch", CALENDAR_MAC_1904),
    ):
        assert rows(workbook(table, change=change)) == {1: [*expected, "05:06:00", "True"]}


@pytest.mark.parametrize("error", ["#N/A", "#DIV/0!", "#REF!"])
@pytest.mark.parametrize("row", [0, 1])
@pytest.mark.parametrize("column", [0, 1])
def test_an_error_cell_is_refused_by_place(error, row, column):
    body = [[1, 2], [3, 4], [5, 6]]
    body[row][column] = error
    with pytest.raises(nl.InputError, match=f"row {row + 2}.*{error}"):
        nl.read_lifetimes(upload(workbook([["lower", "upper"], *body])))


def test_hidden_values_are_read_with_a_warning():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.row_dimensions[9].hidden = True
        sheet.column_dimensions["B"].hidden = sheet.column_dimensions["F"].hidden = True

    with pytest.warns(UserWarning, match="hidden") as caught:
        found = rows(workbook([["time", "count"], [5, 1], [7, 2]], change=hide))
    assert found[3] == ["7", "2"]
    first, second = (str(x.message) for x in caught)
    assert "hidden rows (3)" in first
    assert "hidden columns (B)" in second


def test_a_sheet_as_other_programs_write_it():
    sheet = """<x:worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main">
      <x:sheetData><x:row><x:c t="inlineStr"><x:is>
        <x:r><x:t>ti</x:t></x:r><x:r><x:t>me</x:t></x:r><x:rPh><x:t>guide</x:t></x:rPh>
      </x:is></x:c></x:row>
      <x:row><x:c><x:f>2*3</x:f><x:v>6</x:v></x:c><x:c/><x:c t="str"><x:v>a &amp; b</x:v></x:c></x:row>
      <x:row r="5"><x:c t="str"><x:f>""</x:f><x:v/></x:c><x:c t="d"><x:v>2021-03-04T05:06:00</x:v></x:c>
      </x:row></x:sheetData><x:mergeCells><x:mergeCell ref='A2:A5'/></x:mergeCells></x:worksheet>"""
    assert rows(edited(workbook([]), lambda _: sheet)) == {
        1: ["time"],
        2: ["6", "", "a & b"],
        5: ["6", "2021-03-04 05:06:00"],
    }


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text[:-30],
        lambda text: text.replace("<v>5</v>", "<v>five</v>"),
        lambda text: text.replace('r="A2"', 'r="ZZZZ2"'),
        lambda text: '<!DOCTYPE x [<!ENTITY e "1">]>' + text,
    ],
)
def test_a_damaged_sheet_is_named(edit):
    with pytest.raises(nl.InputError, match=r"book\.xlsx, sheet 'Sheet': the sheet is damaged"):
        rows(edited(workbook([["time"], [5]]), edit))
