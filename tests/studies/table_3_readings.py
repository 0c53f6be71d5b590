"""Huo and Zhao's Table III under other readings of their text.

Run it with `python -m tests.studies.table_3_readings [INSTANCES]`.
"""

import sys
from itertools import product
from statistics import fmean

import engine
from engine.problems.availability.experiments import solve_with
from engine.studies.named import huo_zhao as paper

# The paper finds LB4 highest at most inner nodes, so its LB5 rose little below the root.
BOUNDS = {
    "LB5 at every node": ("LB1", "LB2", "LB3", "LB4", "LB5"),
    "without LB5": ("LB1", "LB2", "LB3", "LB4"),
}
COUNTS = {
    "every node made": lambda nodes, by_rules, by_bounds: nodes,
    "not those cut by a rule": lambda nodes, by_rules, by_bounds: nodes - by_rules,
    "only those branched on": lambda nodes, by_rules, by_bounds: max(
        nodes - by_rules - by_bounds, 1
    ),
}


def tally(instance, **switches):
    details = solve_with(instance, time_limit=600, **switches).details
    return details["nodes"], *(
        sum(details[key].values()) for key in ("cut_by_rule", "cut_by_bound")
    )


def compare(longest, count):
    windows = list(product(*paper.WINDOWS.values()))
    instances = [
        engine.generate(
            "availability",
            seed=seed,
            jobs=20,
            max_time=longest,
            **dict(zip(paper.WINDOWS, windows[seed % len(windows)], strict=True)),
        )
        for seed in range(count)
    ]
    print(f"\n{f'times to {longest}':46}  least largest    mean")
    print(f"{'paper':45}", *(f"{figure:7.3f}" for figure in paper.TABLE_3[longest]))
    for reading, bounds in BOUNDS.items():
        pairs = [(tally(i, bounds=bounds), tally(i, bounds=bounds, rules=())) for i in instances]
        for counted, size in COUNTS.items():
            ratios = [size(*ruled) / size(*plain) for ruled, plain in pairs]
            figures = (f"{pick(ratios):7.3f}" for pick in (min, max, fmean))
            print(f"{reading:20}{counted:25}", *figures, flush=True)


if __name__ == "__main__":
    for longest in paper.MAX_TIMES:
        compare(longest, int(sys.argv[1]) if len(sys.argv) > 1 else 24)
