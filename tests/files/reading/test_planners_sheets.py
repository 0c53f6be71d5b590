"""What a sheet in daily use has besides its jobs: summaries, spare rows, units, side tables."""

import pytest

from tests.files.reading.helpers import jobs, notes, read, refusal, times, workbook
from tests.files.reading.test_problems import TWO, WEIGHTED, windows

ABC = [("A", 3, 5), ("B", 12, 1), ("C", 4, 7)]


def formatted(rows, code, cells):
    def finish(book, sheet):
        for row, column in cells:
            sheet.write(row, column, rows[row][column], book.add_format({"num_format": code}))

    return workbook(rows, finish)


@pytest.mark.parametrize(
    "text",
    [
        TWO + "Total,19,13\nAverage,6.33,4.33\nMin,3,1\nMax,12,7",
        TWO + "\nSum,19,13\nMakespan,20,\nCount,3,3",
        TWO + "Total,19,13\nTotal hours,0.32,0.22",
        TWO + ",0,0\n,0,0",
        "Job,Cut,Sew,Total\nA,3,5,8\nB,12,1,13\nC,4,7,11\n,,,0",
        "Week 1\nJob,Cut,Sew\nA,3,5\nB,12,1\n\nWeek 2\nJob,Cut,Sew\nC,4,7",
    ],
)
def test_rows_that_are_no_jobs_are_skipped_with_a_note(text):
    assert jobs(text) == ABC
    assert "Skipped row" in notes(text)


@pytest.mark.parametrize("names", [("Min", "Max"), ("Load truck", "Unload"), ("Media kit", "Sum")])
def test_jobs_with_such_names_stay(names):
    assert read(TWO + "\n{},5,6\n{},1,2".format(*names)).job_names[3:] == names


@pytest.mark.parametrize(
    "text",
    [
        "a = 3, 12, 4\nb = 5, 1, 7",
        "J1: 3, 5\nJ2: 12, 1\nJ3: 4, 7",
        "Job A: 3 min, 5 min\nJob B: 12 min, 1 min\nJob C: 4 min, 7 min",
        "(3,5), (12, 1), (4,7).",
        "\\begin{tabular}{lrr}\nJob & $a$ & $b$ \\\\ \\hline\nA & 3 & 5 \\\\\nB & 12 & 1 \\\\\n"
        "C & 4 & 7 \\\\\n\\end{tabular}",
        '{"m1": 3, "m2": 5}\n{"m1": 12, "m2": 1}\n{"m1": 4, "m2": 7}',
        "Job,Total cutting time,Total sewing time\nA,3,5\nB,12,1\nC,4,7",
        "Job,M1 mean,M2 mean\nA,3,5\nB,12,1\nC,4,7",
        "Job,Cut,Sew,Anteil\nA,3,5,25%\nB,12,1,41%\nC,4,7,34%",
    ],
)
def test_other_ways_to_write_two_times(text):
    assert times(text) == [(3, 5), (12, 1), (4, 7)]


@pytest.mark.parametrize(
    "text",
    [
        "Job,Machine,Time,Unit\nA,Cut,1,h\nA,Sew,120,min\nB,Cut,45,min\nB,Sew,0.5,h",
        "Job,Cut,Sew,Unit\nA,1,2,hours\nB,45,30,min",
        "All times in hours\nJob,Cut,Sew (min)\nA,1,120\nB,0.75,30",
    ],
)
def test_a_unit_in_a_column_or_a_title(text):
    assert (times(text), read(text).unit) == ([(60, 120), (45, 30)], "min")


def test_the_min_beside_a_max_is_no_unit():
    text = "Job,M1 min,M1 max,M2 min,M2 max\nA,2,4,5,7\nB,10,14,1,3"
    assert read(text).unit == ""
    assert times(text, unit="h")[0] == ((2, 4), (5, 7))


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Job,M1 min,M1 likely,M1 max,M2 min,M2 likely,M2 max\nA,1,2,3,4,5,6", ((1, 3), (4, 6))),
        ("Job,Cut,Sew min,Sew max\nA,1,2,3", ((1, 1), (2, 3))),
        ("Job,a_L,a_U,b_L,b_U\nA,1,2,3,4", ((1, 2), (3, 4))),
        ("Teil;Sägen von;Sägen bis;Fräsen von;Fräsen bis\nA;1;2;3;4\nB;2;5;1;1", ((1, 2), (3, 4))),
        ("Job,M1 mean,M1 sd,M2 mean,M2 sd\nA,10,2,30,4", ((10, 12), (30, 34))),
        ("Job,Cut,+/-,Sew,+/-\nA,10,±2,30,± 4", ((8, 12), (26, 34))),
        ("Job,M1,M2,Tolerance\nA,10,20,10%", ((9, 11), (18, 22))),
        ("(1,2) (3,4)\n(2,5), (1,1)", ((1, 2), (3, 4))),
        ("Job,M1,M2,Tolerance\nA,10,20,0.05", (10, 20)),
    ],
)
def test_more_ranges(text, first):
    assert times(text)[0] == first


@pytest.mark.parametrize(
    ("text", "due"),
    [
        ("Due date (h),1.5\n" + WEIGHTED.replace("Cut", "Cut (min)"), 90),
        ("Termin;1.200\n" + WEIGHTED.replace(",", ";").replace(".", ","), 1200),
        ("Termin;1,250\n" + WEIGHTED.replace(",", ";").replace(".", ","), 1.25),
        (WEIGHTED.replace("Weight", "Weight,,Due date,20"), 20),
        ("Job,Cut,Sew,Penalty,Due\nA,3,5,$2,20\nB,12,1,1 €,20.0\nC,4,7,$0.50,20", 20),
        (WEIGHTED.replace("Weight", "Cost per late minute") + "\nDeadline:,20", 20),
    ],
)
def test_a_due_date_and_weights_as_people_write_them(text, due):
    instance = read(text)
    assert (instance.due, [job.weight for job in instance.jobs]) == (due, [2, 1, 0.5])


def test_a_due_date_makes_late_work_without_weights():
    assert read("Due date,9\n" + TWO).due == 9
    assert "start of the work" in notes("Due,17:00\n" + TWO, unit="min")
    assert '"9", "20"' in str(refusal("Job,Due,M1,M2\nA,9,3,5\nB,20,12,1", variant="late_work"))


def test_a_column_of_arrivals_orders_online_jobs():
    text = "Arrival,Job,M1,M2\n9:30,A,3,4\n8:00,B,5,6\n10:00,C,1,1"
    assert read(text, variant="semi_online").job_names == ("B", "A", "C")
    assert read(text).job_names == ("A", "B", "C")


@pytest.mark.parametrize(
    "table",
    [
        "Machine,Start,End,Duration\nCut,4,9,5\nSew,4,9,5\nTotal,,,10",
        "Machine,Start,End\nCut,4,9\nSew,4,9\n\nAgreed with the fitter on Monday",
        "Machine,Start,End\nCut & Sew,4,9",
        'Machine,Start,End\n"1,2",4,9',
        "Maintenance task,Machine,Start,End\nOil,1,4,9\nBelt,2,4,9",
    ],
)
def test_downtime_as_people_write_it(table):
    assert windows(TWO, downtime=("down.csv", table.encode())) == [(1, 4, 9), (2, 4, 9)]


def test_downtime_beside_the_jobs():
    text = "Job,Cut,Sew,,Machine,Start,End\nA,3,5,,Sew,4,9\nB,12,1,,,20,30\nC,4,7"
    assert (jobs(text), windows(text)) == (ABC, [(2, 4, 9), (2, 20, 30)])
    assert "cell G3" in str(refusal(text.replace("30", "x")))


def test_what_may_be_meant_as_downtime():
    assert "Downtime needs a table" in notes(TWO + "Downtime,10,20")
    rows = [line.split(",") for line in TWO.split()]
    assert refusal(workbook({"Windows": rows, "Doors": rows})).choice.option == "sheet"


def test_formats_that_change_what_a_number_means():
    rows = [["Job", "M1", "M2", "Tolerance %"], [7, 10, 20, 0.1], [12, 20, 8, 0.125]]
    assert times(formatted(rows, "0.0%", [(1, 3), (2, 3)]))[1] == ((17.5, 22.5), (7, 9))
    assert "half of one percent" in notes(workbook(rows))
    assert read(formatted(rows, "000", [(1, 0), (2, 0)])).job_names == ("007", "012")
    days = [["Job", "M1", "M2"], ["A", 1.25, 1], ["B", 0.5, 0.25]]
    cells = [(row, column) for row in (1, 2) for column in (1, 2)]
    assert times(formatted(days, "h:mm", cells)) == [(1800, 1440), (720, 360)]


@pytest.mark.parametrize(
    ("cell", "words"),
    [("tbd", "not a number"), ("5-6", "is a range"), ("3-May", "a range as 3..5")],
)
def test_a_cell_that_is_nearly_a_time_gets_its_own_remedy(cell, words):
    assert words in str(refusal(TWO.replace("12", cell)))


def test_options_as_people_type_them():
    instance = read(TWO, objective="Total completion time", redo="50%", variant="Availability")
    assert (instance.objective, instance.redo) == ("total_completion", 0.5)
    assert "1250 or 1.250" in str(refusal(WEIGHTED, due="1,250"))


def test_chinese_bytes_that_are_partly_valid_utf8():
    assert jobs("Job,M1,M2\n餐宠纺具餐宠,3,5".encode("gbk")) == [("餐宠纺具餐宠", 3, 5)]
