"""What a visitor sees before the solver has compiled, and before Plotly has loaded."""

from pathlib import Path

from pages.ui.plot.library import LOADER
from pages.ui.plot.streamlit_scripts import late_scripts
from tests.browser.driver import Server, answer, chart
from tests.browser.expecting import expect

COMING = "A better one is coming."
# On a quick computer the notice may come and go between two looks of the test's.
WATCH = """words => new MutationObserver(() => {
    window.seen ||= document.body.textContent.includes(words);
}).observe(document.body, {childList: true, subtree: true})"""


def test_a_rules_plan_shows_while_the_solver_compiles(visit, tmp_path):
    with Server(tmp_path, NUMBA_CACHE_DIR=str(tmp_path / "kernels")) as server:
        page = visit(f"{server.url}/availability")
        page.evaluate(WATCH, COMING)
        expect(answer(page)).to_be_visible()
        expect(chart(page)).to_be_visible()
        expect(page.get_by_text(COMING)).to_have_count(0)
        assert page.evaluate("window.seen")


def test_a_sketch_stands_in_until_plotly_has_loaded(visit, server):
    page, held = visit("about:blank"), []
    page.route("**/plotly-*", lambda route: held.append(route))
    page.goto(f"{server.url}/availability")
    bar = page.locator(".twoshop-sketch .bar").first
    expect(answer(page)).to_be_visible()
    expect(bar).to_be_visible()
    page.unroute("**/plotly-*")
    page.reload()
    expect(chart(page).locator(".point").first).to_be_attached()
    expect(bar).to_be_hidden()


def test_plotly_starts_only_the_kinds_of_trace_that_are_drawn(visit, server):
    page = visit(f"{server.url}/availability")
    expect(chart(page).locator(".point").first).to_be_attached()
    assert page.evaluate("[...Plotly.started].sort()") == ["bar", "scatter"]
    drawn = page.evaluate(
        """async loader => {
            const data = [{type: "box", y: [1, 2, 4]}, {type: "heatmap", z: [[1, 2]]}];
            new Function(`${loader}; return startKinds`)()(Plotly, data);
            const plot = await Plotly.newPlot(document.createElement("div"), data);
            return plot._fullData.map((trace) => trace.type);
        }""",
        LOADER,
    )
    assert drawn == ["box", "heatmap"]


def test_the_scripts_fetched_ahead_exist_and_are_fetched_once(visit, server):
    page, asked = visit("about:blank"), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{server.url}/availability")
    expect(chart(page).locator(".point").first).to_be_attached()
    assert {"Html", "BidiComponent"} < {Path(name).name.split(".")[0] for name in late_scripts()}
    assert {asked.count(f"{server.url}/{name}") for name in late_scripts()} == {1}
