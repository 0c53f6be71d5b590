"""The Gantt chart as one HTML file that needs no network."""

from collections.abc import Sequence
from html import escape

from engine.api import method_label
from engine.model.instance import AnyInstance
from engine.problems import problem_for
from engine.schedule.result import Result

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src data: blob: 'unsafe-inline' 'unsafe-eval'">
<title>{title}</title>
<style>
body {{ font-family: system-ui, sans-serif; margin: 1.5rem; color: #222; background: #fff; }}
h1 {{ font-size: 1.4rem; overflow-wrap: anywhere; }}
p {{ margin: 0.3rem 0; }}
</style>
</head>
<body>
<h1>{title}</h1>
{answers}
{chart}
</body>
</html>
"""


def chart_file(instance: AnyInstance, results: Sequence[Result]) -> bytes:
    from engine.charts.gantt import gantt

    problem = problem_for(instance.variant)
    answers = [
        f"<p><b>{escape(method_label(instance, result.method))}.</b> "
        f"{escape(problem.answer(instance, result))}</p>"
        for result in results
    ]
    notes = dict.fromkeys(note for result in results for note in result.notes)
    answers += [f"<p><small>{escape(note)}</small></p>" for note in notes]
    figure = gantt(instance, results).update_layout(template="plotly_white")
    chart = figure.to_html(
        include_plotlyjs=True,
        full_html=False,
        div_id="gantt",
        config={"displaylogo": False, "showSendToCloud": False, "responsive": True},
    )
    title = escape(instance.name or problem.title)
    page = _PAGE.format(title=title, answers="\n".join(answers), chart=chart)
    return page.encode("utf-8", "replace")
