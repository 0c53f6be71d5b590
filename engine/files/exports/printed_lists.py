"""The lists for the shop floor as one HTML file: the orders, then a machine to a page."""

from collections.abc import Sequence
from datetime import date
from html import escape

from engine.files.tables import Row, cell_text, machine_lists, order_rows
from engine.model.calendar import Clock
from engine.model.instance import AnyInstance
from engine.problems import problem_for
from engine.schedule.result import Result

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
@page {{ size: landscape; margin: 12mm; }}
body {{ font: 10pt system-ui, sans-serif; color: #000; background: #fff; margin: 0; }}
section + section {{ break-before: page; }}
h2 {{ font-size: 18pt; margin: 0; }}
h2, p {{ overflow-wrap: anywhere; }}
td.text {{ overflow-wrap: break-word; max-width: 20em; }}
table {{ border-collapse: collapse; width: 100%; }}
tr {{ break-inside: avoid; }}
th, td {{ text-align: left; padding: 0.3em 0.6em; border-bottom: 1px solid #999; }}
th {{ border-bottom: 2px solid #000; }}
th.title {{ border: 0; padding: 0; font-weight: normal; }}
p {{ margin: 0.2em 0 0.8em; }}
.number {{ text-align: right; font-variant-numeric: tabular-nums; }}
.number, .date {{ white-space: nowrap; }}
.aside {{ font-style: italic; background: #eee; print-color-adjust: exact; }}
.late {{ font-weight: bold; }}
.box {{ display: block; width: 1em; height: 1em; border: 1px solid #000; }}
@media screen {{ body {{ margin: 1.5rem; }} section {{ margin-bottom: 3rem; }} }}
</style>
</head>
<body>
{sections}
</body>
</html>
"""


def lists_page(instance: AnyInstance, result: Result) -> bytes:
    problem, clock = problem_for(instance.variant), result.clock
    title = instance.name or problem.title
    about = f"{title}. {problem.answer(instance, result)}."
    if result.plan is None:
        about = " ".join([about, *result.notes])
    orders = order_rows(instance, result)
    sections = [_section("Orders", about, orders, list(orders[0]) if orders else [], clock)]
    for machine, rows in machine_lists(instance, result).items():
        about = title if rows else f"{title}. Nothing is planned on this machine."
        sections.append(_section(machine, about, rows, _columns(instance, rows), clock))
    page = _PAGE.format(title=escape(title), sections="\n".join(sections))
    return page.encode("utf-8", "replace")


def _columns(instance: AnyInstance, rows: Sequence[Row]) -> list[str]:
    """Paper is narrow: the job stands under Task, and in a line the machine tells the step."""
    hidden = {"Job", "Step"} if instance.shop_model.permutation else {"Job"}
    return [heading for heading in (rows[0] if rows else ()) if heading not in hidden]


def _section(
    name: str, about: str, rows: Sequence[Row], columns: Sequence[str], clock: Clock | None
) -> str:
    """The name stands in the table's head, which a browser repeats on every sheet of paper."""
    kinds, boxes = {heading: _kind(rows, heading) for heading in columns}, "Task" in columns
    head = "".join(f'<th class="{kind}">{escape(heading)}</th>' for heading, kind in kinds.items())
    lines = [
        f'<section><table><thead><tr><th class="title" colspan="{len(kinds) + 1}">',
        f"<h2>{escape(name)}</h2><p>{escape(about)}</p></th></tr>",
        f"<tr>{head}{'<th>Done</th>' * boxes}</tr></thead><tbody>",
    ]
    for row in rows:
        shown = row | {"Task": row["Job"]} if row.get("Task") == "Work" else row
        cells = "".join(
            f'<td class="{kind}">{escape(cell_text(shown, heading, clock))}</td>'
            for heading, kind in kinds.items()
        )
        box = '<td><span class="box"></span></td>' if row.get("Task") != "Downtime" else "<td></td>"
        lines.append(f'<tr class="{_emphasis(row)}">{cells}{box * boxes}</tr>')
    return "\n".join([*lines, "</tbody></table></section>"])


def _kind(rows: Sequence[Row], heading: str) -> str:
    cell = next(row[heading] for row in rows if row[heading] is not None)
    return "date" if isinstance(cell, date) else "text" if isinstance(cell, str) else "number"


def _emphasis(row: Row) -> str:
    if row.get("Task", "Work") != "Work":
        return "aside"
    return "late" if (row.get("Status") or "").startswith("Late") else ""
