"""The late-work paper's tables of quality, which is a share of weighted early work."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from statistics import fmean, stdev

from engine.solvers.late_work.list_scheduling.rules import RULES
from engine.studies.case import Row
from engine.studies.design import REFERENCE
from engine.studies.named import blazewicz as paper
from engine.studies.named.parts import IN_BRACKETS, by_instance, in_order, notes, where
from engine.studies.summary import UPPER_BOUNDS, Report, ratio_text, unproven

RULE_NAMES = tuple(name for name, *_ in RULES)

Published = tuple[float, float]
Yardstick = Callable[[Mapping[str, Row]], float]

_HEURISTICS = ("johnson", *RULE_NAMES)
_ALL_RULES = "All rules"
_OF_BEST = "Percent of the early work of each instance's best heuristic: mean ± standard deviation."
_AT_LEAST = "≥ marks shares of a bound: some optimum was not proven."


def _optimum(rows: Mapping[str, Row]) -> float:
    """The most early work that is possible, or a bound on it."""
    least_late = max(row["bound"] or 0 for row in rows.values())
    return float(rows[REFERENCE]["early_work"] + rows[REFERENCE]["value"] - least_late)


def _best_heuristic(rows: Mapping[str, Row]) -> float:
    return float(max(rows[name]["early_work"] for name in _HEURISTICS))


def _shares(rows: Sequence[Row], yardstick: Yardstick) -> dict[str, list[float]]:
    """Each heuristic's percentages, and those of all rules together."""
    shares = defaultdict(list)
    for methods in by_instance(rows):
        whole = yardstick(methods)
        for name in _HEURISTICS:
            shares[name].append(100 * methods[name]["early_work"] / whole if whole else 100.0)
    return {**shares, _ALL_RULES: [share for name in RULE_NAMES for share in shares[name]]}


def _short(name: str) -> str:
    return {"johnson": "JA", _ALL_RULES: name}.get(name, name.upper())


def _beside(ours: list[float], theirs: Published) -> str:
    deviation = stdev(ours) if len(ours) > 1 else 0.0
    return f"{fmean(ours):.2f} ± {deviation:.2f} ({theirs[0]:.2f} ± {theirs[1]:.2f})"


def _mark(rows: Sequence[Row]) -> str:
    return "≥ " if unproven(rows) else ""


def _ranking(
    rows: Sequence[Row], yardstick: Yardstick, published: Mapping[str, Published]
) -> list[dict[str, str]]:
    if not rows:
        return []
    shares, of_optimum = _shares(rows, yardstick), _shares(rows, _optimum)
    means = {name: fmean(shares[name]) for name in published}
    lines = []
    for name in sorted(means, key=means.__getitem__, reverse=True):
        rank = 1 + sum(mean > means[name] for mean in means.values())
        line = {"Method": name, "Rank": f"{rank} ({list(published).index(name) + 1})"}
        if yardstick is _optimum:
            line["% of the optimum"] = _mark(rows) + _beside(shares[name], published[name])
        else:
            line["% of the best heuristic"] = _beside(shares[name], published[name])
            line["% of the optimum"] = f"{_mark(rows)}{fmean(of_optimum[name]):.2f}"
        lines.append(line | {"Late work ratio": ratio_text(where(rows, method=name), fmean)})
    return lines


def _ranking_note(rows: Sequence[Row]) -> str:
    early = "Percentages are of weighted early work: mean ± standard deviation."
    return notes(early, IN_BRACKETS, unproven(rows) and f"{_AT_LEAST} {UPPER_BOUNDS}")


def table_4_small(rows: Sequence[Row]) -> Report:
    lines = _ranking(rows, _optimum, paper.TABLE_4_SMALL)
    return Report("Table 4: the ranking on 10 to 18 jobs", lines, _ranking_note(rows))


def table_4_large(rows: Sequence[Row]) -> Report:
    lines = _ranking(rows, _best_heuristic, paper.TABLE_4_LARGE)
    return Report("Table 4: the ranking on 50 to 250 jobs", lines, _ranking_note(rows))


def table_6(rows: Sequence[Row]) -> Report:
    def line(due: object, own: Sequence[Row], published: Sequence[float]) -> dict[str, str]:
        shares = _shares(own, _optimum)
        return {"Due date, %": str(due)} | {
            _short(name): f"{_mark(own)}{fmean(shares[name]):.2f} ({theirs:.2f})"
            for name, theirs in zip(("johnson", "s8", _ALL_RULES, "s1"), published, strict=True)
        }

    lines = [line(d, own, paper.TABLE_6[d]) for d, own in in_order(rows, "due_percent").items()]
    lines += [line("Mean", rows, paper.TABLE_6_MEANS)] if rows else []
    note = notes(
        "Percent of the optimal early work.",
        IN_BRACKETS,
        "They are of one instance; ours are means of ten.",
        unproven(rows) and _AT_LEAST,
    )
    return Report("Table 6: quality by due date, 10 jobs", lines, note)


def of_rules(
    title: str,
    rows: Sequence[Row],
    column: str,
    heading: str,
    published: Mapping[int, Sequence[Published]],
) -> Report:
    """Tables 8 and 10."""
    lines = []
    for value, own in in_order(rows, column).items():
        shares = _shares(own, _best_heuristic)
        pairs = zip(("johnson", "s8", _ALL_RULES, "s2"), published[value], strict=True)
        cells = {_short(name): _beside(shares[name], theirs) for name, theirs in pairs}
        lines.append({heading: str(value), **cells})
    return Report(f"{title}, 100 jobs", lines, notes(_OF_BEST, IN_BRACKETS))
