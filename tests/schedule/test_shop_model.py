"""The decoder, the checker and the kernels' rules agree with brute force on any shop."""

from itertools import permutations, product
from random import Random

import pytest

import engine
from engine.base.jit import kernel
from engine.problems.job_shop.instance import JobShopInstance
from engine.schedule.checker import check_schedule
from engine.schedule.decoder import decode, work
from engine.schedule.plan import Plan
from engine.search import shop_arrays
from engine.search.shop_arrays import changeover, earliest_span
from tests.naive import shop as naive
from tests.naive.shops import random_job_shop, random_line


@kernel
def compiled_rules(stops, setups, machine, ready, time, redo, before, after):
    span = earliest_span(stops, machine, ready, time, redo)
    return span, changeover(setups, machine, before, after)


def test_an_order_in_a_line_has_the_naive_value():
    random = Random(1)
    for _ in range(400):
        data = random_line(random, machines=random.randint(1, 4))
        instance, order = engine.from_dict(data), random.choice(list(naive.line_orders(data)))
        result = engine.solve(instance, order=[f"J{index + 1}" for index in order])
        assert result.exact_value == naive.line_value(data, order)
        assert engine.from_dict(instance.to_dict()) == instance


def test_the_best_plan_of_a_job_shop_has_the_naive_optimum():
    random = Random(2)
    for _ in range(60):
        data = random_job_shop(random, jobs=2)
        instance = JobShopInstance.from_dict(data)
        shop, values = instance.shop_model, []
        turns = [index for index, job in enumerate(shop.jobs) for _ in job.steps]
        everywhere = product(range(len(shop.resources)), repeat=len(turns))
        for sequence, resources in product(set(permutations(turns)), everywhere):
            plan = Plan(sequence, resources=resources)
            try:
                operations = decode(shop, plan)
            except engine.ScheduleError:
                continue
            values.append(check_schedule(instance.written, plan, operations))
        assert min(values) == naive.job_shop_optimum(data)


def test_kernels_keep_the_decoders_rules():
    random = Random(3)
    for _ in range(300):
        shop = engine.from_dict(random_line(random)).shop_model
        arrays, grain = (shop_arrays.stop_arrays(shop), shop_arrays.setup_arrays(shop)), shop.grain
        for (before, one), (after, other) in product(enumerate(shop.jobs), repeat=2):
            step, ready = random.choice(other.steps), random.randint(0, 20) * 10**6 // grain
            index, time = step.choices[0]
            machine = shop.machines[index]
            span, setup = compiled_rules(
                *arrays, index, ready, time // grain, step.redo, before, after
            )
            spans = work(machine.stops, ready * grain, time, step.redo) or [(ready * grain,) * 2]
            assert (span[0] * grain, span[1] * grain) == (spans[0][0], spans[-1][1])
            assert setup * grain == machine.changeover(one.family, other.family)


PAINT = {
    "machines": ["Saw", "Paint"],
    "jobs": [{"name": "A", "times": [1, 2]}, {"name": "B", "times": [1, 2]}],
    "setups": [{"machine": "Paint", "time": 3}],
}


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"setups": [{"machine": "Paint", "time": 4}]}, "changeover"),
        ({"setups": [{"machine": "Saw", "time": 1}]}, "changeover"),
        ({"downtime": [{"machine": "Paint", "start": 4, "end": 5}]}, "not free"),
        ({"jobs": [{**PAINT["jobs"][0], "position": -1}, PAINT["jobs"][1]]}, "position"),
        ({"jobs": [{**PAINT["jobs"][0], "release": 1}, PAINT["jobs"][1]]}, "ready"),
        ({"jobs": [{**PAINT["jobs"][0], "quantity": 2}, PAINT["jobs"][1]]}, "amount"),
        ({"pins": [{"job": "B", "step": 2, "start": 7}]}, "pinned"),
        ({"now": 1}, "ready"),
        ({"maintenance": [{"machine": "Saw", "duration": 1, "latest": 9}]}, "maintenance"),
    ],
)
def test_the_checker_refuses_a_schedule_of_another_shop(change, fault):
    instance = engine.from_dict(PAINT)
    result = engine.solve(instance, "given")
    assert result.value == 8
    with pytest.raises(engine.ScheduleError, match=fault):
        check_schedule({**instance.written, **change}, result.plan, result.operations)


def test_the_summary_accounts_for_each_machines_time():
    paint = engine.solve(engine.from_dict(PAINT), "given").to_dict()["summary"]["machines"][1]
    assert paint == {
        "machine": "Paint",
        "machine_name": "Paint",
        "busy": 4,
        "changeover": 3,
        "idle": 1,
        "down": 0,
    }
