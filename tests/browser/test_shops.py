"""Flow lines of any length and job shops: files, the editor, the working week and the lists."""

import json
import os
from pathlib import Path

import pytest

import engine
from engine.files.links import make_link
from tests.browser.driver import (
    answer,
    chart,
    choose,
    click_row,
    open_editor,
    open_part,
    open_tab,
    proven,
    settle,
    share_link,
    type_in_cell,
    upload,
)
from tests.browser.expecting import expect

PUBLIC_FILES = os.environ.get("TWOSHOP_PUBLIC_FILES")
# In one order for all machines this takes 14. If B may overtake A in the middle, it takes 12.
LINE = {
    "objective": "makespan",
    "unit": "h",
    "machines": ["Saw", "Sand", "Paint", "Pack"],
    "jobs": [{"name": "A", "times": [1, 4, 4, 1]}, {"name": "B", "times": [4, 1, 1, 4]}],
}


def open_shop(visit, server, data):
    page = visit(make_link(engine.from_dict(data), base_url=server.url).url)
    expect(chart(page)).to_be_visible()
    return page


def bars(page):
    settle(page)
    return chart(page).evaluate("plot => plot.data.find(trace => trace.name === 'Work').hovertext")


def rows(page):
    return chart(page).locator(".ytick")


@pytest.mark.skipif(not PUBLIC_FILES, reason="needs TWOSHOP_PUBLIC_FILES")
def test_a_published_sheet_of_ten_machines_goes_from_home_to_another_browser(visit, server):
    path = Path(PUBLIC_FILES) / "spreadsheets" / "pl_semicolon.csv"
    machines = [name.strip() for name in path.read_text("utf-8-sig").splitlines()[0].split(";")[1:]]
    page = visit(server.url)
    page.set_viewport_size({"width": 1366, "height": 768})
    page.locator("input[type=file]").first.set_input_files(path)
    expect(answer(page)).to_contain_text("best")
    assert len(machines) == 10
    expect(rows(page)).to_have_text(machines)
    expect(rows(page).last).to_be_in_viewport()
    said, drawn = answer(page).inner_text(), bars(page)
    other = visit(share_link(page))
    expect(answer(other)).to_have_text(f"{said}, says the sender")
    assert bars(other) == drawn


def test_a_bad_file_of_format_2_is_named_and_the_earlier_work_stays(visit, server):
    page = open_shop(visit, server, LINE)
    faults = {
        'job 1 ("C"), times: the job has 2 times for 4': {"jobs": [{"name": "C", "times": [1, 2]}]},
        'Did you mean "Saw"?': {"downtime": [{"machine": "Sw", "start": 1, "end": 2}]},
        'called "Saw" too. Rename one': {"machines": ["Saw", "Saw", "Paint", "Pack"]},
        "the job has no step. Give it a time": {"jobs": [{"times": [None] * 4}]},
    }
    for number, (message, keys) in enumerate(faults.items()):
        upload(page, f"bad-{number}.json", json.dumps({"format": 2, **LINE, **keys}))
        expect(page.get_by_role("alert")).to_contain_text(message)
        expect(answer(page)).to_have_text(proven(14))
        expect(rows(page)).to_have_text(LINE["machines"])


def test_a_two_machine_line_gets_a_third_machine_and_names(visit, server):
    pair = {"objective": "makespan", "unit": "min", "jobs": [{"m1": 10, "m2": 20}]}
    page = open_shop(visit, server, pair)
    open_editor(page)
    open_part(page, "Machines")
    type_in_cell(page, 0, 0, "Saw")
    expect(rows(page)).to_have_text(["Saw", "Machine 2"])
    click_row(page, 2)
    type_in_cell(page, 2, 0, "Pack")
    open_part(page, "Jobs")
    type_in_cell(page, 0, 3, "1h 30m")
    expect(answer(page)).to_have_text(proven(120))
    expect(rows(page)).to_have_text(["Saw", "Machine 2", "Pack"])


def test_a_line_solved_as_a_job_shop_lets_jobs_overtake(visit, server):
    page = open_shop(visit, server, LINE)
    expect(answer(page)).to_have_text(proven(14))
    page.get_by_role("button", name="Solve as a job shop").click()
    expect(page.get_by_role("heading", name="Job shop")).to_be_visible()
    expect(answer(page)).to_have_text(proven(12))
    page.get_by_text("By job", exact=True).click()
    expect(rows(page)).to_have_text(["A", "B"])
    settle(page)
    page.get_by_text("Critical path", exact=True).click()
    expect(chart(page)).to_contain_text("Critical path")
    open_tab(page, "Why")
    expect(page.locator("tr", has_text="Its own previous step").first).to_be_visible()
    open_editor(page)
    type_in_cell(page, 0, 3, "20:00")
    expect(answer(page)).to_have_text(proven(31))
    other = visit(share_link(page))
    expect(answer(other)).to_contain_text("All done after 31 h.")


def test_a_working_week_puts_dates_on_the_answer_the_chart_and_the_lists(visit, server):
    page = open_shop(visit, server, LINE)
    open_editor(page)
    open_part(page, "Working week")
    entries = {"Start": "2027-01-05", "Shifts": "Mon-Fri 8-16", "Public holidays": "DE-XY"}
    for label, text in entries.items():
        page.get_by_role("textbox", name=label, exact=True).fill(text)
    page.get_by_role("button", name="Use this working week").click()
    expect(page.get_by_role("alert")).to_contain_text('there is no region "DE-XY"')
    expect(answer(page)).to_have_text(proven(14))
    page.get_by_role("textbox", name="Public holidays").fill("DE-BY")
    page.get_by_role("button", name="Use this working week").click()
    # Bavaria rests on Wednesday 6 January.
    expect(answer(page)).to_contain_text("All done Thu 7 Jan, 14:00.")
    expect(chart(page).locator(".xtick", has_text="Jan")).to_contain_text(["Tue 5", "Thu 7"])

    open_part(page, "Jobs")
    type_in_cell(page, 1, 5, "Tue 12:00")
    choose(page, "Goal", "Weighted tardiness")
    expect(page.get_by_text("Late: B by 1 d 22 h.")).to_be_visible()
    open_tab(page, "Orders")
    expect(page.locator("tr", has_text="Late by")).to_contain_text("Thu 7 Jan, 10:00")
    open_tab(page, "Machine lists")
    choose(page, "List for", "Paint")
    settle(page)
    page.get_by_role("button", name="Print this list").click()
    expect(page.frame_locator("#twoshop-print").locator("h2")).to_have_text(["Paint"])
    with page.expect_download() as calendar:
        page.get_by_role("button", name="iCalendar").click()
    assert Path(calendar.value.path()).read_text().count("BEGIN:VEVENT") >= 8
