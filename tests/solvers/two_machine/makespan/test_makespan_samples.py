"""What the samples' descriptions say, and the generator's hard instances."""

from pathlib import Path

import pytest

import engine
from engine.solvers.two_machine.makespan.bounds import ladder

SAMPLES = Path(__file__).parents[4] / "sample_instances"


def sample(name):
    return engine.read(SAMPLES / f"{name}.json")


@pytest.mark.parametrize(
    ("name", "rule", "by_rule", "guarantee", "optimum"),
    [
        ("pottery_kiln", "johnson", 630, 2, 425),
        ("packing_before_closing", "h1", 1445, None, 450),
        ("gear_batches", "johnson", 2183, None, 2100),
    ],
)
def test_a_sample_shows_what_it_says(name, rule, by_rule, guarantee, optimum):
    quick, best = engine.solve(sample(name), rule), engine.solve(sample(name), time_limit=3600)
    assert (quick.value, quick.guarantee) == (by_rule, guarantee)
    assert (best.status, best.value) == ("optimal", optimum)


def test_no_simple_bound_proves_the_gear_batches():
    assert ladder(sample("gear_batches").shop)[-1][1] < 2100


def test_close_times_and_windows_that_stay_apart():
    settings = {"jobs": 2000, "max_time": 100, "windows_m1": 30, "windows_m2": 3, "max_window": 300}
    instance = engine.generate("availability", seed=0, times="close", **settings)
    shop = instance.shop
    assert set(shop.first.tolist()) == set(range(11, 101))
    assert set((shop.second - shop.first).tolist()) == set(range(-10, 11))
    assert (len(shop.down1.starts), len(shop.down2.starts)) == (30, 3)
    assert all(1 <= window.end - window.start <= 300 for window in instance.downtime)
