"""Dates as spreadsheets and people write them."""

import io
from datetime import date, datetime, time, timedelta

import pytest
import xlsxwriter

from engine.files.reading.values.weekdays import weekdays
from tests.files.reading.helpers import facts, notes, read, refusal


def table(*cells):
    return "Job\tHours\tDue\n" + "".join(f"J{k}\t4\t{cell}\n" for k, cell in enumerate(cells))


@pytest.mark.parametrize(
    "cell",
    ["2027-03-14", "2027/3/14", "14.03.2027", "14.3.27", "14/03/2027", "3/14/2027", "14-Mar-27",
     "March 14, 2027", ("Sun 14th March "
     "2027"), "14. März 2027", "14 de marzo de 2027", "14 mars 2027",
     "14 marca 2027", "14 марта 2027 г.", "14 Mart 2027", "2027年3月14日", "2027년 3월 14일",
     "20270314", "46460", "2027-03-14 00:00:00"],
)  # fmt: skip
def test_a_day(cell):
    assert facts(read(table(cell)), "due") == ["2027-03-14"]


@pytest.mark.parametrize(
    "cell",
    [
        "2027-03-14T16:30",
        "14.03.2027 16:30 Uhr",
        "3/14/27 4:30 PM",
        "14 mars 2027 à 16h30",
        "46460.6875",
    ],
)
def test_a_moment(cell):
    assert facts(read(table(cell)), "due") == ["2027-03-14T16:30"]


def test_day_or_month_first_is_shown_by_another_date_or_asked():
    assert facts(read(table("04/01/2027", "13/01/2027")), "due")[0] == "2027-01-04"
    assert facts(read(table("04/01/2027", "04/13/2027")), "due")[0] == "2027-04-01"
    question = refusal(table("04/01/2027"))
    assert question.choice.labels == ["4 January", "1 April"]
    assert "cell C2" in str(question)
    assert facts(read(table("04/01/2027"), dates="month-first"), "due") == ["2027-04-01"]


def test_a_date_without_a_year_is_the_one_near_the_start():
    assert refusal(table("5 Jan")).choice.option == "start"
    assert facts(read(table("5 Jan", "30 Dec"), start="2026-12-28"), "due") == [
        "2027-01-05",
        "2026-12-30",
    ]
    assert "as dates" in notes(table("46460"))


@pytest.mark.parametrize(("cell", "words"), [("31.02.2027", "no day"), ("asap", "neither a date")])
def test_a_bad_date_names_its_cell(cell, words):
    message = str(refusal(table("2027-01-05", "2027-01-06", cell)))
    assert "cell C4" in message
    assert words in message


@pytest.mark.parametrize("from_1904", [False, True])
def test_date_time_and_duration_cells_in_both_date_systems(from_1904):
    content = io.BytesIO()
    rows = [
        (timedelta(hours=26), "[h]:mm", date(2027, 3, 14), "d-mmm"),
        (time(1, 30), "h:mm", datetime(2027, 3, 14, 10, 10), "yyyy-mm-dd hh:mm"),
        (time(0, 20), "h:mm", datetime(2027, 3, 15), "yyyy-mm-dd hh:mm"),
    ]
    with xlsxwriter.Workbook(content, {"in_memory": True, "date_1904": from_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Job", "Time", "Due"])
        for number, (length, length_form, due, due_form) in enumerate(rows, 1):
            days = (
                length
                if isinstance(length, timedelta)
                else timedelta(hours=length.hour, minutes=length.minute)
            ) / timedelta(1)
            sheet.write(number, 0, f"J{number}")
            sheet.write(number, 1, days, book.add_format({"num_format": length_form}))
            sheet.write(number, 2, due, book.add_format({"num_format": due_form}))
    instance = read(content.getvalue())
    assert facts(instance, "times") == [[1560], [90], [20]]
    assert facts(instance, "due") == ["2027-03-14", "2027-03-14T10:10", "2027-03-15"]


@pytest.mark.parametrize(
    ("text", "days"),
    [("Mon-Wed", [0, 1, 2]), ("Mo, Do", [0, 3]), ("ma-vr", [0, 1, 2, 3, 4]), (("Sat to "
    "Mon"), [0, 5, 6]),
     ("seg-sex", [0, 1, 2, 3, 4]), ("пн-ср", [0, 1, 2]), ("周一至周三", [0, 1, 2]), ("Saw", [])],
)  # fmt: skip
def test_days_of_the_week(text, days):
    assert weekdays(text) == days


def test_the_other_days_of_a_column_tell_its_language():
    assert weekdays("ma", among=["lu", "ma", "me"]) == [1]
    assert weekdays("ma", among=["ma", "di", "wo"]) == [0]
