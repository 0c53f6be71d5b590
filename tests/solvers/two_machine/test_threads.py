"""Small shops, made to take the roads of large ones: threads and bands of lags."""

import math
import threading
import time
from fractions import Fraction
from random import Random

import pytest

import engine
from engine.search.budget import Budget
from engine.search.moves import Cooling
from engine.search.threads import share_out
from engine.solvers.two_machine.any_downtime import effort as any_downtime
from engine.solvers.two_machine.any_downtime import label_filter, passes
from engine.solvers.two_machine.any_downtime.search import search
from engine.solvers.two_machine.incumbent import MOVES_FOR_THREADS, Incumbent
from engine.solvers.two_machine.total_completion import local_search
from engine.solvers.two_machine.total_completion.lagrangian import branch, subset_search
from engine.solvers.two_machine.total_completion.lagrangian.effort import Effort, Round
from engine.solvers.two_machine.total_completion.lagrangian.proof import prove
from tests.naive import flow_shop as naive
from tests.naive.instances import general_instance, paper_instance


class ThreeThreads(Budget):
    """Whatever the computer has."""

    threads = 3


@pytest.fixture(autouse=True)
def every_layer_is_shared(monkeypatch):
    monkeypatch.setattr(subset_search, "CROWD", 0)
    monkeypatch.setattr(passes, "CROWD", 0)
    monkeypatch.setattr(label_filter, "BEAM_LAYERS", 1)


def test_the_lagrangian_search_equals_brute_force(monkeypatch):
    monkeypatch.setattr(branch, "BAND", 1)
    monkeypatch.setattr(branch, "NEARBY", 0)
    random = Random(1)
    effort = Effort(rounds=(Round(0, (2,)), Round(5_000, (3, 10_000))))
    for turn in range(80):
        data = paper_instance(random, 7)
        if turn % 2:
            # Lag piles up, so that a band is much narrower than the table.
            data["jobs"] = [job | {"m1": job["m1"] // 4} for job in data["jobs"]]
        best = Incumbent(engine.from_dict(data).shop, ThreeThreads(math.inf))
        prove(best, effort)
        assert best.in_units(best.bound) == best.in_units(best.cost) == naive.optimum(data), data


@pytest.mark.parametrize("objective", ["total_completion", "makespan"])
def test_the_search_for_any_downtime_equals_brute_force(objective, monkeypatch):
    effort = any_downtime.Effort(0, cells=5_000, steps=4, rounds=(0, 0), crowd=4, widths=(1,) * 4)
    random = Random(2)
    for turn in range(30):
        # Parts run out of room at different parents.
        monkeypatch.setattr(passes, "LAYER_NUMBERS", (150, 10**6)[turn % 2])
        data = general_instance(random, 6, objective)
        shop, order = engine.from_dict(data).search_shop, range(len(data["jobs"]))
        found = search(shop, objective, ThreeThreads(math.inf), order, Fraction(0), effort)
        assert found.bound == found.value == naive.optimum(data), data


@pytest.mark.parametrize("settings", [{"jobs": 30}, {"jobs": 16, "windows_m2": 2, "redo": 1}])
def test_a_proven_value_does_not_depend_on_the_threads(settings, monkeypatch):
    monkeypatch.setattr(local_search, "JOBS_FOR_THREADS", 0)
    instance = engine.generate("availability", seed=5, **settings)
    one, three = (engine.solve(instance, budget=b) for b in (Budget(600, 1), ThreeThreads(600)))
    assert one.value == one.bound == three.value == three.bound


@pytest.mark.parametrize("sums", [True, False])
def test_a_shared_run_of_annealing_is_no_worse_than_the_first_threads_own(sums):
    shop = engine.generate("availability", jobs=200, windows_m1=20, windows_m2=20, redo=1).shop
    alone, shared = (Incumbent(shop, ThreeThreads(math.inf), sums) for _ in range(2))
    shared.uses_threads = True
    cooling = Cooling(MOVES_FOR_THREADS, 30.0, 1)
    alone.anneal(cooling)
    shared.anneal(cooling)
    assert sorted(shared.order) == list(range(200))
    assert shared.cost == shared.cost_of(shared.order) <= alone.cost


def test_annealing_aside_ends_with_the_work_and_passes_on_its_error():
    best = Incumbent(engine.generate("availability", jobs=50).shop, ThreeThreads(math.inf))
    assert local_search.while_annealing(best, lambda: 7) == 7
    with pytest.raises(ZeroDivisionError):
        local_search.while_annealing(best, lambda: 1 / 0)


def test_the_last_task_gets_the_threads_that_the_others_leave():
    together, seen, budget = threading.Barrier(3, timeout=60), {}, ThreeThreads(math.inf)

    def work(task, own):
        seen[task] = [own.threads]
        together.wait()
        give_up = time.monotonic() + 60
        while task == "long" and own.threads < 3 and time.monotonic() < give_up:
            time.sleep(0.001)
        seen[task].append(own.threads)
        assert own.flag is budget.flag

    share_out(budget, iter(("long", "short", "brief")), work)
    assert seen["long"] == [1, 3]
    assert seen["short"][0] == seen["brief"][0] == 1
