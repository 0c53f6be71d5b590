"""Rows as CSV and xlsx. Text stays text, and numbers keep every digit."""

import io
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from engine.model.time import exact_text

Cell = str | bool | int | float | Decimal | Fraction | None
Rows = Sequence[Mapping[str, Cell]]

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_SPREADSHEET_DIGITS = 15
_LONGEST_CELL = 32_767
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
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            sheet.set_row(0, None, bold)
            sheet.freeze_panes(1, 0)
            for column, heading in enumerate(_headings(rows)):
                cells = [heading, *(row.get(heading) for row in rows)]
                widest = max(len(str(cell)) for cell in cells[:1000])
                sheet.set_column(column, column, min(max(widest + 2, 9), 60))
                for line, cell in enumerate(cells):
                    _write_cell(sheet, line, column, cell)
    return file.getvalue()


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
    if not isinstance(cell, str):
        return _number_text(cell)
    # CSV has no types: only an apostrophe keeps a spreadsheet from running the text. All text is
    # quoted, since a spreadsheet may also split at semicolons and so start a cell inside a name.
    guard = "'" if cell.lstrip().startswith(_FORMULA_STARTS) else ""
    return '"' + guard + cell.replace('"', '""') + '"' if cell else ""


def _write_cell(sheet: Any, line: int, column: int, cell: Cell) -> None:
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
