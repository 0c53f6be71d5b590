"""The three shortest-first rules against Huo and Zhao's Lemmas 2.1 to 2.4."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from engine.studies.case import Case, Change, Row
from engine.studies.design import REFERENCE, generated_cases
from engine.studies.named import NamedStudy
from engine.studies.named import huo_zhao as paper
from engine.studies.named.parts import against_guarantees, interleaved, ratios_by, where
from engine.studies.summary import Report

AS_GENERATED = "as in the paper"

# 6 sizes, 3 ranges of times, 25 sets of jobs and 16 windows.
_PAPER_SIZE = 7_200

Data = dict[str, Any]


def _window_first(data: Data) -> None:
    (window,) = data["downtime"]
    window |= {"start": 0, "end": window["end"] - window["start"]}


def _equal_times(machine: str) -> Change:
    def change(data: Data) -> None:
        mean = sum(job[machine] for job in data["jobs"]) // len(data["jobs"])
        for job in data["jobs"]:
            job[machine] = mean

    return change


def _longer_first(data: Data) -> None:
    for job in data["jobs"]:
        job["m2"] = min(job["m1"], job["m2"])


# Random instances almost never meet these premises, so they are changed until they do.
_PREMISES: tuple[tuple[str, str, Change], ...] = (
    ("window at 0 (Lemma 2.1)", "spt", _window_first),
    ("equal m2 (Lemma 2.3a)", "spt_a", _equal_times("m2")),
    ("m1 ≥ m2 (Lemma 2.3b)", "spt_a", _longer_first),
    ("equal m1 (Lemma 2.4)", "spt_b", _equal_times("m1")),
)


def _changed(case: Case, part: str, method: str, change: Change) -> Case:
    return replace(case, methods=[REFERENCE, method], change=change, labels={"part": part})


def _cases(full: bool, seed: int) -> list[Case]:
    def part(sizes: Sequence[int], count: int) -> list[Case]:
        return generated_cases(
            "availability",
            ["spt", "spt_a", "spt_b"],
            sweep={**paper.WINDOWS, "max_time": paper.MAX_TIMES, "jobs": sizes},
            count=count,
            seed=seed,
            labels={"part": AS_GENERATED},
        )

    small = part((5, 10), 3 if full else 1)
    return interleaved(
        part((10, 15, 20, 25, 30, 35), 17 if full else 1)[:_PAPER_SIZE],
        *([_changed(case, *premise) for case in small] for premise in _PREMISES),
    )


def _tables(rows: Sequence[Row]) -> list[Report]:
    note = "The guarantees are the paper's. Under Lemma 2.2, SPT's is the number of jobs."
    generated = where(rows, part=AS_GENERATED)
    return [
        against_guarantees("The rules and their guarantees", rows, note),
        ratios_by("By number of jobs", generated, "jobs", "Jobs"),
        ratios_by("By the window's length", generated, "length_percent", "Length, %"),
    ]


STUDY = NamedStudy(
    "SPT rules for total completion time",
    "Three shortest-first rules on Huo and Zhao's instances, and within the premise of each of "
    "their lemmas. The paper proves guarantees and measures no ratios.",
    _cases,
    _tables,
    swept_part=AS_GENERATED,
)
