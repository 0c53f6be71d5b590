import re

from tests.browser.driver import answer, chart, choose, open_tab, settle, share_link
from tests.browser.expecting import expect


def jobs_in_top_panel(page):
    return chart(page).evaluate(
        """plot => {
            const work = plot.data.find(trace => trace.name === "Work");
            const names = work.hovertext.map(text => text.match(/<b>(.*)<.b>/)[1]);
            return [...new Set(names.filter((_, bar) => work.y[bar] <= 1))].sort();
        }"""
    )


def test_step_through_the_arrivals_add_a_job_and_share(visit, server):
    page = visit(f"{server.url}/semi_online")
    expect(chart(page)).to_contain_text("1.5·C*")
    expect(chart(page)).to_contain_text("Offline optimum")
    expect(answer(page)).to_have_text("All done after 319.5 min. 50% from the best")
    settle(page)
    page.get_by_role("slider").press("Home")
    expect(page.get_by_text("No job has arrived yet")).to_be_visible()
    for arrival, placed in enumerate((["Poster"], ["Poster", "Thesis"]), 1):
        page.get_by_role("button", name="Next", exact=True).click()
        expect(page.get_by_text(f"Arrival {arrival}:")).to_be_visible()
        settle(page)
        assert jobs_in_top_panel(page) == placed
    page.get_by_role("button", name="Play").click()
    expect(page.get_by_text("Arrival 8:")).to_be_visible()

    settle(page)
    for label, text in {"Next job": "Rush", "machine 1": "30", "machine 2": "25"}.items():
        page.get_by_role("textbox", name=label).fill(text)
    page.get_by_role("button", name="Add the job").click()
    expect(page.get_by_text('Arrival 9: "Rush"')).to_be_visible()
    settle(page)
    sentence, placed = answer(page).inner_text(), jobs_in_top_panel(page)

    received = visit(share_link(page))
    expect(answer(received)).to_contain_text(sentence)
    expect(received.get_by_text('Arrival 9: "Rush"')).to_be_visible()
    settle(received)
    assert jobs_in_top_panel(received) == placed


def test_play_ends_at_the_last_arrival_on_a_slow_connection(visit, server):
    lag_ms = 1500  # Longer than a step of the player.
    page = visit(f"{server.url}/semi_online", lag_ms=lag_ms)
    expect(page.get_by_text("Arrival 8:")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Play").click()
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    page.wait_for_timeout(lag_ms)
    settle(page)
    expect(page.get_by_role("slider")).to_have_value("8")
    expect(page.get_by_text("Arrival 8:")).to_be_visible()


def test_a_collision_is_named_and_the_worst_order_loads(visit, server):
    page = visit(f"{server.url}/semi_online")
    choose(page, "Sample", "Late inspection")
    expect(answer(page)).to_contain_text("no schedule")
    expect(page.get_by_text('H2 has no room for job "Hinge"').first).to_be_visible()
    open_tab(page, "Why")
    expect(chart(page, "arrival-ratios")).to_contain_text("3/2")
    page.locator(".st-key-worst-arrival button").click()
    expect(answer(page)).to_contain_text(re.compile(r"All done (after|at time) 6\b"))
