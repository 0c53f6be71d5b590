"""Which machine a name in a downtime window means."""

import re
from typing import Any

from engine.base.errors import InputError, quoted
from engine.files.reading.options import sample
from engine.files.reading.outcome import Account
from engine.files.reading.values.headings import heading
from engine.files.reading.values.words import fold

_AND = re.compile(r" ?[,;&+] ?| and ")
_EVERY = ("all", "both", "*", "alle", "beide", "tous", "ambas", "все", "оба")


class Machines:
    """A flow shop's two machines, or the machines on the routes of a two-job shop."""

    def __init__(self, jobs: Any, account: Account) -> None:
        self._on_routes = _machines_on_routes(jobs)
        self._labels = list(account.machines or self._on_routes or ("1", "2"))
        self._used: dict[int, Any] = {place: m for m, place in enumerate(account.used_machines, 1)}
        if self._on_routes:
            self._labels += [name for name in self._on_routes if name not in self._labels]
            self._used = {p: name for p, name in enumerate(self._labels) if name in self._on_routes}
        self._places = {label: place for place, label in enumerate(self._labels)}
        self._found: dict[tuple[str, bool], list[Any]] = {}

    def called(self, name: str, in_file: bool = False) -> list[Any]:
        """The instance's machines by this name: none if it is one of the file's unused ones.

        A number counts the file's machines if it stands `in_file`, and else the instance's two.
        """
        if (name, in_file) not in self._found:
            self._found[name, in_file] = self._find(name, in_file)
        return self._found[name, in_file]

    def _find(self, name: str, in_file: bool) -> list[Any]:
        parts = _AND.split(name[:400])
        if (
            len(parts) > 1
            and all(parts)
            and self._places.get(name, self._similar(name, None)) is None
        ):
            return list(dict.fromkeys(m for part in parts for m in self.called(part, in_file)))
        words = heading(name)
        numbered = not words.unknown and words.meanings <= {"machine"} and name[:1] != "-"
        number = (
            words.number if numbered and words.stem.count(" ") < 2 and "." not in name else None
        )
        if not in_file and not self._on_routes and name in ("1", "2"):
            return [int(name)]
        place = self._places.get(name)
        if place is None:
            place = self._similar(name, number)
        if place is not None:
            return [self._used[place]] if place in self._used else []
        if fold(name) in _EVERY:
            return list(self._used.values())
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
        if self._on_routes:
            return f"one of {sample(self._labels)}"
        return "1 or 2" + ("" if self._labels == ["1", "2"] else f", or {sample(self._labels)}")


def _machines_on_routes(jobs: Any) -> dict[str, None]:
    """Jobs of the wrong shape have none; the instance's own checks name the fault."""
    try:
        steps = (step for job in jobs for step in job.get("operations", ()))
        return dict.fromkeys(str(step["machine"]) for step in steps)
    except (TypeError, AttributeError, KeyError):
        return {}
