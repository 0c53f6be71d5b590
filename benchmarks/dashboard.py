"""What a user waits for: start-up, a large chart, and a server under load. Needs Linux."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

import engine
from benchmarks.measure import print_table
from engine.files.links import make_link
from engine.problems import problem_for
from engine.samples import sample_path
from tests.browser.driver import Server, answer, chart, launch_chromium, settle, upload


def timed(action, *arguments):
    began = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - began


def wait_for_chart(page):
    chart(page).locator(".point").first.wait_for(state="attached", timeout=300_000)


def draw(page, url):
    page.goto(url)
    wait_for_chart(page)


def through_home(browser, variant):
    """The seconds until Home shows, and from a click on its card until the sample is drawn."""
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder, TWOSHOP_WARM_UP="1") as server,
        browser.new_page() as page,
    ):
        card = page.get_by_role("link", name=f"Open {problem_for(variant).title}")
        home = timed(page.goto, server.url) + timed(card.wait_for)
        page.wait_for_timeout(3000)
        return home, timed(card.click) + timed(wait_for_chart, page)


def command(*arguments):
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)


def start_up(browser, variants):
    rows = []
    for variant in variants:
        with tempfile.TemporaryDirectory() as folder:
            settings = {"NUMBA_CACHE_DIR": f"{folder}/kernels", "TWOSHOP_WARM_UP": "1"}
            with Server(folder, **settings) as server, browser.new_page() as page:
                cold = timed(draw, page, f"{server.url}/{variant}")
        sample = str(sample_path(problem_for(variant).samples[0]))
        solve = min(timed(command, "-m", "engine", "solve", sample) for _ in range(3))
        with (
            tempfile.TemporaryDirectory() as folder,
            Server(folder, TWOSHOP_WARM_UP="1") as server,
            browser.new_page() as page,
        ):
            first = timed(draw, page, f"{server.url}/{variant}")
            settle(page)
            page.wait_for_timeout(3000)
            later = statistics.median(
                timed(draw, page, f"{server.url}/{variant}") for _ in range(3)
            )
        rows.append([variant, cold, first, later, *through_home(browser, variant), solve])
    header = ["problem", "cold cache", "new server", "reload", "Home", "card", "twoshop solve"]
    print_table("Seconds until the first sample is drawn, or printed", header, rows)
    peer = min(timed(command, "-c", "import numba") for _ in range(3))
    print(f"\nIn the same run, importing numba alone takes {peer:.2f} s.")


def large_chart(browser, jobs):
    instance = engine.generate("availability", jobs=jobs, objective="makespan")
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder) as server,
        browser.new_page() as page,
    ):
        draw(page, f"{server.url}/availability")
        upload(page, "large.json", instance.to_json())
        drawn = timed(lambda: chart(page).locator(".js-line").first.wait_for(state="attached"))
        settle(page)
        zoom = "plot => Plotly.relayout(plot, {'xaxis.range': [1000, 3000]}).then(() => 0)"
        zoomed = timed(chart(page).evaluate, zoom)
    print_table("A large chart", ["jobs", "upload to chart, s", "zoom, s"], [[jobs, drawn, zoomed]])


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
            expect(answer(page)).to_contain_text("optimal")
        total = time.perf_counter() - began
        status = Path(f"/proc/{server.process.pid}/status").read_text()
        peak = int(status.split("VmHWM:")[1].split()[0]) / 2**10
    header = ["users", "all answered, s", "a sample, idle, s", "a sample, meanwhile, s", "peak MB"]
    print_table("100 jobs and 10 s for each user", header, [[users, total, idle, busy, peak]])


def run(quick):
    command("-m", "engine.warm_up")
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        start_up(browser, engine.VARIANTS[: 1 if quick else None])
        large_chart(browser, 2_000 if quick else 10_000)
        under_load(browser, 3 if quick else 10)
