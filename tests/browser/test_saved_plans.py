import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import engine
from engine.problems import problem_for
from engine.samples import load_sample
from tests.browser.driver import (
    Server,
    answer,
    choose,
    open_editor,
    set_time_limit,
    settle,
    type_in_cell,
)
from tests.browser.expecting import expect
from tests.browser.plans import at_plan, fill, link_of, press, restart, saved, wait_until
from tests.planning.shops import line

STUDY_LINK = Path(__file__).parents[1] / "frozen" / "format_1" / "study_link.json"
MARKUP = "<img src=x onerror=alert(1)> **W1**"


def time_limit(page):
    return page.get_by_role("spinbutton", name="Time limit")


def test_a_reload_brings_back_the_instance_the_settings_and_the_plan_on_every_page(visit, server):
    page = visit(server.url)
    for variant in engine.VARIANTS:
        instance = load_sample(problem_for(variant).samples[0]).changed(name=f"My {variant}")
        page.goto(link_of(server, instance, engine.solve(instance, time_limit=0)))
        at_plan(page)
        set_time_limit(page, 3)
        settle(page)
        before = answer(page).inner_text()
        page.reload()
        expect(saved(page)).to_have_text(f"Saved: My {variant}")
        expect(answer(page)).to_have_text(before)
        expect(time_limit(page)).to_have_value("3")


def test_what_was_typed_outlives_a_restart_even_if_it_is_wrong(visit, server):
    page = visit(link_of(server, *line(name="Typed")))
    at_plan(page)
    open_editor(page)
    type_in_cell(page, 4, 0, "New")
    expect(page.get_by_role("alert")).to_contain_text('"New"')
    message = page.get_by_role("alert").inner_text()
    restart(server, page)
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    expect(page.get_by_role("alert")).to_have_text(message)
    type_in_cell(page, 4, 1, "7")
    expect(page.get_by_text("Typed, 5 jobs.")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_role("alert")).to_have_text(message)
    press(page, "Redo")
    expect(page.get_by_text("Typed, 5 jobs.")).to_be_visible()


def test_home_lists_the_plans_of_this_browser_only(visit, server):
    page = visit(link_of(server, *line(name="Week 1")).replace("/availability?", "/?"))
    address = at_plan(page)
    assert "twoshop_browser" not in page.evaluate("document.cookie")
    stranger = visit(address)
    expect(stranger.get_by_text("a plan that this browser does not have")).to_be_visible()
    expect(stranger.get_by_text("Week 1")).to_have_count(0)
    page.get_by_role("link", name="Home").click()
    names = page.locator(".st-key-saved-plans b")
    expect(names).to_have_text(["Week 1"])
    press(page, "Rename")
    fill(page, "Name", MARKUP)
    expect(names).to_have_text([MARKUP])
    press(page, "Copy")
    expect(names).to_have_text([f"{MARKUP}, copy", MARKUP])
    settle(page)
    page.get_by_role("button", name="Delete").last.click()
    press(page, "Delete for good")
    expect(names).to_have_text([f"{MARKUP}, copy"])
    press(page, "Open")
    expect(saved(page)).to_have_text(f"Saved: {MARKUP}, copy")
    assert at_plan(page) != address
    page.go_back()
    expect(names).to_have_count(1)


def test_a_link_to_a_study_opens_without_its_page_too(visit, server):
    query = re.search(r"\?s=[^\"]+", STUDY_LINK.read_text())[0]
    page = visit(f"{server.url}/{query}")
    expect(page.get_by_role("heading", name="Studies")).to_be_visible()
    expect(page).to_have_url(f"{server.url}/studies{query}")


def test_two_tabs_keep_both_of_their_changes(visit, server):
    one = visit(link_of(server, *line(name="Shared")))
    two = one.context.new_page()
    two.goto(at_plan(one))
    expect(saved(two)).to_have_text("Saved: Shared")
    settle(two)
    choose(one, "Goal", "Total completion time")
    settle(one)
    set_time_limit(two, 4)
    expect(two.get_by_text('your work here is saved as "Shared, copy"')).to_be_visible()
    expect(two).not_to_have_url(one.url)
    for page, name, limit in ((one, "Shared", "10"), (two, "Shared, copy", "4")):
        page.reload()
        expect(saved(page)).to_have_text(f"Saved: {name}")
        expect(time_limit(page)).to_have_value(limit)


@pytest.fixture
def own_server(tmp_path):
    with Server(tmp_path) as running:
        yield running


def test_a_server_that_is_killed_while_it_saves_or_cannot_save(visit, own_server):
    page = visit(link_of(own_server, *line(name="Killed")))
    at_plan(page)
    store = Path(own_server.environment["TWOSHOP_DATA_DIR"]) / "links.sqlite"
    journal = store.with_name("links.sqlite-journal")
    settle(page)
    # While this connection reads, the server can write its journal but cannot commit.
    with closing(sqlite3.connect(store, isolation_level=None)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM plans").fetchall()
        set_time_limit(page, 4)
        wait_until(page, journal.exists)
        own_server.process.kill()
        own_server.process.wait()
    own_server.restart()
    page.reload()
    expect(saved(page)).to_have_text("Saved: Killed")
    expect(time_limit(page)).to_have_value("10")
    settle(page)
    store.rename(aside := store.with_name("aside"))
    store.mkdir()
    set_time_limit(page, 5)
    expect(page.get_by_role("alert")).to_contain_text("Your latest changes are not saved.")
    expect(saved(page)).to_have_text("Not saved")
    store.rmdir()
    aside.rename(store)
    press(page, "Try again")
    expect(saved(page)).to_have_text("Saved: Killed")
    page.reload()
    expect(time_limit(page)).to_have_value("5")
