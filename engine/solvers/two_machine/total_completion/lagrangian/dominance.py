"""Rules that discard a partial order.

They share one tie-break, so that some optimal order survives them all. Of two orders with equal
totals, compare positions from the last: the earlier end wins, then the higher-ranked job.
"""

from engine.base.jit import inner_kernel
from engine.solvers.two_machine.total_completion.lagrangian.relaxation import Relaxation


@inner_kernel
def next_lag(relaxation: Relaxation, lag: int, job: int, crosses: bool) -> int:
    """A job's true lag, given that of the job before it."""
    drain = relaxation.first[job] + (relaxation.pause if crosses else 0)
    return max(lag - drain, 0) + relaxation.second[job]


@inner_kernel
def label_wins(dearer: int, later: int, jobs_left: int, wins_tie: bool) -> bool:
    """Rule 2: whether a label beats another of the same jobs, being so much dearer and later."""
    change = dearer + jobs_left * max(later, 0)
    return change < 0 or (change == 0 and (later < 0 or (later == 0 and wins_tie)))


@inner_kernel
def _swap_effect(
    relaxation: Relaxation, lag: int, job: int, follower: int, to_crossing: int
) -> tuple[int, int]:
    """How much later the first and the second of two neighbours end if they swap."""
    kept = next_lag(relaxation, lag, job, to_crossing == 0)
    swapped = next_lag(relaxation, lag, follower, to_crossing == 0)
    return (
        relaxation.first[follower] + swapped - relaxation.first[job] - kept,
        next_lag(relaxation, swapped, job, to_crossing == 1)
        - next_lag(relaxation, kept, follower, to_crossing == 1),
    )


@inner_kernel
def swap_wins(relaxation: Relaxation, position: int, cells: int, job: int, follower: int) -> bool:
    """Whether two neighbours should swap, at every true lag that `cells` can stand for."""
    to_crossing = relaxation.latest - position
    if to_crossing == 1 and relaxation.first[follower] > relaxation.first[job]:
        return False
    lag = cells * relaxation.cell
    one, two = _swap_effect(relaxation, lag, job, follower, to_crossing)
    if relaxation.cell > 1:
        # Both effects are monotone in the lag, so the two extremes cover all between.
        lag += (position + 1) * (relaxation.cell - 1)
        other_one, other_two = _swap_effect(relaxation, lag, job, follower, to_crossing)
        one, two = max(one, other_one), max(two, other_two)
    return label_wins(one + two, two, len(relaxation.first) - position - 2, job > follower)


@inner_kernel
def goes_first(relaxation: Relaxation, lag: int, job: int, other: int, crosses: bool) -> bool:
    """Rule 4: whether `other` should take this position from `job`, rather than come later."""
    if other >= job or relaxation.second[other] < relaxation.second[job]:
        return False
    end = relaxation.first[job] + next_lag(relaxation, lag, job, crosses)
    return relaxation.first[other] + next_lag(relaxation, lag, other, crosses) <= end
