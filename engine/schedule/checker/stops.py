"""The checker's account of when machines stand still, and of work that meets a stop."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from engine.base.errors import ScheduleError, quoted
from engine.schedule.checker.calendar import breaks_by_machine
from engine.schedule.checker.demands import MILLION, Task, Written, millionths, moment
from engine.schedule.plan import Operation, Span

_LOSES_NOTHING = frozenset[int | None]([0])
_END = attrgetter("end")


class Pause(NamedTuple):
    """`shares` are those of the windows in it, with None for the operation's own."""

    start: int
    end: int
    shares: frozenset[int | None]


def pauses_by_machine(
    written: Written, maintenance: Sequence[int], last_end: int
) -> dict[Any, list[Pause]]:
    """Each machine's stops in order, with the breaks up to `last_end` at least.

    Raises ScheduleError if maintenance is misplaced.
    """
    pauses: dict[Any, list[Pause]] = defaultdict(list)
    for window in written.get("downtime", ()):
        share = window.get("redo") if window.get("crossable", True) else 1
        shares = frozenset([None if share is None else millionths(share)])
        pause = Pause(moment(written, window["start"]), moment(written, window["end"]), shares)
        pauses[window["machine"]].append(pause)
    tasks = written.get("maintenance", ())
    if len(tasks) != len(maintenance):
        raise ScheduleError("maintenance is missing or unknown")
    ends = [s + millionths(task["duration"]) for task, s in zip(tasks, maintenance, strict=True)]
    if "calendar" in written:
        for machine, breaks in breaks_by_machine(written, max([last_end, *ends])).items():
            pauses[machine] += (Pause(*stretch, _LOSES_NOTHING) for stretch in breaks)
    now = moment(written, written.get("now", 0))
    for task, start, end in zip(tasks, maintenance, ends, strict=True):
        others, latest = pauses[task["machine"]], moment(written, task["latest"])
        if (
            start < moment(written, task.get("earliest", 0))
            or end > latest
            or start < now <= latest - (end - start)
            or any(max(start, other.start) < min(end, other.end) for other in others)
        ):
            raise ScheduleError(f"maintenance of machine {quoted(task['machine'])} is misplaced")
        others.append(Pause(start, end, frozenset([None])))
    return defaultdict(list, {machine: _joined(row) for machine, row in pauses.items()})


def _joined(pauses: Sequence[Pause]) -> list[Pause]:
    row: list[Pause] = []
    for pause in sorted(pauses, key=lambda pause: pause.start):
        if pause.start < pause.end:
            if row and row[-1].end >= pause.start:
                last = row.pop()
                pause = Pause(last.start, max(last.end, pause.end), last.shares | pause.shares)
            row.append(pause)
    return row


def work_fault(task: Task, operation: Operation, pauses: Sequence[Pause]) -> str | None:
    """What is wrong with the operation's pieces, if anything."""
    _, _, machine, start, end, spans = operation
    time = task.times[machine]
    if end - start == time:
        if time == 0 and not spans:
            return None
        if time and spans == ((start, end),) and is_clear(spans[0], next_pause(pauses, start)):
            return None
    if not spans or (spans[0][0], spans[-1][1]) != (start, end):
        return "has pieces that do not run from its start to its end"
    progress = 0
    for number, span in enumerate(spans, 1):
        pause = next_pause(pauses, span[0])
        if not is_clear(span, pause):
            return "has an empty piece, or one in downtime"
        progress += span[1] - span[0]
        if number == len(spans):
            break
        if pause is None or (pause.start, pause.end) != (span[1], spans[number][0]):
            return "pauses without downtime"
        lost = max(task.redo if share is None else share for share in pause.shares)
        kept = progress * (MILLION - lost) // MILLION
        if progress >= time or kept == 0 or not task.splittable:
            return "is split where it cannot be"
        progress = kept
    return None if progress == time else "gets the wrong amount of work"


def next_pause(pauses: Sequence[Pause], time: int) -> Pause | None:
    ahead = bisect_right(pauses, time, key=_END) if pauses else 0
    return pauses[ahead] if ahead < len(pauses) else None


def is_clear(span: Span, pause: Pause | None) -> bool:
    """Whether the stretch is not empty, and ends before the next pause."""
    return span[0] < span[1] and (pause is None or span[1] <= pause.start)
