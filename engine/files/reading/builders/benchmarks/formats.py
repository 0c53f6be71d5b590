"""The published benchmark formats: Taillard, OR-Library, VRF, JSPLIB and their relatives."""

import re
from collections.abc import Iterator, Sequence

from engine.base.errors import InputError, quoted
from engine.base.limits import limit_jobs
from engine.files.reading.builders.benchmarks.extras import (
    flexible_shop,
    is_extra,
    line_with_extras,
    with_blocks,
)
from engine.files.reading.builders.benchmarks.shops import Block, Shop, are_sizes, shop_data
from engine.files.reading.builders.context import Data
from engine.files.reading.layout.stages import limit_operations
from engine.files.reading.options import ReadOptions
from engine.files.reading.outcome import Account, Choice
from engine.files.reading.sources.sheet import MAX_CELLS, MAX_ROWS

_NUMBERS = re.compile(r"[ \t]*-?\d[-\d. \t]*")
_STARTS_WITH_SIZES = re.compile(r"\s*(?:#.*\n\s*)*\d{1,7}\s+\d{1,7}\s")
_TAILLARD = re.compile(r"\s*(number|nb) of jobs\b.{0,20}machines", re.IGNORECASE)
_NAME = re.compile(r"[\s#]*instance\s+(\S+)\s*", re.IGNORECASE)
_SIZE_LINE = re.compile(r"^[ \t]*\d{1,7}[ \t]+\d{1,7}[ \t]*\n\s*(?:[\d.]+[ \t]+){2}", re.MULTILINE)


def read_benchmark(text: str, options: ReadOptions, account: Account) -> Data | None:
    """None if the text is in none of the formats."""
    start = text[:20_000]
    is_taillard = any(map(_TAILLARD.match, start.split("\n")[:20]))
    sized = _SIZE_LINE.search(text[:200_000])
    if not (is_taillard or sized or _STARTS_WITH_SIZES.match(text)) or text.count("\n") > MAX_ROWS:
        return None
    if len(text) > 2 * MAX_CELLS and len(text.split(None, MAX_CELLS)) > MAX_CELLS:
        return None
    blocks = _blocks(text)
    if is_taillard:
        shops = list(_taillard(blocks))
    else:
        shops = [*line_with_extras(blocks), *flexible_shop(blocks)] or list(
            _sized(blocks) if sized else ()
        )
    if not shops:
        return None
    account.form = "Taillard benchmark" if is_taillard else "benchmark"
    labels = [shop.name or str(place) for place, shop in enumerate(shops, 1)]
    picks = [1] if options.instance is None else options.instance
    place = account.pick(Choice("instance", "Which instance?", labels), picks, "instance")[0]
    if options.instance is None and len(shops) > 1:
        account.note(
            "The file holds several instances, and this is its first (--instance picks another)."
        )
    limit_jobs(len(shops[place].routes))
    return {"name": shops[place].name, **shop_data(shops[place], options, account)}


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
        if not _TAILLARD.match(block.before) or not are_sizes(sizes):
            continue
        jobs, machines = map(int, sizes)
        limit_jobs(jobs)
        parts = blocks[place + 1 : place + 3] or [block]
        if len(block.rows) > 1:
            parts = [Block(block.line + 1, "", "", block.rows[1:])]
        routed = "machine seed" in block.before.lower() or parts[-1].before.lower().startswith(
            "machines"
        )
        times = _numbers(parts[0], jobs, machines, routed)
        if routed:
            listed = (
                parts[1]
                if len(parts) > 1 and not _TAILLARD.match(parts[1].before)
                else parts[0]._replace(rows=[])
            )
            steps = list(zip(_numbers(listed, jobs, machines, routed), times, strict=True))
            yield Shop("", [steps[j * machines : (j + 1) * machines] for j in range(jobs)])
        else:
            names = [str(machine + 1) for machine in range(machines)]
            yield Shop("", [list(zip(names, times[j::jobs], strict=True)) for j in range(jobs)])


def _numbers(block: Block, jobs: int, machines: int, by_job: bool) -> list[str]:
    numbers, count = " ".join(block.rows).split(), jobs * machines
    if len(numbers) != count:
        job, step = divmod(len(numbers), machines) if by_job else divmod(len(numbers), jobs)[::-1]
        where = f": they end before job {job + 1}, step {step + 1}" * (len(numbers) < count)
        raise InputError(
            f"the sizes call for {count:,} numbers here, but {len(numbers):,} follow{where}. The "
            "file may be cut off or hold a stray word: get it again.",
            f"line {block.line}",
        )
    return numbers


def _sized(blocks: list[Block]) -> Iterator[Shop]:
    """A line "jobs machines", then pairs of machine and time; or times, then machines."""
    found = False
    for index, block in enumerate(blocks):
        if found and is_extra(block):
            continue
        rows, place = [row.split() for row in block.rows], 0
        while place < len(rows):
            shop = None
            if are_sizes(rows[place]):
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
            yield with_blocks(shop._replace(name=block.name), blocks[index + 1 : index + 1002])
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
        job = next(
            (j for j, row in enumerate(rows) if row not in good[j : j + 1]),
            len(rows) - (len(good) == jobs),
        )
        step = min(len(rows[job]) // 2, machines - 1) if job < len(rows) else 0
        raise InputError(
            f"the sizes call for {jobs:,} lines of {machines} pairs of machine and time, but job "
            f"{job + 1}, step {step + 1} is missing or wrong. The file may be cut off: get it "
            "again.",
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
