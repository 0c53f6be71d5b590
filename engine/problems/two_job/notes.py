"""What is valid in an instance, but probably not what its author meant."""

from collections.abc import Iterator, Sequence

from engine.base.errors import quoted
from engine.model.route import NamedWindow, RouteJob
from engine.problems.two_job.precedence import Precedence


def doubts(
    jobs: Sequence[RouteJob],
    downtime: Sequence[NamedWindow],
    precedence: Sequence[Precedence],
    objective: str,
) -> Iterator[str]:
    yield from _machine_doubts(jobs, downtime)
    yield from _skipped_doubts(jobs, precedence)
    tails = any(step.tail for job in jobs for step in job.operations)
    if tails and objective != "makespan":
        yield "Tails count towards the makespan only, so they have no effect on this objective."


def _machine_doubts(jobs: Sequence[RouteJob], downtime: Sequence[NamedWindow]) -> Iterator[str]:
    used = dict.fromkeys(step.machine for job in jobs for step in job.operations)
    unused = dict.fromkeys(w.machine for w in downtime if w.machine not in used)
    if unused:
        names = ", ".join(map(quoted, list(unused)[:3])) + (", …" if len(unused) > 3 else "")
        known = ", ".join(map(quoted, list(used)[:8])) + (", …" if len(used) > 8 else "")
        yield (
            f"No operation uses machine {names}, so its downtime has no effect. Check the "
            f"spelling: the routes use {known or 'no machine'}."
        )
    by_look: dict[str, object] = {}
    for machine in used:
        twin = by_look.setdefault("".join(str(machine).casefold().split()), machine)
        if twin != machine:
            yield (
                f"{quoted(twin)} and {quoted(machine)} count as two machines. If they are one, "
                "spell them alike."
            )
            return


def _skipped_doubts(jobs: Sequence[RouteJob], precedence: Sequence[Precedence]) -> Iterator[str]:
    skipped = {
        (job.name, number): step
        for job in jobs
        for number, step in enumerate(job.operations, 1)
        if not step.time
    }
    dated = next((key for key, step in skipped.items() if step.release or step.tail), None)
    if dated:
        yield (
            f"Step {dated[1]} of {quoted(dated[0])} has time 0. Such a step is skipped, with its "
            "release and its tail."
        )
    named = (step for entry in precedence for step in (entry.before, entry.after))
    linked = next((step for step in named if step in skipped), None)
    if linked:
        yield (
            f"Step {linked[1]} of {quoted(linked[0])} has time 0. Such a step is skipped, and its "
            "precedences pass to the steps around it."
        )
