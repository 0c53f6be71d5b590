"""The chain of operations that decides when a plan ends."""

from engine.schedule.plan import Operation
from engine.schedule.result import Result


def critical_path(result: Result, job: str | None = None) -> list[Operation]:
    """The operations that hold each other up until the plan's end, or until `job` ends.

    Each waited for the one before it, on its route or on its machine. The first waited for nothing
    but a release or a pin. Stops and changeovers may lie between them.
    """
    if result.shop is None:
        return []
    steps = {(each.name, step.number): step for each in result.shop.jobs for step in each.steps}
    operations = sorted(result.operations, key=lambda o: (o.start_tick, o.end_tick, o.step))
    on_route: dict[str, Operation] = {}
    on_machine: dict[object, Operation] = {}
    cause: dict[tuple[str, int], Operation] = {}
    for operation in operations:
        key, resource = (operation.job, operation.step), (operation.machine, operation.copy)
        waits = []
        if before := on_route.get(operation.job):
            waits.append((before.end_tick, before))
        if before := on_machine.get(resource):
            free = operation.changeover[-1][1] if operation.changeover else before.end_tick
            waits.append((free, before))
        if waits and not steps[key].pinned:
            until, before = max(waits, key=lambda wait: wait[0])
            if until >= steps[key].release:
                cause[key] = before
        on_route[operation.job] = on_machine[resource] = operation
    last = on_route.get(job) if job is not None else None
    if job is None and operations:
        last = max(operations, key=lambda o: o.end_tick + steps[o.job, o.step].tail)
    path = []
    while last is not None:
        path.append(last)
        last = cause.get((last.job, last.step))
    return path[::-1]
