"""The checker's account of the objective."""

from collections.abc import Mapping
from fractions import Fraction

from engine.schedule.checker.demands import MILLION, Written, millionths, moment


def value_of(written: Written, last_ends: Mapping[str, int], makespan: int) -> Fraction:
    """`last_ends` holds the end of each job that has work to do."""
    objective, jobs = written.get("objective", "makespan"), written["jobs"]
    if objective == "makespan":
        return Fraction(makespan, MILLION)
    ends = [last_ends.get(job["name"], moment(written, job.get("release", 0))) for job in jobs]
    if objective == "total_completion":
        return Fraction(sum(ends), MILLION)
    rows = [
        (millionths(job.get("weight", 1)), end, job) for job, end in zip(jobs, ends, strict=True)
    ]
    if objective == "weighted_completion":
        return Fraction(sum(weight * end for weight, end, _ in rows), MILLION**2)
    late = [
        (weight, end - moment(written, job["due"], is_due=True))
        for weight, end, job in rows
        if "due" in job
    ]
    if objective == "max_lateness":
        return Fraction(max(by for _, by in late), MILLION)
    if objective == "weighted_tardiness":
        return Fraction(sum(weight * by for weight, by in late if by > 0), MILLION**2)
    return Fraction(sum(weight for weight, by in late if by > 0), MILLION)
