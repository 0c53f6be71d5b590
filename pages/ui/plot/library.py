"""Serve the plotly.js that comes with the Python package, so the two always match."""

import re
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection, Request
from starlette.responses import Response
from starlette.routing import Route

from pages.ui.page_headers import PageHeaders
from pages.ui.plot.streamlit_scripts import late_scripts

SCRIPT_NAME = f"plotly-{version('plotly')}.min.js"
LOADER = Path(__file__).with_name("library.js").read_text(encoding="utf-8")
# Chromium then compiles the whole script in the background, and holds the page for less long.
_COMPILE_HINT = b"//# allFunctionsCalledOnLoad\n"
# The script ends by starting every kind of trace, maps and 3D too, which takes most of its time.
_ALL_KINDS = re.compile(rb"\.register\(\[((?:[\w$]+\(\),){20,}[\w$]+\(\))\]\)")
_HEADERS = {
    "cache-control": "public, max-age=31536000, immutable",
    # Else each first visit has it compressed anew. Streamlit sends its own scripts plain, too.
    "content-encoding": "identity",
}


class ScriptPreload(PageHeaders):
    """The browser fetches and compiles Plotly while Streamlit starts, and runs it when asked."""

    def add(self, request: HTTPConnection, headers: MutableHeaders) -> None:
        headers.append("link", f"<{SCRIPT_NAME}>; rel=preload; as=script")
        for address in late_scripts():
            headers.append("link", f"<{address}>; rel=modulepreload; fetchpriority=low")


def fetch_chart_script() -> None:
    """Have the browser run Plotly while the user reads. It draws nothing."""
    script = f'<script>{LOADER}loadPlotly("{SCRIPT_NAME}").catch(() => {{}});</script>'
    st.html("<style>div:has(> .st-key-chart-script) { display: none; }</style>")
    st.container(key="chart-script").html(script, unsafe_allow_javascript=True)


@cache
def _script() -> bytes:
    """`library.js` starts the kinds that a figure needs. A script with another end stays whole."""
    whole = (files("plotly") / "package_data" / "plotly.min.js").read_bytes()
    lazy = _ALL_KINDS.sub(lambda kinds: b".unstarted=[%s]" % kinds[1].replace(b"()", b""), whole)
    return _COMPILE_HINT + lazy


def _send_script(_: Request) -> Response:
    return Response(_script(), headers=_HEADERS, media_type="text/javascript")


# A page asks for it beside its own address, which may have a base path.
SCRIPT_ROUTE = Route(f"/{{base:path}}{SCRIPT_NAME}", _send_script)
