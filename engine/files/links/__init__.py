"""Share links: an instance and its schedules in one address. See docs/how-to/links.md."""

from engine.files.links.address import DEFAULT_BASE_URL, Link, is_link
from engine.files.links.schedules import Shared, make_link, needs_store, open_link, open_query

__all__ = [
    "DEFAULT_BASE_URL",
    "Link",
    "Shared",
    "is_link",
    "make_link",
    "needs_store",
    "open_link",
    "open_query",
]
