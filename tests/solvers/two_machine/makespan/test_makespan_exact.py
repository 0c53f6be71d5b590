from functools import partial
from random import Random

import pytest

import engine
from engine.search.budget import Budget
from engine.solvers.two_machine.any_downtime.effort import Effort
from engine.solvers.two_machine.any_downtime.search import search
from engine.solvers.two_machine.makespan import few_jobs
from engine.solvers.two_machine.makespan.exact import exact
from engine.solvers.two_machine.makespan.zones import make_zones, makespan_at
from tests.naive import flow_shop as naive
from tests.naive.instances import general_instance
from tests.solvers.two_machine.makespan.cases import Idles, knotty

NO_HURRY = 3600


def optimum_by_sets(instance):
    shop = instance.shop
    return shop.in_units(makespan_at(shop, make_zones(shop), Idles(instance).least()))


@pytest.mark.parametrize("few", [few_jobs.FEW_JOBS, 0], ids=["few jobs", "as if many"])
def test_exact_agrees_with_brute_force(monkeypatch, few):
    monkeypatch.setattr(few_jobs, "FEW_JOBS", few)
    random = Random(9)
    for _ in range(400):
        data = general_instance(random, 6, "makespan", resumable=random.random() < 0.5)
        if random.random() < 0.3:
            data = knotty(random, 6, redo=random.choice([0, 0.5, 1])).to_dict()
        result = engine.solve(engine.from_dict(data), time_limit=NO_HURRY)
        assert (result.status, result.exact_value) == ("optimal", naive.optimum(data)), data


def test_exact_agrees_with_a_table_over_all_sets():
    random = Random(11)
    for _ in range(80):
        instance = knotty(random, random.randint(11, 14))
        result = engine.solve(instance, time_limit=NO_HURRY)
        optimum = optimum_by_sets(instance)
        assert result.exact_bound == result.exact_value == optimum, instance.to_json()


def test_annealing_goes_on_when_the_general_search_gives_up(monkeypatch):
    giving_up = partial(search, effort=Effort(most_jobs=0))
    monkeypatch.setattr("engine.solvers.two_machine.makespan.exact.search", giving_up)
    monkeypatch.setattr("engine.solvers.two_machine.makespan.exact.ANNEALING_SHARE", 0)
    random, unproven = Random(13), 0
    for _ in range(40):
        instance = knotty(random, 6, redo=1)
        found = exact(instance.shop, Budget(NO_HURRY))
        assert found.bound <= naive.optimum(instance.to_dict()) == found.value, instance.to_json()
        assert bool(found.notes) == (found.bound < found.value)
        unproven += found.bound < found.value
    assert unproven > 10


class Impatient(Budget):
    """Stops the solve at a given look at the clock."""

    def __init__(self, looks):
        super().__init__(NO_HURRY)
        self.looks = looks

    @property
    def expired(self):
        self.looks -= 1
        if self.looks < 0:
            self.stop()
        return self.stopped


def test_a_stop_at_any_moment_leaves_a_true_bound(monkeypatch):
    # Without this the subset search would end every solve in its first turn.
    monkeypatch.setattr("engine.solvers.two_machine.makespan.exact.SUBSET_STEPS", 1)
    random, unproven = Random(12), 0
    for _ in range(120):
        instance, budget = knotty(random, 12), Impatient(random.randint(0, 25))
        found = exact(instance.shop, budget)
        optimum = optimum_by_sets(instance)
        assert found.bound <= optimum <= found.value, instance.to_json()
        assert found.value == naive.value(instance.to_dict(), found.plan.sequence)
        assert (budget.best_bound or 0) <= optimum <= budget.best_value
        unproven += found.bound < found.value
    assert unproven > 20


@pytest.mark.parametrize("seed", range(1, 9))
def test_hard_instances_of_fifty_jobs_have_one_optimum_in_any_listing(seed):
    windows = {"windows_m1": 3, "windows_m2": 3, "max_window": 300}
    instance = engine.generate(
        "availability",
        seed=seed,
        objective="makespan",
        jobs=50,
        max_time=100,
        times="close",
        **windows,
    )
    data = instance.to_dict()
    relisted = engine.from_dict(data | {"jobs": data["jobs"][::-1]})
    one, other = (engine.solve(shop, time_limit=NO_HURRY) for shop in (instance, relisted))
    assert one.exact_bound == one.exact_value == other.exact_value == other.exact_bound
