"""The two-job shop's declaration."""

from collections.abc import Callable, Sequence

from engine.base.errors import ScheduleError
from engine.model.objectives import OBJECTIVES
from engine.model.time import TICKS, Number, from_ticks, to_ticks
from engine.problems.problem import Marker, Problem, decoded
from engine.problems.two_job.generator import TwoJobSettings
from engine.problems.two_job.instance import TwoJobInstance
from engine.schedule.plan import Operation, Plan
from engine.schedule.result import Result
from engine.schedule.summary import job_ends
from engine.search.budget import Budget
from engine.search.method import Method, Solution
from engine.solvers.two_job import rules
from engine.solvers.two_job.exact import exact
from engine.solvers.two_job.shop import Model


def _on_model(
    solve: Callable[[Model, Budget], Solution],
) -> Callable[[TwoJobInstance, Budget], Solution]:
    return lambda instance, budget: solve(instance.model, budget)


METHODS: tuple[Method[TwoJobInstance], ...] = (
    Method(
        "exact",
        "Exact",
        "Finds the shortest path around the obstacles, which is the best schedule.",
        _on_model(exact),
        searches=True,
    ),
    Method(
        "first_job_first",
        "First job first",
        "When both jobs want a machine, the first job gets it.",
        _on_model(rules.first_job_first),
    ),
    Method(
        "second_job_first",
        "Second job first",
        "When both jobs want a machine, the second job gets it.",
        _on_model(rules.second_job_first),
    ),
    Method(
        "earliest_start",
        "Earliest start",
        "When both jobs want a machine, the one that can start first gets it.",
        _on_model(rules.earliest_start),
    ),
)


def _timetable(instance: TwoJobInstance, plan: Plan) -> list[Operation]:
    if plan.starts is not None:
        raise ScheduleError("the plan is not an interleaving of the two jobs")
    return decoded(instance, plan)


def _redo(instance: TwoJobInstance, operation: Operation) -> Number:
    job = instance.jobs[instance.job_names.index(operation.job)]
    return instance.redo_of(job.operations[operation.step - 1])


def _markers(instance: TwoJobInstance, result: Result) -> list[Marker]:
    form, (first, second) = OBJECTIVES[instance.objective], instance.jobs
    if form.dues and first.due == second.due:
        return [Marker("Both due", to_ticks(first.due), deadline=True)]
    if form.dues:
        return [Marker(f"{job.name[:20]} due", to_ticks(job.due)) for job in instance.jobs]
    makespan = int((result.exact_value or 0) * TICKS)
    if form.tails and makespan > max((each.end_tick for each in result.operations), default=0):
        return [Marker("Last tail ends", makespan)]
    return []


def _columns(instance: TwoJobInstance, results: Sequence[Result]) -> dict[str, list[Number]]:
    ends = [job_ends(instance.shop_model, result.operations) for result in results]
    return {
        heading: [from_ticks(pair[job]) for pair in ends]
        for job, heading in enumerate(("First job ends", "Second job ends"))
    }


PROBLEM = Problem(
    variant="two_job",
    title="Two-job shop",
    question="Two jobs take their own routes through the machines. Which waits when both want one?",
    instance_type=TwoJobInstance,
    generator=TwoJobSettings,
    methods=lambda _: METHODS,
    value_label=lambda instance: OBJECTIVES[instance.objective].label,
    timetable=_timetable,
    has_order=False,
    markers=_markers,
    redo=_redo,
    columns=_columns,
    samples=("pump_and_gearbox", "door_and_frame", "aggoune_example", "aggoune_example_downtime"),
)
