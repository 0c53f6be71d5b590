"""The rows of a Gantt chart: one for each copy of a machine, or one for each job."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from engine.model.fields import MachineKey
from engine.model.instance import AnyInstance
from engine.schedule.plan import Operation

By = Literal["machine", "job"]


class Row(NamedTuple):
    """`key` is a machine's key or a job's name. `copy` counts from 1 where there are several."""

    key: MachineKey
    copy: int | None
    label: str


def machine_rows(instance: AnyInstance, keys: Sequence[MachineKey]) -> list[Row]:
    """A shop of format 2 shows every machine, idle ones too. Other shops show `keys`."""
    if instance.format == 1:
        names = dict(enumerate(getattr(instance, "machines", None) or (), 1))
        return [Row(key, None, names.get(key) or machine_name(key)) for key in keys]  # type: ignore[arg-type]
    shop = instance.shop_model
    counts = {machine.key: machine.count for machine in shop.machines}
    return [
        Row(key, copy, machine_name(key) + (f" #{copy}" if copy else ""))
        for key in (counts if shop.permutation else machines_in_order(counts))
        for copy in (range(1, counts[key] + 1) if counts[key] > 1 else [None])
    ]


def job_rows(instance: AnyInstance) -> list[Row]:
    return [Row(name, None, name) for name in instance.job_names]


def row_machines(operations: Iterable[Operation]) -> list[MachineKey]:
    """Rows follow the routes, so that they stay put from one method to the next."""
    visits = {(each.step, each.machine) for each in operations}
    return machines_in_order(m for _, m in sorted(visits, key=lambda v: (v[0], str(v[1]))))


def machines_in_order(machines: Iterable[MachineKey]) -> list[MachineKey]:
    """Each once, in natural order: M2 stands before M10."""
    used = dict.fromkeys(machines)
    stems = {machine: str(machine).rstrip("0123456789") for machine in used}
    first_seen = {stem: place for place, stem in enumerate(dict.fromkeys(stems.values()))}
    return sorted(used, key=lambda m: (first_seen[stems[m]], len(str(m)), str(m)))


def machine_name(machine: MachineKey) -> str:
    return f"Machine {machine}" if str(machine).isdecimal() else str(machine)
