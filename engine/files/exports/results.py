"""A schedule or a comparison as the content of a file. The file's ending names its format."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from engine.base.errors import InputError
from engine.files.exports.printed_lists import lists_page
from engine.files.exports.spreadsheets import Rows, csv_bytes, xlsx_bytes
from engine.files.reading import plant_sheets
from engine.files.tables import comparison_rows, machine_lists, order_rows, schedule_rows
from engine.model.instance import AnyInstance
from engine.model.time import TICKS
from engine.problems.solving import with_ratios
from engine.schedule.result import Result


def schedule_endings(instance: AnyInstance) -> tuple[str, ...]:
    """The kinds of file that a schedule of this instance can become."""
    has_dates = instance.shop_model.clock is not None
    return tuple(ending for ending in SCHEDULE_ENDINGS if has_dates or ending != ".ics")


def require_ending(instance: AnyInstance, ending: str) -> None:
    if ending not in schedule_endings(instance):
        raise InputError(
            "a calendar file needs dates. Give the instance a calendar with a start (--start), "
            "or choose another kind of file."
        )


def schedule_file(result: Result, ending: str) -> bytes:
    return _SCHEDULE_WRITERS[ending](result)


def _schedule(result: Result) -> Rows:
    rows, notes = schedule_rows(result, _exact), " ".join(result.notes)
    if rows and notes:
        rows[0]["Notes"] = notes
    return rows or [{"No schedule": notes}]


def _exact(ticks: int) -> int | Fraction:
    """A float would lose the last decimals of a very large time."""
    return Fraction(ticks, TICKS) if ticks % TICKS else ticks // TICKS


def _workbook(result: Result) -> bytes:
    sheets: dict[str, Rows] = {"Schedule": _schedule(result)}
    if (instance := result.instance) is not None and result.operations:
        sheets["Order list"] = order_rows(instance, result, _exact)
        for machine, rows in machine_lists(instance, result, _exact).items():
            sheets[f"List for {machine}"] = rows or [{"Task": "Nothing is planned"}]
        sheets |= plant_sheets(instance)
    return xlsx_bytes(sheets)


def _printed(result: Result) -> bytes:
    return lists_page(_instance_of(result), result)


def _events(result: Result) -> bytes:
    # The library takes long to import.
    from engine.files.exports.calendar_file import calendar_file

    require_ending(instance := _instance_of(result), ".ics")
    if result.clock is None or not result.operations:
        raise InputError("there is no schedule to put in a calendar. Choose another method.")
    return calendar_file(instance, result, result.clock)


def _instance_of(result: Result) -> AnyInstance:
    if result.instance is None:
        raise InputError("this result has no instance. Use one that engine.solve returned.")
    return result.instance


_SCHEDULE_WRITERS: dict[str, Callable[[Result], bytes]] = {
    ".csv": lambda result: csv_bytes(_schedule(result)),
    ".xlsx": _workbook,
    ".json": lambda result: f"{result.to_json()}\n".encode(),
    ".html": _printed,
    ".ics": _events,
}
SCHEDULE_ENDINGS = tuple(_SCHEDULE_WRITERS)


def comparison_file(instance: AnyInstance, results: Sequence[Result], ending: str) -> bytes:
    if not all(result.compared for result in results):
        results = with_ratios(results)
    if ending == ".json":
        return "[\n{}\n]\n".format(",\n".join(result.to_json() for result in results)).encode()
    rows = [
        row | {"Value": result.exact_value, "Bound": result.exact_bound}
        for row, result in zip(comparison_rows(instance, results), results, strict=True)
    ]
    return xlsx_bytes({"Comparison": rows}) if ending == ".xlsx" else csv_bytes(rows)
