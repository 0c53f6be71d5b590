from random import Random

import numpy as np
import pytest

import engine
from engine.search.budget import Budget
from engine.solvers.two_machine.makespan import few_jobs, subset_search
from engine.solvers.two_machine.makespan.incumbent import ResumableIncumbent
from engine.solvers.two_machine.makespan.subset_search import SubsetSearch
from tests.naive import flow_shop as naive
from tests.naive.instances import general_instance
from tests.solvers.two_machine.makespan.cases import Idles, knotty, shop_of


def without_bounds(instance):
    best = ResumableIncumbent(instance.shop, Budget(np.inf))
    best.bound = 0
    return best


def test_the_table_for_few_jobs_agrees_with_brute_force():
    random = Random(1)
    for _ in range(400):
        data = general_instance(random, 6, "makespan", resumable=True)
        shop, order = engine.from_dict(data).shop, np.empty(len(data["jobs"]), np.int64)
        end = shop.in_units(few_jobs.best_order(shop, order))
        assert end == naive.value(data, order) == naive.optimum(data), data


@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize(("table_bytes", "jobs"), [(1 << 20, 13), (64, 8)])
def test_each_end_alone_agrees_with_brute_force(monkeypatch, backward, table_bytes, jobs):
    monkeypatch.setattr(subset_search, "_TABLE_BYTES", table_bytes)
    random, improved = Random(2), 0
    for _ in range(120):
        instance = knotty(random, random.randint(jobs - 7, jobs))
        best, idles = without_bounds(instance), Idles(instance)
        johnsons = best.cost
        SubsetSearch(best).improve_from(backward, 10**12)
        assert best.bound == idles.of(best.order) == idles.least(), instance.to_json()
        improved += best.cost < johnsons
    assert improved > 20


def test_short_turns_from_both_ends_add_up_to_a_proof():
    random, turns = Random(3), 0
    for _ in range(60):
        instance = knotty(random, 11)
        best, least = without_bounds(instance), Idles(instance).least()
        search = SubsetSearch(best)
        while not best.finished:
            search.improve(300)
            turns += 1
        assert best.bound == best.cost == least, instance.to_json()
    assert turns > 200


@pytest.mark.parametrize("backward", [False, True])
def test_sets_of_more_than_64_jobs(backward):
    """Jobs of no length change no idle, and push the others across two words of a set."""
    random = Random(4)
    for _ in range(40):
        small = knotty(random, 8)
        jobs = [(0, 0)] * 60 + [(job.m1, job.m2) for job in small.jobs]
        best = without_bounds(shop_of(jobs, *((w.machine, w.start, w.end) for w in small.downtime)))
        SubsetSearch(best).improve_from(backward, 10**12)
        assert best.bound == best.cost == Idles(small).least(), small.to_json()
