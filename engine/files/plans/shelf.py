"""One browser's part of the store: its plans, and its preferences."""

import json
import secrets
import sqlite3
import time
from hashlib import sha256
from typing import Any, NamedTuple

from engine.base.errors import InputError
from engine.base.limits import MAX_NAME_LENGTH
from engine.files.database import select, transaction

MAX_PLANS = 200
MAX_PREFERENCES = 200
MAX_PREFERENCE_BYTES = 2**16

_LISTED = "id, name, variant, jobs, revision, saved"


class Listing(NamedTuple):
    """A plan without its content. `revision` counts its changes; `saved` is a Unix time."""

    id: str
    name: str
    variant: str
    jobs: int
    revision: int
    saved: float


class Packed(NamedTuple):
    """A plan's content, with what a list of plans says about it."""

    variant: str
    jobs: int
    payload: bytes


class StaleError(Exception):
    """The plan was changed or deleted since this revision was read."""


class Shelf:
    """Every statement names the owner, so the id of another's plan opens and changes nothing.

    The store holds only a digest of the browser's secret. Any method may raise InputError.
    """

    def __init__(self, secret: str) -> None:
        self._owner = sha256(secret.encode()).digest()

    def plans(self) -> list[Listing]:
        """The one saved last comes first."""
        query = f"SELECT {_LISTED} FROM plans WHERE owner = ? ORDER BY saved DESC"
        return [Listing(*row) for row in select(query, self._owner, since_format=2)]

    def open(self, plan_id: str) -> tuple[Listing, bytes] | None:
        query = f"SELECT {_LISTED}, payload FROM plans WHERE owner = ? AND id = ?"
        rows = select(query, self._owner, plan_id, since_format=2)
        return (Listing(*rows[0][:-1]), rows[0][-1]) if rows else None

    def add(self, name: str, plan: Packed) -> Listing:
        """A new plan. A name that is taken gets a number."""
        with transaction() as database:
            name = self._free_name(database, name)
            (count,) = database.execute(
                "SELECT count(*) FROM plans WHERE owner = ?", (self._owner,)
            ).fetchone()
            if count >= MAX_PLANS:
                raise InputError(
                    f"This browser has {MAX_PLANS} saved plans, which is the limit. Delete one "
                    "on Home."
                )
            listing = Listing(secrets.token_hex(12), name, plan.variant, plan.jobs, 1, time.time())
            database.execute(
                f"INSERT INTO plans ({_LISTED}, owner, payload) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                (*listing, self._owner, plan.payload),
            )
            return listing

    def update(
        self, read: Listing, plan: Packed, is_change: bool = True, name: str | None = None
    ) -> Listing:
        """Replace the revision that was `read`, or raise StaleError.

        What is no change, such as opening another tab of the page, keeps the revision.
        """
        with transaction() as database:
            changed = database.execute(
                "UPDATE plans SET variant = ?, jobs = ?, payload = ?, revision = revision + ?, "
                "saved = ? WHERE owner = ? AND id = ? AND revision = ?",
                (*plan, is_change, time.time(), self._owner, read.id, read.revision),
            )
            if not changed.rowcount:
                raise StaleError
            if name is not None:
                self._set_name(database, read.id, name)
            row = database.execute(f"SELECT {_LISTED} FROM plans WHERE id = ?", (read.id,))
            return Listing(*row.fetchone())

    def rename(self, plan_id: str, name: str) -> str:
        """Returns the name as it was stored."""
        if not name.strip():
            raise InputError("The name is empty. Give the plan a name.")
        with transaction() as database:
            return self._set_name(database, plan_id, name)

    def copy(self, plan_id: str) -> Listing:
        if (found := self.open(plan_id)) is None:
            raise InputError("This plan was deleted, so it cannot be copied.")
        listing, payload = found
        return self.add(f"{listing.name}, copy", Packed(listing.variant, listing.jobs, payload))

    def delete(self, plan_id: str) -> None:
        with transaction() as database:
            database.execute("DELETE FROM plans WHERE owner = ? AND id = ?", (self._owner, plan_id))

    def recall(self, key: str) -> Any:
        """The preference under this key, or None."""
        query = "SELECT value FROM preferences WHERE owner = ? AND key = ?"
        rows = select(query, self._owner, _digest(key), since_format=2)
        return json.loads(rows[0][0]) if rows else None

    def remember(self, key: str, value: Any) -> None:
        """Keep a small JSON value. Past the limit, the one written longest ago makes room."""
        if len(text := json.dumps(value)) > MAX_PREFERENCE_BYTES:
            raise InputError(f"A preference holds up to {MAX_PREFERENCE_BYTES:,} bytes.")
        with transaction() as database:
            database.execute(
                "REPLACE INTO preferences VALUES (?, ?, ?)", (self._owner, _digest(key), text)
            )
            database.execute(
                "DELETE FROM preferences WHERE rowid IN (SELECT rowid FROM preferences "
                "WHERE owner = ? ORDER BY rowid DESC LIMIT -1 OFFSET ?)",
                (self._owner, MAX_PREFERENCES),
            )

    def _set_name(self, database: sqlite3.Connection, plan_id: str, wanted: str) -> str:
        name = self._free_name(database, wanted, plan_id)
        database.execute(
            "UPDATE plans SET name = ? WHERE owner = ? AND id = ?", (name, self._owner, plan_id)
        )
        return name

    def _free_name(self, database: sqlite3.Connection, wanted: str, but: str = "") -> str:
        rows = database.execute(
            "SELECT name FROM plans WHERE owner = ? AND id != ?", (self._owner, but)
        )
        return free_name(wanted, {name for (name,) in rows})


def free_name(wanted: str, taken: set[str]) -> str:
    """`wanted` on one line, with a number if it is taken."""
    name = stem = " ".join(wanted.encode(errors="replace").decode().split())[:MAX_NAME_LENGTH]
    number = 1
    while name in taken:
        number += 1
        name = f"{stem} ({number})"
    return name


def _digest(key: str) -> str:
    return sha256(key.encode(errors="replace")).hexdigest()
