"""Total completion times that pass 64 bits."""

import json
from fractions import Fraction
from itertools import permutations
from random import Random

import numpy as np
import pytest

import engine
from engine.problems.availability.insights.ladder import rungs
from engine.solvers.two_machine.coarse import coarsened, totals_fit
from engine.solvers.two_machine.incumbent import total_completion
from tests.naive import flow_shop as naive
from tests.naive.instances import general_instance, paper_instance


def test_no_order_costs_more_in_a_coarsened_shop():
    random, close = Random(1), 0
    for _ in range(1500):
        data = general_instance(random, 4)
        shop = engine.from_dict(data).shop
        factors = (2, 3, 10) if shop.grain > 1 else (10, 70_001, 250_000, 10**6)
        coarse = coarsened(shop, random.choice(factors))
        for order in permutations(range(len(data["jobs"]))):
            rounded = coarse.in_units(total_completion(coarse, np.array(order)))
            true = naive.value(data, order)
            assert rounded <= true, data
        close += rounded > 0.9 * true
    assert close > 200


def stretched(data):
    """The same shop near the largest times, and one more job that makes the grain a millionth."""
    work = sum(job["m1"] + job["m2"] for job in data["jobs"])
    windows = data.get("downtime", [])
    ends = [window["end"] for window in windows]
    scale = int(min(2e12 / (1 + work + max([0, *ends])), 1e12 / (1 + max([work, *ends]))))

    def times(item, *keys):
        return item | {key: round(item[key] * scale) for key in keys}

    jobs = [*(times(job, "m1", "m2") for job in data["jobs"]), {"m1": 0.000001, "m2": 0}]
    return data | {"jobs": jobs, "downtime": [times(w, "start", "end") for w in windows]}


def test_searches_and_bounds_are_true_past_64_bits():
    random, tried, best = Random(2), 0, 0
    while tried < 150:
        data = stretched((general_instance if tried % 3 else paper_instance)(random, 6))
        instance = engine.from_dict(data)
        if totals_fit(instance.shop):
            continue
        optimum, tried = naive.optimum(data), tried + 1
        results = {result.method: result for result in engine.compare(instance)}
        exact = results["exact"]
        for result in (exact, results["local_search"]):
            assert result.exact_bound <= optimum <= result.exact_value, data
            assert result.exact_value <= results["spt"].exact_value
        assert exact.status == "optimal" or any("64 bits" in note for note in exact.notes)
        assert results["branch_and_bound"].status == "none"
        assert all(rung.bound <= optimum for rung in rungs(instance, engine.Budget()))
        best += exact.exact_value < optimum * (1 + Fraction(1, 10**9))
    assert best >= 135


@pytest.mark.parametrize(("redo", "steps"), [(0.5, 1), (0, 10**6)])
def test_ten_thousand_long_jobs_get_a_schedule_and_a_close_bound(redo, steps):
    random = Random(3)
    jobs = [
        {m: random.randint(1, 10**7 * steps) / steps for m in ("m1", "m2")} for _ in range(10_000)
    ]
    downtime = [{"machine": 1, "start": 10**10, "end": 11 * 10**9}]
    data = {"jobs": jobs, "redo": redo, "downtime": downtime}
    result = engine.solve(engine.from_dict(data), time_limit=0.2)
    order = [int(name[1:]) - 1 for name in result.order]
    assert result.exact_value == naive.value(data, order) > 2**63 / 10**6
    assert 0.8 * result.exact_value < result.exact_bound < result.exact_value
    assert json.loads(result.to_json(), parse_float=Fraction)["value"] == result.exact_value
