"""A schedule as an iCalendar file (RFC 5545): an event for each task of each machine."""

import json
import re
from datetime import UTC, datetime
from uuid import UUID, uuid5

from icalendar import Calendar, Event, vText

from engine.files.tables import pieces_text
from engine.model.calendar import Clock
from engine.model.instance import AnyInstance
from engine.model.time import TICKS, decimal_text
from engine.schedule.result import Result
from engine.schedule.tasks import Task, tasks_by_machine

_NAMESPACE = UUID("5f0c6d52-8f0b-4d0e-9a57-2f1f6f3b7c41")
# Section 3.3.11 allows no control characters in text. Some readers break lines at the others.
_NOT_TEXT = re.compile("[\x00-\x08\x0b-\x1f\x7f\x85\u2028\u2029\ud800-\udfff]")


class _Name(vText):
    """The library would turn a backslash before N into a line break."""

    def to_ical(self) -> bytes:
        parts = _NOT_TEXT.sub(" ", self).split("\\N")
        return rb"\\N".join(vText(part).to_ical() for part in parts)


def calendar_file(instance: AnyInstance, result: Result, clock: Clock) -> bytes:
    calendar, made, seen = Calendar(), datetime.now(UTC), set()
    calendar.add("prodid", "-//twoshop//schedule//EN")
    calendar.add("version", "2.0")
    if instance.name:
        calendar.add("x-wr-calname", _Name(instance.name))
    for machine, tasks in tasks_by_machine(result):
        for task in tasks:
            # The same task keeps its UID in a later plan, so that importing that moves the event.
            what = [task.job.name, task.step] if task.job else [machine, task.number]
            uid = uuid5(_NAMESPACE, json.dumps([instance.name, clock.iso(0), task.kind, *what]))
            if task.kind != "Downtime" and uid not in seen:
                seen.add(uid)
                calendar.add_component(_event(machine, task, clock, uid, made))
    return calendar.to_ical()


def _event(machine: str, task: Task, clock: Clock, uid: UUID, made: datetime) -> Event:
    # UTC needs no VTIMEZONE, and tells the two hours apart that share a name in autumn.
    start, end = (
        clock.at(tick).astimezone(UTC) if clock.zone else clock.at(tick)
        for tick in (task.start, task.end)
    )
    job = task.job if task.kind == "Work" else None
    event = Event()
    event.add("uid", str(uid))
    event.add("dtstamp", made)
    event.add("dtstart", start)
    if end > start:  # Section 3.8.2.2 forbids an end that equals the start.
        event.add("dtend", end)
    event.add("summary", _Name(f"{machine}: {job.name if job else task.title}"))
    event.add("location", _Name(machine))
    # No names here: some calendars show a description as HTML.
    lines = [f"Time: {decimal_text(task.time)} {clock.unit}"]
    if job and job.quantity != TICKS:
        lines.append(f"Quantity: {decimal_text(job.quantity)}")
    if job and job.due is not None:
        lines.append(f"Due: {clock.text(job.due, end=True)}")
    if pieces := pieces_text(clock, task.spans):
        lines.append(f"In pieces: {pieces}")
    event.add("description", "\n".join(lines))
    return event
