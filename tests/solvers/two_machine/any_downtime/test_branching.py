"""Branching on the counts of jobs before windows, against brute force."""

import math
from itertools import pairwise, permutations
from random import Random

import numpy as np
import pytest

import engine
from engine.solvers.two_machine.any_downtime import branching, passes, relaxation, total_completion
from engine.solvers.two_machine.any_downtime.bundle import Bundle
from engine.solvers.two_machine.any_downtime.counts import CountLimit
from engine.solvers.two_machine.any_downtime.effort import Effort
from engine.solvers.two_machine.any_downtime.endings import stops_or_exits
from engine.solvers.two_machine.any_downtime.grid import make_grid, make_track, window_edges
from engine.solvers.two_machine.any_downtime.labels import make_state
from engine.solvers.two_machine.any_downtime.path_pool import PathPool
from engine.solvers.two_machine.any_downtime.relaxation import GridRelaxation
from engine.solvers.two_machine.any_downtime.simplex_qp import minimise_on_simplex
from tests.naive import flow_shop as naive
from tests.solvers.two_machine.any_downtime.test_search import searched

# Beams of one label and no annealing leave the work to the branches.
BRANCHED = Effort(few_jobs=0, some_jobs=0, steps=30, rounds=(0, 0), crowd=3, widths=(1, 1, 1, 2))


def windowed(random, count):
    """Short times, so that there are ties, and a zero now and then."""
    top = random.choice((3, 6, 12))
    jobs = [{"m1": random.randint(0, top), "m2": random.randint(1, top)} for _ in range(count)]
    downtime = [
        {"machine": m, "start": s, "end": s + random.randint(1, top), "crossable": s % 5 > 0}
        for m in (1, 2)
        for s in random.sample(range(count * top // 2 + top), random.randint(1, 3))
    ]
    jobs = [{"m1": job["m2"], "m2": job["m1"]} if random.random() < 0.5 else job for job in jobs]
    redo = random.choice((0, 0.3, 0.5, 1))
    return {"objective": "total_completion", "redo": redo, "jobs": jobs, "downtime": downtime}


@pytest.fixture
def explored(monkeypatch):
    """Every node, in a tree that branches wherever it can."""
    nodes, explore = [], branching.CountTree._explore
    monkeypatch.setattr(branching, "LEAST_FRACTIONS", (0.01, 0.01))
    monkeypatch.setattr(branching, "EARLY_SHARE", 0)
    monkeypatch.setattr(branching, "BRANCHING_GAP", 0)
    monkeypatch.setattr(
        branching.CountTree,
        "_explore",
        lambda tree, node: nodes.append(node) or explore(tree, node),
    )
    return nodes


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("doubling_gap", [0.01, 100], ids=["leaves", "parents"])
def test_the_branches_together_find_the_optimum(explored, threads, doubling_gap, monkeypatch):
    monkeypatch.setattr(branching, "DOUBLING_GAP", doubling_gap)
    monkeypatch.setattr(branching, "NARROWER", 1)
    monkeypatch.setattr(branching, "WIDE_GAP", 0 if threads == 1 else 9)
    random = Random(threads)
    for _ in range(200):
        data = windowed(random, 6)
        solution = searched(data, BRANCHED, engine.Budget(math.inf, threads))
        assert solution.bound == solution.value == naive.optimum(data), data
    assert sum(len(node.limits) > 1 for node in explored) > 20


def test_the_bound_is_true_wherever_a_branch_is_stopped(explored, monkeypatch):
    random, unproven, extend = Random(3), 0, passes.extend

    def extend_or_stop(*arguments):
        if len(explored) > before and random.random() < 0.2:
            budget.stop()
        return extend(*arguments)

    monkeypatch.setattr(passes, "extend", extend_or_stop)
    for _ in range(70):
        data, budget, before = windowed(random, 6), engine.Budget(math.inf, 1), len(explored)
        solution = searched(data, BRANCHED, budget)
        assert solution.bound <= naive.optimum(data), data
        unproven += solution.bound < solution.value
    assert unproven > 10


def test_a_table_that_the_time_limit_cuts_short_prunes_nothing(explored, monkeypatch):
    random, cut, fill = Random(6), 0, relaxation.fill_table

    def fill_or_run_out(grid, table, *rest):
        if len(explored) > before and random.random() < 0.02:
            budget.flag[0], budget.time_limit = 1, 0
            table[:] = 1e9
        fill(grid, table, *rest)

    monkeypatch.setattr(relaxation, "fill_table", fill_or_run_out)
    for _ in range(100):
        data, budget, before = windowed(random, 6), engine.Budget(math.inf, 1), len(explored)
        solution = searched(data, BRANCHED._replace(branch_steps=3, widths=(1,) * 4), budget)
        assert solution.bound <= naive.optimum(data), data
        cut += budget.expired
    assert cut > 5


def cells_on(grid, order):
    cell, ends = (0, 0), []
    for job in map(grid.jobs.tolist().index, order):
        if (row := grid.after1[job, cell[0]]) >= len(grid.ready):
            break
        cell = row, grid.after2[job, max(cell[1], grid.ready[row])]
        if cell[1] >= len(grid.times):
            break
        ends.append(cell)
    return ends


def counts_on(grid, order, edges):
    return [sum(end[axis] <= last for end in cells_on(grid, order)) for axis, last in edges]


def lies_in(domain, grid, order):
    steps = pairwise([(0, 0), *cells_on(grid, order)])
    for job, ((start, _), (row, column)) in zip(order, steps, strict=False):
        first, last = domain.job_rows[:, grid.jobs.tolist().index(job)]
        if column - grid.ready[row] >= domain.widths[row] or not first <= start <= last:
            return False
    return True


def test_any_multipliers_keep_the_optimum_in_the_branch_that_holds_it():
    random, flag, tried, kept = Random(4), np.zeros(1, np.int64), 0, []
    for _ in range(150):
        data = windowed(random, 5)
        shop = engine.from_dict(data).shop
        values = {order: naive.value(data, order) for order in permutations(range(5))}
        total = int(min(values.values()) / shop.in_units(1))
        # A short horizon makes orders leave the grid.
        state, horizon = make_state(shop, 1, total), shop.horizon() // random.choice((1, 1, 2, 3))
        grid = make_grid(state, horizon, int(np.gcd.reduce([*shop.first, *shop.second])), flag)
        if not (edges := window_edges(state, grid)):
            continue
        root = GridRelaxation(state, grid, horizon, flag, stops_or_exits(state, grid, horizon))
        optimal = [order for order in values if values[order] == min(values.values())]
        found = []
        for counts in {tuple(counts_on(grid, order, edges)) for order in optimal}:
            limits = [
                CountLimit(edge, count - random.randint(0, min(count, 1)), count)
                for edge, count in zip(edges, counts, strict=True)
            ]
            start = [random.uniform(-1, 1) * horizon / 3 for _ in range(5 + len(limits))]
            bundle = Bundle(np.array(start), horizon / 10, horizon)
            steps = random.choice((1, 30))
            whole = root.limited(limits)
            bound, table = bundle.maximise(whole, steps, lambda *_: False)
            assert bound <= total, data
            domain = whole.domain_within(total - bound, bundle.multipliers[whole.duals])
            for order in optimal:
                if tuple(counts_on(grid, order, edges)) == counts:
                    assert lies_in(domain, grid, order), data
            kept.append(domain.widths.sum() / whole.domain.widths.sum())
            if random.random() < 0.7:
                narrow = root.limited(limits, domain)
                bound, table = bundle.maximise(narrow, random.choice((1, 9)), lambda *_: False)
                assert bound <= total, data
            within = state._replace(track=make_track(grid).within(limits))
            found.append(passes.complete_search(within, table, engine.Budget(math.inf)).order)
        assert any(order is not None and tuple(order) in optimal for order in found), data
        tried += 1
    assert tried > 100
    assert np.mean(kept) < 0.5


def test_every_path_met_is_a_plane_above_the_bound_even_if_it_stops_early():
    random, flag, short = Random(7), np.zeros(1, np.int64), 0
    for _ in range(30):
        shop = engine.from_dict(windowed(random, 6)).shop
        state, horizon = make_state(shop, 1, 0), shop.horizon()
        grid = make_grid(state, horizon, int(np.gcd.reduce([*shop.first, *shop.second])), flag)
        limits = [CountLimit(edge, 0, 3) for edge in window_edges(state, grid)]
        table = GridRelaxation(state, grid, horizon, flag, limits=limits)
        table.pool = PathPool([limit.edge for limit in limits])
        points = np.array(
            [
                table.rounded(np.array([random.uniform(0, top) for _ in table.duals]))
                for top in np.linspace(0, horizon, 8)
            ]
        )
        bounds = [table.evaluate(point, len(grid.times))[0] for point in points]
        slopes, heights = table.pool.planes(limits)
        assert (points @ slopes.T + heights).min(axis=1) == pytest.approx(bounds)
        short += any(path.missing.all() for path in table.pool.paths)
    assert short > 5


@pytest.mark.parametrize("redo", [0, 0.5, 1])
def test_branching_agrees_with_the_plain_search_where_layers_are_crowded(explored, redo):
    windows = {"windows_m1": 3, "windows_m2": 3, "max_time": 15, "redo": redo}
    for seed in range(3):
        shop = engine.generate("availability", seed=seed, jobs=18, **windows).shop
        totals = []
        for most_edges in (0, 10):
            best = total_completion.Incumbent(shop, engine.Budget(math.inf))
            effort = BRANCHED._replace(
                cells=60_000, crowd=200, steps=100, rounds=(1, 0), most_edges=most_edges
            )
            total_completion.minimise_total(best, effort)
            totals += best.cost, best.bound
        assert len(set(totals)) == 1
    assert explored


def test_the_quadratic_program_meets_its_conditions_of_optimality():
    random = np.random.default_rng(5)
    for count in (1, 2, 5, 12, 40, 40, 40):
        # Few distinct slopes, so that planes repeat.
        slopes = random.integers(-2, 3, (count, 3)).astype(float)
        products, linear = slopes @ slopes.T, random.integers(0, 4, count).astype(float)
        shares = np.eye(count)[0]
        minimise_on_simplex(products, linear.copy(), shares)
        gradient = products @ shares + linear
        assert shares.min() >= 0 and shares.sum() == pytest.approx(1)
        assert gradient[shares > 0].max() <= gradient.min() + 1e-4
