"""Published formats with more than times: due dates, set-up times, and a choice of machines."""

import re
from collections.abc import Iterator, Sequence

from engine.base.errors import InputError
from engine.base.limits import limit_jobs
from engine.files.reading.builders.benchmarks.shops import Block, Route, Shop, are_sizes, number

_OF_MACHINE = re.compile(r"M\d+", re.IGNORECASE)
_CUT_OFF = "The file may be cut off: get it again."


def is_extra(block: Block) -> bool:
    return block.before.lower() == "reldue" or bool(_OF_MACHINE.fullmatch(block.before))


def with_blocks(shop: Shop, following: Sequence[Block]) -> Shop:
    """Ruiz's blocks: "Reldue" with release, due date, -1 and weight; "M0" with set-up times."""
    jobs, setups = len(shop.routes), []
    for block in following:
        if not is_extra(block):
            break
        rows = [row.split() for row in block.rows]
        is_dates = block.before.lower() == "reldue"
        _check_rows(rows, jobs, 4 if is_dates else jobs, block.before, block.line)
        if is_dates:
            keys = (("release", 0), ("due", 1), ("weight", 3))
            facts = [{key: number(row[c]) for key, c in keys if row[c] != "-1"} for row in rows]
            shop = shop._replace(facts=facts)
        else:
            setups.append(rows)
    if setups and len(setups) != len(shop.routes[0]):
        raise InputError(
            f"there are set-up times for {len(setups)} of {len(shop.routes[0])} machines. "
            f"{_CUT_OFF}"
        )
    return shop._replace(setups=setups)


def _check_rows(
    rows: Sequence[Sequence[str]], count: int, width: int, what: str, line: int
) -> None:
    job = next((place for place, row in enumerate(rows) if len(row) != width), len(rows))
    if job < count or len(rows) > count:
        step = (
            f", step {min(len(rows[job]), width - 1) + 1}"
            if job < len(rows) and what == "times"
            else ""
        )
        raise InputError(
            f"the sizes call for {count:,} lines of {width:,} numbers ({what}), but job "
            f"{job % count + 1}{step} does not fit. {_CUT_OFF}",
            f"line {line + job}",
        )


def line_with_extras(blocks: Sequence[Block]) -> Iterator[Shop]:
    """Lines of jobs and machines, then due dates and times, or times and matrices of set-ups."""
    rows = [row.split() for row in blocks[0].rows] if len(blocks) == 1 else []
    if len(rows) < 4 or not (len(rows[0]) == len(rows[1]) == 1 and are_sizes(rows[0] + rows[1])):
        return
    jobs, machines, rows = int(rows[0][0]), int(rows[1][0]), rows[2:]
    line, widths = blocks[0].line + 2, [len(row) for row in rows]
    has_dues = (
        widths[0] == jobs and widths[1] == machines and (jobs != machines or len(rows) == jobs + 1)
    )
    if not has_dues and not (
        len(rows) > jobs and set(widths[:jobs]) == {machines} and widths[jobs] == jobs
    ):
        return
    limit_jobs(jobs)
    times = rows[1:] if has_dues else rows[:jobs]
    _check_rows(times, jobs, machines, "times", line + has_dues)
    shop = Shop("", [[(str(m), time) for m, time in enumerate(row)] for row in times])
    if has_dues:
        yield shop._replace(facts=[{"due": number(due)} for due in rows[0]])
        return
    setups = [rows[jobs * m : jobs * (m + 1)] for m in range(1, machines + 1)]
    setups[-1] = rows[jobs * machines :]
    for machine, matrix in enumerate(setups, 1):
        _check_rows(matrix, jobs, jobs, f"set-ups of machine {machine}", line + jobs * machine)
    yield shop._replace(setups=setups)


def flexible_shop(blocks: Sequence[Block]) -> Iterator[Shop]:
    """Brandimarte's format: a line for each job, which counts its steps and each step's choices."""
    rows = [row.split() for row in blocks[0].rows] if len(blocks) == 1 else []
    if len(rows) < 2 or len(rows[0]) > 3 or not are_sizes(rows[0][:2]):
        return
    jobs, machines = map(int, rows[0][:2])
    routes = [_flexible_route(row, machines) for row in rows[1:]]
    whole = [complete for _, complete in routes]
    if (
        not whole[0]
        or 2 * sum(whole) < len(whole)
        or (
            len(rows[0]) == 2
            and all(len(row) == 2 * machines for row in rows[1:])
            and not all(whole)
        )
    ):
        return
    if len(rows[0]) == 2 and all(
        len(row) == 2 * machines == 2 * len(set(row[::2])) for row in rows[1:]
    ):
        return  # Pairs of machine and time, which fit by chance.
    limit_jobs(jobs)
    if not all(whole) or len(routes) != jobs:
        job = whole.index(False) if not all(whole) else min(len(routes), jobs)
        step = len(routes[job][0]) + 1 if job < len(routes) else 1
        raise InputError(
            f"the sizes call for {jobs:,} jobs on {machines:,} machines, but job {job + 1}, step "
            f"{step} is missing or does not fit. {_CUT_OFF}",
            f"line {blocks[0].line + job + 1}",
        )
    choices = [route for route, _ in routes]
    yield Shop("", [[step[0] for step in route] for route in choices], choices=choices)


def _flexible_route(cells: list[str], machines: int) -> tuple[list[Route], bool]:
    """The steps as far as they fit, and whether they are the whole line."""

    def count(place: int) -> int:
        return (
            int(cells[place])
            if place < len(cells) and cells[place].isdecimal() and len(cells[place]) < 9
            else -1
        )

    route: list[Route] = []
    place = 1
    while len(route) < count(0):
        end = place + 1 + 2 * count(place)
        if not 1 <= count(place) <= machines or end > len(cells):
            return route, False
        if not all(0 <= count(machine) <= machines for machine in range(place + 1, end, 2)):
            return route, False
        route.append(list(zip(cells[place + 1 : end : 2], cells[place + 2 : end : 2], strict=True)))
        place = end
    return route, bool(route) and place == len(cells)
