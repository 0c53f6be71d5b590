"""Content of any kind as an address: inside it (`?s=`), or else in the store (`?id=`)."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from ipaddress import ip_address
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlsplit

from engine.base.errors import InputError, quoted
from engine.files.links import store
from engine.files.links.packing import compact_json, damaged, pack, too_large, unpack

DEFAULT_BASE_URL = "http://localhost:8501"
MAX_LINK_LENGTH = 6000

# Anyone can write an address, but only this computer writes to its store.
MAX_INLINE_BYTES = 2**20
MAX_STORED_BYTES = 32 * 2**20

Content = dict[str, Any]


class Kind(NamedTuple):
    """A kind of content. `weight` is the work of opening it, as so many bytes of JSON."""

    name: str
    weight: Callable[[Content], int] = lambda _: 0


@dataclass(frozen=True)
class Link:
    """`stored` marks a link that opens only where its store is."""

    url: str
    stored: bool

    @property
    def local(self) -> bool:
        """Whether the address means "this computer" to whoever opens it."""
        host = urlsplit(self.url).hostname or ""
        try:
            return ip_address(host).is_loopback or ip_address(host).is_unspecified
        except ValueError:
            return host == "localhost" or host.endswith(".localhost")

    @property
    def notes(self) -> list[str]:
        """What the sender should know before sending it."""
        notes = []
        if self.stored:
            notes.append(
                "This is too much for an address, so it is stored here: the link needs this "
                "server and its data folder."
            )
        if self.local:
            notes.append(
                "A localhost link opens on this computer only."
                if self.stored
                else "A localhost link needs twoshop running at the other end, on the same port."
            )
        return notes


def is_link(text: str) -> bool:
    return text.strip().lower().startswith(("http://", "https://"))


def page_url(base_url: str, page: str) -> str:
    """The address of one page of the dashboard at `base_url`. Raises InputError."""
    try:
        parts = urlsplit(base_url.strip())
        usable = is_link(base_url) and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or not base_url.strip().isprintable() or " " in base_url.strip():
        raise InputError(
            f"{quoted(base_url)} is not a web address. Give one such as {DEFAULT_BASE_URL}.",
            "base URL",
        )
    return f"{parts.scheme}://{parts.netloc}{parts.path.rstrip('/')}/{page}"


def inline_link(kind: Kind, content: Content, page: str) -> Link | None:
    """The link that carries `content` in itself, if it fits. `page` is from `page_url`."""
    return _inline(*_measured(kind, content), page, _format_of(content))


def link_to(kind: Kind, content: Content, page: str) -> Link:
    """A link to `content`, stored if it must be. Raises InputError."""
    text, size = _measured(kind, content)
    if link := _inline(text, size, page, _format_of(content)):
        return link
    if size > MAX_STORED_BYTES:
        raise InputError(
            f"This is too much for one link: the limit is {MAX_STORED_BYTES // 2**20} MB. "
            "Share fewer schedules, or share the instance as a file."
        )
    return Link(f"{page}?id={store.save(pack(text, _format_of(content)))}", stored=True)


def _format_of(content: Content) -> int:
    """A link has the newest format among the instances that it carries."""
    instances = content.get("instances") or [content.get("instance")]
    return max(each.get("format", 1) if isinstance(each, dict) else 1 for each in instances)


def _measured(kind: Kind, content: Content) -> tuple[bytes, int]:
    text = compact_json({"kind": kind.name, **content})
    return text, max(len(text), kind.weight(content))


def _inline(text: bytes, size: int, page: str, version: int) -> Link | None:
    if size > MAX_INLINE_BYTES:
        return None
    url = f"{page}?s={pack(text, version)}"
    return Link(url, stored=False) if len(url) <= MAX_LINK_LENGTH else None


def query_of(url: str) -> dict[str, str]:
    """The parameters of a pasted link, which a mail program may have wrapped over lines."""
    query = "".join(url.split()).partition("#")[0].partition("?")[2]
    return dict(parse_qsl(query, keep_blank_values=True))


def kind_of(params: Mapping[str, str]) -> object:
    """The name of the kind that a link holds, or None. Raises InputError."""
    opened = _opened(params)
    return opened and opened[0]["kind"]


def content_of(kind: Kind, params: Mapping[str, str]) -> Content | None:
    """The untrusted content that a link's parameters give, or None if they give none."""
    if (opened := _opened(params)) is None:
        return None
    content, max_bytes = opened
    if content.pop("kind") != kind.name:
        raise InputError(f"This link holds no {kind.name}. Open it, unchanged, in a browser.")
    if kind.weight(content) > max_bytes:
        raise too_large()
    return content


def _opened(params: Mapping[str, str]) -> tuple[Content, int] | None:
    """The content, and the most that it may weigh."""
    if "s" in params:
        payload, max_bytes = _trimmed(params["s"]), MAX_INLINE_BYTES
    elif "id" in params:
        payload, max_bytes = _stored_payload(_trimmed(params["id"])), MAX_STORED_BYTES
    else:
        return None
    content = unpack(payload, max_bytes)
    if not isinstance(content, dict) or "kind" not in content:
        raise damaged()
    return content, max_bytes


def _trimmed(value: str) -> str:
    """Without the punctuation of the sentence that the link stood in."""
    return value.strip().rstrip(".,;:!?)]>\"'")


def _stored_payload(link_id: str) -> str:
    if not re.fullmatch(f"[0-9a-f]{{{store.ID_LENGTH}}}", link_id):
        raise damaged()
    payload = store.load(link_id)
    if payload is None:
        raise InputError(
            "This link is not stored here: it was altered, or it belongs to another twoshop "
            "server. Open it there, or ask the sender for the instance as a file."
        )
    return payload
