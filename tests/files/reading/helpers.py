"""Short ways to make a file and to read it."""

import io
import re

import pytest
import xlsxwriter

from engine import InputError
from engine.files.reading import ReadOptions, read_bytes
from engine.model.time import TICKS


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_bytes(data, "jobs", ReadOptions(**options)).instance


def jobs(content, **options):
    return [(job.name, job.m1, job.m2) for job in read(content, **options).jobs]


def times(content, **options):
    return [(m1, m2) for _, m1, m2 in jobs(content, **options)]


def notes(content, **options):
    return "\n".join(read(content, **options).notes)


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        read(content, **options)
    return caught.value


def workbook(sheets, finish=None):
    """An xlsx file from rows, or from sheets of rows. `finish` may add to it."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if finish:
            finish(book, book.worksheets()[0])
    return content.getvalue()


def book(**sheets):
    """An xlsx file from texts whose cells are parted by bars. Numbers become number cells."""

    def cell(text):
        return float(text) if re.fullmatch(r"(0|[1-9]\d*)(\.\d+)?", text) else text

    return workbook(
        {
            name.replace("_", " "): [list(map(cell, line.split("|"))) for line in text.split("\n")]
            for name, text in sheets.items()
        }
    )


def work(instance):
    """Each job's steps in the shop model, in short: "A: Saw 3, Mill 2/Drill 4; B: Saw 1"."""
    shop = instance.shop_model

    def step(choices):
        return "/".join(f"{shop.machines[m].name} {time / TICKS:g}" for m, time in choices)

    return "; ".join(
        f"{job.name}: {', '.join(step(each.choices) for each in job.steps)}" for job in shop.jobs
    )


def facts(instance, key):
    return [job.get(key) for job in instance.to_dict()["jobs"]]
