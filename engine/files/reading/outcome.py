"""What reading gives: an instance, with an account of how the file was understood."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from engine.base.errors import InputError
from engine.files.reading.options import find_all, flag, sample, without_flags
from engine.model.instance import AnyInstance


class Choice(NamedTuple):
    """`needed` of `labels` are to be picked for a field of ReadOptions; none means a free value.

    The field takes the picked places, counted from 1, or the matching `values` if there are any.
    """

    option: str
    question: str
    labels: Sequence[str] = ()
    needed: int = 1
    picked: Sequence[int] = ()
    values: Sequence[str] = ()


DUE_CHOICE = Choice("due", "When are the jobs due?", needed=0)


class ColumnView(NamedTuple):
    """A column (or, with jobs in columns, a row) as it was read. `key` is its letter or number."""

    place: int
    key: str
    heading: str
    role: str
    first_values: Sequence[str]


class TableView(NamedTuple):
    """A table as it was read. `label` names it in the `columns` option."""

    label: str
    purpose: str
    columns: Sequence[ColumnView]
    rows: int


@dataclass
class Account:
    """How a file was read. It grows as reading goes on, so it also explains a failure.

    `machines` are the file's own names for the machines of a flow shop, of which some are used.
    `names_variant` is true where the file itself says which problem it is for.
    `job_rows` counts a table's rows that are certain to hold a job, or a step of one.
    `unread` counts the tables that are left out.
    `doubts` are the guesses that could change the plan, with the guess as `picked`.
    A reader that `asks` the user about them keeps all of a table, where a command keeps to what
    the first release made of it.
    """

    form: str = ""
    variant: str = ""
    names_variant: bool = False
    encoding: str = ""
    separator: str = ""
    orientation: str = ""
    header: int = 0
    job_rows: int = 0
    unread: int = 0
    columns: list[ColumnView] = field(default_factory=list)
    machines: Sequence[str] = ()
    used_machines: Sequence[int] = (0, 1)
    choices: dict[str, Choice] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    names_flags: bool = True
    asks: bool = False
    doubts: dict[str, Choice] = field(default_factory=dict)
    tables: list[TableView] = field(default_factory=list)

    def aside(self) -> "Account":
        """For a second file or table, whose notes count but whose layout is not shown."""
        return Account(
            notes=self.notes,
            names_flags=self.names_flags,
            asks=self.asks,
            doubts=self.doubts,
            tables=self.tables,
        )

    def doubt(self, choice: Choice, guess: int, note: str) -> None:
        """A guess that a command notes, and that the dashboard asks about."""
        self.doubts.setdefault(choice.option, choice._replace(picked=[int(guess)]))
        self.note(note)

    def note(self, text: str) -> None:
        text = text if self.names_flags else without_flags(text)
        if text not in self.notes:
            self.notes.append(text)

    def pick(self, choice: Choice, picks: Any, noun: str) -> list[int]:
        """The indices that the user picked. Raises ChoiceNeeded if there is a choice to make."""
        labels, count = choice.labels, choice.needed
        if len(labels) > count:
            self.choices[choice.option] = choice
        if picks is None:
            if len(labels) <= count:
                return list(range(len(labels)))
            example = ",".join(str(place + 1) for place in range(count))
            named = any(label != str(place) for place, label in enumerate(labels, 1))
            raise ChoiceNeeded(
                f"there are {len(labels):,} {noun}s{f': {sample(labels)}' * named}. Pick "
                f"{'one' if count == 1 else 'two'}, such as {flag(choice.option)} {example}.",
                choice,
            )
        found = find_all(picks, labels, choice.option, noun)
        if len(found) != count:
            raise InputError(f"{len(found)} picked. Pick exactly {count}.", flag(choice.option))
        if len(labels) > count:
            self.choices[choice.option] = choice._replace(picked=found)
            used = " and ".join(sample([labels[index]]) for index in found)
            self.note(f"Used {used} of the {len(labels):,} {noun}s.")
        return found

    def pick_line(self, labels: Sequence[str], picks: Any) -> list[int]:
        """The machines of a line: all of them, or any that the user picked."""
        self.machines = labels
        used = list(range(len(labels)))
        if picks is not None:
            used = find_all(picks, labels, "machines", "machine")
            if len(used) < len(labels):
                names = " and ".join(sample([labels[place]]) for place in used[:8])
                self.note(f"Used {names} of the {len(labels):,} machines.")
        self.used_machines = used
        return used

    def pick_machines(self, labels: Sequence[str], picks: Any) -> list[int]:
        choice = Choice("machines", "Which two machines, in the order of the work?", labels, 2)
        self.machines = labels
        self.used_machines = used = self.pick(choice, picks, "machine")
        return used


@dataclass(frozen=True)
class Reading:
    """The instance, whose `notes` hold every assumption, and how its file was read."""

    instance: AnyInstance
    account: Account


class NotJobs(InputError):
    """The file holds shifts, stops or the like, which need jobs to go with."""

    def within(self, source: str) -> "NotJobs":
        return NotJobs(self.reason, super().within(source).place)


class ChoiceNeeded(InputError):
    """The file cannot be read until the user answers `choice`."""

    def __init__(self, reason: str, choice: Choice, place: str = "") -> None:
        super().__init__(reason, place)
        self.choice = choice

    @property
    def finding(self) -> str:
        """The reason without its last sentence, which tells the flag to give."""
        return self.reason.rpartition(". ")[0]

    def within(self, source: str) -> "ChoiceNeeded":
        return ChoiceNeeded(self.reason, self.choice, super().within(source).place)
