"""Replacing a file sends two reruns at once. The second file must take effect every time."""

import re

import pytest

from tests.browser.driver import answer, settle
from tests.browser.expecting import expect


def drop(page, name, text, which=0):
    settle(page)
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    page.locator("input[type=file]").nth(which).set_input_files(file)


def open_upload_panel(visit, server):
    page = visit(f"{server.url}/availability")
    settle(page)
    page.get_by_text("Upload or paste", exact=True).click()
    return page


def test_ten_job_files_in_a_row(visit, server):
    page = open_upload_panel(visit, server)
    for turn in range(10):
        drop(page, f"jobs{turn}.csv", f"Job,M1,M2\nA,{100 + turn},1\nB,200,1\n")
        expect(answer(page)).to_contain_text(str(301 + turn))


def test_ten_downtime_files_in_a_row(visit, server):
    page = open_upload_panel(visit, server)
    drop(page, "jobs.csv", "Job,M1,M2\nA,100,1\nB,200,1\n")
    expect(answer(page)).to_contain_text("301")
    for turn in range(1, 11):
        settle(page)
        page.get_by_role("button", name="Downtime file").click()
        expect(page.locator("input[type=file]")).to_have_count(2)
        drop(page, f"stops{turn}.csv", f"Machine,Start,End\n1,0,{turn}\n", which=1)
        expect(answer(page)).to_contain_text(str(301 + turn))


@pytest.mark.parametrize("address", ["", "semi_online"])
def test_ten_refused_files_in_a_row_each_get_their_own_message(visit, server, address):
    page = visit(f"{server.url}/{address}")
    if address:
        settle(page)
        page.get_by_text("Upload or paste", exact=True).click()
    for turn in range(1, 11):
        drop(page, f"jobs{turn}.csv", f"Job,M1,M2\nA,-{turn}1,1\nB,2,1\n")
        expect(page.get_by_text(re.compile(f"-{turn}1.* is negative"))).to_be_visible()
