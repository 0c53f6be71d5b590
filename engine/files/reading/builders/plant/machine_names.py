"""Which machine a name in a stop, a shift or a changeover means."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from engine.base.errors import InputError, quoted
from engine.files.reading.builders.context import Data
from engine.files.reading.options import sample
from engine.files.reading.outcome import Account
from engine.files.reading.values.headings import heading
from engine.files.reading.values.words import fold, folded, key_of

_AND = re.compile(r" ?[,;&+] ?| and ")
_EVERY = folded(
    """all both * any shop plant factory alle beide werk tous toutes atelier ambas todas todos
    tutte tutti wszystkie vsechny hepsi tumu tum semua все оба 全部 所有 全て すべて 전체"""
)


def means_all(name: str) -> bool:
    first, _, rest = fold(name).partition(" ")
    return first in _EVERY and (not rest or heading(rest).says("machine"))


class Machines:
    """The machines of a line, of which some may be picked, or those on the routes of a shop.

    `aliases` holds further names, such as the numbers in a table of machines.
    """

    def __init__(self, data: Data, account: Account) -> None:
        self.aliases: Mapping[str, Sequence[str]] = {}
        self._on_routes = _machines_on_routes(data.get("jobs"))
        names = machine_names(data)
        self._labels = list(account.machines or names or self._on_routes or ("1", "2"))
        if self._on_routes:
            own = dict.fromkeys([*names, *self._on_routes])
            self._labels += [name for name in own if name not in self._labels]
            self._used: dict[int, Any] = {p: n for p, n in enumerate(self._labels) if n in own}
        else:
            places = account.used_machines if account.machines else range(len(self._labels))
            keys = names if data.get("format") == 2 else range(1, len(self._labels) + 1)
            self._used = dict(zip(places, keys, strict=False))
        self._places = {key_of(label): place for place, label in enumerate(self._labels)}
        self._places |= {label: place for place, label in enumerate(self._labels)}
        self._found: dict[tuple[str, bool], list[Any]] = {}

    @property
    def every(self) -> list[Any]:
        return list(self._used.values())

    def knows(self, name: str) -> bool:
        return key_of(name) in self._places or key_of(name) in self.aliases or means_all(name)

    def called(self, name: str, in_file: bool = False) -> list[Any]:
        """The instance's machines by this name: none if it is one of the file's unused ones.

        A number counts the file's machines if it stands `in_file`, and else the instance's.
        """
        if (name, in_file) not in self._found:
            self._found[name, in_file] = self._find(name, in_file)
        return self._found[name, in_file]

    def _find(self, name: str, in_file: bool) -> list[Any]:
        place = self._places.get(name, self._places.get(key_of(name)))
        if place is None and key_of(name) in self.aliases:
            return [m for m in self.every if m in self.aliases[key_of(name)]]
        parts = _AND.split(name[:400])
        if len(parts) > 1 and all(parts) and place is None and self._similar(name, None) is None:
            return list(dict.fromkeys(m for part in parts for m in self.called(part, in_file)))
        words = heading(name)
        numbered = not words.unknown and words.meanings <= {"machine"} and name[:1] != "-"
        number = (
            words.number if numbered and words.stem.count(" ") < 2 and "." not in name else None
        )
        counts = name.isdecimal() and number and number <= len(self._used)
        if counts and not in_file and not self._on_routes:
            return [self.every[int(name) - 1]]
        if place is None:
            place = self._similar(name, number)
        if place is not None:
            return [self._used[place]] if place in self._used else []
        if means_all(name):
            return self.every
        if self._on_routes and in_file and name:
            return []
        raise InputError(f"there is no machine {quoted(name)}. Use {self._offer()}.")

    def _similar(self, name: str, number: int | None) -> int | None:
        known = [heading(label) for label in self._labels[:2000]]
        stem = heading(name).stem
        matches = [place for place, words in enumerate(known) if stem and words.stem == stem]
        if not matches and number is not None:
            matches = [place for place, words in enumerate(known) if words.number == number]
            if len(matches) != 1 and not self._on_routes and 1 <= number <= len(self._labels):
                return number - 1
        return matches[0] if len(matches) == 1 else None

    def _offer(self) -> str:
        if self._on_routes or len(self._used) != 2:
            return f"one of {sample(self._labels)}"
        return "1 or 2" + ("" if self._labels == ["1", "2"] else f", or {sample(self._labels)}")


def machine_names(data: Data) -> list[str]:
    """Those under the key "machines"."""
    entries = data.get("machines")
    entries = entries if isinstance(entries, list | tuple) else ()
    return [str(entry.get("name") if isinstance(entry, Mapping) else entry) for entry in entries]


def set_on_machine(data: Data, name: str, key: str, value: Any) -> None:
    """Give one of the machines of format 2 a key."""
    place = machine_names(data).index(name)
    entry = data["machines"][place]
    data["machines"] = list(data["machines"])
    data["machines"][place] = {
        **(entry if isinstance(entry, Mapping) else {"name": name}),
        key: value,
    }


def _machines_on_routes(jobs: Any) -> dict[str, None]:
    """Jobs of the wrong shape have none; the instance's own checks name the fault."""
    try:
        steps = (step for job in jobs for step in job.get("operations", ()))
        return dict.fromkeys(str(o["machine"]) for s in steps for o in s.get("choices", (s,)))
    except (TypeError, AttributeError, KeyError):
        return {}
