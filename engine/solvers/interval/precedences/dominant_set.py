"""The dominant set: the orders that keep every precedence. One is optimal in each scenario."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice, product
from math import factorial, prod
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.interval.precedences.relation import Precedences

Order = tuple[int, ...]

_LARGEST_COUNTED_BLOCK = 200
_MOST_STEPS = 1_000_000


class OrderCount(NamedTuple):
    """Where counting would take too long, `orders` is a lower bound and `exact` is false."""

    orders: int
    exact: bool


def count_orders(precedences: Precedences) -> OrderCount:
    counts: Counter[int] = Counter()
    steps, exact = _MOST_STEPS, True
    for block in precedences.blocks:
        count: int | None = len(block)
        if len(block) > 2:
            count, steps = _count_block(precedences, block, steps)
        counts[count or _count_at_least(precedences, block)] += 1
        exact &= count is not None
    return OrderCount(prod(count**times for count, times in counts.items()), exact)


def list_orders(precedences: Precedences, limit: int) -> list[Order]:
    """The first `limit` of them. A block of k jobs takes k² memory."""
    choices = [list(islice(_orders_of(precedences, block), limit)) for block in precedences.blocks]
    return [
        tuple(job for part in parts for job in part) for parts in islice(product(*choices), limit)
    ]


def _as_bits(rows: Ints) -> list[int]:
    packed = np.packbits(rows > 0, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def _count_block(precedences: Precedences, block: Ints, steps: int) -> tuple[int | None, int]:
    """Count paths over the sets that may come first. Returns the steps that are left, too."""
    if not (precedences.early | precedences.late)[block].any():
        return factorial(len(block)), steps
    if len(block) > _LARGEST_COUNTED_BLOCK or steps < 0:
        return None, steps
    matrix = precedences.among(block)
    needs = _as_bits(matrix.T)
    # Jobs with the same precedences can trade places: count them in one order, then multiply.
    alike: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for job, relations in enumerate(zip(needs, _as_bits(matrix), strict=True)):
        needs[job] |= sum(1 << other for other in alike[relations])
        alike[relations].append(job)
    ways = Counter({0: prod(factorial(len(group)) for group in alike.values())})
    for _ in block:
        steps -= len(ways) * len(block)
        if steps < 0:
            return None, steps
        longer: Counter[int] = Counter()
        for done, count in ways.items():
            for job, needed in enumerate(needs):
                if done & needed == needed and not done >> job & 1:
                    longer[done | 1 << job] += count
        ways = longer
    return ways.total(), steps


def _count_at_least(precedences: Precedences, block: Ints) -> int:
    """Cut the block into runs whose jobs are all in conflict. Each run may take any order."""
    early, late = precedences.early[block], precedences.late[block]
    ranges = precedences.ranges
    runs = [int((~early & ~late).sum())]
    for side, jobs in ((ranges, block[early]), (ranges.mirrored(), block[late][::-1])):
        first_end = -1
        for low, high in zip(side.min1[jobs].tolist(), side.max1[jobs].tolist(), strict=True):
            if low >= first_end:
                first_end = high
                runs.append(0)
            runs[-1] += 1
    return prod(map(factorial, runs))


def _orders_of(precedences: Precedences, block: Ints) -> Iterator[Order]:
    jobs, needs = block.tolist(), _as_bits(precedences.among(block).T)
    path: list[int] = []
    done = place = 0
    while path or place < len(jobs):
        if place == len(jobs):
            place = path.pop()
            done ^= 1 << place
        elif done & needs[place] == needs[place] and not done >> place & 1:
            path.append(place)
            done, place = done | 1 << place, -1
            if len(path) == len(jobs):
                yield tuple(jobs[index] for index in path)
        place += 1
