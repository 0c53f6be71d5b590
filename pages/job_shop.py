"""The job shop: each job has its own route, and may have a choice of machines."""

from pages.ui.answer.lists import LIST_TABS
from pages.ui.editor.shop.editor import SHOP_EDITOR
from pages.ui.problem_page import show_problem
from pages.views.shop.actions import job_shop_actions
from pages.views.shop.plan import show_shop_plan
from pages.views.shop.why import show_what_decides

show_problem(
    "job_shop",
    SHOP_EDITOR,
    {**LIST_TABS, "Why": show_what_decides},
    show_shop_plan,
    actions=job_shop_actions,
)
