"""Run a search on several cores: threads over kernels that release the GIL."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from engine.search.budget import Budget

T = TypeVar("T")


def in_parallel(budget: Budget, work: Callable[[int], T], count: int | None = None) -> list[T]:
    """`work(0)` to `work(count - 1)` at once; by default, one for each of the budget's threads."""

    def on_the_clock(worker: int) -> T:
        with budget.shared():
            return work(worker)

    count = budget.threads if count is None else count
    with ThreadPoolExecutor(max(count - 1, 1)) as pool:
        others = [pool.submit(on_the_clock, worker) for worker in range(1, count)]
        try:
            return [work(0), *(other.result() for other in others)]
        except BaseException:
            budget.stop()
            raise
