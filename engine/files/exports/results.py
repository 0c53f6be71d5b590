"""A schedule or a comparison as the content of a .csv, .xlsx or .json file."""

from collections.abc import Sequence
from fractions import Fraction

from engine.files.exports.spreadsheets import Rows, csv_bytes, xlsx_bytes
from engine.files.tables import comparison_rows, schedule_rows
from engine.model.instance import AnyInstance
from engine.model.time import TICKS
from engine.problems.solving import with_ratios
from engine.schedule.result import Result


def schedule_file(result: Result, ending: str) -> bytes:
    if ending == ".json":
        return f"{result.to_json()}\n".encode()
    # The rows hold floats, which lose the last decimals of a very large time.
    rows = [
        row | {"Start": Fraction(done.start_tick, TICKS), "End": Fraction(done.end_tick, TICKS)}
        for row, done in zip(schedule_rows(result), result.operations, strict=True)
    ]
    notes = " ".join(result.notes)
    if rows and notes:
        rows[0]["Notes"] = notes
    return _table_file("Schedule", rows or [{"No schedule": notes}], ending)


def comparison_file(instance: AnyInstance, results: Sequence[Result], ending: str) -> bytes:
    if not all(result.compared for result in results):
        results = with_ratios(results)
    if ending == ".json":
        return "[\n{}\n]\n".format(",\n".join(result.to_json() for result in results)).encode()
    rows = [
        row | {"Value": result.exact_value, "Bound": result.exact_bound}
        for row, result in zip(comparison_rows(instance, results), results, strict=True)
    ]
    return _table_file("Comparison", rows, ending)


def _table_file(title: str, rows: Rows, ending: str) -> bytes:
    return xlsx_bytes({title: rows}) if ending == ".xlsx" else csv_bytes(rows)
