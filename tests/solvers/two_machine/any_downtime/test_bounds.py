from random import Random

import numpy as np

import engine
from engine.search.budget import Budget
from engine.solvers.two_machine.any_downtime import one_window_bound
from engine.solvers.two_machine.any_downtime.grid import make_grid
from engine.solvers.two_machine.any_downtime.labels import ORIGIN, SCORE, make_state, root_label
from engine.solvers.two_machine.any_downtime.passes import next_layer
from engine.solvers.two_machine.any_downtime.relaxation import GridRelaxation
from engine.solvers.two_machine.total_completion.exact import solve_shop
from tests.naive import flow_shop as naive
from tests.naive.instances import general_instance


def test_any_multipliers_on_any_grid_bound_every_partial_schedule():
    random, flag, checked = Random(1), np.zeros(1, np.int64), 0
    for _ in range(200):
        data = general_instance(random, 5)
        shop, count = engine.from_dict(data).shop, len(data["jobs"])
        state, horizon = make_state(shop, 1, 2**62), random.randint(1, shop.horizon() + 1)
        grid = make_grid(state, horizon, horizon // random.randint(3, 80) + 1, flag)
        table = GridRelaxation(state, grid, horizon, flag)
        multipliers = table.rounded(
            np.array([random.uniform(0.3, 1.2) * horizon for _ in grid.jobs])
        )
        bound = table.evaluate(multipliers, len(grid.times))[0]
        assert shop.in_units(np.ceil(bound)) <= naive.optimum(data), data
        labels, prefix = root_label(count), ()
        for _ in range(count):
            children = next_layer(state, table.bound_table(multipliers), labels, count, Budget())[1]
            labels = children[[random.randrange(len(children))]]
            prefix += (int(labels[0, ORIGIN]),)
            assert shop.in_units(labels[0, SCORE]) <= naive.optimum(data, prefix), data
            checked += 1
    assert checked > 400


def test_the_bound_from_a_relaxed_shop_is_true_and_reports_nothing_false(monkeypatch):
    monkeypatch.setattr(one_window_bound, "TABLE_JOBS", 0)
    random, met = Random(2), 0
    for _ in range(400):
        data, budget = general_instance(random, 5), engine.Budget()
        shop, optimum = engine.from_dict(data).shop, naive.optimum(data)
        grains = one_window_bound.relaxed_bound(
            shop, budget, lambda *relaxed: solve_shop(*relaxed).bound
        )
        assert shop.in_units(grains) <= optimum and budget.best_value is None, data
        met += shop.in_units(grains) == optimum > naive.optimum({**data, "downtime": []})
    assert met > 20


def test_a_break_that_both_machines_take_delays_all_that_ends_after_it():
    downtime = [{"machine": machine, "start": 5, "end": 8} for machine in (1, 2)]
    shop = engine.from_dict({"jobs": [{"m1": 1, "m2": 1}], "downtime": downtime}).shop
    assert one_window_bound.least_delays(shop, np.array([0, 5, 6, 90])).tolist() == [0, 0, 3, 3]
