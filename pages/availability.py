"""The flow line: every job passes the machines in one order. It began as two with downtime."""

from pages.ui.answer.lists import LIST_TABS
from pages.ui.editor.shop.editor import SHOP_EDITOR
from pages.ui.problem_page import show_problem
from pages.views.availability.why import show_why
from pages.views.shop.actions import line_actions
from pages.views.shop.plan import show_shop_plan

show_problem(
    "availability",
    SHOP_EDITOR,
    {**LIST_TABS, "Why": show_why},
    show_shop_plan,
    actions=line_actions,
)
