"""Starts the dashboard: `streamlit run app.py`."""

from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from pages.ui.plans.cookie import BrowserCookie
from pages.ui.runtime.lifespan import lifespan

app = st.App(
    Path(__file__).parent / "pages" / "main.py",
    lifespan=lifespan,
    middleware=[Middleware(BrowserCookie)],
)
