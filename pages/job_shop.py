"""Job shop: each job has its own route."""

from pages.ui.editor.tables import UNIT, Editor
from pages.ui.problem_page import show_problem

show_problem("job_shop", Editor("Edit the unit", tables=[], settings=(UNIT,)), {})
