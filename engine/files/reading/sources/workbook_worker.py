"""A program that unpacks one workbook: a pickled request in, pickled sheets out.

calamine lays a sheet out as a full rectangle and aborts its process when that does not fit in
memory. So it runs here, in a process of its own with a cap, which imports nothing of the engine.
"""

import datetime
import gc
import io
import pickle
import sys
from contextlib import suppress
from typing import Any

MEMORY_CAP = 768 * 2**20
_DAY_ZERO = {1900: datetime.datetime(1899, 12, 31), 1904: datetime.datetime(1904, 1, 1)}


def _cap_memory() -> None:
    with suppress(ImportError, ValueError, OSError):  # Not every system has such limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))


def _plain(value: Any) -> str | float:
    """Text for everything but a number with decimals."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else value
    if isinstance(value, datetime.date) and value.year in _DAY_ZERO and value.month < 3:
        # Under the format h:mm, 26 hours are a date in the first days of the calendar.
        value = datetime.datetime.fromisoformat(str(value)) - _DAY_ZERO[value.year]
    if isinstance(value, datetime.datetime):
        # A day's fraction is stored in binary, so 10:00 may come back as 09:59:59.999.
        value = (value + datetime.timedelta(milliseconds=500 * (value.year < 9999))).replace(
            microsecond=0
        )
        return str(value.date() if value.time() == datetime.time.min else value)
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds()), 3), 60)
        sign = "-" if value.days < 0 else ""
        clock = f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        return clock.removesuffix(".000")
    return str(value)


def _rows(sheet: Any, most_rows: int, most_cells: int) -> list[tuple[int, list[Any]]] | None:
    """The rows that hold something, with their numbers. None if there are too many."""
    rows = []
    for number, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
        if values.count("") == len(values):
            continue
        cells = list(map(_plain, values))
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append((number, cells))
        most_cells -= len(cells)
        if len(rows) > most_rows or most_cells < 0:
            return None
    return rows


def _unpack(data: bytes, skipped: set[str], most_rows: int, most_cells: int) -> Any:
    """(name, hidden, rows) for each sheet, or the word for what went wrong."""
    import python_calamine as calamine

    sheets = []
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            rows = None
            if about.name not in skipped:
                rows = _rows(book.get_sheet_by_name(about.name), most_rows, most_cells)
                most_cells -= sum(len(cells) for _, cells in rows or ())
            sheets.append((about.name, about.visible != calamine.SheetVisibleEnum.Visible, rows))
    except calamine.PasswordError:
        return "locked"
    except calamine.CalamineError:
        return "damaged"
    return sheets


if __name__ == "__main__":
    _cap_memory()
    gc.disable()
    pickle.dump(_unpack(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
