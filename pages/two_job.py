"""Two-job shop: two routes over any number of machines."""

from pages.ui.problem_page import show_problem
from pages.views.two_job.editor import EDITOR
from pages.views.two_job.why import show_why

show_problem("two_job", EDITOR, {"Why": show_why})
