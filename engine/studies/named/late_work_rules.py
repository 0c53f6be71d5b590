"""The experiments of Błażewicz, Pesch, Sterna and Werner (section 5)."""

from collections.abc import Iterable, Sequence

from engine.model.time import Number, to_number
from engine.problems.late_work.instance import LateWorkInstance
from engine.schedule.result import Result
from engine.studies.case import Case, Row
from engine.studies.design import generated_cases
from engine.studies.named import NamedStudy
from engine.studies.named import blazewicz as paper
from engine.studies.named import late_work_shares as shares
from engine.studies.named import late_work_times as times
from engine.studies.named.parts import interleaved, where
from engine.studies.summary import Report

SMALL, LARGE, DUE_DATES, WEIGHTS, KINDS = "small", "large", "due dates", "weights", "kinds of job"

_TIME_LIMIT = 10


def _early_work(instance: LateWorkInstance, result: Result) -> Number | None:
    late = result.exact_value
    return None if late is None else to_number(instance.shop.late_work(0) - late)


def _cases(_full: bool, seed: int) -> list[Case]:
    """The paper's size is quick, so it is the default too."""

    def part(
        name: str, sweep: dict[str, Iterable[int]], count: int = 5, seed: int = seed, **given: int
    ) -> list[Case]:
        searches = times.SEARCHES if name in (SMALL, DUE_DATES) else ()
        return generated_cases(
            "late_work",
            [*searches, "johnson", *shares.RULE_NAMES],
            settings=given,
            sweep=sweep,
            count=count,
            seed=seed,
            time_limit=_TIME_LIMIT,
            labels={"part": name},
            measures={"early_work": _early_work},
        )

    # The paper moves the due date of one instance, which it does not print. Here ten stand in.
    due_dates = (part(DUE_DATES, {}, 10, jobs=10, due_percent=due) for due in paper.TABLE_3)
    return interleaved(
        part(SMALL, {"jobs": paper.TABLE_2}),
        [case for same_jobs in zip(*due_dates, strict=True) for case in same_jobs],
        part(LARGE, {"jobs": paper.TABLE_5}, max_time=20, max_weight=20, due_percent=50),
        part(WEIGHTS, {"max_weight": paper.TABLE_7}, jobs=100, due_percent=50),
        part(
            KINDS,
            {"shorter_first_percent": paper.TABLE_9},
            seed=seed + 25,
            jobs=100,
            max_weight=10,
            due_percent=50,
        ),
    )


def _tables(rows: Sequence[Row]) -> list[Report]:
    small, large, due_dates, weights, kinds = (
        where(rows, part=part) for part in (SMALL, LARGE, DUE_DATES, WEIGHTS, KINDS)
    )
    weight, kind = ("max_weight", "Largest weight"), ("shorter_first_percent", "Shorter first, %")
    return [
        times.table_2(small),
        times.table_3(due_dates),
        shares.table_4_small(small),
        shares.table_4_large(large),
        times.table_5(large),
        shares.table_6(due_dates),
        times.of_rules("Table 7: time by largest weight", weights, *weight, paper.TABLE_7),
        shares.of_rules("Table 8: quality by largest weight", weights, *weight, paper.TABLE_8),
        times.of_rules("Table 9: time by kind of job", kinds, *kind, paper.TABLE_9),
        shares.of_rules("Table 10: quality by kind of job", kinds, *kind, paper.TABLE_10),
    ]


STUDY = NamedStudy(
    "Late-work rules",
    "Tables 2 to 10 of Błażewicz, Pesch, Sterna and Werner: how much early work each rule keeps, "
    "and how the methods' times compare. It always has the paper's size.",
    _cases,
    _tables,
    swept="due_percent",
    swept_part=DUE_DATES,
)
