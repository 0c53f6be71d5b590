"""When a machine does not work, and what an operation loses there. Times are in ticks."""

from collections.abc import Iterable
from typing import NamedTuple

from engine.model.time import TICKS

# In place of an operation's share of lost work: it must fit between two stops, breaks included.
UNSPLITTABLE = TICKS + 1


class Stop(NamedTuple):
    """An operation that meets it loses the share `loss` of its progress, in millionths.

    Where `inherits` is set, the operation's own share applies too, and the larger one counts.
    """

    start: int
    end: int
    loss: int = 0
    inherits: bool = True

    def share_lost(self, redo: int) -> int:
        """What an operation with this `redo` loses here."""
        if redo == UNSPLITTABLE:
            return TICKS
        return max(self.loss, redo) if self.inherits else self.loss


def merged(stops: Iterable[Stop]) -> tuple[Stop, ...]:
    """Sorted and not empty. Those that overlap or touch become one, with the largest loss."""
    row: list[Stop] = []
    for stop in sorted(stops):
        if stop.start == stop.end:
            continue
        if row and stop.start <= row[-1].end:
            last = row.pop()
            end, loss = max(last.end, stop.end), max(last.loss, stop.loss)
            stop = Stop(last.start, end, loss, last.inherits or stop.inherits)
        row.append(stop)
    return tuple(row)
