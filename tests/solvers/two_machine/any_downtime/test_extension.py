"""A layer's parents share their work, and that must not change their children."""

import math
from collections import defaultdict
from random import Random

import numpy as np
import pytest

import engine
from engine.solvers.two_machine.any_downtime import extension, passes
from engine.solvers.two_machine.any_downtime.bundle import Bundle
from engine.solvers.two_machine.any_downtime.counts import CountLimit
from engine.solvers.two_machine.any_downtime.grid import make_grid, make_track, window_edges
from engine.solvers.two_machine.any_downtime.labels import (
    COST,
    END1,
    END2,
    JOBS,
    make_state,
    root_label,
)
from engine.solvers.two_machine.any_downtime.relaxation import GridRelaxation
from tests.solvers.two_machine.any_downtime.test_branching import windowed

COUNT = 13


def search_of(random, branched):
    """A state and a table that let through many children, but not all."""
    shop, flag = engine.from_dict(windowed(random, COUNT)).shop, np.zeros(1, np.int64)
    state, horizon = make_state(shop, 1, 0), shop.horizon()
    grain = int(np.gcd.reduce([*shop.first, *shop.second]))
    grid = make_grid(state, horizon, grain, flag)
    limits = [CountLimit(edge, 0, COUNT - 1) for edge in window_edges(state, grid) if branched]
    bundle = Bundle(np.full(COUNT + len(limits), horizon / 2), horizon / 10, horizon)
    relaxation = GridRelaxation(state, grid, horizon, flag, limits=limits)
    bound, table = bundle.maximise(relaxation, 30, lambda *_: False)
    state = state._replace(limit=int(bound) + random.randint(10, 40) * grain)
    return state._replace(track=make_track(grid).within(limits)) if limits else state, table


def children_of(state, table, parents):
    budget = engine.Budget(math.inf, 1)
    return passes.next_layer(state, table, parents, len(parents) * COUNT, budget)


def pareto(labels):
    sets = defaultdict(set)
    for *numbers, jobs in labels[:, [END1, END2, COST, JOBS]].tolist():
        sets[jobs].add(tuple(numbers))
    return {
        (jobs, own)
        for jobs, rivals in sets.items()
        for own in rivals
        if not any(other != own and all(map(int.__le__, other, own)) for other in rivals)
    }


@pytest.mark.parametrize("branched", [False, True])
def test_a_layer_has_the_pareto_children_of_its_parents_taken_one_by_one(branched):
    random, alike = Random(1), 0
    for _ in range(12):
        (state, table), layer = search_of(random, branched), root_label(COUNT)
        while len(layer := layer[np.lexsort((layer[:, END2], layer[:, END1]))][:200]):
            alike += len(layer) - len(np.unique(layer[:, [END1, END2]], axis=0))
            singly = np.vstack([children_of(state, table, parent[None])[1] for parent in layer])
            layer = children_of(state, table, layer)[1]
            assert pareto(layer) == pareto(singly)
            assert branched or len(layer) == len(pareto(singly))
    assert alike > 1000


def test_a_stop_loses_no_child_of_the_parents_that_count_as_done(monkeypatch):
    (state, table), layer = search_of(Random(2), False), root_label(COUNT)
    for _ in range(3):
        layer = children_of(state, table, layer)[1]
    wanted, answers = children_of(state, table, layer[:2])[1], iter((False, False, True))
    monkeypatch.setattr(extension, "interrupted", lambda _: next(answers))
    monkeypatch.setattr(passes, "extend", getattr(passes.extend, "py_func", passes.extend))
    done, children = children_of(state, table, layer)
    assert done == 2 < len(layer)
    assert len(wanted) and pareto(children) == pareto(wanted)
