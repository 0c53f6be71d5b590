"""Whether each job is a row or a column."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from engine.files.reading.layout.header import COLUMNS_JUDGED, ROWS_JUDGED, Header, number_columns
from engine.files.reading.sources.sheet import Row
from engine.files.reading.values.cells import counts_up, is_number
from engine.files.reading.values.headings import Heading, heading

# How many numbers a job has, where that is not two.
_NUMBERS_A_JOB = {"late_work": (2, 3), "interval": (2, 4)}
_MEASURES = ("machine", "time", "weight", "due", "min", "max", "deviation", "tolerance")
_SPANS = ("start", "end")


class Sizes(NamedTuple):
    """Leading lines that count the jobs and machines of the matrix below them."""

    lines: int
    jobs_in_columns: bool
    square: bool


def find_sizes(rows: Sequence[Row], spaced: bool) -> Sizes | None:
    """Without `spaced`, a first line as wide as the rest is a job, whatever it holds."""
    counts: list[int] = []
    for lines, row in enumerate(rows[:2], 1):
        if lines == len(rows) or not all(c.isdecimal() and len(c) < 12 for c in row.cells[:6]):
            return None
        counts += map(int, row.cells[:2])
        height, width = len(rows) - lines, len(number_columns(rows[lines]))
        width = width if width < COLUMNS_JUDGED - 1 else len(rows[lines].cells)
        as_wide = len(row.cells) == len(rows[lines].cells)
        if width < 2 or (as_wide and not (spaced and counts == [height, 2])):
            continue
        if counts in ([height], [height, width], [width, height], [width]):
            jobs = max(counts) if 2 in counts or len(counts) == 1 else counts[0]
            return Sizes(lines, jobs != height, height == width)
    return None


def lean_to_columns(header: Header, variant: str | None) -> float:
    """Above 0 if the jobs seem to stand in columns. Beyond 0.7 either way, the table is clear."""
    body = [row for row in header.body[:ROWS_JUDGED] if not heading(row.cells[0]).says("total")]
    if not body:
        return -1
    top = Row(0, header.headings)
    words = [heading(cell) for cell in header.headings[:COLUMNS_JUDGED]]
    if any(word.names_machines for word in words[1:]) or (
        any(word.names_machines for word in words) and any(word.is_time for word in words)
    ):
        return -1
    facts = ("due", "release", "quantity", "customer", "date", "urgency", "setup", "each", "rate")
    if any(w.says(*facts) or (w.says("other") and w.number is None) for w in words[1:]):
        return -1
    numeric = sorted(set().union(*map(number_columns, body[:10])))
    side = next((c for c in range(COLUMNS_JUDGED) if any(row.at(c) for row in body)), 0)
    labels, corner = [row.at(side) for row in body], heading(top.at(side))
    labelled = corner.names_jobs or corner.names_machines or not all(map(is_number, labels))
    labelled = labelled or (len(labels) > 2 and counts_up(labels))
    numeric = [column for column in numeric if column != side or not labelled]
    across = [cell for cell in top.at_each(numeric) if not heading(cell).says("total")]
    lean = _machine_likeness(labels if labelled else []) - _machine_likeness(across)
    lean += 0.6 * corner.names_machines - 0.45 * corner.names_jobs
    width = len(across) if len(numeric) < COLUMNS_JUDGED - 1 else len(body[0].cells)
    height = len(body) if len(header.body) <= ROWS_JUDGED else len(header.body)
    return lean + _lean_of_shape(height, width, variant, bool(header.headings))


def _machine_likeness(labels: list[str]) -> float:
    """1 for labels such as M1 or Time, and -1 for labels such as Job 1."""
    words = [heading(label) for label in labels]

    def most(test: Callable[[Heading], bool]) -> bool:
        return 2 * sum(map(test, words)) > len(words)

    if most(lambda word: word.is_time or word.says(*_MEASURES, *_SPANS)):
        return 1.5
    if sum(bool(word.unit) for word in words) > 1 and most(
        lambda word: bool(word.meanings or word.unit)
    ):
        return 1.5
    symbols = {word.symbol for word in words}
    if "time" in symbols and symbols & {"due", "weight", "release"} and "" not in symbols:
        return 1.5
    if any(word.only_says("weight", "deviation", "tolerance") for word in words):
        return 1
    if most(lambda word: word.says("job")):
        return -1
    if most(lambda word: word.says("process")):
        return 0.5
    in_series = all(len(label) == 1 or label.isdecimal() for label in labels)
    return -0.35 if in_series and labels and sorted(labels) != ["a", "b"] and len(labels) > 2 else 0


def _lean_of_shape(height: int, width: int, variant: str | None, has_headings: bool) -> float:
    if variant == "two_job" or height == 1:
        return -0.5
    fitting = _NUMBERS_A_JOB.get(variant or "", (2,))
    if width in fitting:
        return -0.1 if height in fitting else -0.75
    if height in fitting:
        return 0.75 if height == 2 else 0.4
    return 0.2 if width > height + 1 and not has_headings else -0.4


def transposed(rows: Sequence[Row]) -> list[Row]:
    columns = (
        [row.at(column) for row in rows] for column in range(max(len(r.cells) for r in rows))
    )
    flipped = [Row(number, cells) for number, cells in enumerate(columns, 1) if any(cells)]
    for row in flipped:
        while not row.cells[-1]:
            row.cells.pop()
    return flipped
