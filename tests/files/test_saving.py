"""However a table was saved, it reads alike or the message says what is wrong."""

import numpy as np
import pytest
from tables import rows, upload, workbook

import neutrolab as nl
from neutrolab.files import source

CLEAN = [[1.5, 1.5, 1], [300, np.inf, 2], [7.25, 7.25, 1]]


TEXT = "time,censored,count\n1.5,0,1\n300,1,2\n7.25,0,1\n"
SHEET = [
    ["Pumps"],
    [],
    [None, "Time (h)", "Failed", "Count"],
    [None, 1.5, True, 1],
    [None, 300, False, 2],
    [None, "7,25", "yes", 1],
]


@pytest.mark.parametrize(
    "content",
    [
        TEXT,
        *(TEXT.encode(codec) for codec in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        TEXT.replace("\n", "\r"),
        TEXT.replace(",", "\t"),
        TEXT.replace(",", ";").replace(".", ","),
        "sep=;\n" + TEXT.replace(",", ";"),
        ("Испытание насосов, 2020\n\n" + TEXT).encode("cp1251"),
        ' TIME , Failed? ,Count,,\n,,\n"1,5", Yes,1\n\n300 ,NO,2\n"7,25",TRUE,1,,\n',
        "lower,upper,count\n1.5,1.5,1\n300,Inf,2\n7.25,7.25,1",
        "time,count,note\n1.5,1,a\n300+,2\n[7.25, 7.25],1,b",
        "time,status,qty\n1.5,F,1\n3e2,S,2\n7.25,F,1",
        "id,time,failed,n,county\n11,1.5,1,1,A\n4,300,0,2,B\n9,7.25,1,1,C",
        "Hours  Event  Count\n1.5  Fail  1\n300  Censored  2\n7.25  Fail  1",
        workbook(SHEET),
    ],
    ids=range(17),
)
def test_however_it_was_saved(content):
    assert rows(content) == CLEAN


def test_single_columns():
    expected = [[1.5, 1.5, 1], [300, np.inf, 1], [7.2, 8.1, 1], [0, 2, 1]]
    assert rows("time\n1,5\n300+\n[7,2; 8,1]\n<2") == expected
    assert rows("time\n1.5\n300+\n[7.2, 8.1]\n<2") == expected
    assert rows("1.5\n300+") == expected[:2]


def test_thousands_need_evidence_or_an_option():
    with pytest.raises(nl.InputError, match=r"row 2, column 'time'.*decimal="):
        rows("time\n1,234\n2,500")
    assert rows("time\n1,234", decimal=".")[0][0] == 1234
    assert rows('time,count\n"1,234",1\n2.5,1')[0][0] == 1234
    assert rows("time;count\n1.234,5;1")[0][0] == 1234.5


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("time\n1\nabc", "row 3, column 'time': 'abc' is not a number"),
        ("time,count\n1,1\n,2", "row 3, column 'time': the cell is empty"),
        ("time\n1\n0", "row 3.*zero"),
        ("time\n1.5\n2,5", "row 3.*decimal mark"),
        ("time,failed\n1,maybe", "column 'failed'.*row 2"),
        ("time,failed\n1+,yes", "contradicts"),
        ("time,still going\n5,\n6,x", "'still going'"),
        ("N,time\n1,30\n2,60", "'N'.*'count'"),
        ("time,censor (1=failed)\n5,0\n6,1", "could mean either"),
        (workbook([["time"], [5], ["=A2*2"], [7]]), "row 3.*never calculated"),
        (workbook([["time"], [5, 0], [7, 1]]), "unclear"),
        ("time,status\n1,1", "could mean either"),
        ("time,count\n1,5,2", "row 2: 3 cells under 2"),
        ("time,count\n1,-1", "column 'count'"),
        ('time,note\n1,"oops\n2,x\n', "row 2: a quotation mark"),
        ("time,time\n1,2", "two columns"),
        ("time\n", "no row"),
        ("", "no header"),
        (b"\xd0\xcf\x11\xe0old", "xlsx"),
        (workbook(SHEET, SHEET), "sheet="),
        ("time\n" + "1" * 120_000, "limits"),
    ],
    ids=range(21),
)
def test_wrong_files_are_named(content, message):
    with pytest.raises(nl.InputError, match=rf"data\.csv.*{message}"):
        rows(content)


def test_missing_and_oversized_files(tmp_path, monkeypatch):
    with pytest.raises(nl.InputError, match=r"nothing\.csv"):
        nl.read_lifetimes(tmp_path / "nothing.csv")
    monkeypatch.setattr(source, "MAX_BYTES", 10)
    with pytest.raises(nl.LimitError, match="limit"):
        rows(TEXT)


def test_the_reversed_reference_row_is_named(reference):
    with pytest.raises(nl.InputError, match=r"row 128.*22\.69 and 22\.6 are reversed"):
        nl.read_lifetimes(reference / "lifetimes/remission_interval.csv")


def test_code_pages_are_never_guessed_in_silence():
    for page in ("cp1252", "mac_roman"):
        with pytest.warns(UserWarning, match=page):
            parts = nl.read_components(upload("name;reliability\nKühler;0,9".encode(page)))
        assert parts == {"Kühler": 0.9}
    russian = upload("name;reliability\nнасос;0,9".encode("cp1251"))
    with pytest.raises(nl.InputError, match="encoding="):
        nl.read_components(russian)
    assert nl.read_components(russian, encoding="cp1251") == {"насос": 0.9}
