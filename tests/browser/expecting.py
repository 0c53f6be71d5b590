"""Playwright's `expect`, made to wait for the end of a redraw.

While Streamlit redraws, an old element and its successor can both stand on the page. Playwright
waits for an element that is missing, but fails at once on one that is there twice.
"""

import os
import time

from playwright import sync_api

# Generous, since a first run compiles kernels. No test depends on being quick.
PATIENCE_MS = int(os.environ.get("TWOSHOP_TEST_PATIENCE", 400)) * 1000
sync_api.expect.set_options(timeout=PATIENCE_MS)


class _OnceSingle:
    def __init__(self, assertions):
        self._assertions = assertions

    def __getattr__(self, name):
        def check(*arguments, **options):
            deadline = time.monotonic() + PATIENCE_MS / 1000
            while True:
                try:
                    return getattr(self._assertions, name)(*arguments, **options)
                except AssertionError as error:
                    if "strict mode violation" not in str(error) or time.monotonic() > deadline:
                        raise
                time.sleep(0.1)

        return check


def expect(target):
    return _OnceSingle(sync_api.expect(target))
