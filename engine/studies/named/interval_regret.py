"""How often the precedences and lemmas give a safe order, and what each method risks otherwise."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from engine.api import solve
from engine.model.time import Number
from engine.problems.interval.instance import IntervalInstance
from engine.schedule.result import Result
from engine.solvers.interval.precedences.lemmas import lone_pairs
from engine.solvers.interval.precedences.relation import Precedences
from engine.studies.case import Case, Measure, Row
from engine.studies.design import REFERENCE, generated_cases
from engine.studies.named import NamedStudy
from engine.studies.named.parts import by_instance, in_order, interleaved, notes, out_of, where
from engine.studies.summary import Report, known

EVEN, UNEVEN, FEW_JOBS = "even ranges", "uneven ranges", "few jobs, uneven ranges"

_DOMINANCE = "dominance"
_METHODS = (_DOMINANCE, "lower", "midpoint", "upper")
_RANGES = {
    EVEN: "All times spread by the same share, so the last three methods give the same order.",
    UNEVEN: "Each end of a range lies anywhere within the spread.",
}
_TIME_LIMIT = 2


def _lemma_1_regret(instance: IntervalInstance, result: Result) -> Number | None:
    """The regret of an order that Lemma 1 calls optimal, if only the first two jobs conflict."""
    if result.details.get("conflicts") != 1:
        return None
    precedences = Precedences(instance.ranges)
    rest = np.concatenate(precedences.blocks)[2:].tolist()
    orders = [
        [instance.job_names[job] for job in (way.first, way.second, *rest)]
        for pair in lone_pairs(precedences)
        for way in (pair, pair.swapped())
        if way.position == 0 and any(way.holds(one) for one in way.lemmas() if not one.sound)
    ]
    return max((solve(instance, order=order).value or 0 for order in orders), default=None)


_MEASURES: dict[str, Measure] = {
    "longest_makespan": lambda _, result: result.details["makespan"][1],
    "conflicts": lambda _, result: result.details.get("conflicts"),
    "settled_by_lemmas": lambda _, result: result.details.get("settled_by_lemmas"),
    "lemma_1_regret": _lemma_1_regret,
}


def _cases(full: bool, seed: int) -> list[Case]:
    def part(name: str, sizes: Sequence[int], spreads: Sequence[int], count: int) -> list[Case]:
        return generated_cases(
            "interval",
            [_DOMINANCE] if name == FEW_JOBS else _METHODS,
            settings={"uneven": name != EVEN},
            sweep={"jobs": sizes, "spread_percent": spreads},
            count=count * (10 if full else 1),
            seed=seed,
            time_limit=_TIME_LIMIT,
            labels={"part": name},
            measures=_MEASURES,
        )

    # The lemmas are about a single conflict, which is common only among a few jobs.
    return interleaved(
        *(part(name, (5, 10, 20), (1, 2, 5, 10, 20, 30, 50), 15) for name in (EVEN, UNEVEN)),
        part(FEW_JOBS, (3, 4), (20, 50), 400),
    )


def _claims(rows: Sequence[Row]) -> Report:
    instances = [(one[_DOMINANCE], one[REFERENCE]) for one in by_instance(rows)]
    single = [(own, best) for own, best in instances if own["conflicts"] == 1]
    regrets = {
        ("No two jobs conflict", "always"): [
            own["value"] for own, _ in instances if not own["conflicts"]
        ],
        ("One conflict, and one of Lemmas 2 to 5 holds", "always"): [
            own["value"] for own, _ in single if own["settled_by_lemmas"]
        ],
        ("Only the first two conflict, and Lemma 1 holds", "always"): known(
            (own for own, _ in single), "lemma_1_regret"
        ),
        ("One conflict, and none of Lemmas 2 to 5 holds: the best order", "no claim"): [
            best["value"] for own, best in single if not own["settled_by_lemmas"]
        ],
    }
    lines = [
        {"When": when, "The order has no regret": out_of(v == 0 for v in values), "Paper": claim}
        for (when, claim), values in regrets.items()
        if values
    ]
    note = "An order with no regret is optimal whatever the times are. Lemma 1 is false."
    return Report("The paper's conditions", lines, note)


def _by_spread(part: str, rows: Sequence[Row]) -> Report:
    lines = []
    for spread, own in in_order(rows, "spread_percent").items():
        instances, best = by_instance(own), where(own, method=REFERENCE)
        line = {
            "Spread, %": str(spread),
            "No conflict": out_of(not one[_DOMINANCE]["conflicts"] for one in instances),
            "A safe order": out_of(row["value"] == 0 for row in best),
        }
        for method in (REFERENCE, *_METHODS):
            share = fmean(i[method]["value"] / i[REFERENCE]["longest_makespan"] for i in instances)
            open_ended = method == REFERENCE and not _proven(best)
            line[method] = f"{'≤ ' if open_ended else ''}{share:.3%}"
        lines.append(line)
    note = notes(
        "A safe order has no regret. Each method's mean regret is a share of the exact order's "
        "longest makespan, since a ratio to a regret of 0 does not exist.",
        _RANGES[part],
        not _proven(where(rows, method=REFERENCE))
        and "≤ marks upper bounds: some smallest regret was not proven.",
    )
    return Report(f"Regret by spread, with {part}, 5 to 20 jobs", lines, note)


def _proven(rows: Sequence[Row]) -> bool:
    return all(row["status"] == "optimal" for row in rows)


STUDY = NamedStudy(
    "Regret with interval times",
    "How often the paper's precedences and lemmas give an order that is optimal whatever happens, "
    "and what each method risks as the ranges widen. The paper has no experiment.",
    _cases,
    lambda rows: [_claims(rows), *(_by_spread(p, where(rows, part=p)) for p in _RANGES)],
    swept="spread_percent",
    swept_part=UNEVEN,
)
