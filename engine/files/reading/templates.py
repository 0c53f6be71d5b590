"""A small workbook for each problem, to fill in and upload."""

import io

Rows = list[list[str | float]]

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
        "Jobs": _TWO_TIMES,
        "Downtime": [_DOWNTIME, [1, 60, 90, "yes"]],
        "Settings": [["Problem", "availability"], ["Objective", "total_completion"], ["Redo", 0]],
    },
    "late_work": {
        "Jobs": [[*row, w] for row, w in zip(_TWO_TIMES, ("Weight", 1, 3, 2, 1), strict=True)],  # type: ignore[list-item]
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

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, rows in _SHEETS[variant].items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, len(rows[0]) - 1, 17)
            for number, row in enumerate(rows):
                sheet.write_row(
                    number, 0, row, bold if number == 0 and name != "Settings" else None
                )
    return content.getvalue()
