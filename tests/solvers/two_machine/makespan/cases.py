"""Instances on which the searches have work to do, and brute force for their idle.

The brute force reads the JSON form and shares no code with the engine.
"""

from itertools import accumulate

import numpy as np

import engine
from tests.naive import flow_shop as naive


def shop_of(jobs, *windows, **keys):
    """Jobs are (m1, m2), and windows (machine, start, end)."""
    return engine.from_dict(
        {
            "objective": "makespan",
            "jobs": [{"m1": first, "m2": second} for first, second in jobs],
            "downtime": [{"machine": m, "start": start, "end": end} for m, start, end in windows],
            **keys,
        }
    )


def knotty(random, jobs, **keys):
    """Close times and long windows that take turns, with twins, ties, zeros and huge times."""
    top = random.choice([3, 6, 12, 40, 100, 10**7, 10**10])
    spread = random.choice([1, top // 10 + 1, top // 3, top])
    times = []
    for _ in range(jobs):
        first = random.randint(0, top)
        fresh = first, max(0, first + random.randint(-spread, spread))
        times.append(random.choice(times) if times and random.random() < 0.15 else fresh)
    windows, down, work = [], 0, sum(first for first, _ in times)
    for worked in sorted(random.randint(0, work) for _ in range(random.randint(1, 4))):
        length, start = random.randint(1, 2 * top), worked + down
        later = max(0, start + random.randint(-top, length + 2 * top))
        other_length = max(1, length + random.randint(-spread, spread))
        windows += [(1, start, start + length), (2, later, later + other_length)]
        down += length
    if top == 10**10:
        # Odd millionths make the grain one tick, and sums too long for a float.
        times[0] = (0.000001, times[0][1])
    return shop_of(times, *windows, **keys)


class Idles:
    """Machine 2's idle time from its definition, in the instance's grains."""

    def __init__(self, instance):
        data, self.grain = instance.to_dict(), instance.shop.grain
        self.down1, self.down2 = naive.windows_of(data, 1), naive.windows_of(data, 2)
        self.first = [naive.micro(job["m1"]) for job in data["jobs"]]
        self.second = [naive.micro(job["m2"]) for job in data["jobs"]]

    def _open(self, worked):
        now = naive.finish(self.down1, 0, worked, 0)
        return now - sum(min(end, now) - start for start, end, _ in self.down2 if start < now)

    def of(self, order):
        assert sorted(order) == list(range(len(self.first)))
        worked = accumulate(self.first[job] for job in order)
        brought = accumulate((self.second[job] for job in order), initial=0)
        return max(self._open(x) - y for x, y in zip(worked, brought, strict=False)) // self.grain

    def least(self):
        """Over all orders, by a table over all sets of jobs."""
        worked, brought, sizes = np.zeros((3, 1), np.int64)
        for first, second in zip(self.first, self.second, strict=True):
            worked, brought = (
                np.append(worked, worked + first),
                np.append(brought, brought + second),
            )
            sizes = np.append(sizes, sizes + 1)
        amounts, which = np.unique(worked, return_inverse=True)
        opened = np.array([self._open(amount) for amount in amounts.tolist()])[which]
        least = np.where(sizes == 0, 0, 2**63 - 1)
        for size in range(1, len(self.first) + 1):
            layer = np.flatnonzero(sizes == size)
            for last in range(len(self.first)):
                sets = layer[layer >> last & 1 == 1]
                rest = sets ^ (1 << last)
                idle = np.maximum(least[rest], opened[sets] - brought[rest])
                least[sets] = np.minimum(least[sets], idle)
        return int(least[-1]) // self.grain
