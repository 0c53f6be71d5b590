"""The branch and bound's bounds and rules in plain words, and how many nodes each one cut."""

from collections.abc import Mapping
from typing import Any

BOUND_IDEAS = {
    "LB1": "machine 1 alone, shortest first",
    "LB2": "machine 2 alone, shortest first",
    "LB3": "the best blend of the two machines",
    "LB4": "machine 2 may switch between jobs",
    "LB5": "jobs may be spread over positions",
}
RULE_IDEAS = {
    "1": "Johnson's order of the same jobs is as good",
    "2": "moving or swapping the last job is as good",
    "3": "the job that is shortest on both machines goes next",
    "4": "another job, as short on machine 1 and as long on machine 2, would end as early",
}


def cut_rows(details: Mapping[str, Any]) -> list[dict[str, str]]:
    """A table from a result's counts. Its rows add up to the number of nodes."""
    cuts = [(name, count, BOUND_IDEAS[name]) for name, count in details["cut_by_bound"].items()]
    cuts += [
        (f"Rule {rule}", count, RULE_IDEAS[rule]) for rule, count in details["cut_by_rule"].items()
    ]
    rest = details["nodes"] - sum(count for _, count, _ in cuts)
    cuts.append(("Not cut", rest, "extended, a whole order, or still open when the search ended"))
    return [
        {
            "Cut by": name,
            "Nodes": f"{count:,}",
            "Share": f"{count / details['nodes']:.1%}",
            "Idea": f"{idea[0].upper()}{idea[1:]}.",
        }
        for name, count, idea in cuts
    ]
