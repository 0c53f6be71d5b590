"""What the chart and the table do to a workspace: move, pin and unpin."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from engine import InputError, Result
from engine.base.errors import quoted
from engine.planning import carry_over, move, pin, unpin
from engine.planning.moments import moment_text
from engine.planning.timing import operations_of, timetable
from pages.ui.runtime.workspace import Workspace

START_OVER = "Plan all from the start"
START_OVER_HELP = "Forgets what is done or running, and every pin. Breakdowns and rush orders stay."


class Chosen(NamedTuple):
    """The job that was last moved or clicked, or one step of it."""

    job: str
    step: int | None = None

    def __str__(self) -> str:
        return quoted(self.job) + ("" if self.step is None else f", step {self.step},")


@contextmanager
def refusals_kept(work: Workspace) -> Iterator[None]:
    """Callbacks cannot draw in place, so the reason waits for the line under the chart."""
    try:
        yield
    except InputError as error:
        work.memory["refusal"] = str(error)


def move_by_hand(work: Workspace, result: Result, job: str, **where: Any) -> None:
    """`where` holds the keywords of `move`. Raises InputError."""
    moved = move(work.instance, result, job, **where)
    alone = not where.get("whole_job") and moved.order is None
    work.memory["chosen"] = Chosen(job, where.get("step") if alone else None)
    if timetable(moved) == timetable(result):
        raise InputError(
            f"{quoted(job)} stays where it was: all work starts as early as its order allows. To "
            "change the order, move it past the middle of another bar."
        )
    work.show_own(moved)


def set_pin(work: Workspace, result: Result, chosen: Chosen | None, pinned: bool) -> None:
    """The plan on show stays as it is. None stands for every pin. Raises InputError."""
    job, step = chosen or (None, None)
    if pinned and job is not None:
        instance = pin(work.instance, result, job, step)
    else:
        instance = unpin(work.instance, job, step)
    work.switch_to(instance, carry_over(result, instance))
    work.memory["chosen"] = chosen


def start_over(work: Workspace) -> None:
    work.switch_to(unpin(work.instance, past=True))


def whereabouts(work: Workspace, result: Result, chosen: Chosen) -> str:
    own = operations_of(result, *chosen)
    start = moment_text(work.instance, own[0].start_tick)
    end = moment_text(work.instance, own[-1].end_tick, end=True)
    if result.order:
        return f"{chosen} is in place {result.order.index(chosen.job) + 1}, from {start} to {end}."
    on = "" if chosen.step is None else f" on {own[0].machine_name}"
    return f"{chosen} runs{on} from {start} to {end}."
