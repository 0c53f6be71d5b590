"""Names that hold HTML or Markdown show as typed, on every tab of every page."""

import json

import pytest

import engine
from engine.files.links import make_link
from engine.problems import problem_for
from engine.samples import load_sample
from tests.browser.driver import chart, open_editor, open_part, open_tab, settle
from tests.browser.expecting import expect

# If a page ever read these as markup, it would ask the test's own server for /markup.
NAMES = ["<b>bold</b><img src=/markup>", "**b** ![i](/markup) :smile: $x$"]
MARKUP = "img[src*=markup], a[href*=markup], .katex"


def renamed(sample):
    text = sample.changed(name=NAMES[0], unit=NAMES[0], description=NAMES[1]).to_json()
    steps = (step for job in sample.to_dict()["jobs"] for step in job.get("operations", []))
    machines = {step.get("machine") for step in steps}
    for old, new in zip(sample.job_names, NAMES, strict=False):
        text = text.replace(json.dumps(old, ensure_ascii=False), json.dumps(new))
    for old, new in zip(sorted(m for m in machines if isinstance(m, str)), NAMES, strict=False):
        text = text.replace(json.dumps(old, ensure_ascii=False), json.dumps(new))
    return engine.from_dict(json.loads(text))


@pytest.mark.parametrize("variant", engine.VARIANTS)
def test_names_show_as_typed(visit, server, variant):
    instance = renamed(load_sample(problem_for(variant).samples[0]))
    page = visit(make_link(instance, base_url=server.url).url)
    expect(chart(page)).to_contain_text(f"Time ({NAMES[0]})")
    named = chart(page).locator(".bartext, .legend2text", has_text=NAMES[0])
    expect(named.first).to_be_attached()
    expect(page.get_by_role("note").first).to_contain_text(NAMES[1])
    for tab in page.get_by_role("tab").all_inner_texts():
        open_tab(page, tab)
        settle(page)
        expect(page.locator(MARKUP)).to_have_count(0)
        assert "😄" not in page.locator("body").inner_text()
        if tab == "Schedule":
            expect(page.locator("td", has_text=NAMES[1]).first).to_be_attached()


def test_names_show_as_typed_in_every_part_of_a_dated_shop(visit, server):
    jobs = [{"name": name, "times": [5, 7, 2], "due": 1, "family": name} for name in NAMES]
    setups = [{"machine": NAMES[0], "from": NAMES[0], "to": NAMES[1], "time": 3}]
    line = {"machines": [*NAMES, "Pack"], "jobs": jobs, "setups": setups, "unit": "min"}
    instance = engine.from_dict(line | {"calendar": {"start": "2027-01-04T08:00"}})
    page = visit(make_link(instance, base_url=server.url).url)
    expect(page.get_by_text(f"{NAMES[1]} by ")).to_contain_text(f"Bottleneck: {NAMES[1]}")
    page.get_by_text("By job", exact=True).click()
    expect(chart(page).locator(".ytick").first).to_contain_text(NAMES[0][:20])
    open_editor(page)
    steps = [(open_tab, tab) for tab in ("Why", "Orders", "Machine lists")]
    for step, name in [*steps, (open_part, "Downtime"), (open_part, "Changeovers")]:
        step(page, name)
        settle(page)
        expect(page.locator(MARKUP)).to_have_count(0)
        assert "😄" not in page.locator("body").inner_text()
    expect(page.locator(".st-key-editor th", has_text=NAMES[1])).to_be_attached()


def test_an_error_quotes_markup_as_typed(visit, server):
    page = visit(f"{server.url}/availability")
    settle(page)
    page.get_by_role("textbox", name="Your own order").fill(NAMES[1])
    page.get_by_role("button", name="Compare my order").click()
    expect(page.get_by_role("alert")).to_contain_text(f'there is no job "{NAMES[1]}"')
    expect(page.locator(MARKUP)).to_have_count(0)
