"""The paper's Lemmas 1 to 5, on whether job u can go before its neighbour v.

The paper states them for the first two jobs. They hold for neighbours anywhere: the work that
machine 2 has left from earlier jobs delays both orders alike. Job w comes next; where several
jobs may, it is the one with the smallest min1.
"""

from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.model.time import readable
from engine.solvers.interval.precedences.relation import Precedences
from engine.solvers.interval.ranges import Ranges


class Limits(NamedTuple):
    min1: int
    max1: int
    min2: int
    max2: int


class Inequality(NamedTuple):
    """`text` has a field for each time. `sides` gives its left and its right side."""

    text: str
    sides: Callable[[Limits, Limits, Any], tuple[int, int]]


class Lemma(NamedTuple):
    """It holds if all of its inequalities do."""

    name: str
    inequalities: tuple[Inequality, ...]
    sound: bool = True

    @property
    def needs_next_job(self) -> bool:
        return any("{w." in inequality.text for inequality in self.inequalities)

    @property
    def formula(self) -> str:
        jobs = {j: SimpleNamespace(**{f: f"{f}({j})" for f in Limits._fields}) for j in "uvw"}
        return " and ".join(inequality.text.format(**jobs) for inequality in self.inequalities)


def _at_most(left: str, right: str) -> Inequality:
    """Between two single times, such as "u.max2"."""

    def time(name: str, u: Limits, v: Limits) -> int:
        return int(getattr(u if name[0] == "u" else v, name[2:]))

    return Inequality(
        f"{{{left}}} ≤ {{{right}}}", lambda u, v, _: (time(left, u, v), time(right, u, v))
    )


def _pair_end(u: Limits, v: Limits) -> int:
    return u.max1 + v.max2 + max(u.max2, v.max1)


_PAIR_END = "{u.max1} + {v.max2} + max({u.max2}, {v.max1})"
_LEMMA_1_CASES = (
    (("u.max2", "v.max1"), ("v.min2", "u.min1"), ("v.max2", "u.min2")),
    (("u.max2", "v.max1"), ("u.min1", "v.min2"), ("u.max1", "u.min2")),
    (("v.max1", "u.max2"), ("v.min2", "u.min1"), ("v.max2", "v.min1")),
    (("v.max1", "u.max2"), ("u.min1", "v.min2"), ("u.max1", "v.min1")),
)
_LEMMA_2 = Inequality(
    _PAIR_END + " ≤ {u.min2} + {v.min1} + max({u.min1}, {v.min2})",
    lambda u, v, _: (_pair_end(u, v), u.min2 + v.min1 + max(u.min1, v.min2)),
)
_LEMMA_3 = Inequality(
    "{v.max2} + max(0, {u.max2} − {v.min1}) ≤ {w.min1}",
    lambda u, v, w: (v.max2 + max(0, u.max2 - v.min1), w.min1),
)
_LEMMA_4 = Inequality(
    _PAIR_END + " ≤ {u.min1} + {v.min1} + {w.min1}",
    lambda u, v, w: (_pair_end(u, v), u.min1 + v.min1 + w.min1),
)
_LEMMA_5 = Inequality("{u.max2} + {v.max2} ≤ {w.min1}", lambda u, v, w: (u.max2 + v.max2, w.min1))

LEMMAS = (
    *(
        Lemma(f"Lemma 1, case {number}", tuple(_at_most(*pair) for pair in case), sound=False)
        for number, case in enumerate(_LEMMA_1_CASES, 1)
    ),
    Lemma("Lemma 2", (_LEMMA_2,)),
    Lemma("Lemma 3", (_LEMMA_3,)),
    Lemma("Lemma 4", (_LEMMA_4,)),
    Lemma("Lemma 5", (_LEMMA_5,)),
)


class Pair(NamedTuple):
    """Two neighbours in conflict, in one of their two orders."""

    ranges: Ranges
    position: int
    first: int
    second: int
    following: int | None

    def swapped(self) -> "Pair":
        return self._replace(first=self.second, second=self.first)

    def lemmas(self) -> list[Lemma]:
        """Those that can be asked. At the end of the order no job follows."""
        return [lemma for lemma in LEMMAS if self.following is not None or not lemma.needs_next_job]

    def holds(self, lemma: Lemma) -> bool:
        return _holds(lemma, self._limits())

    def proof(self) -> Lemma | None:
        """The first sound lemma by which this order is never worse than the other."""
        limits = self._limits()
        return next((one for one in self.lemmas() if one.sound and _holds(one, limits)), None)

    def in_numbers(self, lemma: Lemma) -> str:
        """The lemma's inequalities with these jobs' times. One that fails is shown with >."""

        def shown(grains: int) -> str:
            return readable(self.ranges.in_units(grains))

        limits = self._limits()
        jobs = {
            name: SimpleNamespace(**{key: shown(time) for key, time in job._asdict().items()})
            for name, job in zip("uvw", limits, strict=True)
            if job
        }
        texts = []
        for inequality in lemma.inequalities:
            sides = inequality.text.format(**jobs).split(" ≤ ")
            left, right = inequality.sides(*limits)
            both = zip(sides, (shown(left), shown(right)), strict=True)
            sign = " ≤ " if left <= right else " > "
            texts.append(sign.join(s if s == total else f"{s} = {total}" for s, total in both))
        return " and ".join(texts)

    def _limits(self) -> list[Any]:
        return [
            None if job is None else Limits(*(int(times[job]) for times in self.ranges[:4]))
            for job in (self.first, self.second, self.following)
        ]


def _holds(lemma: Lemma, limits: list[Any]) -> bool:
    return all(left <= right for left, right in (one.sides(*limits) for one in lemma.inequalities))


def lone_pairs(precedences: Precedences) -> Iterator[Pair]:
    """The blocks of exactly two jobs."""
    ranges, blocks = precedences.ranges, precedences.blocks
    for index, block in enumerate(blocks):
        if len(block) == 2:
            after = blocks[index + 1] if index + 1 < len(blocks) else None
            following = None if after is None else int(after[np.argmin(ranges.min1[after])])
            first, second = block.tolist()
            yield Pair(ranges, int(precedences.starts[index]), first, second, following)


def neighbours_in_conflict(precedences: Precedences, order: Ints) -> Iterator[Pair]:
    """Those of any order, each with the job that follows them there."""
    onwards, backwards = (
        precedences.condition(*jobs) for jobs in ((order[:-1], order[1:]), (order[1:], order[:-1]))
    )
    jobs: list[int] = order.tolist()
    for place in np.flatnonzero(onwards + backwards == 0).tolist():
        following = jobs[place + 2] if place + 2 < len(jobs) else None
        yield Pair(precedences.ranges, place, jobs[place], jobs[place + 1], following)
