from tests.browser.driver import (
    answer,
    chart,
    choose,
    open_editor,
    open_tab,
    proven,
    share_link,
    upload,
)
from tests.browser.expecting import expect
from tests.naive import late_work as naive

JOBS = [("Barley", 6, 4, 5), ("Clover", 2, 5, 4), ("Oats", 5, 7, 3), ("Flax", 8, 3, 7)]
CSV = "field,cutting,baling,weight\n" + "".join(",".join(map(str, job)) + "\n" for job in JOBS)


def data(due):
    return {"due": due, "jobs": [{"m1": a, "m2": b, "weight": w} for _, a, b, w in JOBS]}


def enter_due_date(page, due):
    box = page.get_by_role("textbox", name="Due date").last
    box.fill(str(due))
    box.press("Enter")


def test_from_an_upload_to_a_link(visit, server):
    best, johnson = naive.optimum(data(14)), naive.value(data(14), naive.johnson(data(14)))
    page = visit(f"{server.url}/late_work")
    upload(page, "fields.csv", CSV)
    expect(page.get_by_text("When are the jobs due?")).to_be_visible()
    enter_due_date(page, 14)
    expect(answer(page)).to_have_text(proven(best, "Weighted late work"))
    expect(chart(page)).to_contain_text("Due 14")
    expect(chart(page)).to_contain_text("Late")
    choose(page, "Draw beside the chosen method", "Johnson")
    expect(chart(page, "stacked")).to_contain_text(f"Johnson: {johnson}")
    expect(page.get_by_role("columnheader", name="% of optimal early work")).to_be_attached()

    open_tab(page, "Why")
    expect(page.get_by_text("The jobs in this schedule")).to_be_visible()
    expect(chart(page, "due-dates")).to_contain_text("Due 14")
    dues, values = chart(page, "due-dates").evaluate("plot => [plot.data[0].x, plot.data[0].y]")
    assert values == [naive.optimum(data(due)) for due in dues]

    page = visit(share_link(page))
    expect(answer(page)).to_contain_text(f"Weighted late work {best}. Proven best")
    expect(chart(page, "stacked")).to_contain_text(f"Johnson: {johnson}")
    open_editor(page)
    enter_due_date(page, 20)
    expect(answer(page)).to_have_text(proven(naive.optimum(data(20)), "Weighted late work"))
