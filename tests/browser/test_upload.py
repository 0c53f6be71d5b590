from playwright.sync_api import expect

import engine
from engine.files.reading import read_bytes
from tests.browser.driver import answer, chart, choose, settle, upload
from tests.files.reading.helpers import workbook
from tests.naive import flow_shop

THREE_MACHINES = "Job;Cut;Sew;Pack\nCoat;4;9;2\nShirt;7;3;5\nScarf;2;6;8\n"
MARKUP = "<img src=http://x.invalid/a> ![b](http://x.invalid/b) **c** :red[d]"


def optimal(*times, downtime=()):
    jobs = [{"m1": m1, "m2": m2} for m1, m2 in times]
    best = flow_shop.optimum({"jobs": jobs, "downtime": list(downtime)})
    return f"Total completion time {best}: proven optimal"


def drop(page, name, content, which=0):
    settle(page)
    data = content.encode() if isinstance(content, str) else content
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    page.locator("input[type=file]").nth(which).set_input_files(file)


def open_account(page):
    settle(page)
    page.locator("summary", has_text="How the file was read").click()


def test_a_file_dropped_on_home_is_asked_about_solved_and_read_again(visit, server):
    page = visit(server.url)
    drop(page, "week.csv", THREE_MACHINES)
    expect(page.get_by_role("status").filter(has_text="there are 3 machines")).to_be_visible()
    choose(page, "Machine 2", "Pack")
    page.get_by_role("button", name="Continue").click()
    expect(answer(page)).to_have_text(optimal((4, 2), (7, 5), (2, 8)))
    assert page.url.endswith("/availability")

    open_account(page)
    choose(page, "Column B", "Ignore")
    expect(answer(page)).to_have_text(optimal((9, 2), (3, 5), (6, 8)))
    choose(page, "Each job is", "A column")
    expect(page.get_by_role("status").filter(has_text='"Coat", "Shirt"')).to_be_visible()
    page.get_by_role("button", name="Continue").click()
    expect(answer(page)).to_have_text(optimal((4, 7), (9, 3), (2, 5)))


def test_sheets_downtime_and_pasted_cells(visit, server):
    head = ["Job", "Cut", "Sew"]
    book = workbook({"Mon": [head, ["A", 3, 5], ["B", 4, 1]], "Tue": [head, ["C", 6, 7]]})
    page = visit(f"{server.url}/availability")
    upload(page, "week.xlsx", book)
    page.get_by_role("button", name="Continue").click()
    expect(answer(page)).to_have_text(optimal((3, 5), (4, 1)))
    open_account(page)
    choose(page, "Sheet", "Tue")
    expect(answer(page)).to_have_text(optimal((6, 7)))

    page.get_by_role("button", name="Add a downtime file").click()
    drop(page, "down.csv", "Machine,Start,End\nSew,8,20", which=1)
    window = {"machine": 2, "start": 8, "end": 20}
    expect(answer(page)).to_have_text(optimal((6, 7), downtime=[window]))

    page.get_by_role("textbox", name="paste cells").fill("Hat\t2\t9\nBag\t5\t1\nTie\t8\t8")
    page.get_by_role("button", name="Read the pasted cells").click()
    expect(page.get_by_role("alert")).to_contain_text('down.csv, row 2, "Machine"')
    page.get_by_role("textbox", name="paste cells").fill(
        "Job\tCut\tSew\nHat\t2\t9\nBag\t5\t1\nTie\t8\t8"
    )
    page.get_by_role("button", name="Read the pasted cells").click()
    expect(answer(page)).to_have_text(optimal((2, 9), (5, 1), (8, 8), downtime=[window]))
    settle(page)
    expect(chart(page)).to_contain_text("Hat")

    page.get_by_role("button", name="Your downtime file").click()
    page.get_by_role("button", name="Remove down.csv").click()
    expect(answer(page)).to_have_text(optimal((2, 9), (5, 1), (8, 8)))


def test_a_bad_cell_is_named_as_typed_and_the_instance_stays(visit, server):
    page = visit(f"{server.url}/availability")
    settle(page)
    before = answer(page).inner_text()
    upload(page, "*a*.csv", f"Job,**Cut**,Sew\nA,1,2\nB,{MARKUP[:50]},3\n{MARKUP},4,5")
    alert = page.get_by_role("alert")
    expect(alert).to_contain_text(f'*a*.csv, row 3, "**Cut**" (cell B3): "{MARKUP[:50]}"')
    expect(answer(page)).to_have_text(before)
    expect(page.get_by_role("combobox", name="Machine 1")).to_be_visible()
    assert page.locator("[data-testid=stMain] img").count() == 0


def test_late_work_asks_for_a_due_date_and_its_template_finds_its_page(visit, server):
    table = "Job,Cut,Sew,Weight\nA,3,5,2\nB,4,1,1\nC,6,6,3"
    page = visit(f"{server.url}/late_work")
    upload(page, "jobs.csv", table)
    page.get_by_role("textbox", name="Due date").first.fill("11")
    page.get_by_role("button", name="Continue").click()
    best = engine.solve(read_bytes(f"Due,11\n{table}".encode(), "jobs").instance).value
    expect(answer(page)).to_contain_text(f" {best}: proven optimal")

    with page.expect_download() as download:
        page.get_by_role("button", name="Download a template").click()
    page.get_by_role("link", name="Home").click()
    expect(page.get_by_text("Drop a job list here")).to_be_visible()
    drop(page, download.value.suggested_filename, download.value.path().read_bytes())
    expect(answer(page)).to_be_visible()
    settle(page)
    expect(chart(page)).to_contain_text("Catalogue")
    assert page.url.endswith("/late_work")
