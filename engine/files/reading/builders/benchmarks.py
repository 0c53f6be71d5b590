"""The published benchmark formats: Taillard, OR-Library, VRF, JSPLIB and their relatives."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.base.errors import InputError, quoted
from engine.base.limits import limit_jobs
from engine.files.reading.builders.conversion import Data
from engine.files.reading.layout.stages import limit_operations
from engine.files.reading.options import ReadOptions
from engine.files.reading.outcome import Account, Choice
from engine.files.reading.sources.sheet import MAX_CELLS, MAX_ROWS

Route = list[tuple[str, str]]
"""A job's machines and times, as the file writes them."""

_NUMBERS = re.compile(r"[ \t]*\d[\d. \t]*")
_TAILLARD = re.compile(r"\s*(number|nb) of jobs\b.{0,20}machines", re.IGNORECASE)
_NAME = re.compile(r"[\s#]*instance\s+(\S+)\s*", re.IGNORECASE)
_SIZE_LINE = re.compile(r"^[ \t]*\d{1,7}[ \t]+\d{1,7}[ \t]*\n\s*(?:[\d.]+[ \t]+){2}", re.MULTILINE)


class Block(NamedTuple):
    """Consecutive lines of numbers, from `line` on, and the words that stand before them."""

    line: int
    before: str
    name: str
    rows: list[str]


class Shop(NamedTuple):
    """`always_routes` marks the two-job layout, whose routes may be alike by chance."""

    name: str
    routes: list[Route]
    always_routes: bool = False


def read_benchmark(text: str, options: ReadOptions, account: Account) -> Data | None:
    """None if the text is in none of the formats."""
    start = text[:20_000]
    is_taillard = any(map(_TAILLARD.match, start.split("\n")[:20]))
    if not (is_taillard or _SIZE_LINE.search(text[:200_000])) or text.count("\n") > MAX_ROWS:
        return None
    if len(text) > 2 * MAX_CELLS and len(text.split(None, MAX_CELLS)) > MAX_CELLS:
        return None
    blocks = _blocks(text)
    shops = list(_taillard(blocks) if is_taillard else _sized(blocks))
    if not shops:
        return None
    account.form = "Taillard benchmark" if is_taillard else "benchmark"
    labels = [shop.name or str(place) for place, shop in enumerate(shops, 1)]
    place = account.pick(
        Choice("instance", "Which instance?", labels), options.instance, "instance"
    )[0]
    limit_jobs(len(shops[place].routes))
    data = _jobs(shops[place], options, account)
    return {"name": shops[place].name, **data}


def _blocks(text: str) -> list[Block]:
    blocks: list[Block] = []
    words, name = "start", ""
    for number, line in enumerate(text.split("\n"), 1):
        if _NUMBERS.fullmatch(line):
            if words:
                blocks.append(Block(number, words, name, []))
                words = name = ""
            blocks[-1].rows.append(line)
        elif line.strip():
            words = line.strip()
            name = named[1] if (named := _NAME.fullmatch(line[:200])) else name
    return blocks


def _taillard(blocks: list[Block]) -> Iterator[Shop]:
    """Sizes, then a row of times for each machine; or one for each job, and then its machines."""
    for place, block in enumerate(blocks):
        sizes = block.rows[0].split()[:2]
        if not _TAILLARD.match(block.before) or not _are_sizes(sizes):
            continue
        jobs, machines = map(int, sizes)
        limit_jobs(jobs)
        parts = blocks[place + 1 : place + 3] or [block]
        if len(block.rows) > 1:
            parts = [Block(block.line + 1, "", "", block.rows[1:])]
        times = _numbers(parts[0], jobs * machines)
        if len(parts) > 1 and parts[1].before.lower().startswith("machines"):
            steps = list(zip(_numbers(parts[1], jobs * machines), times, strict=True))
            yield Shop("", [steps[j * machines : (j + 1) * machines] for j in range(jobs)])
        else:
            names = [str(machine + 1) for machine in range(machines)]
            yield Shop("", [list(zip(names, times[j::jobs], strict=True)) for j in range(jobs)])


def _are_sizes(cells: Sequence[str]) -> bool:
    return len(cells) == 2 and all(c.isdecimal() and len(c) < 9 and int(c) > 0 for c in cells)


def _numbers(block: Block, count: int) -> list[str]:
    numbers = " ".join(block.rows).split()
    if len(numbers) != count:
        raise InputError(
            f"the sizes call for {count:,} numbers here, but {len(numbers):,} follow. The file may "
            "be cut off or hold a stray word: get it again.",
            f"line {block.line}",
        )
    return numbers


def _sized(blocks: list[Block]) -> Iterator[Shop]:
    """A line "jobs machines", then pairs of machine and time; or times, then machines."""
    found = False
    for block in blocks:
        rows, place = [row.split() for row in block.rows], 0
        while place < len(rows):
            shop = None
            if _are_sizes(rows[place]):
                jobs, machines = map(int, rows[place])
                shop = _pairs(block, rows[place + 1 : place + 1 + jobs], jobs, machines)
                shop = shop or _two_matrices(rows[place + 1 : place + 1 + 2 * jobs], jobs, machines)
            if shop is None and found and (place or len(rows) > 1):
                raise InputError(
                    f"{quoted(' '.join(rows[place][:20]))} does not fit the sizes above it. "
                    "Correct the line, or the sizes.",
                    f"after line {block.line}",
                )
            if shop is None:
                break
            found = True
            yield shop._replace(name=block.name)
            place += 1 + len(shop.routes) * (2 if shop.always_routes else 1)


def _on_machines(cells: Sequence[str], machines: int) -> bool:
    return all(cell.isdecimal() and len(cell) < 9 and int(cell) <= machines for cell in set(cells))


def _pairs(block: Block, rows: list[list[str]], jobs: int, machines: int) -> Shop | None:
    if machines < 2 or not rows or len(rows[0]) != 2 * machines:
        return None
    if not _on_machines(rows[0][::2], machines) or len(set(rows[0][::2])) != machines:
        return None
    limit_jobs(jobs)
    limit_operations(machines)
    good = [row for row in rows if len(row) % 2 == 0 and _on_machines(row[::2], machines)]
    if len(good) < jobs or len(rows[-1]) < len(rows[0]) == len(rows[len(rows) // 2 - 1]) > 0:
        if jobs == 2 and len(rows) == 2:
            return None
        raise InputError(
            f"the sizes call for {jobs:,} lines of {machines} pairs of machine and time, but some "
            "are missing or incomplete. The file may be cut off: get it again.",
            f"line {block.line}",
        )
    return Shop("", [list(zip(row[::2], row[1::2], strict=True)) for row in rows])


def _two_matrices(rows: list[list[str]], jobs: int, machines: int) -> Shop | None:
    times, routes = rows[:jobs], rows[jobs:]
    if len(routes) != jobs or all(len(row) == 2 for row in rows):
        return None
    if list(map(len, times)) != list(map(len, routes)):
        return None
    if not all(_on_machines(route, machines) for route in routes):
        return None
    limit_operations(max(map(len, routes)))
    steps = [list(zip(r, t, strict=True)) for r, t in zip(routes, times, strict=True)]
    return Shop("", steps, always_routes=True)


def _jobs(shop: Shop, options: ReadOptions, account: Account) -> Data:
    orders = {tuple(machine for machine, _ in route) for route in shop.routes}
    order = min(orders)
    one_route = len(orders) == 1 and len(set(order)) == len(order) > 1
    wanted = options.variant or ("two_job" if shop.always_routes else "")
    if one_route and (wanted != "two_job" or options.machines is not None):
        labels = [f"M{place}" for place in range(1, len(order) + 1)]
        first, second = account.pick_machines(labels, options.machines)
        jobs = [{"m1": _time(r[first][1]), "m2": _time(r[second][1])} for r in shop.routes]
        return {"variant": "availability", "jobs": jobs}
    routes = [[{"machine": m, "time": _time(time)} for m, time in route] for route in shop.routes]
    return {"variant": "two_job", "jobs": [{"operations": route} for route in routes]}


def _time(text: str) -> int | str:
    """The instance's own checks refuse what is no number."""
    return int(text) if text.isdecimal() and len(text) < 20 else text
