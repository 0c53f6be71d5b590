"""Yang and Lu's H2 against its competitive ratio, and on their tight case."""

from collections.abc import Sequence

from engine.problems import from_dict
from engine.studies.case import Case, Row
from engine.studies.design import REFERENCE, generated_cases
from engine.studies.named import NamedStudy
from engine.studies.named.parts import against_guarantees, by_instance, ratios_by, where
from engine.studies.summary import Report, ratio_text

RANDOM, TIGHT = "random", "tight case"

_METHODS = ("h2", "h2_compact", "arrival")
_TIME_LIMIT = 2


def _tight_case(epsilon: float) -> Case:
    name = f"Tight case, ε = {epsilon}"
    jobs = [{"m1": 1 + epsilon, "m2": 1}, {"m1": 1, "m2": 0}]
    return Case(
        "semi_online",
        [REFERENCE, *_METHODS],
        _TIME_LIMIT,
        given=from_dict({"variant": "semi_online", "name": name, "jobs": jobs}),
        labels={"part": TIGHT, "name": name, "epsilon": epsilon},
    )


def _cases(full: bool, seed: int) -> list[Case]:
    random = generated_cases(
        "semi_online",
        _METHODS,
        sweep={"length_percent": (0, 10, 30, 50), "jobs": (2, 3, 5, 10, 20, 50)},
        count=400 if full else 40,
        seed=seed,
        time_limit=_TIME_LIMIT,
        labels={"part": RANDOM},
    )
    return [*map(_tight_case, (0.5, 0.1, 0.01, 0.001)), *random]


def _tight_line(rows: dict[str, Row]) -> dict[str, str]:
    epsilon = rows[REFERENCE]["epsilon"]
    return {
        "ε": str(epsilon),
        **{method: ratio_text([rows[method]], max) for method in _METHODS[:2]},
        "(3 + ε) / (2 + ε)": f"{(3 + epsilon) / (2 + epsilon):.4f}",
    }


def _tables(rows: Sequence[Row]) -> list[Report]:
    random, tight = where(rows, part=RANDOM), by_instance(where(rows, part=TIGHT))
    note = (
        "The paper proves 3/2 in Theorem 2. As printed, H2 takes all of it once any job is longer "
        "on machine 1."
    )
    return [
        against_guarantees("H2 and its guarantee", random, note),
        ratios_by("By number of jobs", random, "jobs", "Jobs"),
        Report(
            "The paper's tight case: jobs (1 + ε, 1) and (1, 0)",
            [_tight_line(methods) for methods in tight],
            "Ratios to the optimum. They tend to 3/2 as ε falls.",
        ),
    ]


STUDY = NamedStudy(
    "Semi-online H2",
    "Yang and Lu's H2 within its premise and on their tight case, beside first come, first "
    "served. The paper has no experiment.",
    _cases,
    _tables,
    swept_part=RANDOM,
)
