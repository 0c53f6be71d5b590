"""The `calendar` of an instance file. The rule is what is stored, never its expansion."""

from typing import Annotated, Any

from pydantic import ConfigDict, Field, PlainValidator, model_serializer

from engine.base.errors import quoted
from engine.base.limits import MAX_WINDOWS
from engine.model.calendar.moments import DateText, MomentText, TimeOfDay
from engine.model.calendar.regions import region_name, zone_name
from engine.model.record import Record

MAX_SHIFTS = 200

_DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DAYS = tuple(name[:3] for name in _DAY_NAMES)


def day_name(value: Any) -> str:
    """ "Mon" for "Monday", "mon" or "Mo"."""
    text = str(value).strip().removesuffix(".").lower()
    for name in _DAY_NAMES:
        if len(text) > 1 and name.lower().startswith(text):
            return name[:3]
    raise ValueError(f"there is no day {quoted(value)}. Use {', '.join(DAYS)}.")


class Shift(Record):
    """It belongs to the day on which it starts. A `to` at or before `from` is on the next day."""

    model_config = ConfigDict(serialize_by_alias=True)

    days: Annotated[
        tuple[Annotated[str, PlainValidator(day_name)], ...], Field(max_length=MAX_SHIFTS)
    ] = DAYS
    from_: TimeOfDay = Field(alias="from")
    to: TimeOfDay


Shifts = Annotated[tuple[Shift, ...], Field(fail_fast=True, max_length=MAX_SHIFTS)]


class Calendar(Record):
    """Time 0 is `start`. No shift starts on a `closed` day, or on a region's public `holidays`."""

    start: MomentText
    timezone: Annotated[str, PlainValidator(zone_name)] | None = None
    shifts: Shifts = ()
    closed: Annotated[tuple[DateText, ...], Field(fail_fast=True, max_length=MAX_WINDOWS)] = ()
    holidays: Annotated[str, PlainValidator(region_name)] | None = None

    @model_serializer(mode="wrap")
    def _without_empty_keys(self, write: Any) -> Any:
        return {key: value for key, value in write(self).items() if value}
