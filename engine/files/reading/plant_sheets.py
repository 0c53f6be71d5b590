"""An instance's plant as tables that read back: machines, shifts, stops and changeovers."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any

from engine.model.instance import AnyInstance

Rows = list[dict[str, Any]]
_ALL_DAY = [{"days": ["daily"], "from": "00:00", "to": "24:00"}]


def plant_sheets(instance: AnyInstance) -> dict[str, Rows]:
    """The sheets that, beside a table of its operations, give the instance's shop again."""
    data = instance.written
    calendar, unit = data.get("calendar", {}), f" ({instance.unit})" * bool(instance.unit)
    machines = [m if isinstance(m, Mapping) else {"name": m} for m in data.get("machines", ())]
    names = {machine.key: machine.name for machine in instance.shop_model.machines}
    settings = {
        "Problem": instance.variant,
        "Objective": data.get("objective"),
        "Due date": data.get("due"),
        "Redo": data.get("redo"),
        "Start": _moment(calendar.get("start")),
        "Time zone": calendar.get("timezone"),
        "Holidays": calendar.get("holidays"),
    }
    weeks = [("all", calendar.get("shifts", ()))]
    weeks += [(m["name"], m["shifts"] or _ALL_DAY) for m in machines if "shifts" in m]
    sheets: dict[str, Rows] = {
        "Settings": [{"Setting": key, "Value": value} for key, value in settings.items() if value],
        "Machines": [
            {"Machine": machine["name"], "Count": machine.get("count", 1)}
            for machine in machines * any("count" in machine for machine in machines)
        ],
        "Shifts": [row for name, shifts in weeks for row in _shift_rows(name, shifts)],
        "Closed days": [{"Date": _moment(day)} for day in calendar.get("closed", ())],
        "Downtime": [
            {"Machine": names[w["machine"]], "Start": _moment(w["start"]), "End": _moment(w["end"])}
            | ({} if w.get("crossable", True) else {"Crossable": "no"})
            | ({"Redo": w["redo"]} if "redo" in w else {})
            for w in data.get("downtime", ())
            if w["machine"] in names
        ],
        "Maintenance": [
            {"Machine": task["machine"], f"Duration{unit}": task["duration"]}
            | {"Earliest": _moment(task.get("earliest", 0)), "Latest": _moment(task["latest"])}
            for task in data.get("maintenance", ())
        ],
        "Changeovers": [
            {"Machine": entry["machine"], "From": entry.get("from"), "To": entry.get("to")}
            | {f"Time{unit}": entry["time"]}
            for entry in data.get("setups", ())
        ],
    }
    return {name: rows for name, rows in sheets.items() if rows}


def _shift_rows(machine: str, shifts: Sequence[Mapping[str, Any]]) -> Rows:
    return [
        {"Machine": machine, "Days": ", ".join(s["days"]), "From": s["from"], "To": s["to"]}
        for s in shifts
    ]


def _moment(value: Any) -> Any:
    """A date cell, unless it is a number, or has an offset that such a cell would lose."""
    if not isinstance(value, str):
        return value
    moment = datetime.fromisoformat(value)
    return value if moment.tzinfo else moment if len(value) > 10 else date.fromisoformat(value)
