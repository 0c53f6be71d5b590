"""What a user waits for on a server under load. Needs Linux."""

import tempfile
import time

from playwright.sync_api import expect, sync_playwright

import engine
from benchmarks.first_visit import command
from benchmarks.measure import peak_megabytes, print_table
from engine.files.links import make_link
from tests.browser.driver import Server, answer, chart, launch_chromium


def timed(action, *arguments):
    began = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - began


def wait_for_chart(page):
    chart(page).locator(".point").first.wait_for(state="attached", timeout=300_000)


def draw(page, url):
    page.goto(url)
    wait_for_chart(page)


def under_load(browser, users):
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder) as server,
        browser.new_page() as probe,
    ):
        draw(probe, f"{server.url}/availability")
        idle = timed(draw, probe, f"{server.url}/availability")
        began, pages = time.perf_counter(), []
        for seed in range(users):
            instance = engine.generate("availability", jobs=100, max_time=100, seed=seed)
            pages.append(browser.new_page())
            pages[-1].goto(make_link(instance, base_url=server.url).url)
        # A starved browser may draw nothing until the answer is in.
        expect(pages[-1].get_by_test_id("stProgress").or_(answer(pages[-1])).first).to_be_visible()
        busy = timed(draw, probe, f"{server.url}/availability")
        for page in pages:
            expect(answer(page)).to_be_visible()
        total = time.perf_counter() - began
        peak = peak_megabytes(server.process.pid)
    header = ["users", "all answered, s", "a sample, idle, s", "a sample, meanwhile, s", "peak MB"]
    print_table("100 jobs and 10 s for each user", header, [[users, total, idle, busy, peak]])


def run(quick):
    command("-m", "engine.warm_up")
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        under_load(browser, 3 if quick else 10)
