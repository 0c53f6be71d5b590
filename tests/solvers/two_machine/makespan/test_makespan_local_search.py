from random import Random

import numpy as np
import pytest

import engine
from engine.search.budget import Budget
from engine.search.moves import Cooling
from engine.solvers.two_machine.annealing import anneal
from engine.solvers.two_machine.incumbent import Incumbent
from engine.solvers.two_machine.makespan.anneal_idle import Aim, anneal_idle
from engine.solvers.two_machine.makespan.incumbent import ResumableIncumbent
from engine.solvers.two_machine.makespan.local_search import improve
from engine.solvers.two_machine.makespan.zones import make_zones
from tests.naive import flow_shop as naive
from tests.naive.instances import general_instance
from tests.solvers.two_machine.makespan.cases import Idles, knotty


def test_it_finds_the_optimum_of_small_instances_and_its_bound_is_true():
    random = Random(8)
    for _ in range(400):
        data = general_instance(random, 6, "makespan", resumable=random.random() < 0.5)
        result = engine.solve(engine.from_dict(data), "local_search")
        assert result.exact_bound <= naive.optimum(data) == result.exact_value, data


def test_annealing_the_idle_alone_reaches_the_least():
    random, improved = Random(9), 0
    for _ in range(100):
        instance = knotty(random, 8)
        best, idles = ResumableIncumbent(instance.shop, Budget(np.inf)), Idles(instance)
        johnsons = best.cost
        improve(best, patience=9)
        assert best.cost == idles.of(best.order) == idles.least(), instance.to_json()
        improved += best.cost < johnsons
    assert improved > 20


@pytest.mark.parametrize("redo", [0, 0.333333, 1])
def test_annealing_with_losses_alone_reaches_the_optimum(redo):
    random, improved = Random(10), 0
    for _ in range(60):
        instance = knotty(random, 6, redo=redo)
        best, data = Incumbent(instance.shop, Budget(np.inf), sums=False), instance.to_dict()
        johnsons = best.cost
        improve(best, patience=9)
        assert best.solution().value == naive.value(data, best.order) == naive.optimum(data), data
        improved += best.cost < johnsons
    assert improved > 10


@pytest.mark.parametrize("redo", [0, 0.5])
def test_a_hot_run_never_hands_back_a_worse_order(redo):
    """The kernels time a move in part. A slip there would make them keep the wrong order."""
    random, flag, improved = Random(11), np.zeros(1, np.int64), 0
    for seed in range(1, 60):
        instance = knotty(random, 40, redo=redo)
        shop, data, start = instance.shop, instance.to_dict(), np.arange(40)
        cooling = Cooling(random.choice([30, 3000]), float(shop.first.max()), seed)
        if redo:
            anneal(shop, False, order := start.copy(), 0, cooling, flag)
        else:
            aim = Aim(Idles(instance).of(start), 0)
            order = anneal_idle(
                shop.first, shop.second, make_zones(shop), start, aim, cooling, flag
            )
        assert sorted(order) == sorted(start)
        assert naive.value(data, order) <= naive.value(data, start), data
        improved += naive.value(data, order) < naive.value(data, start)
    assert improved > 30


def test_two_runs_give_the_same_order():
    instance = engine.generate(
        "availability", seed=1, objective="makespan", jobs=15, windows_m1=3, windows_m2=3, redo=1
    )
    one, other = (engine.solve(instance, "local_search", 3600) for _ in range(2))
    assert one.order == other.order != engine.solve(instance, "johnson").order
