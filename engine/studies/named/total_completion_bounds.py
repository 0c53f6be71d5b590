"""Huo and Zhao's experiments with their branch and bound (section IV.D)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from statistics import fmean, median, stdev

from engine.model.time import Number, to_number
from engine.problems.availability.experiments import (
    lower_bounds,
    method_with,
)
from engine.problems.availability.instance import AvailabilityInstance
from engine.problems.availability.total_completion_methods import BRANCH_AND_BOUND as METHOD
from engine.schedule.result import Result
from engine.solvers.two_machine.total_completion.branch_and_bound.method import Switches
from engine.studies.case import AnyMethod, Case, Measure, Row
from engine.studies.design import REFERENCE, generated_cases
from engine.studies.named import NamedStudy
from engine.studies.named import huo_zhao as paper
from engine.studies.named.parts import (
    IN_BRACKETS,
    by_instance,
    in_order,
    interleaved,
    notes,
    out_of,
    where,
)
from engine.studies.summary import UPPER_BOUNDS, Bars, Report, ratio_text, unproven

ROOT, RULES, TREE, LARGE_TREE = "root bounds", "rules", "search tree", "large search tree"
WITHOUT_RULES = replace(method_with(Switches(rules=())), name="branch_and_bound_without_rules")

_INNER_BOUNDS = ("LB3", "LB4", "LB5")
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    "least": min,
    "largest": max,
    "mean": fmean,
    "st. dev.": lambda values: stdev(values) if len(values) > 1 else 0.0,
}
# Long enough that the limit on nodes ends a search, as in the paper.
_TIME_LIMIT = 300


@lru_cache(maxsize=16)
def _root_bounds(instance: AvailabilityInstance) -> dict[str, Number]:
    return {name: to_number(bound) for name, bound in lower_bounds(instance).items()}


def _root_bound(name: str, instance: AvailabilityInstance, _: Result) -> Number:
    return _root_bounds(instance)[name]


def _highest(name: str, _: AvailabilityInstance, result: Result) -> int | None:
    count: int | None = result.details.get("highest_bound", {}).get(name)
    return count


_ROOT_MEASURES: dict[str, Measure] = {
    name.lower(): partial(_root_bound, name) for name in ("LB1", "LB2", "LB4", "LB5")
}
_TREE_MEASURES: dict[str, Measure] = {
    "nodes": lambda _, result: result.details.get("nodes"),
    "cut_by_rules": lambda _, result: sum(result.details.get("cut_by_rule", {}).values()),
    **{f"{name.lower()}_highest": partial(_highest, name) for name in _INNER_BOUNDS},
}


def _cases(full: bool, seed: int) -> list[Case]:
    def part(name: str, jobs: int, each: int, methods: list[AnyMethod]) -> list[Case]:
        """`each` instances for each range of times."""
        return generated_cases(
            "availability",
            methods,
            settings={"jobs": jobs},
            sweep={**paper.WINDOWS, "max_time": paper.MAX_TIMES},
            count=6,
            seed=seed,
            time_limit=_TIME_LIMIT,
            labels={"part": name},
            measures=_ROOT_MEASURES if name == ROOT else _TREE_MEASURES,
        )[: each * len(paper.MAX_TIMES)]

    return interleaved(
        part(ROOT, 35, 125 if full else 48, []),
        part(RULES, 20, 120 if full else 24, [METHOD.name, WITHOUT_RULES]),
        part(TREE, 20, 120 if full else 48, [METHOD.name]),
        part(LARGE_TREE, 35, 125, [METHOD.name]) if full else [],
    )


def _spread(
    values: list[float], published: Sequence[float], upper_bounds: bool = False
) -> dict[str, str]:
    mark = "≤ " if upper_bounds else ""
    return {"Instances": f"{len(values):,}"} | {
        name.capitalize(): f"{mark if name != 'st. dev.' else ''}{pick(values):.3f} ({theirs:.3f})"
        for (name, pick), theirs in zip(_STATISTICS.items(), published, strict=False)
    }


def _table_1(rows: Sequence[Row]) -> Report:
    lines = [
        {"Times": f"1 to {longest}", "Ratio": f"LB5 / {name}"}
        | _spread([row["lb5"] / row[name.lower()] for row in own], published)
        for longest, own in in_order(rows, "max_time").items()
        for name, published in paper.TABLE_1[longest].items()
    ]
    return Report("Table I: the bounds at the root, 35 jobs", lines, IN_BRACKETS)


def _table_2(rows: Sequence[Row]) -> Report:
    lines = [
        {"Times": f"1 to {longest}"}
        | _spread([1 - r["lb5"] / r["value"] for r in own], paper.TABLE_2[longest], unproven(own))
        for longest, own in in_order(rows, "max_time").items()
    ]
    note = notes(
        IN_BRACKETS,
        "It uses its best schedule where it has no optimum.",
        unproven(rows) and "≤ marks upper bounds: some optimum was not proven here either.",
    )
    return Report("Table II: the optimum's share that LB5 misses, 35 jobs", lines, note)


def _table_3(rows: Sequence[Row]) -> Report:
    # With both searches cut short, their ratio would bound nothing.
    unfinished = {row["case"] for row in where(rows, method=METHOD.name, status="feasible")}
    rows = [row for row in rows if row["case"] not in unfinished]
    lines, cut_short = [], False
    for longest, own in in_order(rows, "max_time").items():
        pairs = [(one[METHOD.name], one[WITHOUT_RULES.name]) for one in by_instance(own)]
        stopped = any(plain["status"] != "optimal" for _, plain in pairs)
        ratios = [ruled["nodes"] / plain["nodes"] for ruled, plain in pairs]
        kept = fmean((r["nodes"] - r["cut_by_rules"]) / plain["nodes"] for r, plain in pairs)
        lines.append(
            {"Times": f"1 to {longest}"}
            | _spread(ratios, paper.TABLE_3[longest], stopped)
            | {"Mean, not counting nodes that a rule cut": f"{'≤ ' if stopped else ''}{kept:.3f}"}
        )
        cut_short |= stopped
    note = notes(IN_BRACKETS, cut_short and "≤: a search without the rules reached its limit.")
    return Report("Table III: nodes with the rules over nodes without, 20 jobs", lines, note)


def _highest_shares(rows: Sequence[Row]) -> dict[str, str]:
    """Of the nodes whose bounds were worked out: all but the root and those that a rule cut."""
    bounded = max(1, sum(row["nodes"] - row["cut_by_rules"] - 1 for row in rows))
    return {
        f"{name} highest": f"{sum(row[f'{name.lower()}_highest'] for row in rows) / bounded:.1%}"
        for name in _INNER_BOUNDS
    }


def _figure(title: str, rows: Sequence[Row], column: str, axis: str, claim: str) -> Report:
    groups = {str(value): own for value, own in in_order(rows, column).items()}
    heights = {
        name: {value: pick([row["nodes"] for row in own]) for value, own in groups.items()}
        for name, pick in (("Median", median), ("Mean", fmean))
    }
    lines = [
        {axis: value, "Instances": f"{len(own):,}"}
        | {f"{name} nodes": f"{nodes[value]:,.0f}" for name, nodes in heights.items()}
        | _highest_shares(own)
        for value, own in groups.items()
    ]
    note = notes(
        f"The paper's text gives no numbers for this figure. {claim}",
        "The last columns are the shares of nodes at which a bound is highest, ties included.",
        any(row["status"] != "optimal" for row in rows) and "Some searches were cut short.",
    )
    return Report(title, lines, note, Bars(axis, "Nodes", heights))


def _solved(rows: Sequence[Row]) -> Report:
    lines = [
        {
            "Times": f"1 to {longest}",
            "Proven": f"{out_of(r['status'] == 'optimal' for r in own)} "
            f"({paper.SOLVED_OF_125[longest]} of 125)",
            "Its schedule over the optimum": ratio_text(own, fmean),
            **_highest_shares(own),
        }
        for longest, own in in_order(rows, "max_time").items()
    ]
    note = notes(IN_BRACKETS, unproven(rows) and UPPER_BOUNDS)
    return Report("Proven within 5,000,000 nodes, 35 jobs", lines, note)


def _tables(rows: Sequence[Row]) -> list[Report]:
    roots = where(rows, part=ROOT, method=REFERENCE)
    searches = where(rows, part=TREE, method=METHOD.name)
    return [
        _table_1(roots),
        _table_2(roots),
        _table_3(where(rows, part=RULES)),
        _figure(
            "Figure 2: nodes by the window's start, 20 jobs",
            searches,
            "quarter",
            "Starts in quarter",
            "It finds that a later window makes a larger tree, and that LB3 matters most in the "
            "first quarter.",
        ),
        _figure(
            "Figure 3: nodes by the window's length, 20 jobs",
            searches,
            "length_percent",
            "Length, % of machine 1's work",
            "It finds no clear effect.",
        ),
        _solved(where(rows, part=LARGE_TREE, method=METHOD.name)),
    ]


STUDY = NamedStudy(
    "Bounds for total completion time",
    "Huo and Zhao's Tables I to III and Figures 2 and 3: how tight their lower bounds are, and "
    "what makes their search tree grow.",
    _cases,
    _tables,
    swept="",
)
