import json
from pathlib import Path

from tests.browser.driver import settle
from tests.browser.expecting import expect

ROUTES = Path(__file__).parents[1] / "frozen" / "format_1" / "routes.json"


def test_each_released_route_opens_a_page_of_its_own(visit, server):
    routes, titles = json.loads(ROUTES.read_text(encoding="utf-8")), set()
    for route in routes:
        page = visit(f"{server.url}/{route}")
        expect(page.get_by_role("heading").first).to_be_visible()
        settle(page)
        expect(page.get_by_text("Page not found")).to_have_count(0)
        titles.add(page.title())
        page.close()
    assert len(titles) == len(routes)
