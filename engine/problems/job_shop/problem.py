"""The job shop's declaration."""

from collections.abc import Sequence

from engine.model.objectives import OBJECTIVES
from engine.model.time import Number
from engine.problems.job_shop.generator import JobShopSettings
from engine.problems.job_shop.instance import JobShopInstance
from engine.problems.problem import Problem
from engine.problems.shop_methods import on_shop
from engine.schedule.plan import Operation
from engine.search.method import Method, Solution
from engine.solvers.job_shop import rules
from engine.solvers.job_shop.exact import exact, local_search
from engine.solvers.job_shop.insertion import two_job_insertion


def _rule(rule: rules.Rule, label: str, about: str) -> Method[JobShopInstance]:
    return Method(rule.__name__, label, about, on_shop(lambda shop, _: Solution(rule(shop))))


_TAKES = "A free machine takes the waiting"
_METHODS: tuple[Method[JobShopInstance], ...] = (
    Method(
        "exact",
        "Exact",
        "Searches until the best plan is proven, or gives the best found and a bound.",
        on_shop(exact, searches=True),
        searches=True,
    ),
    Method(
        "local_search",
        "Local search",
        "Moves the operations that hold the plan up, also to other machines. For any size.",
        on_shop(local_search, searches=True),
        searches=True,
    ),
    _rule(rules.given, "As listed", f"{_TAKES} job that stands first in the file."),
    _rule(rules.fifo, "First come, first served", f"{_TAKES} job that arrived first."),
    _rule(rules.spt, "Shortest first", f"{_TAKES} operation that is shortest."),
    _rule(rules.wspt, "Weighted shortest first", f"{_TAKES} operation of least time per weight."),
    _rule(rules.edd, "Earliest due date", f"{_TAKES} job that is due first."),
    _rule(
        rules.atc,
        "Apparent tardiness cost",
        f"{_TAKES} operation that best combines high weight, short time and little slack.",
    ),
    _rule(rules.most_work_left, "Most work left", f"{_TAKES} job with the most work left."),
    Method(
        "two_job_insertion",
        "Two-job insertion",
        "Places two jobs at a time, as well as they fit around those already placed.",
        on_shop(two_job_insertion),
    ),
)
_JACKSON = Method[JobShopInstance](
    "jackson",
    "Jackson's rule",
    "Each of two machines starts with the jobs that go on to the other, in Johnson's order.",
    on_shop(lambda shop, _: Solution(rules.jackson(shop))),
    lambda instance: rules.jackson_guarantee(instance.shop_model),
)


def _methods(instance: JobShopInstance) -> Sequence[Method[JobShopInstance]]:
    return (*_METHODS, _JACKSON) if len(instance.machines) == 2 else _METHODS


def _redo(instance: JobShopInstance, operation: Operation) -> Number:
    step = instance.job_named[operation.job].operations[operation.step - 1]
    return instance.redo if step.redo is None else step.redo


PROBLEM = Problem(
    variant="job_shop",
    title="Job shop",
    question="Each job has its own route through the machines. What should each machine do next?",
    instance_type=JobShopInstance,
    generator=JobShopSettings,
    methods=_methods,
    value_label=lambda instance: OBJECTIVES[instance.objective].label,
    has_order=False,
    redo=_redo,
    samples=("machine_shop", "sign_makers", "three_printers", "two_machine_routes"),
)
