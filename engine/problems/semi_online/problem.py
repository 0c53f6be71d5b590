"""The semi-online problem's declaration."""

from collections.abc import Callable
from dataclasses import replace

from engine.model.time import to_ticks
from engine.problems.problem import Marker, Problem
from engine.problems.semi_online import runs
from engine.problems.semi_online.generator import SemiOnlineSettings
from engine.problems.semi_online.instance import SemiOnlineInstance
from engine.problems.semi_online.offline import exact, foresight
from engine.problems.semi_online.premise import guarantee
from engine.schedule.result import Result
from engine.search.budget import Budget
from engine.search.method import Method, Solution


def _told_the_optimum(run: runs.OnlineRun) -> Callable[[SemiOnlineInstance, Budget], Solution]:
    def solve(instance: SemiOnlineInstance, budget: Budget) -> Solution:
        known = foresight(instance, budget)
        return replace(
            run(instance, known), bound=known.bound, guarantee=guarantee(instance, known)
        )

    return solve


def optimum_markers(optimum: int) -> list[Marker]:
    """`optimum` is in ticks."""
    return [Marker("C*/2", optimum // 2), Marker("C*", optimum), Marker("1.5·C*", optimum * 3 // 2)]


def _markers(_: SemiOnlineInstance, result: Result) -> list[Marker]:
    known = result.details.get("known_optimum")
    return [] if known is None else optimum_markers(to_ticks(known))


METHODS: tuple[Method[SemiOnlineInstance], ...] = (
    Method(
        "exact",
        "Offline optimum",
        "The best order for someone who knows all jobs in advance.",
        exact,
        searches=True,
    ),
    Method(
        "h2",
        "H2",
        "A job that is longer on machine 1 goes backward from 1.5 times the optimum; any other "
        "goes forward from 0.",
        _told_the_optimum(runs.h2),
    ),
    Method(
        "h2_compact",
        "Compact H2",
        "H2's order, with the idle time removed once all jobs are in.",
        _told_the_optimum(runs.h2_compact),
    ),
    Method(
        "arrival",
        "First come, first served",
        "The jobs in their order of arrival.",
        lambda instance, _: runs.arrival(instance),
    ),
)

PROBLEM = Problem(
    variant="semi_online",
    title="Semi-online",
    question="What does it cost to place each job as it arrives, before the next one is seen?",
    instance_type=SemiOnlineInstance,
    generator=SemiOnlineSettings,
    methods=lambda _: METHODS,
    value_label=lambda _: "Makespan",
    samples=("walk_in_orders", "tight_case", "late_inspection"),
    markers=_markers,
)
