"""How soon a file past a limit is refused, beside the time that calamine needs to unpack it."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random

import xlsxwriter
from python_calamine import CalamineWorkbook

from benchmarks.measure import print_table

SHEETS = (("job", 3), ("job", 8), ("job", 20), ("operation", 3), ("operation", 8))


def _wide(columns):
    random = Random(0)
    yield ["Job", *(f"M{machine}" for machine in range(1, columns))]
    for job in range(100_001):
        yield [f"Order {job}", *random.choices(range(1, 100), k=columns - 1)]


def _long(columns):
    random, more = Random(0), columns - 3
    yield ["Job", "Machine", "Time", *["Note"] * more]
    for job in range(100_001):
        for machine in ("Saw", "Lathe"):
            yield [f"Order {job}", machine, random.randint(1, 99), *["urgent"] * more]


def _row(form, columns):
    with tempfile.TemporaryDirectory() as folder:
        with xlsxwriter.Workbook(path := Path(folder) / "jobs.xlsx") as book:
            sheet = book.add_worksheet()
            for number, row in enumerate({"job": _wide, "operation": _long}[form](columns)):
                sheet.write_row(number, 0, row)
        began = time.perf_counter()
        done = subprocess.run([sys.executable, "-m", "engine", "solve", path], capture_output=True)
        refused = time.perf_counter()
        assert b"100,001 jobs" in done.stderr, done.stderr
        CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
        ours, theirs = refused - began, time.perf_counter() - refused
    return form, columns, ours, theirs, ours / theirs


def run(quick):
    print_table(
        "`twoshop solve` on an xlsx sheet of 100,001 jobs",
        ("a row for each", "columns", "refused after, s", "calamine alone, s", "ratio"),
        [_row(*sheet) for sheet in SHEETS[: 1 if quick else None]],
    )
