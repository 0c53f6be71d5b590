"""How many jobs `exact` proves for total completion time, on Huo and Zhao's grid."""

import statistics

from benchmarks.measure import in_child, ours, print_table, share_proven, solve_all
from benchmarks.total_completion import MAX_TIMES, grid

# Jobs, instances, the time limit, and the longest times.
PARTS = (
    (35, 72, 10, MAX_TIMES),
    (50, 72, 60, MAX_TIMES),
    (70, 12, 60, MAX_TIMES),
    (100, 6, 60, MAX_TIMES),
    (20, 12, 10, (10**7,)),
    (35, 12, 10, (10**7,)),
)
QUICK_PARTS = ((35, 6, 10, MAX_TIMES), (20, 2, 10, (10**7,)))


def _solve_part(jobs, count, time_limit, max_times):
    return solve_all(ours, grid(jobs, count, max_times), time_limit)


def _row(jobs, count, time_limit, max_times):
    outcomes, megabytes = in_child(_solve_part, jobs, count, time_limit, max_times)
    seconds = [outcome.seconds for outcome in outcomes]
    return (
        jobs,
        ", ".join(f"{time:,}" for time in max_times),
        time_limit,
        share_proven(outcomes),
        statistics.median(seconds),
        max(seconds),
        max(outcome.gap_percent for outcome in outcomes),
        megabytes,
    )


def run(quick):
    print_table(
        "Total completion time: `exact` alone",
        (
            "jobs",
            "times up to",
            "limit, s",
            "proven",
            "median, s",
            "slowest, s",
            "largest gap, %",
            "peak MB",
        ),
        [_row(*part) for part in (QUICK_PARTS if quick else PARTS)],
    )
