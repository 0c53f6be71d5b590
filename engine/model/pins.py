"""Checks that each pin names an operation of the shop. Whether it can hold shows when solving."""

from collections.abc import Iterator, Mapping

from engine.base.errors import InputError, nearest, quoted
from engine.base.plurals import counted
from engine.model.conversion import Written
from engine.model.shop import Shop
from engine.model.time import to_ticks
from engine.model.wording import moment_words


def check_pins(written: Written, shop: Shop) -> None:
    """Raises InputError with a location."""
    jobs, pinned = {job["name"]: job for job in written["jobs"]}, set()
    for place, pin in enumerate(written.get("pins", ())):
        for key, fault in _faults(pin, jobs, shop):
            raise InputError(fault, location=("pins", place, key))
        if (operation := (pin["job"], pin["step"])) in pinned:
            raise InputError(
                f"step {pin['step']} of job {quoted(pin['job'])} is pinned twice. Remove one pin.",
                location=("pins", place),
            )
        pinned.add(operation)
    if pinned and shop.permutation:
        _check_positions(written, shop)


def _faults(pin: Written, jobs: Mapping[str, Written], shop: Shop) -> Iterator[tuple[str, str]]:
    """The key that is wrong, and why. Only the first entry may be read."""
    name, number = quoted(pin["job"]), pin["step"]
    if pin["job"] not in jobs:
        guess = quoted(nearest(pin["job"], jobs))
        yield "job", f"there is no job {name}. Did you mean {guess}? Correct or remove the pin."
    job = jobs[pin["job"]]
    route = _route(job, shop)
    if number > len(route):
        yield "step", f"job {name} has {counted(len(route), 'step')}. Correct or remove the pin."
    machines, operation = route[number - 1], f"step {number} of job {name}"
    if not machines:
        yield "step", f"{operation} is skipped. Remove the pin."
    listed = " or ".join(map(quoted, machines[:10]))
    if "machine" not in pin and len(machines) > 1:
        yield "machine", f"{operation} has a choice of machines. Name one: {listed}."
    if (machine := pin.get("machine", machines[0])) not in machines:
        yield "machine", f"{operation} does not run on {quoted(machine)}. Use {listed}."
    count = next(one.count for one in shop.machines if one.name == machine)
    if pin.get("copy", 1) > count:
        yield "copy", f"the shop has {count:,} of {quoted(machine)}. Use a copy from 1 to {count}."
    own = {} if shop.permutation else job["operations"][number - 1]
    start, *releases = (
        shop.clock.tick(moment) if shop.clock else to_ticks(moment)
        for moment in (pin["start"], job.get("release", 0), own.get("release", 0))
    )
    if start < (ready := max(0, *releases)):
        yield (
            "start",
            f"{operation} cannot start before {moment_words(shop, ready)}. Move or remove the pin.",
        )


def _route(job: Written, shop: Shop) -> list[list[str]]:
    """For each step, the machines that can do it: none if it is skipped."""
    if shop.permutation:
        pairs = zip(shop.machines, job["times"], strict=True)
        return [[] if time is None else [machine.name] for machine, time in pairs]
    steps = (step.get("choices", [step]) for step in job["operations"])
    return [
        [choice["machine"] for choice in choices] if all(c["time"] for c in choices) else []
        for choices in steps
    ]


def _check_positions(written: Written, shop: Shop) -> None:
    """In a flow line, the order is fixed up to the last job with a pin."""
    positions = {job.name: job.position for job in shop.jobs}
    taken = set(positions.values())
    first_free = next(place for place in range(len(taken) + 1) if place not in taken)
    for place, pin in enumerate(written["pins"]):
        name, position = quoted(pin["job"]), positions[pin["job"]]
        if position is None or position > first_free:
            fault = f"job {name} has none" if position is None else f"{first_free + 1} is free"
            raise InputError(
                "in a flow line, a pinned job and all jobs before it need a position, but "
                f'{fault}. Give them their "position", or remove the pin of {name}.',
                location=("pins", place),
            )
