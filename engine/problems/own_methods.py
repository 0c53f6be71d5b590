"""Methods that the user brings: a fixed order, or a function that gives one."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from engine.base.errors import InputError, ScheduleError, quoted
from engine.model.instance import AnyInstance, Job
from engine.problems.problem import Problem
from engine.search.budget import Budget
from engine.search.method import Method, Solution, plan_of
from engine.solvers.maintenance import place_maintenance

OWN_ORDER = "own_order"
OWN_ORDER_LABEL = "Your order"
_KEEP_POSITIONS = "Keep each job with a fixed position in it, or free the job."
_NAME_EACH_OPERATION = "Name a job once for each of its operations, in the order they start."

Order = Iterable[str | Job]
OrderFunction = Callable[[Any], Order]


def own_order(problem: Problem[Any], order: Order) -> Method[Any]:
    jobs = list(order)
    run = _runner(problem, lambda _: jobs, "order")
    return Method(OWN_ORDER, OWN_ORDER_LABEL, "The jobs in the order that you gave.", run)


def function_name(function: OrderFunction) -> str:
    return getattr(function, "__name__", "own_function")


def own_function(problem: Problem[Any], function: OrderFunction) -> Method[Any]:
    name = function_name(function)
    return Method(name, name, "Your own function.", _runner(problem, function, f"order of {name}"))


def _runner(
    problem: Problem[Any], function: OrderFunction, place: str
) -> Callable[[Any, Budget], Solution]:
    def run(instance: AnyInstance, _: Budget) -> Solution:
        order = function(instance)
        if not isinstance(order, Iterable):
            raise InputError(f"{quoted(order)} is not an order. Give jobs or their names.", place)
        names = [job.name if isinstance(job, Job) else job for job in order]
        plan = plan_of(_indices(instance, names, place))
        if problem.has_order:
            _require_each_once(instance, names, place)
        plan = place_maintenance(instance.shop_model, plan) if instance.format > 1 else plan
        if not problem.has_order or instance.format > 1:
            try:
                problem.timetable(instance, plan)
            except ScheduleError as error:
                remedy = _KEEP_POSITIONS if problem.has_order else _NAME_EACH_OPERATION
                raise InputError(f"{error}. {remedy}", place) from None
        return Solution(plan)

    return run


def _indices(instance: AnyInstance, names: list[str], place: str) -> list[int]:
    index_of = {name: index for index, name in enumerate(instance.job_names)}
    for name in names:
        if not isinstance(name, str) or name not in index_of:
            raise InputError(
                f"there is no job {quoted(name)}. Use the jobs' names, such as "
                f"{quoted(instance.job_names[0])}.",
                place,
            )
    return [index_of[name] for name in names]


def _require_each_once(instance: AnyInstance, names: list[str], place: str) -> None:
    counts = Counter(names)
    for name in instance.job_names:
        if counts[name] != 1:
            fault = "is missing" if counts[name] == 0 else f"stands {counts[name]} times"
            raise InputError(f"job {quoted(name)} {fault}. Name each job once.", place)
