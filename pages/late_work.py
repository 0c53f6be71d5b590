"""Late work: the most valuable work before one due date."""

from pages.ui.editor.parts import FLOW_TIMES, JOB_NAME, UNIT, Editor, Entry, Table, one_part
from pages.ui.problem_page import show_problem
from pages.views.late_work.why import show_why

weight = Entry(
    "weight",
    "Weight",
    help="The cost of each unit of time that the job is worked on after the due date.",
    default=1,
    optional=True,
)
due = Entry(
    "due", "Due date", "moment", help="Counted from 0. Work after it is late, on either machine."
)
editor = Editor(
    "Edit the jobs, weights and due date",
    one_part([[Table("jobs", "Jobs", "job", (JOB_NAME, *FLOW_TIMES, weight))]], (due, UNIT)),
)
show_problem("late_work", editor, {"Why": show_why})
