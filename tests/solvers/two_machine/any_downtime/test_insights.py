import math
from fractions import Fraction
from random import Random

import pytest

import engine
from engine.charts.availability_why import ladder_chart, maintenance_chart
from engine.problems.availability.insights.cuts import cut_rows
from engine.problems.availability.insights.downtime_cost import Span, cost_sentence
from engine.problems.availability.insights.ladder import Rung, rungs
from engine.problems.availability.insights.maintenance import (
    Trial,
    best_trial,
    moved,
    starts_to_try,
    suggested_range,
    verdict,
)
from tests.naive import flow_shop as naive
from tests.naive.instances import general_instance, paper_instance

SHOP = {
    "jobs": [{"m1": 20, "m2": 30}, {"m1": 40, "m2": 10}],
    "downtime": [
        {"machine": 2, "start": 5, "end": 6},
        {"machine": 1, "start": 33, "end": 40, "crossable": False},
    ],
}


def span(low, high):
    return Span(Fraction(low), Fraction(high))


def test_every_rung_is_a_true_bound():
    random, labels = Random(1), set()
    for number in range(150):
        objective = "makespan" if number % 3 == 2 else "total_completion"
        data = general_instance(random, 5, objective) if number % 3 else paper_instance(random, 5)
        ladder = list(rungs(engine.from_dict(data), engine.Budget()))
        assert max(rung.bound for rung in ladder) <= naive.optimum(data), data
        labels |= {rung.label[:3] for rung in ladder}
    assert labels >= {"LB1", "LB2", "LB3", "LB4", "LB5", "Mac", "Job"}


def test_the_cost_is_a_range_while_an_optimum_is_not_proven():
    assert cost_sentence("Makespan", span(110, 110), span(100, 100)) == (
        "The downtime adds 10 (10.0%): the best makespan is 110 with it, and 100 without."
    )
    assert "costs nothing" in cost_sentence("Makespan", span(90, 100), span(100, 105))
    unproven = cost_sentence("Makespan", span(108, 110), span(99, 100))
    assert "adds between 8 and 11:" in unproven and "Not all is proven" in unproven


def test_a_moved_window_keeps_its_length_and_kind():
    windows = moved(engine.from_dict(SHOP), 1, 0.1).to_dict()["downtime"]
    assert windows[0]["start"] == 5
    assert windows[1] == {"machine": 1, "start": 0.1, "end": 7.1, "crossable": False}


def test_a_moved_window_changes_the_shop_and_nothing_else():
    instance = engine.from_dict({**SHOP, "name": "Line", "redo": 0.5, "objective": "makespan"})
    after = moved(instance, 1, 0)
    assert engine.solve(after).exact_value == naive.optimum(after.to_dict())
    assert after != instance == moved(after, 1, 33)
    with pytest.raises(engine.InputError, match="downtime window 2, end"):
        moved(instance, 1, 10**12)


def test_the_table_of_cuts_accounts_for_every_node():
    result = engine.solve(engine.generate("availability", jobs=9), "branch_and_bound", math.inf)
    nodes = {row["Cut by"]: int(row["Nodes"].replace(",", "")) for row in cut_rows(result.details)}
    assert len(nodes) == 10 and min(nodes.values()) >= 0
    assert sum(nodes.values()) == result.details["nodes"]
    assert nodes["LB5"] == result.details["cut_by_bound"]["LB5"]
    assert nodes["Rule 4"] == result.details["cut_by_rule"]["4"] > 0


def test_starts_are_round_and_hold_both_ends_and_the_present_one():
    instance = engine.from_dict(SHOP)
    assert starts_to_try(instance, 1, 7, 52, 6) == [7, 10, 20, 30, 33, 40, 50, 52]
    assert starts_to_try(instance, 1, 0, 3, 100) == [0, 1, 2, 3]
    assert starts_to_try(instance, 1, 0.1, 0.3, 100) == [0.1, 0.2, 0.3]
    assert starts_to_try(instance, 1, 4, 4, 21) == [4]
    assert suggested_range(instance, 1) == (23, 43)
    assert suggested_range(moved(instance, 1, 33.017), 1) == (23, 43)
    with pytest.raises(engine.InputError, match="3 is before the earliest start, 4"):
        starts_to_try(instance, 1, 4, 3, 21)


def test_the_verdict_prefers_a_small_move_and_owns_up_to_doubt():
    trials = [Trial(0, *span(7, 7)), Trial(5, *span(9, 9)), Trial(8, *span(7, 7))]
    assert best_trial(trials, 5).start == 8
    assert verdict(trials, 5, "Makespan").endswith("makespan 7, which is 2 less than at 5.")
    assert verdict(trials, 8, "Makespan").startswith("The present start, 8, is the best")
    assert "is the only one tried" in verdict(trials[:1], 0, "Makespan")
    assert "not proven" not in verdict([*trials, Trial(9, *span(9, 7))], 5, "Makespan")
    assert "not proven" in verdict([*trials, Trial(9, *span(9, 6))], 5, "Makespan")


def test_the_plot_marks_what_is_not_proven_and_keeps_the_unit_as_text():
    figure = maintenance_chart([Trial(0, *span(7, 7)), Trial(5, *span(9, 6))], 5, "Makespan", "<b>")
    traces = {trace.name: trace for trace in figure.data}
    assert (traces["Proven"].x, traces["Not proven"].x, traces["Best"].x) == ((0,), (5,), (0,))
    assert traces["Not proven"].error_y.arrayminus == (3,)
    assert "&lt;b&gt;" in figure.layout.xaxis.title.text


def test_the_ladder_puts_the_strongest_bound_under_the_optimum():
    ladder = [Rung("weak", Fraction(0)), Rung("strong", Fraction(9))]
    figure = ladder_chart(ladder, Rung("top", Fraction(10)), "Makespan")
    assert [note.text.split()[-1] for note in figure.layout.annotations] == [
        "top",
        "strong",
        "weak",
    ]
