"""Run the day: the planner, what it may know, and what it promises."""

from itertools import permutations
from random import Random

import numpy as np
import pytest

import engine
from engine.problems import from_dict
from engine.problems.interval.day.planner import start_day
from engine.problems.interval.day.simulation import advance, checked_timetable, draw_event, play
from engine.samples import load_sample
from engine.solvers.interval.ranges import Scenario
from tests.naive import interval as naive

UNIT = 10**6


def real_times(random, jobs):
    return [(random.randint(a, b), random.randint(c, d)) for a, b, c, d in jobs]


def days(jobs, times):
    first = start_day(from_dict(naive.as_data(jobs)), range(len(jobs)))
    return [first, *play(first, Scenario(*(np.array(times).T * UNIT)), 600)]


def test_what_has_started_stays_and_the_day_ends_as_its_order_would():
    for seed in range(30):
        random = Random(seed)
        jobs = naive.random_jobs(random, random.randint(1, 6), 5, 6)
        times = real_times(random, jobs)
        history = days(jobs, times)
        last = history[-1]
        assert len(history) == 2 * len(jobs) + 1
        assert last.now == naive.makespan(times, last.order) * UNIT
        for day in history:
            assert day.order[: day.started] == last.order[: day.started]
            ends = [operation.end_tick for operation in checked_timetable(day)]
            assert tuple(ends[0::2][: len(day.ends1)]) == day.ends1
            assert tuple(ends[1::2][: len(day.ends2)]) == day.ends2
            assert all(end >= day.now for end in ends[1::2][len(day.ends2) :])


def test_times_that_are_not_yet_known_change_nothing():
    replanned = 0
    for seed in range(25):
        random = Random(seed)
        jobs = naive.random_jobs(random, 5, 5, 9)
        times = real_times(random, jobs)
        history = days(jobs, times)
        cut = random.randrange(1, 8)
        day, other = history[cut], [list(pair) for pair in real_times(random, jobs)]
        for machine, ends in enumerate((day.ends1, day.ends2)):
            for job in day.order[: len(ends)]:
                other[job][machine] = times[job][machine]
        for machine, job, _ in day.running:
            other[job][machine - 1] = times[job][machine - 1] + 50
        assert days(jobs, other)[: cut + 1] == history[: cut + 1]
        replanned += day.order != history[0].order
    assert replanned >= 10


def test_the_rest_gets_the_smallest_regret_against_its_best_order():
    certain = uncertain = 0
    for seed in range(25):
        random = Random(seed)
        jobs = naive.random_jobs(random, 4, 4, 7)
        for step, day in enumerate(days(jobs, real_times(random, jobs))[:4]):
            orders = [(*day.order[: day.started], *rest) for rest in permutations(day.waiting)]
            ends = np.array(
                [
                    [naive.makespan(times, order) for order in orders]
                    for times in naive.corners(day.limits.T.tolist())
                ]
            )
            regrets = (ends - ends.min(axis=1, keepdims=True)).max(axis=0)
            assert day.regret == regrets[0]
            assert step == 0 or (day.proven and day.regret == regrets.min())
            certain += day.regret == 0 and len(day.waiting) > 1
            uncertain += day.regret > 0
    assert min(certain, uncertain) >= 10


def test_a_time_may_leave_its_range_but_not_end_in_the_past():
    day = start_day(load_sample("photo_studio"), (0, 1, 2))
    with pytest.raises(engine.InputError, match="nothing is running on machine 2"):
        advance(day, (2, UNIT), 600)
    day = advance(advance(day, (1, 55 * UNIT), 600), (1, 30 * UNIT), 600)
    assert day.limits[:, 0].tolist() == [55 * UNIT, 55 * UNIT, 30 * UNIT, 30 * UNIT]
    with pytest.raises(engine.InputError, match='"Portraits" on machine 2: 20 is too short'):
        advance(day, (2, 20 * UNIT), 600)
    with pytest.raises(engine.InputError, match="too large"):
        advance(day, (2, 10**19), 600)


def test_drawn_times_are_seeded_and_within_their_ranges():
    instance = load_sample("joinery_orders")

    def drawn_day(seed):
        day = start_day(instance, range(7))
        while not day.over:
            day = advance(day, draw_event(day, seed), 600)
        return day

    day, given = drawn_day(1), instance.ranges.in_ticks()
    assert day == drawn_day(1) != drawn_day(2)
    assert (given[0::2] <= day.limits[0::2]).all() and (day.limits[1::2] <= given[1::2]).all()
