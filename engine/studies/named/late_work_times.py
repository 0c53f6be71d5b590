"""The late-work paper's tables of time, as ratios, since the computers differ."""

from collections.abc import Mapping, Sequence
from statistics import median

from engine.studies.case import Row
from engine.studies.named import blazewicz as paper
from engine.studies.named.late_work_shares import RULE_NAMES
from engine.studies.named.parts import IN_BRACKETS, in_order, notes
from engine.studies.summary import Report, grouped, known

SEARCHES = ("dynamic_programming", "enumeration")

Published = Mapping[int, Sequence[int]]
Times = dict[str, tuple[float, float]]
"""By the paper's name of a method: our time and the paper's."""

_METHODS = {"DP": SEARCHES[0], "EM": SEARCHES[1], "JA": "johnson"}
_WITH_SEARCHES = ("DP", "EM", "JA", "S1")


def _times(
    rows: Sequence[Row], column: str, names: Sequence[str], published: Published
) -> dict[int, Times]:
    table: dict[int, Times] = {}
    for value, own in in_order(rows, column).items():
        # A median, since one pause of the computer outweighs many runs this short.
        ours = {name: median(known(of, "seconds")) for name, of in grouped(own, "method").items()}
        of_rules = [ours[name] for name in RULE_NAMES]
        ours |= {"fastest": min(of_rules), "slowest": max(of_rules)}
        table[value] = {
            name: (ours[_METHODS.get(name, name.lower())], theirs)
            for name, theirs in zip(names, published[value], strict=True)
        }
    return table


def _over(time: tuple[float, float], base: tuple[float, float]) -> str:
    ratios = (part / whole for part, whole in zip(time, base, strict=True))
    ours, theirs = (f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}" for ratio in ratios)
    return f"{ours} ({theirs})"


def _note(rows: Sequence[Row], first: str) -> str:
    cut_short = any(row["method"] in SEARCHES and row["status"] != "optimal" for row in rows)
    return notes(first, IN_BRACKETS, cut_short and "Some searches ran out of time.")


def table_2(rows: Sequence[Row]) -> Report:
    pairs = ("DP", "S1"), ("EM", "S1"), ("JA", "S1"), ("DP", "EM")
    lines = [
        {"Jobs": str(jobs)} | {f"{a} / {b}": _over(times[a], times[b]) for a, b in pairs}
        for jobs, times in _times(rows, "jobs", _WITH_SEARCHES, paper.TABLE_2).items()
    ]
    names = "DP is dynamic programming, EM enumeration, and JA Johnson's order."
    return Report(
        "Table 2: time by number of jobs", lines, _note(rows, f"Ratios of times. {names}")
    )


def table_5(rows: Sequence[Row]) -> Report:
    table = _times(rows, "jobs", ("Fastest", "S1", "Slowest", "JA"), paper.TABLE_5)
    lines = [
        {"Jobs": str(jobs)}
        | {f"{name} / S1": _over(times[name], times["S1"]) for name in times if name != "S1"}
        | {f"S1 / S1 at {min(table)} jobs": _over(times["S1"], table[min(table)]["S1"])}
        for jobs, times in table.items()
    ]
    note = _note(rows, "Ratios of times, with the fastest and the slowest of the fifteen rules.")
    return Report("Table 5: time on 50 to 250 jobs", lines, note)


def _growth(title: str, rows: Sequence[Row], heading: str, table: dict[int, Times]) -> Report:
    lines = [
        {heading: str(value)} | {n: _over(times[n], table[min(table)][n]) for n in times}
        for value, times in table.items()
    ]
    return Report(title, lines, _note(rows, "Each method's time over its time in the first line."))


def table_3(rows: Sequence[Row]) -> Report:
    table = _times(rows, "due_percent", _WITH_SEARCHES, paper.TABLE_3)
    return _growth("Table 3: time by due date, 10 jobs", rows, "Due date, %", table)


def of_rules(
    title: str, rows: Sequence[Row], column: str, heading: str, published: Published
) -> Report:
    """Tables 7 and 9."""
    table = _times(rows, column, ("JA", "S1", "S2", "S8"), published)
    return _growth(f"{title}, 100 jobs", rows, heading, table)
