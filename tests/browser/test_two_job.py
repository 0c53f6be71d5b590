import json

import engine
from tests.browser.driver import (
    answer,
    chart,
    open_editor,
    open_tab,
    proven,
    settle,
    share_link,
    upload,
)
from tests.browser.expecting import expect
from tests.naive import two_job as naive

ROUTES = {
    "*Pump*": [("Lathe", 2), ("<b>Mill", 4), (3, 2), ("Paint", 1)],
    "Valve": [(3, 1), ("Lathe", 2), ("<b>Mill", 3), ("Paint", 2)],
}
DATA = {
    "variant": "two_job",
    "jobs": [
        {"name": name, "operations": [{"machine": m, "time": time} for m, time in route]}
        for name, route in ROUTES.items()
    ],
}


def trace(page, key, name):
    return chart(page, key).evaluate(
        """(plot, name) => {
            const found = plot._fullData.find(trace => trace.name === name);
            return [Array.from(found.x), Array.from(found.y)];
        }""",
        name,
    )


def move_slider(page, key):
    settle(page)
    page.get_by_role("slider").press(key)


def cursor(page):
    return chart(page, "gantt-now").evaluate("plot => plot.layout.shapes.at(-1).x0")


def test_from_an_upload_through_the_plane_to_a_link(visit, server):
    page = visit(f"{server.url}/two_job")
    upload(page, "shop.json", json.dumps(DATA))
    expect(answer(page)).to_have_text(proven(naive.optimum(DATA)))
    open_editor(page)
    form = page.get_by_test_id("stForm").filter(has_text="Add downtime")
    form.get_by_role("textbox", name="From").fill("1")
    form.get_by_role("textbox", name="Until").fill("3")
    form.get_by_role("button", name="Add downtime").click()
    best = naive.optimum({**DATA, "downtime": [{"machine": "Lathe", "start": 1, "end": 3}]})
    expect(answer(page)).to_have_text(proven(best))
    expect(chart(page).locator(".ytick")).to_have_count(4)
    expect(chart(page)).to_contain_text("<b>Mill")

    open_tab(page, "Why")
    expect(chart(page, "plane")).to_contain_text("Earliest date")
    expect(chart(page, "trade-offs")).to_contain_text("*Pump* ends")
    move_slider(page, "End")
    expect(page.get_by_text(f"At {best}: *Pump* is done. Valve is done.")).to_be_visible()
    settle(page)
    assert (trace(page, "plane", "Now"), cursor(page)) == ([[9], [8]], best)
    page.get_by_text("Unit grid", exact=True).click()
    expect(chart(page, "plane")).to_contain_text("Valve: steps")
    assert trace(page, "plane", "Now") == [[4], [4]]

    page = visit(share_link(page))
    expect(answer(page)).to_contain_text(f"{best}. Proven best, says the sender")
    expect(chart(page)).to_contain_text("Downtime")


def test_a_thousand_operations_a_job(visit, server):
    instance = engine.generate("two_job", jobs=1000, machines=3, windows=20)
    page = visit(f"{server.url}/two_job")
    upload(page, "long.json", instance.to_json())
    expect(answer(page)).to_have_text(proven(engine.solve(instance).value))
    open_tab(page, "Why")
    expect(chart(page, "plane")).to_contain_text("Earliest date")
    move_slider(page, "Home")
    expect(page.get_by_text("At 0: ")).to_be_visible()
    settle(page)
    assert (trace(page, "plane", "Now"), cursor(page)) == ([[0], [0]], 0)
    page.get_by_text("Close up", exact=True).click()
    expect(page.get_by_text("too many to draw")).to_be_visible()
