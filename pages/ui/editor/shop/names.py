"""Tables name each other's machines and jobs. Keep those names right when one is changed.

The draft's `known` holds, for each row of machines and of jobs, the name under which the other
tables know it. That is its last name that was neither empty nor another row's.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from engine.base.errors import quoted
from engine.base.plurals import counted
from pages.ui.editor.parts import Draft, Row

_NOUNS = {
    "routes": "step",
    "downtime": "downtime window",
    "setups": "changeover",
    "maintenance": "maintenance task",
    "pins": "pin",
}
_COLUMNS = {"machines": "machine", "jobs": "job"}

Names = list[str | None]


def time_key(machine: str) -> str:
    """The column of a line's jobs that holds their times on this machine."""
    return f"on {machine}"


def machine_names(draft: Draft) -> list[str]:
    return [name for name in draft["known"]["machines"] if name]


def with_known_names(draft: Draft) -> Draft:
    return draft | {"known": {key: [row["name"] for row in draft[key]] for key in _COLUMNS}}


def follow_names(before: Draft, after: Draft) -> Draft:
    """Rename what refers to a renamed row, and remove what refers to a removed one.

    `removed` says what went with a row, for the page to show.
    """
    draft: Draft = after | {"known": dict(before["known"]), "removed": []}
    for key, column in _COLUMNS.items():
        if after[key] is before[key]:
            continue
        old = _carried_over(before[key], before["known"][key], after[key])
        draft["known"][key] = new = _settled(old, after[key])
        changes: dict[str | None, str | None] = dict.fromkeys(before["known"][key])
        changes |= dict(zip(old, new, strict=True))
        if changed := {was: now for was, now in changes.items() if was and was != now}:
            _apply(draft, column, changed)
    return draft


def _carried_over(rows: Sequence[Row], known: Names, edited: Sequence[Row]) -> Names:
    """An edit renames rows in place, or else it adds or removes some."""
    if len(rows) == len(edited):
        return known
    by_name = {row.get("name"): name for row, name in zip(rows[::-1], known[::-1], strict=True)}
    return [by_name.pop(row.get("name"), None) for row in edited]


def _settled(known: Names, rows: Sequence[Row]) -> Names:
    typed = [row.get("name") or None for row in rows]
    counts = Counter(typed)
    waiting = {old for old, new in zip(known, typed, strict=True) if not new or counts[new] > 1}
    return [
        new if new and counts[new] == 1 and new not in waiting else old
        for old, new in zip(known, typed, strict=True)
    ]


def _apply(draft: Draft, column: str, changes: Mapping[str, str | None]) -> None:
    """`changes` maps each old name to its new one, or to None."""
    gone, lost = [name for name, new in changes.items() if new is None], []
    for key, noun in _NOUNS.items():
        if rows := draft.get(key):
            draft[key] = [
                row | {column: changes[row[column]]} if row.get(column) in changes else row
                for row in rows
                if changes.get(row.get(column), True)
            ]
            lost += [counted(count, noun)] if (count := len(rows) - len(draft[key])) else []
    if column == "machine" and "routes" not in draft:
        keys = {time_key(old): new and time_key(new) for old, new in changes.items()}
        draft["jobs"] = [
            {keys.get(key, key): cell for key, cell in row.items() if keys.get(key, key)}
            for row in draft["jobs"]
        ]
        lost += ["the jobs' times on it"] if gone else []
    if column == "job" and "setups" in draft:
        # A job without a family is a family of its own, under its name.
        families = {row.get("family") for row in draft["jobs"]}
        own = {old: new for old, new in changes.items() if new and old not in families}
        draft["setups"] = [
            row | {side: own[row[side]] for side in ("from", "to") if row.get(side) in own}
            for row in draft["setups"]
        ]
    if lost:
        draft["removed"].append(f"Removed with {', '.join(map(quoted, gone))}: {', '.join(lost)}.")
