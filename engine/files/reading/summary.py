"""One sentence on what a file turned out to hold."""

from engine.base.plurals import counted
from engine.files.reading.outcome import Account
from engine.files.reading.values.headings import heading
from engine.files.reading.values.words import known_unit
from engine.model.instance import AnyInstance

_UNITS = {"s": "seconds", "min": "minutes", "h": "hours", "days": "days"}


def summary(instance: AnyInstance, account: Account) -> str:
    """Such as "14 orders on 4 machines, in minutes, with due dates". It holds no user's text."""
    data = instance.written
    jobs, calendar = data["jobs"], data.get("calendar", {})
    steps = [step for job in jobs for step in job.get("operations", ())]
    entries = [machine for machine in data.get("machines", ()) if isinstance(machine, dict)]
    machines = len(data.get("machines", ())) or len({step["machine"] for step in steps}) or 2
    names = (c.heading for table in account.tables for c in table.columns if c.role == "name")
    noun = "order" if any(heading(text).says("order") for text in names) else "job"
    keys = {key for job in jobs for key in job} | data.keys()
    has = {
        "routes": steps,
        "a choice of machines": any("choices" in step for step in steps),
        "parallel machines": any("count" in machine for machine in entries),
        "quantities": "quantity" in keys,
        "release dates": "release" in keys,
        "due dates": "due" in keys,
        "weights": "weight" in keys,
        "shifts": calendar.get("shifts") or any("shifts" in machine for machine in entries),
        "closed days": calendar.get("closed") or calendar.get("holidays"),
        "changeovers": "setups" in keys,
        "maintenance": "maintenance" in keys,
        counted(len(data.get("downtime", ())), "stop"): "downtime" in keys,
    }
    parts = [f"{counted(len(jobs), noun)} on {counted(machines, 'machine')}"]
    if unit := known_unit(instance.unit):
        parts.append(f"in {_UNITS[unit]}")
    if extras := [name for name, present in has.items() if present]:
        parts.append("with " + " and ".join(filter(None, (", ".join(extras[:-1]), extras[-1]))))
    return ", ".join(parts)


def left_out(account: Account) -> str:
    """Such as "2 columns and 1 table are left out"; or nothing."""
    columns = [c for table in account.tables for c in table.columns if any(c.first_values)]
    counts = {"column": sum(c.role == "ignore" for c in columns), "table": account.unread}
    parts = " and ".join(counted(count, noun) for noun, count in counts.items() if count)
    return parts and f"{parts} {'is' if sum(counts.values()) == 1 else 'are'} left out"
