"""The errand of docs/tours/planner.md, with its table as a workbook."""

import csv
import re
from datetime import date
from io import BytesIO

import xlsxwriter

import engine
from tests.browser.driver import ROOT, answer, choose, open_tab, settle, share_link
from tests.browser.expecting import expect
from tests.browser.plans import at_plan, bars, drag, fill, first_bar, outcome, press

TOUR = (ROOT / "docs" / "tours" / "planner.md").read_text(encoding="utf-8")
COUNTER = 5


def orders_workbook():
    headings, *rows = csv.reader(re.search(r'"orders.csv"\n(.*?)```', TOUR, re.S)[1].splitlines())
    with xlsxwriter.Workbook(data := BytesIO(), {"default_date_format": "d mmm yyyy"}) as book:
        sheet = book.add_worksheet("Orders")
        sheet.write_row(0, 0, headings)
        for place, (name, *times, due) in enumerate(rows, 1):
            sheet.write_row(place, 0, [name, *map(int, times), date.fromisoformat(due)])
    return {"name": "orders.xlsx", "mimeType": "application/zip", "buffer": data.getvalue()}


def test_a_planner_s_errand(visit, server):
    page = visit(server.url)
    settle(page)
    page.locator("input[type=file]").first.set_input_files(orders_workbook())
    fill(page, "Working hours", "Mon-Fri 08:00-16:30")
    expect(answer(page)).to_have_text(re.search("^> (.*)", TOUR, re.M)[1])
    expect(page.get_by_text("Late: ")).to_contain_text("Doors by 9 h")

    drag(page, first_bar(page, COUNTER), bars(page)[0]["left"] - 5)
    expect(outcome(page)).to_contain_text('"Counter" is in place 1, from Mon 4 Jan, 08:00')
    expect(outcome(page)).to_contain_text("Against the best plan, ")
    expect(outcome(page)).to_be_in_viewport()
    press(page, "Pin it")
    press(page, "Solve around the pins")
    expect(answer(page)).to_contain_text("Proven best, given the pins")

    open_tab(page, "Plan again")
    fill(page, "Now", "Mon 11:00")
    choose(page, "Machine that is down", "Saw")
    fill(page, "Running again at", "15:00")
    press(page, "Plan again from now")
    expect(page.locator(".st-key-replanned")).to_contain_text(re.compile("plan before.* later"))
    expect(page.locator(".st-key-moved")).to_contain_text("Shelves")
    address, replanned = at_plan(page), answer(page).inner_text()

    page.goto("about:blank")
    server.restart()
    page.goto(server.url)
    expect(page.locator(".st-key-saved-plans b")).to_have_count(1)
    press(page, "Open")
    expect(answer(page)).to_have_text(replanned)
    assert at_plan(page) == address

    open_tab(page, "Machine lists")
    choose(page, "List for", "Saw")
    press(page, "Print this list")
    printed = page.frame_locator("#twoshop-print")
    expect(printed.locator("h2")).to_have_text(["Saw"])
    expect(printed.locator("tbody tr").first).to_contain_text("Counter")

    (plan,) = engine.open_link(share_link(page)).results
    on_saw = [piece for one in plan.operations if one.machine == "Saw" for piece in one.pieces]
    assert plan.order[0] == "Counter"
    assert all(end <= 180 or start >= 420 for start, end in on_saw)
