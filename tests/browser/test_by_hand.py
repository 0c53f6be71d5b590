import engine
from tests.browser.driver import answer, chart, open_tab, settle, share_link
from tests.browser.expecting import expect
from tests.browser.plans import at_plan, bars, drag, fill, first_bar, lift, link_of, outcome, press
from tests.planning.shops import WEEK, job_shop, line, queue

MARKUP = '<img src="http://127.0.0.1:9/x" onerror="window.hit=1">**b** [l](x) :smile:'


def test_a_drag_with_markup_in_every_name(visit, server):
    jobs = [{"name": "A", "times": [1, 9]}, {"name": MARKUP, "times": [90, 1]}]
    instance, _ = line(name=MARKUP, unit="<b>u</b>", machines=["<i>Saw</i>", "Paint"], jobs=jobs)
    page = visit(link_of(server, instance, engine.solve(instance, time_limit=60)))
    at_plan(page)
    bar, front = first_bar(page, 1), bars(page)[0]["left"] - 5
    lift(page, bar, front)
    expect(page.locator(".twoshop-ghost")).to_be_visible()
    page.keyboard.press("Escape")
    page.mouse.up()
    expect(page.locator(".twoshop-ghost")).to_have_count(0)
    drag(page, bar, front)
    expect(outcome(page)).to_contain_text(f'"{MARKUP[:60]}…" is in place 1')
    expect(outcome(page)).to_contain_text("everything is done 8 <b>u</b> later")
    press(page, "Pin it")
    expect(answer(page)).to_contain_text("given the pins")
    expect(chart(page).locator(".bartext", has_text=MARKUP[:10]).first).to_be_visible()
    expect(chart(page).locator(".ytick").filter(has_text="<i>Saw</i>")).to_be_visible()
    open_tab(page, "Versions")
    fill(page, "Name of the version", MARKUP)
    expect(page.locator(".st-key-difference")).to_contain_text("at the same time")
    assert page.locator("[data-testid=stMain] :is(img[src$='/x'], a[href='x'], i)").count() == 0
    assert page.evaluate("window.hit") is None
    shared = engine.open_link(share_link(page))
    assert (shared.instance.jobs[1].position, shared.results[0].order) == (1, [MARKUP, "A"])


def test_an_operation_goes_to_another_machine_that_can_do_it(visit, server):
    page = visit(link_of(server, *job_shop()))
    at_plan(page)
    mill = first_bar(page, 1)
    drag(page, first_bar(page, 0), mill["left"], mill["y"])
    expect(page.get_by_role("alert")).to_contain_text('"Mill" cannot do step 1 of "A"')
    bar = first_bar(page, 2, 2)
    drag(page, bar, bar["left"], first_bar(page, 1)["y"])
    expect(outcome(page)).to_contain_text('"C", step 2, runs on Mill from 50 min to 65 min.')
    press(page, "Undo")
    assert queue(engine.open_link(share_link(page)).results[0], "Mill") == "AB"


def test_the_table_moves_and_pins_from_the_keyboard(visit, server):
    page = visit(link_of(server, *line()))
    at_plan(page)
    open_tab(page, "Change")

    def type_keys(*keys):
        settle(page)
        page.locator(".st-key-change-table canvas").first.focus()
        for key in keys:
            page.wait_for_timeout(300)
            page.keyboard.press(key)

    type_keys("ArrowDown", "Enter")
    page.locator("#portal input").fill("4")
    page.wait_for_timeout(200)
    page.keyboard.press("Enter")
    expect(outcome(page)).to_contain_text('"B" is in place 4')
    type_keys("ArrowRight", "Space")
    expect(outcome(page)).to_contain_text('Pinned: "A".')


def test_a_rush_order_goes_next_and_two_versions_stand_side_by_side(visit, server):
    page = visit(link_of(server, *line(calendar=WEEK)))
    at_plan(page)
    open_tab(page, "Plan again")
    fill(page, "Now", "8:15")
    expect(page.get_by_text("1 of 8 operations done, and 2 running")).to_be_visible()
    fill(page, "Name of the rush order", "Rush")
    fill(page, "Due", "soon")
    press(page, "Plan again from now")
    expect(page.get_by_role("alert")).to_contain_text('Due: "soon"')
    fill(page, "Due", "Tue")
    press(page, "Plan again from now")
    expect(page.locator(".st-key-moved")).to_contain_text("Rush")
    open_tab(page, "Versions")
    expect(page.locator(".st-key-difference")).to_contain_text("With the plan on show, ")
    expect(chart(page, "version-after")).to_contain_text("Rush")
    expect(chart(page, "version-before")).not_to_contain_text("Rush")
    shared = engine.open_link(share_link(page))
    assert shared.results[0].order[:3] == ["A", "B", "Rush"]
    assert shared.instance.jobs[-1].due == "2027-01-05"
    open_tab(page, "Versions")
    press(page, "Go back to it")
    expect(chart(page)).not_to_contain_text("Rush")
