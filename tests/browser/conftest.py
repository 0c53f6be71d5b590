from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Server, launch_chromium, slow_down
from tests.browser.expecting import PATIENCE_MS

# Without a graphics card, spinners and placeholders take as much processor time as the page does.
NO_ANIMATION = """{
    const sheet = new CSSStyleSheet();
    sheet.replaceSync("*, ::before, ::after { animation-duration: 1ms !important;" +
        "animation-iteration-count: 1 !important; }");
    document.adoptedStyleSheets = [sheet];
}"""


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


# Playwright holds the thread's event loop, so it must be gone before other folders' tests run.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        chromium = launch_chromium(playwright)
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser):
    """Opens an address in a new browser context.

    The test fails if a page asks another host for anything, or ends up showing an exception.
    """
    pages, foreign = [], []

    def note(request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            foreign.append(request.url)

    def open_page(url, width=1280, lag_ms=0, **options):
        context = browser.new_context(
            viewport={"width": width, "height": 1000}, reduced_motion="reduce", **options
        )
        context.set_default_timeout(PATIENCE_MS)
        context.on("request", note)
        context.add_init_script(NO_ANIMATION)
        if lag_ms:
            slow_down(context, lag_ms)
        pages.append(page := context.new_page())
        page.goto(url)
        return page

    yield open_page
    crashes = [
        text
        for page in pages
        if not page.is_closed()
        for text in page.get_by_test_id("stException").all_inner_texts()
    ]
    for page in pages:
        page.context.close()
    assert not crashes
    assert not foreign
