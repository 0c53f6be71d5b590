"""Run a search on several cores: threads over kernels that release the GIL."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, TypeVar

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


class _Portion(Budget):
    """An equal share of a budget's threads for each busy worker. It has that budget's flag."""

    def __init__(self, whole: Budget, busy: set[int]) -> None:
        super().__init__(math.inf)
        self.flag, self._whole, self._busy = whole.flag, whole, busy

    @property
    def threads(self) -> int:
        return max(self._whole.threads // max(len(self._busy), 1), 1)


def share_out(budget: Budget, tasks: Iterator[T], work: Callable[[T, Budget], None]) -> None:
    """Each thread takes tasks of its own. Once none is left, it joins those that still run."""
    busy = set(range(budget.threads))
    portion = _Portion(budget, busy)

    def take_tasks(worker: int) -> None:
        while worker < budget.threads and (task := next(tasks, None)) is not None:
            work(task, portion)
        busy.remove(worker)

    in_parallel(budget, take_tasks, len(busy))


class Part(NamedTuple):
    """One thread's share of a layer of labels: the job sets that sum to `number`, modulo `parts`.

    Labels of one set thus meet in one thread, and the threads' results need no merging.
    """

    number: int
    parts: int


def in_parts(budget: Budget, work: Callable[[Part], T], worthwhile: bool) -> list[T]:
    """`work` for each thread's part, or for the whole where threads are not `worthwhile`."""
    parts = budget.threads if worthwhile else 1
    if parts == 1:
        return [work(Part(0, 1))]
    return in_parallel(budget, lambda number: work(Part(number, parts)), parts)
