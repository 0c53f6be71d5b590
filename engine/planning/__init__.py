"""Change a plan by hand, pin it, and plan again. See docs/how-to/change-a-plan.md."""

from engine.planning.differences import Version, compare_plans, cost_against
from engine.planning.moves import move
from engine.planning.pins import pin, unpin
from engine.planning.replanning import plan_again
from engine.planning.timing import carry_over

__all__ = [
    "Version",
    "carry_over",
    "compare_plans",
    "cost_against",
    "move",
    "pin",
    "plan_again",
    "unpin",
]
