"""Any JSON content as text for an address: `<format>.<deflated, in base64>.<checksum>`.

The checksum finds accidents, not forgeries. It comes last, and in hexadecimal, because chat
programs drop a closing `-` or `_` from an address.
"""

import json
import re
import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode
from hashlib import sha256
from typing import Any

from engine.base.errors import InputError
from engine.base.limits import FORMAT

_PAYLOAD = re.compile(r"([0-9]{1,4})\.([A-Za-z0-9_-]+)\.([0-9a-f]{10})")


def damaged() -> InputError:
    return InputError(
        "This link was cut short or altered. Copy the whole link, or ask the sender for a new one."
    )


def too_large() -> InputError:
    return InputError(
        "This link holds more than a link may. Ask the sender for the instance as a file."
    )


def compact_json(content: Any) -> bytes:
    return json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()


def pack(text: bytes, version: int = 1) -> str:
    """The payload that holds this JSON text."""
    body = urlsafe_b64encode(zlib.compress(text)).decode().rstrip("=")
    return f"{version}.{body}.{_checksum(str(version), body)}"


def unpack(payload: str, max_bytes: int) -> Any:
    """A payload's content. Never inflates more than `max_bytes`. Raises InputError."""
    match = _PAYLOAD.fullmatch(payload)
    if match is None or match[3] != _checksum(match[1], match[2]):
        raise damaged()
    if int(match[1]) > FORMAT:
        raise InputError(
            f"This link has format {match[1]}, and this twoshop reads up to format {FORMAT}. "
            "Upgrade twoshop."
        )
    inflater = zlib.decompressobj()
    try:
        text = inflater.decompress(urlsafe_b64decode(match[2] + "=="), max_bytes + 1)
    except (ValueError, zlib.error):
        raise damaged() from None
    if len(text) > max_bytes:
        raise too_large()
    if not inflater.eof or inflater.unused_data:
        raise damaged()
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise damaged() from None


def _checksum(version: str, body: str) -> str:
    return sha256(f"{version}.{body}".encode()).hexdigest()[:10]
