from fractions import Fraction
from random import Random

import pytest

import engine
from engine.problems.semi_online.premise import Foresight, guarantee
from engine.problems.semi_online.replay import arrival_orders, arriving, run_online, trials
from engine.samples import load_sample
from engine.solvers.semi_online.online import Arrival, Placement, reveal
from tests.naive import flow_shop
from tests.naive.instances import general_instance, time_drawer
from tests.naive.semi_online import h2_cells


def make(jobs, down=None, **keys):
    windows = [{"machine": 2, "start": down[0], "end": down[1]}] if down else []
    rows = [{"m1": a, "m2": b} for a, b in jobs]
    return engine.from_dict({"variant": "semi_online", "jobs": rows, "downtime": windows, **keys})


def optimum_of(instance):
    return flow_shop.optimum({**instance.to_dict(), "objective": "makespan"})


def notes_of(result):
    return " ".join(result.notes)


def random_instance(random, draw):
    jobs = [(draw(), draw()) for _ in range(random.randint(1, 6))]
    start, length = (sum(draw() for _ in range(random.choice([1, 1, 1, 5]))) for _ in range(2))
    return make(jobs, (round(start, 6), round(start + length, 6)))


def test_within_the_premise_h2_fits_and_the_compact_form_is_never_worse():
    random, inside = Random(1), 0
    for _ in range(1500):
        instance = random_instance(random, time_drawer(random))
        best, window = optimum_of(instance), instance.downtime[0]
        holds = window.start == window.end or Fraction(str(window.end)) <= best / 2
        h2, compact = engine.solve(instance, "h2"), engine.solve(instance, "h2_compact")
        assert h2.guarantee == compact.guarantee == (1.5 if holds else None)
        assert h2.exact_bound == best
        if holds:
            inside += 1
            assert best <= compact.exact_value <= h2.exact_value <= best * Fraction(3, 2)
        elif h2.status != "none":
            assert compact.exact_value <= h2.exact_value
    assert inside > 500


def test_h2_matches_a_placement_cell_by_cell_and_fails_only_outside_the_premise():
    random, failures = Random(2), 0
    for _ in range(600):
        instance = random_instance(random, lambda: random.randint(0, 5))
        result = engine.solve(instance, "h2")
        cells = h2_cells(instance.to_dict(), optimum_of(instance))
        if result.status == "none":
            failures += 1
            assert result.guarantee is None
            continue
        for operation in result.operations:
            busy = [c for a, b in operation.pieces for c in range(int(2 * a), int(2 * b))]
            assert busy == cells[instance.job_names.index(operation.job)][operation.step - 1]
    assert failures


def test_exact_and_arrival_equal_brute_force_with_any_downtime():
    random = Random(3)
    for _ in range(300):
        data = general_instance(random, objective="makespan", resumable=True)
        keys = {key: data[key] for key in ("jobs", "downtime")}
        instance = engine.from_dict({"variant": "semi_online", **keys})
        results = {result.method: result for result in engine.compare(instance)}
        assert results["exact"].status == "optimal"
        assert results["exact"].exact_value == flow_shop.optimum(data)
        assert results["arrival"].exact_value == flow_shop.value(data, range(len(data["jobs"])))


@pytest.mark.parametrize("method", ["h2", "arrival"])
def test_a_later_job_never_moves_an_earlier_one(method):
    random = Random(4)
    for _ in range(200):
        jobs = [(random.randint(0, 9), random.randint(0, 9)) for _ in range(7)]
        kept = random.randint(1, 6)
        others = jobs[:kept] + [(random.randint(0, 9), random.randint(0, 9))] * (7 - kept)
        early = {f"J{place + 1}" for place in range(kept)}
        one, other = (
            [
                operation
                for operation in engine.solve(make(rows, (5, 9), optimum=90), method).operations
                if operation.job in early
            ]
            for rows in (jobs, others)
        )
        assert len(one) == 2 * kept
        assert one == other


def test_a_later_job_never_reorders_earlier_ones_in_the_compact_form():
    instance = engine.generate("semi_online", jobs=12, seed=5)
    final = engine.solve(instance, "h2_compact").order
    for count in range(1, 12):
        so_far = engine.solve(arriving(instance, range(count)), "h2_compact").order
        assert so_far == [name for name in final if name in so_far]


def test_a_method_is_handed_two_times_and_nothing_after_it_gives_up():
    class Spy(list):
        def place(self, job):
            self.append(job)
            return Placement(True) if len(self) < 2 else None

    spy = Spy()
    assert reveal(make([(1, 2), (3, 4), (5, 6)]).shop, spy) == [Placement(True)]
    assert spy == [Arrival(10**6, 2 * 10**6), Arrival(3 * 10**6, 4 * 10**6)]


@pytest.mark.parametrize("small", [0.5, 0.01, 0.000002])
def test_the_tight_case_tends_to_three_halves(small):
    results = {r.method: r for r in engine.compare(make([(round(1 + small, 6), 1), (1, 0)]))}
    assert results["h2"].ratio == 1.5
    assert results["h2_compact"].ratio == pytest.approx((3 + small) / (2 + small), rel=1e-12)
    assert results["h2_compact"].guarantee == 1.5


def test_a_late_window_leaves_h2_without_room_and_doubles_its_order():
    results = {r.method: r for r in engine.compare(make([(2, 1), (1, 0)], (3, 5)))}
    assert (results["exact"].value, results["h2_compact"].value) == (3, 6)
    assert (results["h2"].status, results["h2"].operations) == ("none", [])
    assert 'no room for job "J2"' in notes_of(results["h2"])
    assert "ends at 5, after half the optimum (1.5)" in notes_of(results["h2_compact"])
    assert results["h2"].guarantee is results["h2_compact"].guarantee is None


def test_an_overrun_is_reported():
    result = engine.solve(make([(4, 14), (2, 8)], (24, 37)), "h2")
    assert (result.value, result.bound, result.guarantee) == (39, 24, None)
    assert 'H2 overruns: job "J2" ends after 36' in notes_of(result)


@pytest.mark.parametrize(
    ("given", "side", "status"), [(4, "small", "none"), (20, "large", "feasible")]
)
def test_a_wrong_optimum_is_named_and_earns_no_guarantee(given, side, status):
    result = engine.solve(make([(3, 4), (4, 3), (2, 1)], optimum=given), "h2")
    assert (result.status, result.guarantee) == (status, None)
    assert f"{given}, is wrong (too {side}): the optimum is 11" in notes_of(result)


def test_a_right_optimum_earns_the_guarantee():
    assert engine.solve(make([(3, 4), (4, 3), (2, 1)], optimum=11), "h2").guarantee == 1.5


def test_an_unproven_optimum_earns_no_guarantee():
    instance = make([(3, 4), (4, 3)])
    claim = guarantee(instance, Foresight.of(instance, Fraction(9), Fraction(10)))
    assert claim.ratio is None
    assert "could not be proven in time (it is between 9 and 10)" in claim.note


def test_each_broken_part_of_the_premise_is_named():
    windows = [{"machine": m, "start": s, "end": s + 1} for m, s in ((1, 0), (2, 0), (2, 2))]
    result = engine.solve(make([(9, 9)], downtime=windows), "h2")
    assert "machine 1 has downtime" in notes_of(result)
    assert "machine 2 has 2 windows" in notes_of(result)


def test_a_window_that_cannot_be_crossed_is_refused():
    window = {"machine": 2, "start": 1, "end": 2, "crossable": False}
    with pytest.raises(engine.InputError, match="downtime window 1, crossable"):
        make([(1, 1)], downtime=[window])


def test_generated_instances_meet_the_premise():
    for seed in range(60):
        settings = {"jobs": 1 + seed % 9, "length_percent": seed % 51, "max_time": 1 + seed}
        instance = engine.generate("semi_online", seed=seed, **settings)
        assert engine.solve(instance, "h2").guarantee == 1.5


def test_trials_agree_with_brute_force_on_every_order_of_arrival():
    instance = make([(3, 1), (2, 5), (4, 4), (6, 0)], (1, 3))
    best = optimum_of(instance)
    tried = list(trials(instance, Foresight.of(instance, best, best), arrival_orders(instance)))
    data = {**instance.to_dict(), "objective": "makespan"}
    assert len({tuple(trial.order) for trial in tried}) == 24
    for trial in tried:
        assert trial.ratios["arrival"] == float(flow_shop.value(data, trial.order) / best)


def test_the_arrivals_so_far_are_a_part_of_the_final_schedule():
    instance = load_sample("walk_in_orders")
    final = engine.solve(instance, "h2")
    known = Foresight.of(instance, final.exact_bound, final.exact_bound)
    part = run_online(arriving(instance, range(4)), "h2", known)
    assert len(part.operations) == 8
    assert set(part.operations) < set(final.operations)
