"""A student's errand: from a pasted exercise to a link to hand in."""

from itertools import permutations

from tests.browser.driver import answer, chart, choose, open_tab, proven, share_link
from tests.browser.expecting import expect

TIMES = {"A": (2, 7, 4), "B": (5, 7, 9), "C": (9, 7, 3), "D": (4, 4, 6), "E": (5, 3, 2)}
TABLE = "Job\tCut\tSew\tPack\n" + "".join(f"{j}\t{a}\t{b}\t{c}\n" for j, (a, b, c) in TIMES.items())


def makespan(order):
    free = [0, 0, 0]
    for job in order:
        for machine, time in enumerate(TIMES[job]):
            free[machine] = max(free[machine], free[machine - 1] if machine else 0) + time
    return free[-1]


def test_a_pasted_exercise_gives_the_makespan_the_steps_the_ratio_and_a_link(visit, server):
    best, johnson = min(map(makespan, permutations(TIMES))), makespan("DABCE")
    assert johnson > best
    page = visit(server.url, width=1366)
    page.set_viewport_size({"width": 1366, "height": 768})
    paste = page.get_by_role("textbox", name="paste")
    paste.fill(TABLE)
    paste.press("Control+Enter")
    expect(answer(page)).to_have_text(proven(best))
    expect(chart(page).locator(".ytick")).to_have_text(["Cut", "Sew", "Pack"])
    expect(chart(page).locator(".ytick").last).to_be_in_viewport()

    choose(page, "Method", "Johnson's rule")
    open_tab(page, "Why")
    steps = page.locator(".st-key-rule-steps")
    expect(steps).to_contain_text("The order: D, A, B, C, E.")
    expect(steps).to_contain_text(f"makespan {johnson}. The optimum is {best}")
    expect(steps).to_contain_text(f"its ratio is {johnson / best:.4f}")
    expect(steps.locator("tr", has_text="0 – 4").locator("td")).to_have_text(
        ["D", "0 – 4", "4 – 8", "8 – 14"]
    )
    idle = [str(johnson - sum(column)) for column in zip(*TIMES.values(), strict=True)]
    expect(steps.locator("tr").last.locator("td")).to_have_text(["Idle time", *idle])
    for rule, heading in (("NEH", "Order so far"), ("CDS", "Johnson's order")):
        page.get_by_role("radio", name=rule).click()
        expect(steps.locator("th", has_text=heading)).to_be_visible()

    teacher = visit(share_link(page))
    expect(answer(teacher)).to_contain_text(f"All done at time {johnson}.")
    expect(teacher.get_by_role("combobox", name="Method", exact=True)).to_have_value(
        "Johnson's rule"
    )
