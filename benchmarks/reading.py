"""How long a workbook of orders with routings takes to read, beside calamine's unpacking alone."""

import tempfile
import time
from datetime import date, timedelta
from pathlib import Path
from random import Random

import xlsxwriter
from python_calamine import CalamineWorkbook

import engine
from benchmarks.measure import print_table
from engine.base.limits import MAX_JOBS

STEPS, MACHINES = 4, 30


def write_workbook(path, orders, orders_per_product):
    """With one order for each product, the routings have four times as many rows as the orders."""
    random, products = Random(orders), orders // orders_per_product
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet("Orders")
        sheet.write_row(0, 0, ["Order", "Product", "Quantity", "Due date"])
        for order in range(orders):
            due = date(2027, 1, 4) + timedelta(random.randrange(300))
            row = [f"WO-{order}", f"P{order % products}", random.randint(1, 20), due]
            sheet.write_row(order + 1, 0, row)
        sheet = book.add_worksheet("Routings")
        sheet.write_row(0, 0, ["Product", "Step", "Machine", "Setup (min)", "Run (min/pc)"])
        for product in range(products):
            for step, machine in enumerate(random.sample(range(MACHINES), STEPS), 1):
                times = [random.randint(0, 10), random.randint(1, 20) / 10]
                row = [f"P{product}", 10 * step, f"Cell {machine}", *times]
                sheet.write_row(STEPS * product + step, 0, row)


def _row(orders, orders_per_product):
    with tempfile.TemporaryDirectory() as folder:
        write_workbook(path := Path(folder) / "orders.xlsx", orders, orders_per_product)
        began = time.perf_counter()
        try:
            outcome = f"{len(engine.read(path).jobs):,} jobs"
        except engine.InputError as error:
            outcome = f"refused: {error.reason}"
        seconds, began = time.perf_counter() - began, time.perf_counter()
        book = CalamineWorkbook.from_path(path)
        for name in book.sheet_names:
            book.get_sheet_by_name(name).to_python()
        unpacking = time.perf_counter() - began
    row = [orders, orders // orders_per_product, seconds, unpacking, seconds / unpacking, outcome]
    print(*(f"{cell:.2f}" if isinstance(cell, float) else cell for cell in row), flush=True)
    return row


def run(quick):
    _row(20, 1)  # Imports and first uses.
    sizes = [(5_000, 10), (5_000, 1)]
    sizes += [] if quick else [(50_000, 10), (50_000, 1), (MAX_JOBS + 1, 1000)]
    print_table(
        f"Reading orders with routings of {STEPS} steps",
        ["orders", "products", "seconds", "calamine alone", "ratio", "outcome"],
        [_row(*size) for size in sizes],
    )
