from playwright.sync_api import expect

from tests.browser.driver import Server, answer, chart


def test_a_rules_plan_shows_while_the_solver_compiles(visit, tmp_path):
    with Server(tmp_path, NUMBA_CACHE_DIR=str(tmp_path / "kernels")) as server:
        page = visit(f"{server.url}/availability")
        expect(page.get_by_text("A better one is coming.")).to_be_visible()
        expect(answer(page)).to_be_visible()
        expect(chart(page)).to_be_visible()
        expect(page.get_by_text("A better one is coming.")).to_have_count(0)
