"""Precedence between steps: its entries, and the refusal of a cycle."""

from collections.abc import Sequence
from itertools import groupby
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from engine.base.errors import InputError, quoted
from engine.model.fields import Name
from engine.model.record import Record
from engine.model.route import RouteJob

MAX_PRECEDENCES = 100_000


def _job_and_step(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError(
            f"{quoted(value)} does not name a step. Give a job's name and a step's number, such "
            'as ["J1", 2].'
        )
    job, step = value
    if isinstance(step, bool) or not str(step).removesuffix(".0").isdecimal():
        fault = "the step is empty" if step is None else f"{quoted(step)} is not a step"
        raise ValueError(f"{fault}. Give its number in the route, counted from 1.")
    return job, int(str(step).removesuffix(".0")[:30])


def _limit_entries(entries: Any) -> Any:
    if isinstance(entries, list | tuple) and len(entries) > MAX_PRECEDENCES:
        raise ValueError(
            f"there are {len(entries):,} entries: the limit is {MAX_PRECEDENCES:,}. Remove some."
        )
    return entries


JobStep = Annotated[tuple[Name, int], BeforeValidator(_job_and_step)]


class Precedence(Record):
    """The step `before` ends before the step `after` starts."""

    before: JobStep
    after: JobStep


Precedences = Annotated[
    tuple[Precedence, ...], Field(fail_fast=True), BeforeValidator(_limit_entries)
]


def require_known_steps(jobs: Sequence[RouteJob], entries: Sequence[Precedence]) -> None:
    lengths = {job.name: len(job.operations) for job in jobs}
    for place, entry in enumerate(entries):
        for side, (job, step) in (("before", entry.before), ("after", entry.after)):
            if job not in lengths:
                reason = f"there is no job {quoted(job)}. Use {' or '.join(map(quoted, lengths))}."
            elif not 1 <= step <= lengths[job]:
                reason = (
                    f"job {quoted(job)} has no step {step}: it has {lengths[job]:,} step(s), "
                    "counted from 1. Use one of them."
                )
            else:
                continue
            raise InputError(reason, location=(place, side))


def refuse_cycle(jobs: Sequence[RouteJob], entries: Sequence[Precedence]) -> None:
    places = _cycle(jobs, entries)
    if not places:
        return
    steps = [step for place in places for step in (entries[place].before, entries[place].after)]
    chain = [step for step, _ in groupby(steps)]
    if len(chain) == 1 or chain[-1] != chain[0]:
        chain.append(chain[0])
    text = " → ".join(f"{quoted(job)} step {step}" for job, step in chain)
    numbers = " or ".join(str(place + 1) for place in places)
    raise InputError(
        f"these steps wait for each other in a cycle: {text}. Remove or change entry {numbers}."
    )


def _cycle(jobs: Sequence[RouteJob], entries: Sequence[Precedence]) -> list[int]:
    """The places of the entries in a cycle. With two routes, a shortest one has one or two."""
    latest: dict[tuple[str, int], int] = {}
    for place, entry in enumerate(entries):
        if entry.before[0] == entry.after[0]:
            if entry.before[1] >= entry.after[1]:
                return [place]
        elif entry.after not in latest or entry.before > entries[latest[entry.after]].before:
            latest[entry.after] = place
    done = {job.name: 0 for job in jobs}

    def blocker(job: str) -> int | None:
        place = latest.get((job, done[job] + 1))
        if place is None:
            return None
        other, step = entries[place].before
        return place if done[other] < step else None

    while latest and all(done[job.name] < len(job.operations) for job in jobs):
        blockers = {job: blocker(job) for job in done}
        if None not in blockers.values():
            return sorted(place for place in blockers.values() if place is not None)
        for job, blocked_by in blockers.items():
            done[job] += blocked_by is None
    return []
