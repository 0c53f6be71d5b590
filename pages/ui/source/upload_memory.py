"""The answers that a browser's user gave about a file, for later files with the same headings."""

import json
from collections.abc import Mapping
from hashlib import sha256
from typing import Any

from engine.files.reading import Account
from pages.ui.plans.browser import recall, remember

# The plan's start, the sheet and the like change from one week's file to the next.
_LASTING = ("quantity", "priority", "dates", "unit", "decimal", "blanks", "shifts")


def headings_key(account: Account) -> str:
    """Empty if the file has no headings."""
    headings = [[(c.place, c.heading) for c in table.columns] for table in account.tables]
    if not any(text for table in headings for _, text in table):
        return ""
    return "headings-" + sha256(json.dumps(headings).encode()).hexdigest()[:32]


def keep_answers(key: str, answers: Mapping[str, Any], account: Account) -> None:
    """Tables go by their places, since a sheet's name may be that of its week."""
    if not key or (account.tables and headings_key(account) != key):
        return
    kept = {option: answers[option] for option in _LASTING if answers.get(option)}
    labels = [table.label for table in account.tables]
    roles = (answers.get("columns") or {}).items()
    if columns := [[labels.index(t), place, role] for (t, place), role in roles if t in labels]:
        kept["columns"] = columns
    remember(key, kept)


def kept_answers(key: str, account: Account) -> dict[str, Any]:
    kept = dict((recall(key) if key else None) or {})
    if "columns" in kept:
        tables = account.tables
        kept["columns"] = {(tables[t].label, place): role for t, place, role in kept["columns"]}
    return kept
