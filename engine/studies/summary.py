"""A study's rows in brief."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from statistics import fmean
from typing import Any, NamedTuple

from engine.studies.case import FAILED, Row

UPPER_BOUNDS = "≤ marks upper bounds: some optimum was not proven, so its bound stands in."


class Bars(NamedTuple):
    """A bar chart. `heights` holds, for each series, a height at each place on the axis."""

    axis: str
    unit: str
    heights: dict[str, dict[str, float]]


class Report(NamedTuple):
    """A small table. Cells are text that is ready to show."""

    title: str
    rows: list[dict[str, str]]
    note: str = ""
    bars: Bars | None = None


def grouped(rows: Iterable[Row], column: str) -> dict[Any, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row[column]].append(row)
    return dict(groups)


def known(rows: Iterable[Row], column: str) -> list[Any]:
    return [row[column] for row in rows if row[column] is not None]


def summary(rows: Sequence[Row]) -> Report:
    lines = [_line(method, own) for method, own in grouped(rows, "method").items()]
    used = {heading for line in lines for heading, cell in line.items() if cell}
    lines = [{heading: line[heading] for heading in line if heading in used} for line in lines]
    return Report("All instances", lines, UPPER_BOUNDS if unproven(rows) else "")


def unproven(rows: Iterable[Row]) -> bool:
    return any(known(rows, "ratio_is_upper_bound"))


def ratio_text(rows: Sequence[Row], pick: Callable[[list[float]], float]) -> str:
    """The mean or the largest ratio, marked if it is only an upper bound."""
    ratios = known(rows, "ratio")
    return f"{'≤ ' if unproven(rows) else ''}{pick(ratios):.4f}" if ratios else ""


def guarantee_text(guarantees: Sequence[float]) -> str:
    if not guarantees:
        return ""
    ratios = " to ".join(dict.fromkeys(f"{pick(guarantees):.4g}" for pick in (min, max)))
    return f"{ratios} (premise holds on {len(guarantees):,})"


def _line(method: str, rows: Sequence[Row]) -> dict[str, str]:
    ratios, seconds = known(rows, "ratio"), known(rows, "seconds")
    guarantees = known(rows, "guarantee")
    statuses = [row["status"] for row in rows]
    failed, none = statuses.count(FAILED), statuses.count("none")
    remarks = {
        "failed": failed,
        "without a schedule": none,
        "without a ratio, as the optimum or its bound is 0 or less": (
            len(rows) - len(ratios) - failed - none
        ),
    }
    return {
        "Method": method,
        "Optimal": f"{ratios.count(1):,} of {len(rows):,}",
        "Mean ratio": ratio_text(rows, fmean),
        "Worst ratio": ratio_text(rows, max),
        "Guarantee": guarantee_text(guarantees),
        "Mean seconds": f"{fmean(seconds):.4f}" if seconds else "",
        "Remarks": "; ".join(f"{count:,} {what}" for what, count in remarks.items() if count),
    }
