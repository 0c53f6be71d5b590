"""Semi-online: jobs arrive one at a time, and the optimum is known in advance."""

from pages.ui.editor.downtime import FLOW_MACHINE, WINDOW_TIMES, window_form
from pages.ui.editor.tables import FLOW_TIMES, JOB_NAME, UNIT, Editor, Entry, Table
from pages.ui.problem_page import show_problem
from pages.views.semi_online.arrivals import show_arrivals
from pages.views.semi_online.why import show_why

optimum = Entry(
    "optimum",
    "Known optimum",
    help="The optimal makespan C* that H2 is told in advance. Leave it empty to have it computed.",
    optional=True,
)
editor = Editor(
    "Edit the jobs, downtime and known optimum",
    tables=[
        [
            Table("jobs", "Jobs, in order of arrival", (JOB_NAME, *FLOW_TIMES)),
            Table("downtime", "Downtime", (FLOW_MACHINE, *WINDOW_TIMES)),
        ]
    ],
    settings=(optimum, UNIT),
    helpers=(window_form(lambda _: (2, 1)),),
)
show_problem("semi_online", editor, {"Why": show_why}, show_arrivals, first_method="h2")
