"""Rows as CSV and xlsx. Text stays text, numbers keep every digit, and dates are true dates."""

import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import Any

from engine.model.time import exact_text

Plain = str | bool | int | float | Decimal | Fraction | None
Cell = Plain | date
Rows = Sequence[Mapping[str, Cell]]

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_SPREADSHEET_DIGITS = 15
_LONGEST_CELL = 32_767
_FIRST_YEAR_OF_DATE_CELLS = 1901
_LONGEST_SHEET_NAME = 31
_NOT_IN_A_SHEET_NAME = re.compile(r"[][:*?/\\'\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_DATE_FORMATS = {date: "ddd yyyy-mm-dd", datetime: "ddd yyyy-mm-dd hh:mm"}
_CUT = " … (cut: the CSV file has all of it)"


def csv_bytes(rows: Rows) -> bytes:
    """UTF-8 with a byte order mark, without which Excel guesses the encoding wrongly."""
    headings = _headings(rows)
    lines: list[Sequence[Cell]] = [headings, *([row.get(h) for h in headings] for row in rows)]
    return "".join(map(csv_line, lines)).encode("utf-8-sig", "replace")


def csv_line(cells: Sequence[Cell]) -> str:
    return ",".join(map(_csv_cell, cells)) + "\r\n"


def xlsx_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """A workbook with one sheet for each entry."""
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        dates = {kind: workbook.add_format({"num_format": f}) for kind, f in _DATE_FORMATS.items()}
        for name, rows in zip(_sheet_names(sheets), sheets.values(), strict=True):
            sheet = workbook.add_worksheet(name)
            _set_up_printing(sheet)
            sheet.set_row(0, None, bold)
            sheet.freeze_panes(1, 0)
            for column, heading in enumerate(_headings(rows)):
                cells = [heading, *(row.get(heading) for row in rows)]
                widest = max(len(str(cell)) + 4 * isinstance(cell, date) for cell in cells[:1000])
                sheet.set_column(column, column, min(max(widest + 2, 9), 60))
                for line, cell in enumerate(cells):
                    if isinstance(cell, date):
                        kind = datetime if isinstance(cell, datetime) else date
                        _write_date(sheet, line, column, cell, dates[kind])
                    else:
                        _write_cell(sheet, line, column, cell)
    return file.getvalue()


def _sheet_names(titles: Iterable[str]) -> Iterator[str]:
    """Excel wants them short, distinct whatever the case, and without some characters."""
    taken = set()
    for title in titles:
        stem = _NOT_IN_A_SHEET_NAME.sub(" ", title)
        # Excel counts UTF-16 units, of which an emoji has two.
        units = stem.encode("utf-16-le")
        for number in count(1):
            end = f" ({number})" * (number > 1)
            name = units[: 2 * (_LONGEST_SHEET_NAME - len(end))].decode("utf-16-le", "ignore") + end
            if name.casefold() not in taken:
                break
        taken.add(name.casefold())
        yield name


def _set_up_printing(sheet: Any) -> None:
    """One page wide, with the sheet's name and the headings on every page."""
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    sheet.set_header("&L&A&R&P / &N")
    sheet.hide_gridlines(0)


def _write_date(sheet: Any, line: int, column: int, cell: date, style: Any) -> None:
    if cell.year < _FIRST_YEAR_OF_DATE_CELLS:
        sheet.write_string(line, column, cell.isoformat())
    else:
        sheet.write_datetime(line, column, cell, style)


def _headings(rows: Rows) -> list[str]:
    return list(dict.fromkeys(heading for row in rows for heading in row))


def _number_text(number: int | float | Decimal | Fraction) -> str:
    if isinstance(number, Fraction):
        return exact_text(number)
    return format(Decimal(str(number)), "f")


def _csv_cell(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, date):
        return str(cell).removesuffix(":00")
    if not isinstance(cell, str):
        return _number_text(cell)
    # CSV has no types: only an apostrophe keeps a spreadsheet from running the text. All text is
    # quoted, since a spreadsheet may also split at semicolons and so start a cell inside a name.
    guard = "'" if cell.lstrip().startswith(_FORMULA_STARTS) else ""
    return '"' + guard + cell.replace('"', '""') + '"' if cell else ""


def _write_cell(sheet: Any, line: int, column: int, cell: Plain) -> None:
    if cell is None or cell == "":
        return
    if isinstance(cell, bool):
        sheet.write_boolean(line, column, cell)
    elif isinstance(cell, str):
        _write_text(sheet, line, column, cell)
    elif isinstance(cell, float) or _fits_a_spreadsheet(_number_text(cell)):
        sheet.write_number(line, column, float(cell))
    else:
        sheet.write_string(line, column, _number_text(cell))


def _fits_a_spreadsheet(number: str) -> bool:
    return len(number.replace(".", "").strip("-0")) <= _SPREADSHEET_DIGITS


def _write_text(sheet: Any, line: int, column: int, text: str) -> None:
    if len(text) > _LONGEST_CELL:
        text = text[: _LONGEST_CELL - len(_CUT)] + _CUT
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy such a string into the file as XML. In pieces, it is escaped.
        sheet.write_rich_string(line, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(line, column, text)
