import json
from pathlib import Path

import pytest

import engine
from engine.problems import problem_for
from engine.samples import load_sample
from tests.browser.driver import answer, chart, open_tab, share_link
from tests.browser.expecting import expect


def download(page, name):
    with page.expect_download() as pending:
        page.locator(f".st-key-download-{name} button").first.click()
    return pending.value


def test_downloads_hold_what_the_page_shows(visit, server, tmp_path):
    page = visit(f"{server.url}/availability")
    expect(answer(page)).to_contain_text("Proven best")
    open_tab(page, "Share")
    expect(page.get_by_text("needs twoshop running at the other end")).to_be_visible()
    instance = load_sample("print_shop")
    assert engine.read(download(page, "instance-json").path()) == instance
    result = json.loads(Path(download(page, "schedule-json").path()).read_text())
    assert f"{result['value']:,}" in answer(page).inner_text()
    assert download(page, "comparison-xlsx").suggested_filename == "print-shop-comparison.xlsx"


def test_the_chart_file_works_offline_and_shows_names_as_typed(visit, tmp_path):
    name = "</script><b>x</b>"
    instance = engine.from_dict({"name": name, "jobs": [{"name": name, "m1": 5, "m2": 5}]})
    engine.write_chart(tmp_path / "chart.html", instance, [engine.solve(instance, "spt")])
    page = visit((tmp_path / "chart.html").as_uri(), offline=True)
    expect(page.get_by_role("heading")).to_have_text(name)
    expect(page.locator(".bartext").first).to_have_text(name)


def test_a_long_link_is_stored_on_request_and_outlives_the_server(visit, server, monkeypatch):
    monkeypatch.setenv("TWOSHOP_DATA_DIR", server.environment["TWOSHOP_DATA_DIR"])
    instance = engine.generate("availability", jobs=1200, max_time=1000)
    sent = engine.solve(instance, "spt")
    first = engine.make_link(instance, [sent], server.url)
    assert first.stored
    server.restart()
    page = visit(first.url)
    expect(answer(page)).to_contain_text(f"{sent.value:,}")
    open_tab(page, "Share")
    page.get_by_role("button", name="Store it and make a link").click()
    expect(page.get_by_text("the link needs this server")).to_be_visible()
    assert share_link(page) == first.url


def test_a_cut_link_gets_a_plain_message(visit, server):
    url = engine.make_link(load_sample("print_shop"), [], server.url).url
    expect(visit(url[:-20]).get_by_role("alert")).to_contain_text("cut short or altered")


@pytest.mark.parametrize("variant", engine.VARIANTS[1:])
def test_a_link_shows_its_schedule_on_every_page_and_can_be_passed_on(visit, server, variant):
    problem = problem_for(variant)
    instance = load_sample(problem.samples[0]).changed(name="Sent")
    sent = engine.solve(instance)
    page = visit(engine.make_link(instance, [sent], server.url).url)
    expect(answer(page)).to_contain_text(f"{sent.value:,}")
    expect(answer(page)).to_contain_text("sender")
    expect(chart(page)).to_be_visible()
    passed_on = engine.open_link(share_link(page))
    assert passed_on.instance == instance
    assert passed_on.results[0].operations == sent.operations
    assert passed_on.claimed_bounds == {"exact": sent.exact_bound}
