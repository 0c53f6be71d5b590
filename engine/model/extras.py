"""The objects that format 2 adds to an instance file, for flow lines and job shops alike."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import ConfigDict, Field, model_serializer, model_validator

from engine.base.limits import MAX_MACHINES
from engine.model.calendar import Moment
from engine.model.calendar.rule import Shifts
from engine.model.downtime import Window
from engine.model.fields import Amount, MachineText, Name, Share
from engine.model.instance import Job
from engine.model.record import Record

Place = Annotated[int, Field(ge=1)]


class MachineEntry(Record):
    """A machine. One that has only a name is written as that name.

    Its `shifts` replace the calendar's. An empty list means all day.
    """

    name: MachineText
    count: Annotated[int, Field(ge=1, le=MAX_MACHINES)] = 1
    shifts: Shifts | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, data: Any) -> Any:
        return data if isinstance(data, Mapping | MachineEntry) else {"name": data}

    @model_serializer(mode="wrap")
    def _as_name(self, write: Any) -> Any:
        fields = type(self).model_fields
        keys = {k: v for k, v in write(self).items() if getattr(self, k) != fields[k].default}
        return keys if len(keys) > 1 else self.name


class ShopJob(Job):
    """A job without a due date is never late. Without a family, it is a family of its own."""

    release: Moment = 0
    due: Moment | None = None
    weight: Amount = 1
    quantity: Amount = 1
    splittable: bool = True
    family: Name | None = None


class ShopWindow(Window[MachineText]):
    """Without a `redo` of its own, a window has the instance's."""

    start: Moment  # type: ignore[assignment]
    end: Moment  # type: ignore[assignment]
    redo: Share | None = None


class Setup(Record):
    """A changeover between families. A side that is left out stands for any family."""

    model_config = ConfigDict(serialize_by_alias=True)

    machine: MachineText
    from_: Name | None = Field(None, alias="from")
    to: Name | None = None
    time: Amount


class MaintenanceTask(Record):
    """A stop that the solver places, in one piece, between `earliest` and `latest`."""

    machine: MachineText
    duration: Amount
    earliest: Moment = 0
    latest: Moment


class Pin(Record):
    """An operation that must start exactly at `start`, on this machine and copy if given."""

    job: Name
    step: Place
    start: Moment
    machine: MachineText | None = None
    copy_: Place | None = Field(None, alias="copy")

    model_config = ConfigDict(serialize_by_alias=True)
