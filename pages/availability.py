"""Availability: two machines with downtime."""

from engine.problems.availability.instance import OBJECTIVE_LABELS
from pages.ui.editor.downtime import FLOW_DOWNTIME, REDO, window_form
from pages.ui.editor.tables import FLOW_TIMES, JOB_NAME, UNIT, Editor, Entry, Table
from pages.ui.problem_page import show_problem
from pages.views.availability.why import show_why

objective = Entry(
    "objective",
    "Minimise",
    "choice",
    "Total completion time adds up when each job is done. Makespan is when the last one is.",
    choices=OBJECTIVE_LABELS,
)
editor = Editor(
    "Edit the jobs, downtime and objective",
    tables=[[Table("jobs", "Jobs", (JOB_NAME, *FLOW_TIMES)), FLOW_DOWNTIME]],
    settings=(objective, REDO, UNIT),
    helpers=(window_form(),),
)
show_problem("availability", editor, {"Why": show_why})
