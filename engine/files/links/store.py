"""Payloads too long for an address, kept in the store under random ids. None is ever deleted."""

import secrets
from hashlib import sha256

from engine.files.database import select, store_path, transaction

__all__ = ["ID_LENGTH", "load", "save", "store_path"]

ID_LENGTH = 24


def save(payload: str) -> str:
    """The id of this payload: the one it already has, or a new one. Raises InputError."""
    digest = sha256(payload.encode()).digest()
    with transaction() as database:
        known = database.execute("SELECT id FROM links WHERE digest = ?", (digest,)).fetchone()
        if known:
            return str(known[0])
        link_id = secrets.token_hex(ID_LENGTH // 2)
        database.execute(
            "INSERT INTO links (id, digest, payload) VALUES (?, ?, ?)", (link_id, digest, payload)
        )
        return link_id


def load(link_id: str) -> str | None:
    """The payload with this id, if this computer has it."""
    rows = select("SELECT payload FROM links WHERE id = ?", link_id, since_format=1)
    return str(rows[0][0]) if rows else None
