"""An upload at the limit: what its user waits for, and what another user notices. Needs Linux."""

import random
import statistics
import tempfile
import time

from playwright.sync_api import sync_playwright

from benchmarks.first_visit import command
from benchmarks.measure import peak_megabytes, print_table
from tests.browser.driver import Server, answer, launch_chromium, settle, upload

# Each mark is the seconds since the file was chosen.
STOPWATCH = """jobs => {
    window.times = {};
    let began;
    document.addEventListener("change", () => began ??= performance.now(), true);
    const mark = (name, seen) => { if (seen) times[name] ??= (performance.now() - began) / 1000 };
    const has = selector => document.querySelector(selector);
    setInterval(() => {
        if (!began) return;
        mark("progress", has("[data-testid=stProgress], [data-testid=stSpinner]"));
        mark("read", document.body.textContent.includes(`${jobs} jobs`));
        const still = has("[data-test-script-state=notRunning]");
        mark("plan", times.read && still && has(".st-key-answer h3") && has(".js-plotly-plot"));
    }, 100);
}"""


def job_list(jobs):
    draw = random.Random(jobs).randint
    return "Job,Cut,Sew\n" + "".join(f"J{k},{draw(1, 99)},{draw(1, 99)}\n" for k in range(jobs))


def change_page(page):
    """The seconds that the other user waits for the answer on another page."""
    wanted = "Flow line" if page.url.endswith("late_work") else "Late work"
    before, began = answer(page).inner_text(), time.perf_counter()
    page.get_by_role("link", name=wanted, exact=True).dispatch_event("click")
    page.wait_for_function(
        "old => (document.querySelector('.st-key-answer h3')?.innerText ?? old) != old",
        arg=before,
        polling=20,
    )
    seconds = time.perf_counter() - began
    page.wait_for_timeout(1000)
    return seconds


def measure(browser, jobs):
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder) as server,
        browser.new_context() as own,
        browser.new_context() as others,
    ):
        page, other = own.new_page(), others.new_page()
        for each in (page, other):
            each.set_default_timeout(600_000)
            each.goto(f"{server.url}/availability")
            answer(each).wait_for()
            settle(each)
        idle = statistics.median(change_page(other) for _ in range(6))
        before = peak_megabytes(server.process.pid)
        page.evaluate(STOPWATCH, f"{jobs:,}")
        upload(page, "large.csv", job_list(jobs))
        waits = []
        while "plan" not in (times := page.evaluate("times")):
            waits.append(change_page(other))
        settle(page)
        own_times = [times.get(name) for name in ("progress", "read", "plan")]
        return [jobs, *own_times, idle, max(waits), before, peak_megabytes(server.process.pid)]


def run(quick):
    command("-m", "engine.warm_up")
    header = ["jobs", "progress shows, s", "read, s", "plan drawn, s"]
    header += ["other user, idle, s", "other user, longest, s", "MB before", "peak MB"]
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        for jobs in (10_000,) if quick else (10_000, 100_000):
            print_table("A CSV file of two machines", header, [measure(browser, jobs)])
