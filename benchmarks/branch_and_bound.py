"""Huo and Zhao's branch and bound on their grid: proofs within its node limit, beside `exact`."""

import engine
from benchmarks.measure import (
    Outcome,
    cross_check,
    geometric_mean,
    ours,
    print_table,
    share_proven,
    solve_all,
    speed_up,
)
from benchmarks.total_completion import MAX_TIMES, grid

# Long enough that the node limit comes first.
TIME_LIMIT = 120
# As many as the paper has of each size: 400 for each range of times.
PAPER_INSTANCES = 1_200


def _row(max_time, instances):
    results = [engine.solve(instance, "branch_and_bound", TIME_LIMIT) for instance in instances]
    paper = [Outcome(r.value, r.bound, r.seconds, r.status == "optimal") for r in results]
    own = solve_all(ours, instances, 10)
    for pair in zip(own, paper, strict=True):
        cross_check(*pair)
    nodes = [result.details["nodes"] for result in results]
    times_slower = speed_up(own, paper)
    return (
        f"1 to {max_time}",
        share_proven(paper),
        round(geometric_mean(nodes)),
        max(nodes),
        times_slower,
    )


def run(quick):
    jobs, count = (12, 6) if quick else (20, PAPER_INSTANCES)
    instances = grid(jobs, count)
    ours(instances[0], 10, "branch_and_bound")
    print_table(
        f"Branch and bound, {jobs} jobs, limit 5,000,000 nodes",
        ("times", "proven", "nodes (geometric mean)", "most nodes", "times slower than exact"),
        [_row(top, instances[at :: len(MAX_TIMES)]) for at, top in enumerate(MAX_TIMES)],
    )
