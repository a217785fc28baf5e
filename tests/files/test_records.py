"""Failure records in the layouts that people use."""

import datetime
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from tables import pasted, rows, upload, workbook

import neutrolab as nl

pytestmark = pytest.mark.filterwarnings("error")
INF = np.inf
A = [[t, t, 1] for t in (120, 340, 560, 910)] + [[1000, INF, 1], [1100, INF, 1]]
B = [[120, 120, 1], [340, 340, 2], [560, 560, 1], [1000, INF, 40]]
ENDS = [[0, 200, 1], [200, 400, 1], [300, 300, 1], [400, 600, 1], [600, INF, 1]]


def coded(header, failed, survived):
    return "\n".join([header, *(f"{a},{failed if a == b else survived}" for a, b, _ in A)])


def read(text, **options):
    return nl.read_lifetimes(upload(text), **options)


def weibull(data):
    return list(nl.Weibull.fit(data).params.values())


def refusal(source, **options):
    with pytest.raises(nl.InputError) as caught:
        nl.read_lifetimes(source, **options)
    return str(caught.value)


def ends(data):
    return np.c_[data.lower, data.upper, data.count].tolist()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (coded("T,E", 1, 0), A),
        (coded("duration,event", 1, 0), A),
        (coded("futime,dead", "1.0", "0.0"), A),
        (coded("Time,State", "Failed", "In service"), A),
        (coded("Kilocycles,Outcome", "broken", "run-out"), A),
        (coded("Odometer (km),Befund", "failed", "survived"), A),
        (coded("timeWeeks,Event", "Fail", "Right"), A),
        (coded("event time,censor code", "F", "C"), A),
        (coded("Time to F or S,Condition (F or S)", "F", "S"), A),
        (coded("time,censored (0: failed; 1: censored)", 0, 1), A),
        ("hours n\n120 100\n340 250", [[120, 120, 100], [340, 340, 250]]),
        ("life in hours\n1 200\n2 500", [[1200, 1200, 1], [2500, 2500, 1]]),
        (coded("Pump life in hours\nT,E", 1, 0), A),
        ("failures,right censored\n120,1000\n340,1100\n560,\n910,", A),
        ("Time to suspension,Time to failure\n1000,120\n1100,340\n,560\n,910", A),
        (
            "Number in State,State F or S,State End Time (hr),Subset ID\n"
            "1,F,120,\n2,F,340,\n1,F,560,\n40,S,1000,",
            B,
        ),
        ("Number in State,Status,Time\n1,F,120\n2,F,340\n1,F,560\n40,S,1000", B),
        ("x,c,n\n120,0,1\n340,0,2\n560,0,1\n1000,1,40", B),
        ("time,event,count\n120,Failed,1\n340,Failed,2\n560,Failed,1\n1000,Censored,40", B),
        (
            "failures,number of failures,right censored,number of right censored\n"
            "120,1,1000,40\n340,2,,\n560,1,,",
            B,
        ),
        ("hours,failures,suspensions\n120,1,0\n340,2,\n560,1,0\n1000,0,40", B),
        ("left,right\nNA,200\n200,400\n300,300\n400,600\n600,NA", ENDS),
        ("lower,upper\n0,200\n200,400\n300,300\n400,600\n600,", ENDS),
        ("Start,End\n*,200\n200,400\n300,300\n400,600\n600,*", ENDS),
        ("xl,xr,c\n200,200,-1\n200,400,2\n300,300,0\n400,600,2\n600,600,1", ENDS),
        (
            "Lower Upper Event\n200 200 Left\n200 400 Interval\n300 300 Failed\n"
            "400 600 Interval\n600 600 Right",
            ENDS,
        ),
        ("Last Inspected,Status,Time\n0,F,200\n200,F,400\n300,F,300\n400,F,600\n500,S,600", ENDS),
        ("x,c,n\n5,-1,1\n7,0,2", [[0, 5, 1], [7, 7, 2]]),
        ("gears\n120\n340\n560\n910", A[:4]),
        ("gears,\n120,\n340,\n560,\n910,", A[:4]),
        ("gears\n120,0\n340\n560,0\n910,0", A[:4]),
        (",gears\n0,120\n1,340\n2,560\n3,910", A[:4]),
        ("120,F\n340,F\n560,F\n910,F\n1000,S\n1100,S", A),
        ("pump,hours\nA,120\nB,340\nTotal,460", A[:2]),
        ("time,unit\n120,h\n5,days", [[120, 120, 1]] * 2),
        ("time,failed\n0,no\n120,yes", A[:1]),
    ],
)
def test_the_layouts_of_the_field_need_no_option(text, expected):
    assert rows(text) == expected


def test_the_fits_of_those_layouts():
    assert weibull(nl.LifeData(*np.array(A).T)) == pytest.approx([1.26375, 964.348], rel=1e-5)
    assert weibull(nl.LifeData(*np.array(B).T)) == pytest.approx([0.849804, 15721.2], rel=1e-5)
    same = stats.CensoredData([300], left=[200], right=[600], interval=[[200, 400], [400, 600]])
    shape, _, scale = stats.weibull_min.fit(same, 2, floc=0, scale=400)
    assert weibull(nl.LifeData(*np.array(ENDS).T)) == pytest.approx([shape, scale], rel=1e-4)


def test_the_reading_says_which_column_served_as_what():
    data = read("serial,hours,state\nK1,120,F\nK2,300,S")
    assert data.reading.columns == {"time": "hours", "status": "state"}
    assert data.reading.unused == ("serial",)
    assert "'hours' as time" in repr(data)
    assert "'F' failed; 'S' still working" in repr(data)


@pytest.mark.parametrize(
    ("header", "failed", "survived"),
    [
        ("time,status", 1, 0),
        ("time,status", 0, 1),
        ("time,status", "TRUE", "FALSE"),
        ("time,delta", 2, 1),
        ("time,event", 2, 1),
        ("time,censored", 1, 2),
        ("time,cens", 1, 0),
        ("T,C", 1, 0),
        ("time,Censoring", 1, 0),
        ("week,arrest", 1, 0),
        ("time,status", "replaced", "kept"),
        ("time,event (0 failure / 1 suspension)", 0, 1),
        ("tenure,status", "left", "stayed"),
        ("time,still going", "", "x"),
    ],
)
def test_an_unclear_status_is_a_question_that_offers_every_coding(header, failed, survived):
    source = upload(coded(header, failed, survived))
    message = refusal(source)
    assert all(repr(title) in message for title in header.split(","))
    first, second, none = (np.isfinite(data.upper).sum() for data in pasted(message, source))
    assert ({first, second}, none) == ({2, 4}, 6)
    assert ends(nl.read_lifetimes(source, failure=failed)) == A


def test_censor_keeps_its_reading_and_says_how_to_turn_it_round():
    source = upload(coded("Time,Censor", 1, 0))
    with pytest.warns(UserWarning, match="'Censor' is coded both ways") as caught:
        data = nl.read_lifetimes(source)
    assert np.isfinite(data.upper).tolist() == [False] * 4 + [True] * 2
    assert [ends(x) for x in pasted(caught[0].message, source)] == [A, ends(data)]
    assert caught[0].filename == __file__


def test_failure_may_list_modes_but_never_passes_over_a_slip():
    text = "cycles,mode\n5,wear\n6,surge\n7,Suspended"
    assert "failure=[...]" in refusal(upload(text))
    assert [row[1] for row in rows(text, failure=["wear", "SURGE"])] == [5, 6, INF]
    assert "holds only 'wear'" in refusal(upload(text), failure="waer")
    with pytest.warns(UserWarning, match="names 'surg'"):
        rows(text, failure=["wear", "surg"])
    assert "row 3" in refusal(upload("time,status\n5,1\n6,NA\n7,0"), failure=1)
    assert "row 3" in refusal(upload("time,status\n5,1\n6,NA"), failure=1)
    assert "row 3" in refusal(upload("time,status\n5,1\n6,#N/A\n7,0"), failure=1)
    assert "row 3" in refusal(upload("time,status\n5,1\n6,unknown\n7,0"), failure=1)
    assert "needs" in refusal(upload("time\n5\n6"), failure=1)


@pytest.mark.parametrize(
    "text",
    [
        "foo,bar\n120,7\n340,8.5",
        "hours,miles\n120,7\n340,8.5",
        "age,rtime\n120,7\n340,8.5",
        "120,7\n340,8.5",
    ],
)
def test_an_unclear_time_is_a_question(text):
    source = upload(text)
    times = [data.lower.tolist() for data in pasted(refusal(source), source)]
    assert times == [[120, 340], [7, 8.5]]


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("group,time,event\nA,10,1\nA,12,1\nB,1000,1\nB,1200,1", "group"),
        ("time,failed,wieght\n10,1,1\n12,0,30", "wieght"),
        ("time,failed,burn-in\n10,1,5\n12,0,5", "burn-in"),
        ("time,side\n10,left\n12,right\n14,left", "side"),
        ("time,position\n10,F\n12,R\n14,F", "position"),
        ("time,failed,start\n10,1,4\n12,0,9", "start"),
        ("time,failed,entry\n10,1,40\n12,0,9", "entry"),
        ("time,hours\n10,7\n12,9", "hours"),
        ("time,censord\n10,1\n12,1", "censord"),
        ("time,failed,survivors\n10,1,9\n12,1,8", "survivors"),
        ("time,condition\n10,1\n12,2", "condition"),
        ("time,last inspected\n10,11\n12,20", "last inspected"),
        ("Hours,Status,Number\n100,F,1\n350,F,2\n800,S,40", "Number"),
        ("entry,time,event\n1,5,1\n2,7,0\n3,9,1", "entry"),
        ("time,event,age at entry\n100,1,45\n200,0,62", "age at entry"),
        (
            "time,censored,Days since last inspection\n100,0,5\n200,1,9",
            "Days since last inspection",
        ),
        ("Cycles,Frequency (Hz)\n100,5\n200,10", "Frequency (Hz)"),
        ("Hours,Temp left,Temp right\n100,5,6\n200,10,12", "Temp left"),
        ("time,condition\n100,L\n200,R", "condition"),
        ("time,season\n100,F\n200,S", "season"),
        ("hours,F/S\n100,S\n200,S", "F/S"),
        ("installed,last seen\n2020-01-01,2020-02-01", "last seen"),
        ("installed,failed on,removed on\n2020-01-01,2020-05-01,2020-06-01", "removed on"),
        ("T,E\n10,\n12,", "E"),
        ("gears\nabout 120\n340", "about 120"),
        ("Period,Returns\n1,30\n2,50\n3,20", "Returns"),
    ],
)
def test_a_column_that_could_matter_is_named_and_naming_the_columns_settles_it(text, column):
    source = upload(text)
    with pytest.warns(UserWarning, match=re.escape(repr(column))) as caught:
        data = nl.read_lifetimes(source)
    assert not data.entry.any()
    assert set(data.count) == {1}
    call = str(caught[0].message).splitlines()[-1]
    assert [ends(x) for x in pasted(call, source)] == [ends(data)]


def test_naming_only_the_time_does_not_pass_over_a_flag():
    with pytest.warns(UserWarning, match="'arrest'"):
        read(coded("week,arrest", 1, 0), columns={"time": "week"})
    assert rows(coded("foo,event", 1, 0), columns={"time": 0}) == A


def test_an_answer_to_one_question_hides_no_status():
    text = "lot,hours,km,Befund\nA,100,5000,defekt\nB,200,7000,intakt\nB,500,9000,intakt"
    with pytest.warns(UserWarning, match="every unit was read as failed, though"):
        read(text, columns={"time": "hours"})
    with pytest.warns(UserWarning, match="'Befund' holds 'defekt', 'intakt'"):
        read(text.replace(",km,", ",id,"), where={"lot": "B"})
    assert rows(coded("time,event", 1, 0), columns={"censored": None}) == A
    table = "hours,failed,suspensions\n100,3,0\n200,2,5"
    assert read(table, columns={"count": "failed"}).count.sum() == 10


def test_failure_means_what_it_says():
    assert rows(
        "hours,mode\n1,wear\n2,\n3,crack\n4,none",
        columns={"status": "mode"},
        failure=["wear", "crack"],
    ) == [[1, 1, 1], [2, INF, 1], [3, 3, 1], [4, INF, 1]]
    assert rows("time,status\n5,died\n6,left", failure="died") == [[5, 5, 1], [6, INF, 1]]
    assert rows("time,status\n5,Left\n6,Right", failure="left") == [[0, 5, 1], [6, INF, 1]]
    assert rows(coded("time,status", 1, 0), failure=np.array(1)) == A
    with pytest.warns(UserWarning, match="'Failed' is not in failure="):
        read("time,status\n5,F\n6,Failed", failure="F")


def test_equal_headings_can_be_told_apart():
    source = upload("time,time\n5,6")
    assert [data.lower[0] for data in pasted(refusal(source), source)] == [5, 6]


def test_a_last_row_that_may_be_a_summary():
    with pytest.warns(UserWarning, match="row 4 looks like a summary"):
        read("pump,hours\nA,120\nB,340\nAverage,230")


def test_where():
    text = "group,time\nA,10\nA,12\nA,14\nB,1000\nB,1200\nC,1400"
    assert weibull(read(text, where={"group": "A"})) == pytest.approx([8.498, 12.72], rel=1e-3)
    assert len(rows(text, where={"group": ["B", "C"]})) == 3
    assert "there are 'A', 'B', 'C'" in refusal(upload(text), where={"group": "D"})
    assert rows("lot,time\n1.1,8\n1.10,9", where={"lot": "1.10"}) == [[9, 9, 1]]
    assert rows("temp,time\n150,8\n190.0,9", where={"temp": 190}) == [[9, 9, 1]]


def test_one_failure_mode_is_not_offered_as_a_group():
    with pytest.warns(UserWarning, match="'mode'") as caught:
        read("miles,mode,event\n5,a,F\n6,b,F\n7,a,F\n8,,S")
    assert "where=" not in str(caught[0].message)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"week": "time"}}, "'week' is no role"),
        ({"columns": ["time"]}, "must be a mapping"),
        ({"columns": {"time": "weak"}}, "no column 'weak'"),
        ({"columns": {"time": 2}}, "no column 2"),
        ({"columns": {"time": "T", "count": "T"}}, "two roles"),
        ({"until": "2020-01-01"}, "dates of installation"),
    ],
)
def test_wrong_options(options, message):
    assert message in refusal(upload(coded("T,E", 1, 0)), **options)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lower,upper\n1,2\nNA,NA", "row 3, column 'lower': the row holds no time"),
        ("lower,upper,status\n1,2,S", "contradicts"),
        ("lower,upper,status\n1,,F", "contradicts"),
        ("time,status\n1,interval", "contradicts"),
        ("Last Inspected,Status,Time\n0,F,100\n,F,200", "give 0, or the time itself"),
        ("time,lower,upper\n1,1,2", "overlap"),
        ("period,failures\n1,3\n2,5\n3,x", "failures"),
        ("Hours,Number failed\n0-100,3\n100-200,5", "recognised as the time"),
        ("Month,Failures\nJan,3\nFeb,5\nMar,7", "recognised as the time"),
        (
            "Install date,Failure date,Downtime (hours)\n2020-01-01,2020-02-01,4",
            "could be the time",
        ),
        ("120 340 560\n150 410 620", "recognised as the time"),
        ("gears\n12O\n340\n560", "row 2, column 'gears'"),
        ("gears\nNaN\n340\n560", "row 2, column 'gears'"),
        ("time,number in state\n5,1\n6,2\n7,#REF!", "row 4, column 'number in state'"),
        ("entry,time\n1,5\n4,6\nca. 3,7", "row 4, column 'entry'"),
        ("12O\n340\n560", "row 1"),
        ("time\n2020-01-01", "no start"),
    ],
)
def test_records_that_cannot_be_right(text, message):
    assert message in refusal(upload(text))


def test_late_entry():
    text = "entry,time,event\n0,300,1\n400,520,1\n600,700,1\n800,950,1\n900,1200,0\n1000,1100,1"
    assert weibull(read(f"{text}\n1000,1400,0")) == pytest.approx([1.06428, 326.364], rel=1e-5)


def test_the_spells_of_one_unit_are_joined():
    lives = {"A": 150, "B": 400, "C": 700}
    spells = [
        f"{unit},{start},{min(start + 100, life)},{int(start + 100 >= life)}"
        for unit, life in lives.items()
        for start in range(0, life, 100)
    ]
    data = read("\n".join(["id,start,time,event", *reversed(spells)]))
    assert sorted(ends(data)) == [[t, t, 1] for t in lives.values()]
    assert not data.entry.any()
    with pytest.warns(UserWarning, match="goes on after a failure"):
        read("id,start,stop,event\nA,0,5,1\nA,5,9,1")


def test_start_and_stop_alone_could_mean_three_things():
    source = upload("start,stop\n2,5\n4,9")
    with pytest.warns(UserWarning, match="came under watch") as caught:
        nl.read_lifetimes(source)
    late, durations, between = pasted(caught[0].message, source)
    assert (late.entry.tolist(), late.lower.tolist()) == ([2, 4], [5, 9])
    assert durations.lower.tolist() == [3, 5]
    assert ends(between) == [[2, 5, 1], [4, 9, 1]]


DATES = "unit,installed,failed on\nA,2020-01-01,2020-04-30\nB,2020-01-01,2020-12-06\nC,2020-06-01,"
DATED = [[120, 120, 1], [340, 340, 1], [213, INF, 1]]


def test_a_survivor_needs_an_end_date():
    with pytest.warns(UserWarning, match=r"(?s)row 4.*needs an end date.*until="):
        assert rows(DATES) == DATED[:2]
    assert (
        rows(DATES, until="2020-12-31") == rows(DATES, until=datetime.date(2020, 12, 31)) == DATED
    )
    assert rows(f"{DATES}9999-12-31", until="2020-12-31") == DATED
    assert "row 4" in refusal(upload(DATES), until="2020-05-01")


@pytest.mark.parametrize(
    "text",
    [
        "Install date,Failure date,Last seen\n1/1/2020,30/4/2020,\n1/1/2020,6/12/2020,\n"
        "1/6/2020,,31/12/2020",
        "in service,end date,status\n1/1/20,4/30/20,F\n1/1/20,12/6/20,F\n6/1/20,12/31/20,S",
        "Start;Removed;Failed\n01.01.2020;30.04.2020;1\n01.01.2020;06.12.2020;1\n"
        "01.06.2020;31.12.2020;0",
        "installed,time,event\n1-Jan-20,30-Apr-20,1\n1-Jan-20,6-Dec-20,1\n1-Jun-20,31-Dec-20,0",
        workbook(
            [
                ["installed", "ended", "state"],
                [datetime.date(2020, 1, 1), datetime.date(2020, 4, 30), "F"],
                [datetime.date(2020, 1, 1), datetime.date(2020, 12, 6), "F"],
                [datetime.date(2020, 6, 1), datetime.date(2020, 12, 31), "S"],
            ]
        ),
    ],
    ids=range(5),
)
def test_dates(text):
    assert rows(text) == DATED


def test_the_order_of_day_and_month_is_never_guessed():
    source = upload("installed,failed\n01/02/2020,01/03/2020")
    assert [data.lower[0] for data in pasted(refusal(source), source)] == [29, 1]


def test_a_survivor_with_a_status_and_no_end_date():
    text = "installed,removed,status\n2020-01-01,2020-04-30,F\n2020-06-01,,running"
    assert rows(text, until="2020-12-31") == DATED[::2]
    assert "contradicts" in refusal(upload(text.replace("running", "F")), until="2020-12-31")


def test_data_frames():
    frame = pd.DataFrame({"T": [1.234, 2.5, 0.1 + 0.2], "E": [True, False, True]}, index=[7, 3, 9])
    assert ends(nl.read_lifetimes(frame)) == [
        [1.234] * 2 + [1],
        [2.5, INF, 1],
        [0.1 + 0.2] * 2 + [1],
    ]
    numbered = pd.DataFrame({1: [5, 7], 2: [50, 70]})
    assert nl.read_lifetimes(numbered, columns={"time": 1}).lower.tolist() == [5, 7]
    assert nl.read_lifetimes(pd.Series([3, 4])).lower.tolist() == [3, 4]
    durations = nl.read_lifetimes(pd.DataFrame({"life": pd.to_timedelta([36, 48], unit="h")}))
    assert (durations.lower.tolist(), durations.reading.columns) == (
        [1.5, 2],
        {"time": "life (days)"},
    )
    open_ended = pd.DataFrame({"left": [np.nan, 2], "right": pd.array([1, None], dtype="Int64")})
    assert ends(nl.read_lifetimes(open_ended)) == [[0, 1, 1], [2, INF, 1]]
    assert "row 2, column 'T'" in refusal(pd.DataFrame({"T": [1, np.nan, 2]}))


def test_a_sheet_with_plain_headings_wins_over_one_of_notes():
    book = workbook([["hours"], [5]], [["time"], [7]])
    assert rows(book) == [[7, 7, 1]]


@pytest.mark.parametrize(
    ("name", "options", "units", "expected"),
    [
        ("lymphoma", {"failure": 1}, 80, [0.794367, 182.880]),
        ("gbsg2", {"failure": 1}, 686, [1.27152, 2259.85]),
        ("rossi", {"columns": {"status": "arrest"}, "failure": 1}, 432, [1.36514, 123.677]),
        ("fan", {}, 70, [1.05845, 26296.8]),
        ("shockabsorber", {}, 38, [3.16047, 27718.7]),
        ("imotor", {"failure": 1, "where": {"temp": 190}}, 10, [1.68718, 2107.07]),
        ("salinity", {}, 108, [2.64707, 35.8571]),
    ],
)
def test_files_as_their_owners_saved_them(reference, name, options, units, expected):
    warnings.filterwarnings("ignore", ".*could change the answer")
    path = reference / "as-saved" / f"{name}.csv"
    for source in (path, pd.read_csv(path)):
        data = nl.read_lifetimes(source, **options)
        assert data.count.sum() == units
        assert weibull(data) == pytest.approx(expected, rel=1e-5)
