"""How long a first visit waits until the sample is drawn, in a browser with nothing cached."""

import subprocess
import sys
import tempfile
import time

from playwright.sync_api import sync_playwright

import engine
from benchmarks.measure import print_table
from engine.problems import problem_for
from engine.samples import sample_path
from tests.browser.driver import Server, launch_chromium

# The page keeps its own time, since Playwright looks ever more rarely while it waits.
STOPWATCH = """window.times = {};
const marks = {picture: ".twoshop-sketch .bar, .js-plotly-plot .point",
    chart: ".js-plotly-plot .point", answer: ".st-key-answer h3"};
(function look() {
    for (const [name, selector] of Object.entries(marks))
        if (document.querySelector(selector)) times[name] ??= performance.now() / 1000;
    requestAnimationFrame(look);
})();"""


def command(*arguments):
    began = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - began


def visit(context, url):
    with context.new_page() as page:
        page.add_init_script(STOPWATCH)
        page.goto(url)
        page.wait_for_function("Object.keys(times).length == 3", polling=250, timeout=600_000)
        times = page.evaluate("times")
    return [times[name] for name in ("picture", "chart", "answer")]


def visits(browser, variant):
    """`at once` is the moment that the server starts to listen."""
    for kernels, server_is in (("none", "at once"), ("cached", "at once"), ("cached", "up")):
        with tempfile.TemporaryDirectory() as folder, browser.new_context() as context:
            cold = {"NUMBA_CACHE_DIR": f"{folder}/kernels"} if kernels == "none" else {}
            with Server(folder, TWOSHOP_WARM_UP="1", **cold) as server:
                time.sleep(6 if server_is == "up" else 0)
                yield [kernels, server_is, *visit(context, f"{server.url}/{variant}")]


def run(quick):
    command("-m", "engine.warm_up")
    header = ["kernels", "server", "a plan shows", "chart is live", "answer"]
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        for variant in ("availability", "job_shop") if quick else engine.VARIANTS:
            print_table(f"Seconds on a first visit to {variant}", header, visits(browser, variant))
            sample = str(sample_path(problem_for(variant).samples[0]))
            solve = min(command("-m", "engine", "solve", sample) for _ in range(3))
            print(f"\n`twoshop solve` prints the same sample in {solve:.2f} s.", flush=True)
    peer = min(command("-c", "import numba, streamlit, pandas") for _ in range(3))
    print(f"\nIn the same run, importing numba, Streamlit and pandas alone takes {peer:.2f} s.")
