"""The paper's precedences, dominant set and lemmas, and the examples that correct it."""

from fractions import Fraction
from itertools import combinations, combinations_with_replacement, islice, permutations, product
from random import Random

import numpy as np
import pytest

import engine
from engine.problems import from_dict
from engine.samples import load_sample
from engine.search.budget import Budget
from engine.solvers.interval.precedences import dominant_set
from engine.solvers.interval.precedences.dominant_set import count_orders, list_orders
from engine.solvers.interval.precedences.lemmas import (
    LEMMAS,
    Pair,
    lone_pairs,
    neighbours_in_conflict,
)
from engine.solvers.interval.precedences.minimal_set import minimal_set
from engine.solvers.interval.precedences.relation import Precedences
from engine.solvers.interval.ranges import Ranges
from tests.naive import interval as naive

LEMMA_1_COUNTEREXAMPLES = (
    [(1, 4, 2, 2), (1, 4, 1, 2), (1, 1, 1, 1)],
    [(1, 2, 2, 2), (1, 3, 1, 4), (2, 2, 1, 1)],
    [(1, 3, 1, 5), (2, 3, 1, 2), (1, 1, 1, 1)],
    [(1, 2, 1, 5), (2, 2, 2, 2), (1, 1, 1, 1)],
)


def instance_of(jobs):
    return from_dict(naive.as_data(jobs))


def precedences_of(jobs):
    return Precedences(instance_of(jobs).ranges)


def cases(count, most, longest=4, widest=2):
    for seed in range(count):
        random = Random(seed)
        jobs = naive.random_jobs(random, random.randint(1, most), longest, widest)
        yield jobs, precedences_of(jobs)


def test_precedences_are_a_strict_order_within_the_papers_conditions():
    for jobs, precedences in cases(400, 8):
        everyone = range(len(jobs))
        before = precedences.among(np.array(everyone)) > 0
        assert not (before & before.T).any()
        assert not ((before @ before) & ~before).any()
        conflicts = {(u, v) for u, v in combinations(everyone, 2) if not (before | before.T)[u, v]}
        assert precedences.conflict_count == len(conflicts)
        assert {tuple(sorted(pair)) for pair in precedences.conflicts(100)} == conflicts
        for u, v in permutations(everyone, 2):
            printed = naive.paper_condition(jobs, u, v)
            assert printed or not before[u, v]
            if printed and len(set(jobs[u])) > 1 and len(set(jobs[v])) > 1:
                assert before[u, v] or before[v, u]
        order = precedences.order
        cuts = [k for k in everyone if before[np.ix_(order[:k], order[k:])].all()]
        assert precedences.starts.tolist() == cuts


def test_the_dominant_set_is_counted_and_listed(monkeypatch):
    for jobs, precedences in cases(150, 6, 6, 4):
        before = precedences.among(np.arange(len(jobs)))
        keeping = {
            order
            for order in permutations(range(len(jobs)))
            if not any(before[v, u] for u, v in combinations(order, 2))
        }
        assert sorted(list_orders(precedences, 1000)) == sorted(keeping)
        assert len(list_orders(precedences, 3)) == min(3, len(keeping))
        assert count_orders(precedences) == (len(keeping), True)
        assert engine.solve(instance_of(jobs), "dominance").plan.sequence in keeping
        with monkeypatch.context() as patch:
            patch.setattr(dominant_set, "_MOST_STEPS", 0)
            assert 1 <= count_orders(precedences).orders <= len(keeping)


def covers(orders, jobs):
    return all(
        min(naive.makespan(times, order) for order in orders) == naive.johnson_makespan(times)
        for times in naive.whole_scenarios(jobs)
    )


def test_the_dominant_set_holds_an_optimal_order_for_every_scenario():
    for jobs, precedences in cases(300, 4):
        assert covers(list_orders(precedences, 24), jobs), jobs


def test_the_minimal_set_covers_every_scenario_and_needs_each_order():
    cut = 0
    for seed in range(400):
        random = Random(seed)
        jobs = naive.random_jobs(random, 3, 2, 3)
        precedences = precedences_of(jobs)
        if sum(job[0] < job[1] for job in jobs) + sum(job[2] < job[3] for job in jobs) > 3:
            continue
        dominant = list_orders(precedences, 6)
        kept = minimal_set(precedences.ranges, dominant, Budget(600)) if dominant[1:] else dominant
        quarters = [tuple(4 * time for time in job) for job in jobs]
        if len(kept) > 1 or len(dominant) > 2:
            assert covers(kept, quarters), jobs
            assert len(kept) == 1 or not any(covers(set(kept) - {o}, quarters) for o in kept), jobs
        cut += 1 < len(kept) < len(dominant)
    assert cut >= 3


def test_a_sound_lemma_never_prefers_an_order_that_can_be_worse():
    proofs = set()
    for jobs, precedences in cases(1200, 4, 9, 3):
        for pair in (way for one in lone_pairs(precedences) for way in (one, one.swapped())):
            held = [lemma.name for lemma in pair.lemmas() if lemma.sound and pair.holds(lemma)]
            for order in list_orders(precedences, 24) if held else ():
                head, tail = order[: pair.position], order[pair.position + 2 :]
                chosen = (*head, pair.first, pair.second, *tail)
                for times in naive.corners(jobs):
                    assert naive.makespan(times, chosen) <= naive.makespan(times, order), jobs
            proofs |= {(name, pair.position > 0) for name in held}
    assert proofs >= {(f"Lemma {n}", later) for n in (3, 4, 5) for later in (False, True)}


def test_the_lemmas_hold_for_neighbours_in_any_order():
    proofs = 0
    for jobs, precedences in cases(500, 4, 9, 3):
        order = list(range(len(jobs)))
        for pair in neighbours_in_conflict(precedences, np.array(order)):
            swapped = [
                *order[: pair.position],
                pair.second,
                pair.first,
                *order[pair.position + 2 :],
            ]
            for times in naive.corners(jobs) if pair.proof() else ():
                assert naive.makespan(times, order) <= naive.makespan(times, swapped), jobs
                proofs += 1
    assert proofs


def test_dominance_gives_the_best_order_of_the_dominant_set_when_conflicts_are_lone_pairs():
    met = (case for case in cases(2000, 5, 9, 4) if max(map(len, case[1].blocks)) == 2)
    for jobs, precedences in islice(met, 100):
        regrets = [naive.regret_by_positions(jobs, o) for o in list_orders(precedences, 8)]
        assert engine.solve(instance_of(jobs), "dominance").value == min(regrets), jobs


@pytest.mark.parametrize("case", range(4))
def test_lemma_1_is_false_in_each_case(case):
    jobs = LEMMA_1_COUNTEREXAMPLES[case]
    (pair,) = lone_pairs(precedences_of(jobs))
    pair = pair if pair.first == 0 else pair.swapped()
    assert (pair.position, pair.first, pair.second) == (0, 0, 1)
    assert pair.holds(LEMMAS[case])
    assert not LEMMAS[case].sound
    assert pair.proof() is None
    result = engine.solve(instance_of(jobs), order=["J1", "J2", "J3"])
    assert (result.value, result.status) == (naive.regret(jobs, (0, 1, 2)), "feasible")
    assert result.value == 1


def test_the_sound_lemmas_miss_an_order_without_regret():
    jobs = [(2, 5, 1, 4), (2, 3, 1, 2), (2, 2, 1, 1)]
    (pair,) = lone_pairs(precedences_of(jobs))
    assert pair.proof() is pair.swapped().proof() is None
    result = engine.solve(instance_of(jobs), "dominance")
    assert (result.value, result.status) == (0, "optimal")


def test_lemma_2_holds_only_where_a_precedence_does():
    (lemma,), held = (lemma for lemma in LEMMAS if lemma.name == "Lemma 2"), 0
    spans = list(combinations_with_replacement(range(4), 2))
    for u1, u2, v1, v2 in product(spans, repeat=4):
        jobs = [(*u1, *u2), (*v1, *v2)]
        if Pair(Ranges(*np.array(jobs).T, grain=1), 0, 0, 1, None).holds(lemma):
            assert naive.paper_condition(jobs, 0, 1), jobs
            held += 1
    assert held


def test_ties_leave_a_chain_without_regret():
    jobs = [(1, 3, 1, 1), (1, 1, 1, 1), (1, 1, 1, 5)]
    assert naive.paper_condition(jobs, 1, 2) and naive.paper_condition(jobs, 2, 1)
    (chain,) = list_orders(precedences_of(jobs), 6)
    assert naive.regret(jobs, chain) == 0


def test_a_lemma_is_shown_with_its_numbers():
    (pair,) = lone_pairs(Precedences(load_sample("lab_samples").ranges))
    water_first = pair if pair.first == 0 else pair.swapped()
    lemma = water_first.proof()
    assert lemma.formula == "max2(v) + max(0, max2(u) − min1(v)) ≤ min1(w)"
    assert water_first.in_numbers(lemma) == "8 + max(0, 9 − 3) = 14 ≤ 14"
    assert water_first.swapped().in_numbers(lemma) == "9 + max(0, 8 − 2) = 15 > 14"


@pytest.mark.parametrize(
    ("stem", "conflicts", "settled", "safe"),
    [
        ("paint_line", 0, 0, True),
        ("lab_samples", 1, 1, True),
        ("tailor_fittings", 1, 0, False),
        ("photo_studio", 1, 0, False),
    ],
)
def test_samples_show_what_they_say(stem, conflicts, settled, safe):
    result = engine.solve(load_sample(stem), "dominance")
    assert result.details["conflicts"] == conflicts
    assert result.details["settled_by_lemmas"] == settled
    assert (result.value == 0) == safe


def test_the_figures_in_the_samples_descriptions():
    joinery, studio, lab = map(load_sample, ("joinery_orders", "photo_studio", "lab_samples"))
    assert [engine.solve(joinery, method).value for method in ("midpoint", "exact")] == [30, 15]
    assert engine.solve(studio, order=studio.job_names).exact_value == Fraction(10)
    assert engine.solve(lab, "midpoint").order[0] == "Soil"
