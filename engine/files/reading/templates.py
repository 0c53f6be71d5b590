"""A small workbook for each problem, to fill in and upload."""

import io
from datetime import date, datetime, time, timedelta
from typing import Any

Rows = list[list[Any]]


def _day(days: int, hour: int = 0) -> timedelta:
    """Counted from next Monday, so that the example is never in the past."""
    return timedelta(days, hours=hour)


_LINE = ("Saw", "Paint", "Pack")
_WEEK: dict[str, Rows] = {
    "Shifts": [
        ["Machine", "Days", "From", "To"],
        ["all", "Mon-Fri", "08:00", "12:00"],
        ["all", "Mon-Fri", "12:30", "16:30"],
    ],
    "Closed days": [["Date"], [_day(4)]],
    "Downtime": [["Machine", "Start", "End"], ["Saw", _day(1, 10), _day(1, 12)]],
}
_TWO_TIMES: Rows = [
    ["Job", "Machine 1 (min)", "Machine 2 (min)"],
    ["Flyers", 18, 9],
    ["Menus", 24, 31],
    ["Posters", 35, 12.5],
    ["Catalogue", 42, 58],
]
_DOWNTIME: list[str | float] = ["Machine", "Start (min)", "End (min)", "Crossable"]

_SHEETS: dict[str, dict[str, Rows]] = {
    "availability": {
        "Orders": [
            [
                "Order",
                "Quantity",
                *(f"{m} (min/pc)" for m in _LINE),
                "Due date",
                "Weight",
                "Family",
            ],
            ["Doors", 6, 12, 20, 3, _day(0), 1, "white"],
            ["Shelves", 20, 5, "-", 2, _day(0), 3, "oak"],
            ["Tables", 4, 45, 50, 10, _day(1), 1, "oak"],
            ["Stools", 12, 10, 15, 2, _day(1), 1, "white"],
            ["Benches", 5, 40, 35, 8, _day(2), 2, "white"],
        ],
        **_WEEK,
        "Changeovers": [["Machine", "From", "To", "Time (min)"], ["Paint", "any", "any", 20]],
        "Settings": [["Problem", "availability"], ["Start", _day(0, 8)]],
    },
    "job_shop": {
        "Orders": [
            ["Order", "Product", "Quantity", "Due date", "Weight"],
            ["WO-101", "Shaft", 20, _day(1), 1],
            ["WO-102", "Flange", 30, _day(0), 3],
            ["WO-103", "Shaft", 8, _day(0), 1],
            ["WO-104", "Bracket", 50, _day(2), 1],
        ],
        "Routings": [
            ["Product", "Step", "Machine", "Set-up (min)", "Run (min/pc)"],
            ["Shaft", 10, "Saw", 5, 2],
            ["Shaft", 20, "Lathe", 20, 9],
            ["Shaft", 30, "Mill", 15, 4],
            ["Flange", 10, "Lathe", 15, 5],
            ["Flange", 20, "Mill or Drill", 10, 3],
            ["Bracket", 10, "Saw", 5, 1],
            ["Bracket", 20, "Drill", 10, 2],
            ["Bracket", 30, "Mill", 20, 3],
        ],
        "Machines": [["Machine", "Count"], ["Saw", 1], ["Lathe", 2], ["Mill", 1], ["Drill", 1]],
        **_WEEK,
        "Settings": [["Problem", "job_shop"], ["Start", _day(0, 8)]],
    },
    "late_work": {
        "Jobs": [[*row, w] for row, w in zip(_TWO_TIMES, ("Weight", 1, 3, 2, 1), strict=True)],
        "Settings": [["Problem", "late_work"], ["Due date", 100]],
    },
    "interval": {
        "Jobs": [
            ["Job", "Machine 1 min", "Machine 1 max", "Machine 2 min", "Machine 2 max"],
            ["Flyers", 15, 22, 8, 12],
            ["Menus", 20, 30, 25, 36],
            ["Posters", 30, 41, 10, 16],
            ["Catalogue", 38, 50, 45, 65],
        ],
    },
    "two_job": {
        "Jobs": [
            ["Job", "Step", "Machine", "Time (min)", "Release", "Due", "Weight"],
            ["Shaft", 1, "Saw", 10, 0, 70, 1],
            ["Shaft", 2, "Lathe", 30],
            ["Shaft", 3, "Mill", 20],
            ["Flange", 1, "Lathe", 25, 0, 80, 2],
            ["Flange", 2, "Mill", 15],
            ["Flange", 3, "Saw", 10],
        ],
        "Downtime": [_DOWNTIME, ["Mill", 30, 45, "yes"]],
        "Settings": [["Problem", "two_job"], ["Objective", "makespan"], ["Redo", 0]],
    },
    "semi_online": {
        "Jobs": _TWO_TIMES,
        "Downtime": [_DOWNTIME[:3], [2, 30, 45]],
        "Settings": [["Problem", "semi_online"]],
    },
}


def template_name(variant: str) -> str:
    return f"{variant}_template.xlsx"


def template(variant: str) -> bytes:
    """An xlsx file that reads back as an instance of this problem, with no options."""
    import xlsxwriter

    today = date.today()
    monday = datetime.combine(today + timedelta(7 - today.weekday()), time.min)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        day = book.add_format({"num_format": "yyyy-mm-dd", "align": "left"})
        moment = book.add_format({"num_format": "yyyy-mm-dd hh:mm", "align": "left"})
        for name, rows in _SHEETS[variant].items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, len(rows[0]) - 1, 17)
            for number, row in enumerate(rows):
                style = bold if number == 0 and name != "Settings" else None
                for column, cell in enumerate(row):
                    if isinstance(cell, timedelta):
                        sheet.write(number, column, monday + cell, moment if cell.seconds else day)
                    else:
                        sheet.write(number, column, cell, style)
    return content.getvalue()
