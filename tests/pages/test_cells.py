import pytest

from engine import InputError
from pages.ui.editor.cells import cell_text, read_cell

PLAIN = {"unit": "min"}
DATED = {"unit": "min", "calendar": {"start": "2027-12-20T08:00"}}  # A Monday.


@pytest.mark.parametrize(
    ("text", "kind", "data", "value"),
    [
        (" 12 ", "duration", {}, 12),
        ("2.5", "duration", {}, 2.5),
        ("2,5", "duration", {}, 2.5),
        ("1h 30m", "duration", PLAIN, 90),
        ("1:30", "duration", {"unit": "h"}, 1.5),
        ("12:00", "moment", PLAIN, 720),
        ("", "moment", PLAIN, None),
        ("-1", "number", {}, -1),
        ("0,5", "number", {}, 0.5),
        ("50 %", "number", {}, 0.5),
        ("90", "moment", DATED, 90),
        ("1h 30m", "moment", DATED, 90),
        ("2027-12-21", "moment", DATED, "2027-12-21"),
        ("2027-12-21 9:05", "moment", DATED, "2027-12-21T09:05"),
        ("2027-12-21 09:05:30", "moment", DATED, "2027-12-21T09:05:30"),
        ("2027-12-21 24:00", "moment", DATED, "2027-12-22T00:00"),
        ("Mon", "moment", DATED, "2027-12-20"),
        ("thursday 2pm", "moment", DATED, "2027-12-23T14:00"),
        ("Tue 12:30 am", "moment", DATED, "2027-12-21T00:30"),
        ("Wed 22 Dec, 14:20", "moment", DATED, "2027-12-22T14:20"),
        ("5 Jan", "moment", DATED, "2028-01-05"),
        ("January 5, 2029", "moment", DATED, "2029-01-05"),
        ("5.1.28 10:00", "moment", DATED, "2028-01-05T10:00"),
        ("12/24/2027", "moment", DATED, "2027-12-24"),
        ("24/12/2027", "moment", DATED, "2027-12-24"),
    ],
)
def test_a_cell_reads_as_people_mean_it(text, kind, data, value):
    assert read_cell(text, kind, data) == value
    assert read_cell(cell_text(value, kind), kind, data) == value


@pytest.mark.parametrize(
    ("text", "kind", "data", "why"),
    [
        ("12:00", "moment", {}, "set their unit"),
        ("12:00", "moment", DATED, "has no day"),
        ("12:00", "number", PLAIN, "not a number"),
        ("1,200", "duration", PLAIN, "may be"),
        ("soon", "duration", PLAIN, "not a time"),
        ("soon", "moment", DATED, "not a date"),
        ("2027-01-05", "moment", PLAIN, "Set a working week"),
        ("1/2/2028", "moment", DATED, "day or its month first"),
        ("30 Feb", "moment", DATED, "there is no day"),
        ("Tue 25:00", "moment", DATED, "no time of day"),
        ("Tue 22 Dec", "moment", DATED, "is a Wed"),
        ("9999-12-31 24:00", "moment", DATED, "out of range"),
    ],
)
def test_a_cell_that_cannot_be_read_says_why(text, kind, data, why):
    with pytest.raises(InputError, match=why):
        read_cell(text, kind, data)


def test_a_tiny_number_shows_with_all_its_digits():
    assert cell_text(0.000001, "duration") == "0.000001"
