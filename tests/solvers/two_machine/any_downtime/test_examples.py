"""The examples that the manual and the samples' descriptions give."""

import math
from itertools import permutations

import pytest

import engine
from engine.problems.availability.check import ONE_ORDER_NOTE
from engine.samples import load_sample
from tests.naive import flow_shop as naive

TIMES = [(2, 4), (3, 1), (2, 2)]
TWO_ORDERS_WIN = {
    "redo": 1,
    "jobs": [{"m1": a, "m2": b} for a, b in TIMES],
    "downtime": [
        {"machine": machine, "start": start, "end": end}
        for machine, start, end in [(1, 4, 5), (2, 6, 8), (2, 13, 16)]
    ],
}


def best_with_any_two_orders(data):
    redo, totals = naive.micro(data["redo"]), []

    def ends(machine, order, ready):
        windows, free, found = naive.windows_of(data, machine), 0, {}
        for job in order:
            time = naive.micro(data["jobs"][job][f"m{machine}"])
            free = found[job] = naive.finish(windows, max(free, ready[job]), time, redo)
        return found

    orders = list(permutations(range(len(data["jobs"]))))
    for first in orders:
        ready = ends(1, first, [0] * len(first))
        totals += [sum(ends(2, second, ready).values()) for second in orders]
    return min(totals) / naive.MILLION


def solved(data, method="exact"):
    return engine.solve(engine.from_dict(data), method, math.inf)


def test_two_orders_can_win_where_machine_1_loses_work_and_the_result_says_so():
    result = solved(TWO_ORDERS_WIN)
    assert (best_with_any_two_orders(TWO_ORDERS_WIN), result.value) == (26, 27)
    assert (result.status, result.notes) == ("optimal", [ONE_ORDER_NOTE])


@pytest.mark.parametrize("machine", [1, 2])
def test_only_a_loss_on_machine_1_calls_for_the_note(machine):
    windows = [w | {"crossable": w["machine"] != machine} for w in TWO_ORDERS_WIN["downtime"]]
    data = TWO_ORDERS_WIN | {"redo": 0, "downtime": windows}
    result = solved(data)
    assert (ONE_ORDER_NOTE in result.notes) == (machine == 1)
    assert machine == 1 or result.value == best_with_any_two_orders(data)


@pytest.mark.parametrize(
    ("redo", "crossable", "pieces"),
    [
        (0, True, [[0, 4], [9, 11]]),
        (0.5, True, [[0, 4], [9, 13]]),
        (1, True, [[9, 15]]),
        (0, False, [[9, 15]]),
    ],
)
def test_an_operation_that_meets_a_window(redo, crossable, pieces):
    window = {"machine": 1, "start": 4, "end": 9, "crossable": crossable}
    result = solved({"redo": redo, "jobs": [{"m1": 6, "m2": 1}], "downtime": [window]})
    assert result.to_dict()["operations"][0]["pieces"] == pieces


def test_shortest_first_does_badly_on_the_repair_bench():
    data = load_sample("repair_bench").to_dict()
    rule, best = solved(data, "spt"), solved(data)

    def out_before_the_window(result):
        return sum(o["step"] == 1 and o["end"] <= 30 for o in result.to_dict()["operations"])

    assert (out_before_the_window(rule), out_before_the_window(best)) == (1, 4)
    assert best.value == naive.optimum(data) < rule.value / 1.5


def test_packing_before_closing_is_outside_the_premise_of_h1():
    data = load_sample("packing_before_closing").to_dict()
    rule = solved(data, "h1")
    assert rule.guarantee is None
    assert solved(data).value == naive.optimum(data) < rule.value / 1.5
