"""Semi-online: jobs arrive one at a time, and the optimum is known in advance."""

from pages.ui.editor.downtime import FLOW_MACHINE, WINDOW_TIMES, window_form
from pages.ui.editor.parts import FLOW_TIMES, JOB_NAME, UNIT, Editor, Entry, Table, one_part
from pages.ui.problem_page import show_problem
from pages.views.semi_online.arrivals import show_arrivals
from pages.views.semi_online.why import show_why

optimum = Entry(
    "optimum",
    "Known optimum",
    "duration",
    help="The optimal makespan C* that H2 is told in advance. Leave it empty to have it computed.",
    optional=True,
)
editor = Editor(
    "Edit the jobs, downtime and known optimum",
    one_part(
        [
            [
                Table("jobs", "Jobs, in order of arrival", "job", (JOB_NAME, *FLOW_TIMES)),
                Table("downtime", "Downtime", "downtime window", (FLOW_MACHINE, *WINDOW_TIMES)),
            ]
        ],
        (optimum, UNIT),
        (window_form(lambda _: (2, 1)),),
    ),
)
show_problem("semi_online", editor, {"Why": show_why}, show_arrivals, first_method="h2")
