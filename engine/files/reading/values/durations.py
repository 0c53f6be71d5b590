"""One time as a person types it, outside any table."""

from decimal import Decimal

from engine.base.errors import InputError, quoted
from engine.files.reading.values.cells import written
from engine.files.reading.values.words import SECONDS, known_unit
from engine.model.fields import NUMBER_REMEDY
from engine.model.time import TICKS, Number, from_ticks


def parse_duration(text: str, unit: str = "") -> Number:
    """A time such as 90, 1,5, 12:00 or 1h 30m, as a number in `unit`. Raises InputError.

    >>> parse_duration("1h 30m", "min")
    90
    """
    number = written(str(text).strip())
    if number is None or number.unit == "%":
        raise InputError(f"{quoted(text)} is not a time. Write it as 90, 1.5, 1:30 or 1h 30m.")
    if "," in str(text) and None not in number[:2] and number.point != number.comma:
        raise InputError(
            f"{quoted(text)} may be {number.point:f} or {number.comma:f}. Write it without the "
            "comma."
        )
    exact = (number.comma if number.point is None else number.point) or 0
    if exact < 0:
        raise InputError(f"{quoted(text)} is negative. {NUMBER_REMEDY}")
    if number.unit:
        if not known_unit(unit):
            raise InputError(
                f"{quoted(text)} has a unit, but the jobs' times have none. Write a plain number, "
                "or set their unit, such as min."
            )
        exact = Decimal(exact) * SECONDS.get(number.unit, 1) / SECONDS[known_unit(unit)]
    return from_ticks(round(exact * TICKS))
