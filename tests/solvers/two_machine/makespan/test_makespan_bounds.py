from collections import Counter
from random import Random

import numpy as np

import engine
from engine.solvers.two_machine.makespan.bounds import ladder
from engine.solvers.two_machine.makespan.zones import idle_of, make_zones, makespan_at
from tests.naive import flow_shop as naive
from tests.naive.instances import general_instance


def test_the_idle_gives_each_orders_makespan():
    random = Random(6)
    for _ in range(3000):
        data = general_instance(random, 7, "makespan", resumable=True)
        shop, count = engine.from_dict(data).shop, len(data["jobs"])
        zones, order = make_zones(shop), random.sample(range(count), count)
        end = makespan_at(shop, zones, idle_of(shop, zones, np.array(order)))
        assert shop.in_units(end) == naive.value(data, order), data
        assert np.diff(zones.leads).all()


def test_every_rung_is_true_and_each_is_sometimes_the_only_tight_one():
    random, alone = Random(7), Counter()
    for _ in range(2000):
        data = general_instance(random, 5, "makespan", resumable=random.random() < 0.6)
        rungs, optimum = ladder(engine.from_dict(data).shop), naive.optimum(data)
        values = [value for _, value in rungs]
        assert values == sorted(values)
        assert values[-1] <= optimum, data
        alone[rungs[-1][0]] += values[-2] < values[-1] == optimum
    assert len(+alone) == 4
