"""Times that lie in a range: min and max, or a nominal time and how far it may stray."""

from decimal import Decimal

from engine.base.errors import InputError, quoted
from engine.files.reading.layout.header import ROWS_JUDGED
from engine.files.reading.layout.roles import TIMES, Roles
from engine.files.reading.layout.stages import SPREADS, Step, TableJob, time_columns
from engine.files.reading.layout.table import Table
from engine.files.reading.options import sample
from engine.files.reading.outcome import Account
from engine.files.reading.values.amounts import Amounts, Exact
from engine.files.reading.values.cells import range_parts, rough

_PATTERNS = {
    "min, max, min, max": ("min", "max", "min", "max"),
    "min, min, max, max": ("min", "min", "max", "max"),
    "time, time, overrun, overrun": ("time", "time", "deviation", "deviation"),
    "time, overrun, time, overrun": ("time", "deviation", "time", "deviation"),
}


def holds_ranges(table: Table, roles: Roles) -> bool:
    times = roles.all(*TIMES)
    cells = (cell for row in table.rows[:ROWS_JUDGED] for cell in row.at_each(times[:20]))
    spreads = len(roles.all(*SPREADS))
    marks = [range_parts(cell) is not None for cell in cells]
    # A lone tolerance that is no percentage may be a part's, in millimetres.
    shares = ("%" in table.headings[c] + table.rows[0].at(c) for c in roles.all("tolerance"))
    paired = "max" in roles or any(shares)
    return paired or spreads >= min(2, len(times)) or 3 * sum(marks) > len(marks)


def find_unmarked_ranges(table: Table, roles: Roles, asked_for: bool, account: Account) -> None:
    """Four columns of numbers as two ranges, if `asked_for`, or if overruns are a fixed share."""
    times = roles.all("time")
    if len(times) != 4 or roles.all(*SPREADS) or (any(table.headings) and not asked_for):
        return
    if len({table.words(column).number for column in times} - {None}) == 4:
        return
    rows = [[rough(cell) or 0 for cell in row.at_each(times)] for row in table.rows[:10_000]]
    shares = {round(row[m + 2] / row[m], 6) for row in rows for m in (0, 1) if row[m]}
    fixed_share = len(rows) > 2 and len(shares) == 1 and 0 < min(shares) < 1
    if not (asked_for or fixed_share):
        return
    fits = [
        all(a <= b and c <= d for a, b, c, d in rows),
        all(a <= c and b <= d for a, b, c, d in rows),
        all(a >= c and b >= d for a, b, c, d in rows),
        all(a >= b and c >= d for a, b, c, d in rows),
    ]
    pattern = list(_PATTERNS)[2 if fixed_share else fits.index(True) if any(fits) else 0]
    for column, role in zip(times, _PATTERNS[pattern], strict=True):
        roles[column] = role
    account.note(f"Read the four numbers of a job as {pattern}; if not, set the roles (--columns).")


class Ranges:
    """Reads each step's [min, max]."""

    def __init__(self, table: Table, roles: Roles, amounts: Amounts, account: Account) -> None:
        self.table, self.roles, self.amounts, self.account = table, roles, amounts, account
        self.spread_of = _pair_columns(table, roles)

    def of(self, job: TableJob, step: Step) -> list[Exact]:
        row, column = step.row, self.spread_of.get(step.time, step.time)
        if column != step.time:
            low, kind = self.amounts.time(row, step.time), self.roles[column]
            second = (
                self._spread(step, column, low) if kind != "max" else self.amounts.time(row, column)
            )
        elif parts := range_parts(row.at(column)):
            low, kind = self.amounts.time(row, column, parts[0]), "tolerance" if parts[2] else "max"
            second = self._spread(step, column, low, parts[1])
        else:
            self.account.note("A time without a range is certain: its min equals its max.")
            return [self.amounts.time(row, column)] * 2
        if kind == "deviation":
            self.account.note(
                "A deviation is an overrun: from the nominal time up to it plus that."
            )
        low, high = low - second * (kind == "tolerance"), second + low * (kind != "max")
        if not 0 <= low <= high:
            owner = f"job {quoted(job.name)}" if job.name else "this job"
            reason = f"{quoted(row.at(column))} gives {owner} a range from {low} to {high}. "
            raise self.table.error(row, column, reason + "Keep 0 ≤ min ≤ max.")
        return [low, high]

    def _spread(self, step: Step, column: int, nominal: Exact, part: str | None = None) -> Exact:
        cell = step.row.at(column) if part is None else part
        if cell.endswith("%") or "%" in self.table.headings[column]:
            percent = self.amounts.number(step.row, column, cell.rstrip("% "))
            if 0 < percent < 1 and not cell.endswith("%"):
                under = quoted(self.table.label(column))
                self.account.note(f"Read {under} as percentages, so 0.5 is half of one percent.")
            return nominal * Decimal(percent) / 100
        return self.amounts.time(step.row, column, cell)


def _pair_columns(table: Table, roles: Roles) -> dict[int, int]:
    """For each time column, that of its max or deviation: by the machine's name, else in order."""
    times, spreads = time_columns(table, roles), roles.all(*SPREADS)
    if not spreads:
        return {}
    by_stem = {table.words(column).stem: column for column in spreads}
    stems = [table.words(column).stem for column in times]
    if (
        len(by_stem) == len(spreads)
        and len(set(stems)) == len(stems)
        and set(by_stem) <= set(stems)
    ):
        return {c: by_stem[stem] for c, stem in zip(times, stems, strict=True) if stem in by_stem}
    if len(spreads) == len(times):
        return dict(zip(sorted(times), spreads, strict=True))
    if len(spreads) == 1 and roles[spreads[0]] != "max":
        return dict.fromkeys(times, spreads[0])
    raise InputError(
        f"it is not clear which of {sample([table.label(c) for c in times])} goes with which of "
        f"{sample([table.label(c) for c in spreads])}. Set the roles (--columns)."
    )
