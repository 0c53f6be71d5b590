"""What the user may say about a file. Each field is also a flag of the commands."""

# ruff: noqa: RUF009
# (_option returns dataclasses.field.)
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from os import PathLike
from typing import Any

from engine.base.errors import InputError, quoted
from engine.files.reading.values.words import fold

Picks = str | Sequence[str | int]
File = str | PathLike[str] | tuple[str, bytes]
"""A path, or a file's name and content."""


def _option(metavar: str, help: str, default: Any = None, repeatable: bool = False) -> Any:
    return field(
        default=default, metadata={"help": help, "metavar": metavar, "repeatable": repeatable}
    )


@dataclass(frozen=True)
class ReadOptions:
    """Every field takes its flag's text, or the natural Python value. None means "detect it"."""

    variant: str | None = _option(
        "NAME", "The problem: availability, late_work, interval, two_job, semi_online or job_shop."
    )
    objective: str | None = _option("NAME", "What to minimise, such as makespan.")
    due: str | float | None = _option("TIME", "The common due date.")
    redo: str | float | None = _option(
        "SHARE", "The share of progress that downtime destroys, from 0 to 1."
    )
    down: Sequence[str | Sequence[Any]] = _option(
        "MACHINE:START-END", "Add a downtime window, such as 1:120-180.", (), repeatable=True
    )
    machines: Picks | None = _option("1,2", "Which machines to use, by name or place.")
    pick_jobs: Picks | None = _option("1,2", "Which jobs to use, by name or place.")
    instance: str | int | None = _option("K", "Which instance of a file, by name or place.")
    sheet: str | int | None = _option("NAME", "The sheet with the jobs, by name or place.")
    orientation: str | None = _option("rows|columns", "Whether each job is a row or a column.")
    header: str | int | None = _option(
        "ROW", "The number of the row (or column) with the headings; 0 if there is none."
    )
    columns: str | Mapping[Any, str] | None = _option(
        "COLUMN=ROLE,...", "Roles of columns, by heading or letter, such as A=name,D=ignore."
    )
    totals: str | None = _option(
        "skip|keep", "Whether a row that looks like a total is skipped, or kept as a job."
    )
    decimal: str | None = _option("point|comma", "The decimal mark.")
    separator: str | None = _option("CHARACTER", 'What separates cells, such as ";" or tab.')
    encoding: str | None = _option("NAME", "The text encoding, such as cp1250.")
    unit: str | None = _option("UNIT", "The unit of time. Durations such as 1:30 become this unit.")
    downtime: File | None = _option("FILE", "A table of downtime windows: machine, start, end.")
    downtime_sheet: str | int | None = _option(
        "NAME", "The sheet with the downtime, by name or place; 0 for none."
    )
    start: str | date | None = _option("DATE", "When the plan starts, such as 2027-01-04T08:00.")
    timezone: str | None = _option("NAME", "The shop's time zone, such as Europe/Berlin.")
    shifts: str | Sequence[str] = _option(
        "HOURS",
        'Working hours, such as "Mon-Fri 08:00-16:30" or "Paint=Sat 06:00-14:00".',
        (),
        True,
    )
    closed: str | date | Sequence[str | date] = _option(
        "DATE", "Days without work, such as 2027-01-06 or 2027-12-24..2027-12-31.", (), True
    )
    holidays: str | None = _option("REGION", "Close on public holidays, such as those of DE-BY.")
    quantity: str | None = _option(
        "multiply|ignore", "Whether the times are for one piece, or for the whole job."
    )
    pin: str | Sequence[str] | Mapping[str, int] = _option(
        "JOB=PLACE", "Fix a job's place in a flow line, such as Doors=1; -1 is last.", (), True
    )
    routings: File | None = _option("FILE", "The routings for a file of orders.")
    also: File | Sequence[File] = _option(
        "FILE", "A further table: machines, shifts, closed days or changeovers.", (), True
    )
    priority: str | None = _option(
        "rank|weight", "Whether priority 1 comes first, or a larger number counts more."
    )
    dates: str | None = _option("day-first|month-first", "How to read a date such as 04/01/2027.")
    blanks: str | None = _option(
        "skip|refuse", "Whether an empty time means that the job skips the machine."
    )

    @property
    def further_files(self) -> list[Any]:
        """The files that are read beside the first, which no output may overwrite."""
        also = self.also if isinstance(self.also, list) else [self.also]
        return [file for file in (self.downtime, self.routings, *also) if file]

    @property
    def has_calendar(self) -> bool:
        return any((self.start, self.timezone, self.shifts, self.closed, self.holidays))


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def without_flags(message: str) -> str:
    """For the dashboard, which has controls in place of hints such as "(--header 0)"."""
    return re.sub(r" \(--[a-z][^()]*\)", "", message)


def listed(picks: Any, labels: Sequence[str] = ()) -> list[Any]:
    """The text 1,2 or any sequence as a list. A label that holds a comma stays whole."""
    if isinstance(picks, str):
        return [picks] if picks in labels else [part.strip() for part in picks.split(",")]
    return list(picks) if isinstance(picks, Iterable) else [picks]


def sample(labels: Sequence[str], shown: int = 8) -> str:
    """The first few labels, for a message."""
    more = f" and {len(labels) - shown:,} more" if len(labels) > shown else ""
    return ", ".join(quoted(label, 30) for label in labels[:shown]) + more


def find(wanted: Any, labels: Sequence[str], option: str, noun: str) -> int:
    """The index that a name or a place stands for. Text is a name first; an int is a place."""
    text = str(wanted).strip()
    if not isinstance(wanted, int):
        if wanted in labels:
            return labels.index(wanted)
        folded = [label.strip().casefold() for label in labels]
        if text.casefold() in folded:
            return folded.index(text.casefold())
    if text.isdecimal() and len(text) < 10 and 1 <= int(text) <= len(labels):
        return int(text) - 1
    if len(labels) == 1:
        raise InputError(f"the file holds only one {noun}. Leave this out.", flag(option))
    raise InputError(
        f"there is no {noun} {quoted(wanted)}. Give a place from 1 to {len(labels):,}, or one of "
        f"these names: {sample(labels)}.",
        flag(option),
    )


def find_all(picks: Any, labels: Sequence[str], option: str, noun: str) -> list[int]:
    """The indices of several picks, each different. Numbers are all names, or all places."""
    wanted = listed(picks, labels)
    if all(isinstance(pick, str) and pick.isdecimal() and len(pick) < 10 for pick in wanted):
        # Where things are called 0, 1, 2, "1,2" still means the first two.
        are_names = all(pick in labels for pick in wanted) and "0" not in labels
        if not are_names and all(1 <= int(p) <= len(labels) and p[0] != "0" for p in wanted):
            wanted = [int(pick) for pick in wanted]
    found = [find(pick, labels, option, noun) for pick in wanted]
    if len(set(found)) < len(found):
        raise InputError(f"{quoted(picks)} names a {noun} twice. Pick each once.", flag(option))
    return found


def as_keyword(text: str) -> str:
    """A problem or an objective as typed, such as "Late work", as JSON spells it."""
    return re.sub("[ -]", "_", fold(text).strip()).removesuffix("_time")


def one_of(value: Any, meanings: Mapping[str, str], option: str) -> str | None:
    """The meaning of an option that takes one of a few words."""
    if value is None:
        return None
    if (word := str(value).strip().lower()) not in meanings:
        known = " or ".join(word for word in meanings if word[0].isalpha())
        raise InputError(f"{quoted(value)} does not fit. Use {known}.", flag(option))
    return meanings[word]
