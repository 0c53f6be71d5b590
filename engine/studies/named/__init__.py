"""The named studies, which repeat the papers' experiments."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import NamedTuple

from engine.studies.case import FAILED, Case, Row
from engine.studies.summary import Report

NAMES: tuple[str, ...] = (
    "total-completion-bounds",
    "total-completion-ratios",
    "makespan-ratios",
    "late-work-rules",
    "interval-regret",
    "two-job-ratios",
    "online-ratios",
)


class NamedStudy(NamedTuple):
    """`cases(full, seed)` gives the work. The default cases are among the full ones.

    `tables` must cope with the rows of any of the cases. Trend charts put `swept` on their axis,
    and use only `swept_part` if it is set. Without `swept`, the study is not about ratios.
    """

    title: str
    description: str
    cases: Callable[[bool, int], list[Case]]
    tables: Callable[[Sequence[Row]], list[Report]]
    swept: str = "jobs"
    swept_part: str = ""

    def reports(self, rows: Sequence[Row]) -> list[Report]:
        """The tables that have lines. An instance with a failed row is left out of all."""
        failed = {row["case"] for row in rows if row["status"] == FAILED}
        sound = [row for row in rows if row["case"] not in failed]
        return [report for report in self.tables(sound) if report.rows]


def named_study(name: str) -> NamedStudy:
    """The `STUDY` in the file of that name."""
    study: NamedStudy = import_module(f"{__name__}.{name.replace('-', '_')}").STUDY
    return study
