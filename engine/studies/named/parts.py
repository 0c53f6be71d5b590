"""What the named studies share. A study has parts, and each row names its own."""

from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import Any

from engine.studies.case import Case, Row
from engine.studies.design import REFERENCE
from engine.studies.summary import (
    UPPER_BOUNDS,
    Report,
    grouped,
    guarantee_text,
    known,
    ratio_text,
    unproven,
)

IN_BRACKETS = "The paper's figures are in brackets."


def interleaved(*parts: Sequence[Case]) -> list[Case]:
    """All parts advance together, so that a stopped study has something in each table."""
    placed = [(place / len(part), case) for part in parts for place, case in enumerate(part)]
    return [case for _, case in sorted(placed, key=lambda pair: pair[0])]


def where(rows: Iterable[Row], **wanted: Any) -> list[Row]:
    return [row for row in rows if all(row.get(key) == value for key, value in wanted.items())]


def in_order(rows: Iterable[Row], column: str) -> dict[Any, list[Row]]:
    return dict(sorted(grouped(rows, column).items()))


def by_instance(rows: Iterable[Row]) -> list[dict[str, Row]]:
    """For each instance, each method's row."""
    return [{row["method"]: row for row in own} for own in grouped(rows, "case").values()]


def heuristics(rows: Iterable[Row]) -> dict[str, list[Row]]:
    return grouped((row for row in rows if row["method"] != REFERENCE), "method")


def out_of(outcomes: Iterable[bool]) -> str:
    flags = list(outcomes)
    return f"{sum(flags):,} of {len(flags):,}"


def notes(*sentences: str | bool) -> str:
    return " ".join(sentence for sentence in sentences if isinstance(sentence, str))


def against_guarantees(title: str, rows: Sequence[Row], note: str) -> Report:
    """A line for each part and heuristic."""
    lines = [
        {"Instances": part, "Method": method, **_beside_guarantee(own)}
        for part, within in grouped(rows, "part").items()
        for method, own in heuristics(within).items()
    ]
    return Report(title, lines, notes(note, unproven(rows) and UPPER_BOUNDS))


def _beside_guarantee(rows: Sequence[Row]) -> dict[str, str]:
    promised = [row for row in rows if None not in (row["guarantee"], row["ratio"])]
    kept = (row["ratio"] <= row["guarantee"] for row in promised)
    return {
        "Optimal": out_of(row["ratio"] == 1 for row in rows),
        "Mean ratio": ratio_text(rows, fmean),
        "Worst ratio": ratio_text(rows, max),
        "Guarantee": guarantee_text(known(promised, "guarantee")) or "none",
        "Within it": out_of(kept) if promised else "",
    }


def ratios_by(title: str, rows: Sequence[Row], column: str, heading: str) -> Report:
    """A line for each value of a setting, and a column for each heuristic."""
    methods = list(heuristics(rows))
    lines = [
        {heading: str(value).replace("_", "-")}
        | {method: _mean_and_worst(where(own, method=method)) for method in methods}
        for value, own in in_order(rows, column).items()
    ]
    note = "The mean ratio to the optimum, then the worst."
    return Report(title, lines, notes(note, unproven(rows) and UPPER_BOUNDS))


def _mean_and_worst(rows: Sequence[Row]) -> str:
    return " / ".join(filter(None, (ratio_text(rows, fmean), ratio_text(rows, max))))
