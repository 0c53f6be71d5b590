"""Johnson's rule and Yang and Lu's H1 against their guarantees."""

from collections.abc import Sequence

from engine.studies.case import Case, Row
from engine.studies.design import generated_cases
from engine.studies.named import NamedStudy
from engine.studies.named.parts import against_guarantees, interleaved, ratios_by, where
from engine.studies.summary import Report

BOTH = "both machines down"

_PARTS = {
    "machine 1 down": {"windows_m1": 3},
    BOTH: {"windows_m1": 2, "windows_m2": 2},
    "both down, work is lost": {"windows_m1": 2, "windows_m2": 2, "redo": 1},
}
_TIME_LIMIT = 2


def _cases(full: bool, seed: int) -> list[Case]:
    parts = (
        generated_cases(
            "availability",
            ["johnson", "longest_first", "ratio_order", "h1"],
            settings={"objective": "makespan", **settings},
            sweep={"length_percent": (10, 30, 100), "jobs": (3, 5, 10, 20, 50)},
            count=150 if full else 15,
            seed=seed,
            time_limit=_TIME_LIMIT,
            labels={"part": part},
        )
        for part, settings in _PARTS.items()
    )
    return interleaved(*parts)


def _tables(rows: Sequence[Row]) -> list[Report]:
    note = "Yang and Lu prove 3/2 for H1. The 2 of Johnson's rule is an earlier result."
    return [
        against_guarantees("The rules and their guarantees", rows, note),
        ratios_by("By number of jobs, both machines down", where(rows, part=BOTH), "jobs", "Jobs"),
    ]


STUDY = NamedStudy(
    "Makespan by Johnson's rule and H1",
    "Yang and Lu's H1, its two orders and Johnson's rule, inside and outside the premises of "
    "their guarantees. The paper has no experiment.",
    _cases,
    _tables,
    swept_part=BOTH,
)
