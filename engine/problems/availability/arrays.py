"""From a function of the two-machine arrays to a function of an instance."""

from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

from engine.problems.availability.instance import AvailabilityInstance
from engine.solvers.two_machine.shop import FlowShop

P = ParamSpec("P")
T = TypeVar("T")


def on_arrays(
    function: Callable[Concatenate[FlowShop, P], T],
) -> Callable[Concatenate[AvailabilityInstance, P], T]:
    return lambda instance, *args, **keys: function(instance.shop, *args, **keys)
