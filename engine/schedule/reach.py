"""How far the plans of a shop reach, so that nothing beyond costs time or memory."""

from dataclasses import replace
from weakref import WeakKeyDictionary

from engine.base.errors import InputError
from engine.model.expansion import first_horizon
from engine.model.shop import Shop
from engine.schedule.decoder import decode
from engine.schedule.plan import Plan

# Above this, timing a plan in Python would take a noticeable part of a time limit.
_MOST_STEPS_TIMED = 20_000

_known: WeakKeyDictionary[Shop, int] = WeakKeyDictionary()


def reach(shop: Shop) -> int:
    """A tick by which any sensible plan is done: twice the end of a plain one. It is no bound."""
    if shop not in _known:
        tick = _estimate(shop) + sum(task.duration for task in shop.maintenance)
        tick += -tick % shop.grain
        _known[shop] = min(tick, shop.clock.limit) if shop.clock else tick
    return _known[shop]


def _estimate(shop: Shop) -> int:
    if len(shop.steps) > _MOST_STEPS_TIMED:
        return first_horizon(shop) if shop.clock else replace(shop, maintenance=()).horizon
    jobs = shop.jobs
    if shop.extras & {"pins", "positions"}:
        free = (tuple(step._replace(pinned=False) for step in job.steps) for job in jobs)
        jobs = tuple(j._replace(steps=s, position=None) for j, s in zip(jobs, free, strict=True))
    if shop.permutation:
        turns = sorted((job.release, 0, index) for index, job in enumerate(jobs))
    else:
        turns = sorted(
            (job.release, place, index)
            for index, job in enumerate(jobs)
            for place in range(len(job.steps))
        )
    try:
        plain = replace(shop, jobs=jobs, maintenance=())
        operations = decode(plain, Plan(tuple(index for *_, index in turns)))
    except InputError:
        assert shop.clock is not None
        return shop.clock.limit
    end = max((operation.end_tick for operation in operations), default=0)
    return 2 * end + (shop.clock.week if shop.clock and shop.has_shifts else 0)
