"""This browser's part of the store."""

from contextlib import suppress
from typing import Any

import streamlit as st

from engine import InputError
from engine.files.plans.shelf import Shelf
from pages.ui.plans.cookie import COOKIE, is_secret


def own_shelf() -> Shelf:
    """Raises InputError if the browser cannot be told from others."""
    secret = st.context.cookies.get(COOKIE)
    if not is_secret(secret):
        raise InputError(
            "This browser did not send twoshop's cookie. Allow cookies for this address, keep "
            "the instance as a file, and reload."
        )
    return Shelf(str(secret))


def remember(key: str, value: Any) -> None:
    """Keep a small JSON value for this browser. It is a convenience, so a failure is silent."""
    with suppress(InputError):
        own_shelf().remember(key, value)


def recall(key: str) -> Any:
    """What `remember` kept under this key, or None."""
    with suppress(InputError):
        return own_shelf().recall(key)
    return None
