"""The methods for a flow line of any length."""

from engine.model.instance import AnyInstance
from engine.problems.shop_methods import on_shop
from engine.search.method import Method
from engine.solvers.flow_line.positions import given

METHODS: tuple[Method[AnyInstance], ...] = (
    Method("given", "As listed", "The jobs in the order of the file.", on_shop(given)),
)
