"""Payloads too long for an address, kept in SQLite under random ids.

Each write is one transaction, so a kill leaves the whole link or none of it. Nothing is deleted.
"""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from hashlib import sha256
from pathlib import Path

from platformdirs import user_data_path

from engine.base.errors import InputError, quoted

STORE_FORMAT = 1
DEFAULT_CAP_MB = 500
ID_LENGTH = 24

_WAIT_SECONDS = 30
_TABLE = """CREATE TABLE IF NOT EXISTS links (
    id TEXT PRIMARY KEY,
    digest BLOB NOT NULL UNIQUE,
    created TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP,
    payload TEXT NOT NULL
)"""


def store_path() -> Path:
    folder = os.environ.get("TWOSHOP_DATA_DIR") or user_data_path("twoshop", appauthor=False)
    return Path(folder).expanduser().absolute() / "links.sqlite"


def cap_megabytes() -> int:
    text = os.environ.get("TWOSHOP_STORE_MB") or str(DEFAULT_CAP_MB)
    if not text.strip().isdecimal():
        raise InputError(
            f"{quoted(text)} is not a size. Give whole megabytes, such as {DEFAULT_CAP_MB}.",
            "TWOSHOP_STORE_MB",
        )
    return int(text)


def save(payload: str) -> str:
    """The id of this payload: the one it already has, or a new one. Raises InputError."""
    digest = sha256(payload.encode()).digest()
    with _connection(create=True) as database:
        # Take the write lock first, so that two writers cannot both pass the checks below.
        database.execute("BEGIN IMMEDIATE")
        if _format_of(database) == 0:
            database.execute(_TABLE)
            database.execute(f"PRAGMA user_version = {STORE_FORMAT}")
        known = database.execute("SELECT id FROM links WHERE digest = ?", (digest,)).fetchone()
        if known:
            return str(known[0])
        link_id = secrets.token_hex(ID_LENGTH // 2)
        database.execute(
            "INSERT INTO links (id, digest, payload) VALUES (?, ?, ?)", (link_id, digest, payload)
        )
        _refuse_past_cap(database)
        database.execute("COMMIT")
        return link_id


def load(link_id: str) -> str | None:
    """The payload with this id, if this computer has it."""
    if not os.path.exists(store_path()):
        return None
    with _connection(create=False) as database:
        if _format_of(database) == 0:
            return None
        row = database.execute("SELECT payload FROM links WHERE id = ?", (link_id,)).fetchone()
        return None if row is None else str(row[0])


@contextmanager
def _connection(create: bool) -> Iterator[sqlite3.Connection]:
    """Closing it undoes whatever was not committed."""
    path = store_path()
    try:
        if create:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, _WAIT_SECONDS, isolation_level=None)) as database:
            yield database
    except (OSError, sqlite3.Error) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError(
            f"The store of long links, {path.name} in the data folder, cannot be used: {cause}. "
            "Set TWOSHOP_DATA_DIR to a folder that can be written, or share the instance as a file."
        ) from None


def _format_of(database: sqlite3.Connection) -> int:
    version: int = database.execute("PRAGMA user_version").fetchone()[0]
    if version > STORE_FORMAT:
        raise InputError(
            f"The store of long links has format {version}, and this twoshop reads up to format "
            f"{STORE_FORMAT}. Upgrade twoshop."
        )
    return version


def _refuse_past_cap(database: sqlite3.Connection) -> None:
    (pages,) = database.execute("PRAGMA page_count").fetchone()
    (free_pages,) = database.execute("PRAGMA freelist_count").fetchone()
    (page_bytes,) = database.execute("PRAGMA page_size").fetchone()
    if (pages - free_pages) * page_bytes > (cap := cap_megabytes()) * 2**20:
        raise InputError(
            f"The store of long links is full: its cap is {cap:,} MB. Earlier links still open. "
            "Share the instance as a file, or raise the cap with TWOSHOP_STORE_MB."
        )
