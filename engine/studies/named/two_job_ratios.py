"""What Aggoune's exact method gains over three rules, and how its time grows."""

from collections.abc import Sequence
from itertools import pairwise
from math import log
from statistics import median

from engine.studies.case import Case, Row
from engine.studies.design import REFERENCE, generated_cases
from engine.studies.named import NamedStudy
from engine.studies.named.parts import in_order, out_of, ratios_by, where
from engine.studies.summary import Report, known

_LENGTH = "Operations a job"


def _cases(full: bool, seed: int) -> list[Case]:
    return generated_cases(
        "two_job",
        ["first_job_first", "second_job_first", "earliest_start"],
        sweep={
            "interruption": ("resumable", "semi_resumable", "non_resumable", "mixed"),
            "machines": (3, 5, 10),
            "jobs": (5, 20, 80, 320, 1280),
        },
        count=50 if full else 5,
        seed=seed,
    )


def _growth(rows: Sequence[Row]) -> Report:
    by_length = in_order(rows, "jobs")
    seconds = {length: median(known(own, "seconds")) for length, own in by_length.items()}
    powers = {
        long: f"{log(seconds[long] / seconds[short], long / short):.1f}"
        for short, long in pairwise(seconds)
    }
    lines = [
        {
            _LENGTH: str(length),
            "Proven optimal": out_of(row["status"] == "optimal" for row in own),
            "Median seconds": f"{seconds[length]:.4f}",
            "Grows as the length to the power": powers.get(length, ""),
        }
        for length, own in by_length.items()
    ]
    note = (
        "The paper claims an optimum in polynomial time for every kind of interruption. A power "
        "compares a line with the one above."
    )
    return Report("The exact method", lines, note)


def _tables(rows: Sequence[Row]) -> list[Report]:
    return [
        _growth(where(rows, method=REFERENCE)),
        ratios_by("The rules, by kind of interruption", rows, "interruption", "Interrupted work"),
        ratios_by("The rules, by length of the routes", rows, "jobs", _LENGTH),
        ratios_by("The rules, by number of machines", rows, "machines", "Machines"),
    ]


STUDY = NamedStudy(
    "Two-job shop methods",
    "Aggoune's method under each kind of interruption, and the makespan that three simple rules "
    "lose to it. The paper has no experiment, and the rules have no guarantee.",
    _cases,
    _tables,
)
