"""The sheets of a file: which holds the jobs, and which the downtime."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from engine.base.errors import InputError, quoted
from engine.files.reading.builders.downtime_table import is_downtime, split_off_downtime
from engine.files.reading.builders.job_table import read_job_table
from engine.files.reading.builders.overrides import Draft
from engine.files.reading.builders.route_tables import read_route_table
from engine.files.reading.layout.header import ROWS_JUDGED, number_columns
from engine.files.reading.layout.settings_rows import is_settings, take_settings
from engine.files.reading.options import ReadOptions, find, sample
from engine.files.reading.outcome import Account, Choice
from engine.files.reading.sources.delimited import unpacked
from engine.files.reading.sources.sheet import Sheet


@contextmanager
def on_sheet(sheet: Sheet) -> Iterator[None]:
    """Name the sheet in any error."""
    try:
        yield
    except InputError as error:
        raise (error.within(f"sheet {quoted(sheet.name)}") if sheet.name else error) from None


def read_tables(sheets: Sequence[Sheet], options: ReadOptions, account: Account) -> Draft:
    sheets = [unpacked(sheet) for sheet in sheets]
    downtime = downtime_sheets(sheets, options)
    sheet = _job_sheet(sheets, downtime, options, account)
    others = [s for s in sheets if s is not sheet and not any(s is d for d in downtime) and s.rows]
    _record_sheet(sheets, sheet, others, account)
    settings: dict[str, str] = {}
    with on_sheet(sheet):
        if sheet.refusal:
            raise InputError(sheet.refusal)
        sheet = take_settings(sheet, settings, options)
        for other in others:
            if not other.hidden and not _holds_jobs(other):
                take_settings(other, settings, options)
        sheet, beside = split_off_downtime(sheet)
        if not sheet.rows:
            raise InputError("there is no table. Add a row for each job, with its two times.")
        account.names_variant = "variant" in settings
        stated = {key: value for key, value in settings.items() if getattr(options, key) is None}
        options = replace(options, **stated)
        data = read_route_table(sheet, options, account) or read_job_table(
            sheet, options, account, has_due="due" in settings
        )
    stated.pop("variant", None)
    if stated:
        said = ", ".join(f"{key} {quoted(value)}" for key, value in stated.items())
        account.note(f"Took these settings from the file: {said}.")
    return Draft(
        data, stated, [s for s in downtime if s.name != sheet.name] + ([beside] if beside else [])
    )


def _record_sheet(
    sheets: Sequence[Sheet], sheet: Sheet, others: Sequence[Sheet], account: Account
) -> None:
    unread = [other.name for other in others if not is_settings(other)]
    if unread and "sheet" not in account.choices:
        account.note(f"Read the jobs from the sheet {quoted(sheet.name)}, not {sample(unread)}.")
    if len(sheets) > 1:
        names = [each.name for each in sheets]
        picked = [names.index(sheet.name)]
        account.choices["sheet"] = Choice("sheet", "Which sheet?", names, 1, picked, names)


def downtime_sheets(sheets: Sequence[Sheet], options: ReadOptions) -> list[Sheet]:
    wanted = options.downtime_sheet
    if wanted is None or options.downtime is not None:
        return [sheet for sheet in sheets if not sheet.hidden and is_downtime(sheet)]
    if str(wanted).lower() in ("0", "none"):
        return []
    return [sheets[find(wanted, [sheet.name for sheet in sheets], "downtime_sheet", "sheet")]]


def _job_sheet(
    sheets: Sequence[Sheet], downtime: Sequence[Sheet], options: ReadOptions, account: Account
) -> Sheet:
    if options.sheet is not None:
        names = [sheet.name for sheet in sheets]
        return sheets[find(options.sheet, names, "sheet", "sheet")]
    left_out = options.downtime_sheet is not None and not downtime
    rest = [
        s for s in sheets if not any(s is d for d in downtime) and not (left_out and is_downtime(s))
    ]
    tables = [sheet for sheet in rest if _holds_jobs(sheet)]
    tables = [sheet for sheet in tables if not sheet.hidden] or tables
    if not tables and any(heads.rows and not heads.name for heads in downtime):
        raise InputError(
            "this is a table of downtime. Give the jobs as the file, and this as its downtime "
            "(--downtime)."
        )
    if not tables:
        return max(rest if any(s.rows for s in rest) else sheets, key=lambda s: len(s.rows))
    if len(tables) == 1:
        account.pick(Choice("instance", "", ["1"]), options.instance, "instance")
        return tables[0]
    names = [sheet.name for sheet in tables]
    choice = Choice("sheet", "Which sheet holds the jobs?", names, values=names)
    return tables[account.pick(choice, options.instance, "sheet")[0]]


def _holds_jobs(sheet: Sheet) -> bool:
    """Whether some rows have two numbers, or two labels and a number."""
    rows = [(row, number_columns(row)) for row in sheet.rows[:ROWS_JUDGED]]
    wide = sum(len(numbers) > 1 for _, numbers in rows)
    long = sum(bool(numbers) and len(row.filled()) > 2 for row, numbers in rows)
    return bool(sheet.refusal) or wide > 0 or long > 2
