"""Total completion time on Huo and Zhao's grid: `exact` beside HiGHS and PyJobShop."""

from itertools import pairwise
from random import Random

import engine
from benchmarks.measure import (
    cross_check,
    geometric_mean,
    in_child,
    ours,
    print_table,
    share_proven,
    solve_all,
    speed_up,
)
from benchmarks.peers import highs_model, pyjobshop_flow_shop, solve_highs

MAX_TIMES = (10, 50, 100)
QUARTERS = (1, 2, 3, 4)
LENGTH_PERCENTS = (1, 20, 40, 60, 80, 100)


def grid(jobs, count, max_times=MAX_TIMES):
    """Seeded instances. Any 12 in a row hold every value of each setting; 72 are the whole grid."""
    return [
        engine.generate(
            "availability",
            seed=Random(f"{jobs} {index}").getrandbits(32),
            jobs=jobs,
            max_time=max_times[index % len(max_times)],
            quarter=QUARTERS[index % 4],
            length_percent=LENGTH_PERCENTS[(index // 2 + index // 12) % 6],
        )
        for index in range(count)
    ]


def highs(instance, time_limit):
    """The positional integer program, with a binary for "this position ends after the window"."""
    model, jobs, (window,) = highs_model(), instance.jobs, instance.downtime
    places = [[model.addBinary() for _ in jobs] for _ in jobs]
    after = [model.addBinary() for _ in jobs]
    ends = [model.addVariable() for _ in jobs]
    for row in (*places, *zip(*places, strict=True)):
        model.addConstr(model.qsum(row) == 1)
    for earlier, later in pairwise(after):
        model.addConstr(earlier <= later)
    longest_first, work = sorted((job.m1 for job in jobs), reverse=True), 0
    for position, row in enumerate(places):
        work = work + model.qsum(job.m1 * here for job, here in zip(jobs, row, strict=True))
        second = model.qsum(job.m2 * here for job, here in zip(jobs, row, strict=True))
        overrun = max(sum(longest_first[: position + 1]) - window.start, 0)
        model.addConstr(work <= window.start + overrun * after[position])
        delay = (window.end - window.start) * after[position]
        model.addConstr(ends[position] >= work + delay + second)
        if position:
            model.addConstr(ends[position] >= ends[position - 1] + second)
    model.setObjective(model.qsum(ends))
    return solve_highs(model, time_limit)


def _row(name, solver, instances, time_limit, own):
    peer, _ = in_child(solve_all, solver, instances, time_limit)
    own = own[: len(peer)]
    for pair in zip(own, peer, strict=True):
        cross_check(*pair)
    return (
        name,
        share_proven(peer),
        geometric_mean(outcome.seconds for outcome in peer),
        max(outcome.gap_percent for outcome in peer),
        speed_up(own, peer),
    )


def run(quick):
    jobs, count, time_limit = (12, 3, 2) if quick else (20, 24, 10)
    instances = grid(jobs, count)
    ours(instances[0], time_limit)
    own = solve_all(ours, instances, time_limit)
    seconds = geometric_mean(outcome.seconds for outcome in own)
    print_table(
        f"Total completion time, {jobs} jobs, limit {time_limit} s",
        ("solver", "proven", "seconds (geometric mean)", "largest gap, %", "times slower"),
        [
            ("twoshop", share_proven(own), seconds, max(o.gap_percent for o in own), 1),
            _row("HiGHS", highs, instances, time_limit, own),
            _row("PyJobShop", pyjobshop_flow_shop, instances[:3], time_limit, own),
        ],
    )
