"""Rows below the headings that are not jobs: totals, remarks and repeated headings."""

import re
from collections.abc import Sequence

from engine.base.errors import quoted
from engine.files.reading.layout.roles import TIMES, Roles
from engine.files.reading.layout.table import Table, note_skipped
from engine.files.reading.options import ReadOptions, one_of
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Row
from engine.files.reading.values.cells import is_number, rough
from engine.files.reading.values.headings import heading
from engine.files.reading.values.words import MEANING, fold, tokens

_TOTAL_WORDS = {
    word for word, meaning in MEANING.items() if meaning in ("total", "count", "average")
}
_TOTAL_PART = re.compile("|".join(sorted(_TOTAL_WORDS)))
_REMARK = re.compile(r"[#*(]\D|.*: |(\S+ ){4}")
_SUMMARIES = ("total", "average", "min", "max", "time", "job", "other")
_FIGURES = re.compile(r"(?i)makespan|c_?max|utili[sz]ation|idle|load|capacity|std?\.? ?dev|share|%")


def job_rows(table: Table, roles: Roles, options: ReadOptions, account: Account) -> Table:
    """The table without such rows. Each gets a note."""
    times, name = roles.all(*TIMES), roles.first("name")
    totals = one_of(options.totals, {"skip": "skip", "keep": "keep"}, "totals")
    kept: list[Row] = []
    skipped: list[Row] = []
    for row in table.rows:
        comment = row.cells[0].startswith("# ") and not _has_times(row, times)
        repeated = row.cells[-1] in table.headings and row.cells == table.headings[: len(row.cells)]
        repeated = repeated and len(row.cells) > 1
        if repeated and kept and len(kept[-1].filled()) == 1:  # The title of the next part.
            skipped.append(kept.pop())
        (skipped if comment or repeated else kept).append(row)
    end = _end_of_data(kept, times, name)
    while end > 1 and name is not None and _is_unused(kept[end - 1], times, name, kept[0]):
        end -= 1
    skipped += kept[end:]
    note_skipped(table, skipped, f"which hold{'s' * (len(skipped) == 1)} no job", account)
    kept = kept[:end]
    if totals != "keep" and len(kept) > 1:
        end = _start_of_summary(kept, times)
        sums = [*_labelled_totals(kept[:end], times), *kept[end:]]
        described = any(kept[-1].at_each(roles.all("due", "release", "machine", "step")))
        if not (sums or described) and _ends_with_sums(
            table.with_rows(kept), times, name, totals, account
        ):
            sums = [kept[-1]]
        note_skipped(table, sums, "as a total (--totals keep makes it a job)", account)
        numbers = {row.number for row in sums}
        kept = [row for row in kept if row.number not in numbers]
    hidden = [row for row in kept if table.position(row, 0)[0] in table.sheet.hidden_rows]
    if hidden and not table.file_rows:
        account.note(
            f"Read {len(hidden):,} hidden or filtered row(s) too, such as row {hidden[0].number}. "
            "To leave them out, delete them, or paste the visible cells."
        )
    return table.with_rows(kept)


def certain_jobs(table: Table, roles: Roles) -> int:
    """How many of these job rows are jobs even if there are more above: the last may sum those."""
    rows, times = table.rows[-50:], roles.all(*TIMES)
    columns = [[rough(row.at(column)) or 0 for row in rows] for column in times]
    outsized = len(rows) > 1 and all(sizes[-1] >= sum(sizes[:-1]) for sizes in columns)
    return len(table.rows) - (outsized and any(sizes[-1] for sizes in columns))


def is_remark(row: Row) -> bool:
    """A total, or a sentence: what may stand below any table."""
    return _says_total(row) or (len(row.filled()) == 1 and bool(_REMARK.match(row.filled()[0])))


def _has_times(row: Row, times: Sequence[int]) -> bool:
    return any(map(is_number, row.at_each(times)))


def _is_unused(row: Row, times: Sequence[int], name: int, first: Row) -> bool:
    """A form's spare row: no name, though other jobs have one, and only what formulas put there."""
    if row.at(name) or not first.at(name):
        return False
    others = (cell for cell in row.cells[1:] if cell)
    return all(rough(cell) == 0 for cell in others) and not (0 in times and rough(row.cells[0]))


def _start_of_summary(rows: list[Row], times: Sequence[int]) -> int:
    """Where a last block such as Total, Average, Max begins. "Max" alone may be a job's name."""
    start = len(rows)
    while start > max(1, len(rows) - 12) and _is_figure(rows[start - 1]):
        start -= 1
    if len(rows) - start < 2:
        return len(rows)
    for place in range(start, len(rows) - 1):
        if _says_total(rows[place]) and rows[place] in _labelled_totals(rows[: place + 1], times):
            return place
    return len(rows)


def _is_figure(row: Row) -> bool:
    labels = [cell for cell in row.cells[:3] if cell and not is_number(cell)]
    words = map(heading, labels)
    return any(map(_FIGURES.search, labels)) or any(
        each.says("total", "average") or (each.only_says(*_SUMMARIES) and each.number is None)
        for each in words
    )


def _end_of_data(rows: list[Row], times: Sequence[int], name: int | None) -> int:
    """Remarks follow a gap or a total, or read like remarks. A bare name is a job without times."""
    end = len(rows)
    while end and not _has_times(rows[end - 1], times):
        end -= 1
    for place in range(max(end, 1), len(rows)):
        row, before = rows[place], rows[place - 1]
        apart = row.number > before.number + 1 and " " in " ".join(row.filled())
        if apart or _says_total(before) or _says_total(row):
            return place
        if len(row.filled()) == 1 and _REMARK.match(row.filled()[0]):
            return place
        unused = (r.at(name) for r in rows[place:]) if name is not None else [""]
        if name and not any(unused) and all(len(r.filled()) == 1 for r in rows[place:]):
            return place
    return len(rows)


def _says_total(row: Row) -> bool:
    for cell in row.cells[:3]:
        if cell.isdecimal() or not _TOTAL_PART.search(fold(cell[:300])):
            continue
        if _TOTAL_WORDS.intersection(tokens(cell)):
            return True
    return False


def _labelled_totals(rows: list[Row], times: Sequence[int]) -> list[Row]:
    """A job may be called Total, so its figures must also be those of a summary."""
    marked = [place for place, row in enumerate(rows) if _says_total(row)]
    if not marked or len(marked) == len(rows):
        return []
    sizes = [[rough(cell) or 0 for cell in row.at_each(times)] for row in rows]
    is_marked = set(marked)
    jobs = [size for place, size in enumerate(sizes) if place not in is_marked]
    whole = [sum(column) for column in zip(*jobs, strict=True)]
    largest = [max(column) for column in zip(*jobs, strict=True)]
    last_job = max(place for place in range(len(rows)) if place not in is_marked)
    totals, since = [], 0
    for place in marked:
        row, size = rows[place], sizes[place]
        part = [sum(column) for column in zip(*sizes[since:place], strict=True)]
        words = [heading(cell) for cell in row.cells[:3] if cell and not is_number(cell)]
        plain = place > last_job and any(word.only_says(*_SUMMARIES) for word in words)
        means = zip(size, (total / len(jobs) for total in whole), strict=True)
        average = any(w.says("average") for w in words) and all(abs(a - b) <= 0.5 for a, b in means)
        summary = average or not all(row.at_each(times))
        large = all(a >= b for a, b in zip(size, largest, strict=True)) or not any(size)
        if _same(size, whole) or _same(size, part) or (plain and (summary or large)):
            totals.append(row)
            since = place + 1
    return totals


def _same(first: list[float], second: list[float]) -> bool:
    close = (abs(a - b) <= 1e-6 * max(a, 1) for a, b in zip(first, second, strict=True))
    return len(first) == len(second) and any(first) and all(close)


def _ends_with_sums(
    table: Table, times: Sequence[int], name: int | None, totals: str | None, account: Account
) -> bool:
    """Whether the last row is a total without a known label. A doubtful one stays, with a note."""
    *above, last = table.rows
    if len(above) < 2:
        return False
    for column in times:
        size, seen = rough(last.at(column)) or 0, 0.0
        for row in above:
            if (seen := seen + (rough(row.at(column)) or 0)) > size * 1.001:
                return False
        if not _same([size], [seen]):
            return False
    label, before = (row.at(name) if name is not None else "" for row in (last, above[-1]))
    in_series = label.rstrip("0123456789") == before.rstrip("0123456789") or len(label) == 1
    if totals == "skip" or (before and not label):
        return True
    if len(above) > 3 and not (label and in_series):
        return True
    account.note(
        f"Kept {table.row_word} {table.row_key(last)} ({quoted(' '.join(last.filled()[:8]), 40)}) "
        "as a job, though it equals the sum of the others (--totals skip leaves it out)."
    )
    return False
