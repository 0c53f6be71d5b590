"""Dynamic programming over all subsets. It is plain Python, so a sample waits for no compiler."""

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.two_machine.shop import FlowShop
from engine.solvers.two_machine.total_completion.rules import single_window

# The total so far, the end on machine 2, and the order.
Label = tuple[int, int, tuple[int, ...]]


def best_order(shop: FlowShop) -> Ints:
    """An optimal order of a shop in the paper's setting. The work doubles with each job."""
    first, second = shop.first.tolist(), shop.second.tolist()
    start, length = single_window(shop)
    labels: list[list[Label]] = [[(0, 0, ())]]
    for subset in range(1, 1 << len(first)):
        members = [job for job in range(len(first)) if subset >> job & 1]
        work = sum(first[job] for job in members)
        end1 = work + length if work > start else work
        reached = []
        for job in members:
            for total, end2, order in labels[subset ^ 1 << job]:
                end = (end2 if end2 > end1 else end1) + second[job]
                reached.append((total + end, end, (*order, job)))
        labels.append(_undominated(reached, len(first) - len(members)))
    return np.array(labels[-1][0][2], dtype=np.int64)


def _undominated(labels: list[Label], jobs_left: int) -> list[Label]:
    """Rule 2: a dearer start is kept only if ending earlier could repay its cost."""
    labels.sort()
    kept = labels[:1]
    for label in labels[1:]:
        if label[0] + jobs_left * label[1] < kept[-1][0] + jobs_left * kept[-1][1]:
            kept.append(label)
    return kept
