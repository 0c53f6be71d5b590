"""Results as text for a terminal."""

from collections.abc import Sequence
from dataclasses import replace

from engine.base.plurals import counted
from engine.commands.console import harmless, show, show_json
from engine.files.tables import cell_text, machine_cell, order_rows, outcome_cells
from engine.model.calendar import Clock
from engine.model.instance import AnyInstance
from engine.model.time import decimal_text, exact_text, readable
from engine.model.wording import moment_words
from engine.problems import problem_for
from engine.schedule.plan import Operation
from engine.schedule.result import Result
from engine.schedule.tasks import machine_title

_OUTCOMES = ("All done", "Late orders")


def show_result_json(result: Result, label: str) -> None:
    show_json(replace(result, details={**result.details, "file": label}).to_json())


def show_schedule(instance: AnyInstance, result: Result, label: str) -> None:
    lines = [_heading(instance, label), problem_for(instance.variant).answer(instance, result)]
    lines.append(f"Method: {result.method}, {result.seconds:.3f} s")
    if result.order:
        lines.append(f"Order: {', '.join(result.order)}")
    further = problem_for(instance.variant).columns(instance, [result])
    lines += [
        f"{name}: {_figure(entry)}" for name, (entry,) in further.items() if entry is not None
    ]
    lines += [f"Note: {note}" for note in result.notes]
    if result.operations:
        lines += [*_order_lines(instance, result), *_maintenance_lines(result)]
        rows = [_operation_row(operation, result.clock) for operation in result.operations]
        headings = ("Job", "Step", "Machine", "Start", "End", "Changeover", "Pieces")
        lines += ["", *table(headings, "<><<<><" if result.clock else "<><>>><", rows)]
    show(*lines)


def _order_lines(instance: AnyInstance, result: Result) -> list[str]:
    if instance.format == 1 or all(job.due is None for job in instance.shop_model.jobs):
        return []
    headings, clock = ("Job", "End", "Due", "Status"), result.clock
    rows = [[cell_text(row, h, clock) for h in headings] for row in order_rows(instance, result)]
    return ["", *table(headings, "<<<<" if clock else "<>><", rows)]


def _maintenance_lines(result: Result) -> list[str]:
    shop, plan = result.shop, result.plan
    if shop is None or plan is None or not shop.maintenance:
        return []
    rows = [
        [
            shop.machines[task.machine].name,
            moment_words(shop, start),
            moment_words(shop, start + task.duration, end=True),
        ]
        for task, start in zip(shop.maintenance, plan.maintenance, strict=True)
    ]
    return ["", *table(("Maintenance", "Start", "End"), "<<<" if shop.clock else "<>>", rows)]


def show_comparison(instance: AnyInstance, results: Sequence[Result], label: str) -> None:
    problem = problem_for(instance.variant)
    further = problem.columns(instance, results)
    headings = ["Method", "Status", problem.value_label(instance), "Bound", "Ratio", "Guarantee"]
    headings += ["Seconds", *further, *_OUTCOMES]
    rows = [
        _comparison_row(result)
        + [_figure(entries[place]) for entries in further.values()]
        + _outcome_row(result)
        for place, result in enumerate(results)
    ]
    lines = [_heading(instance, label), "", *table(headings, "<<".ljust(len(headings), ">"), rows)]
    methods_by_note: dict[str, list[str]] = {}
    for result in results:
        for note in result.notes:
            methods_by_note.setdefault(note, []).append(result.method)
    if methods_by_note:
        lines += ["", *(f"{', '.join(names)}: {note}" for note, names in methods_by_note.items())]
    show(*lines)


def table(headings: Sequence[str], sides: str, rows: Sequence[Sequence[str]]) -> list[str]:
    """Aligned lines; `sides` has < or > for each column. A column with no entry is left out.

    rich's own tables cut cells to fit the window, and take minutes over a long schedule.
    """
    from rich.cells import cell_len

    columns = []
    for heading, side, *cells in zip(headings, sides, *rows, strict=True):
        if any(cells):
            texts = [heading, "", *map(harmless, cells)]
            lengths = [len(text) if text.isascii() else cell_len(text) for text in texts]
            width = max(lengths)
            # A long last column, such as an operation's pieces, must not pad every line.
            texts[1], lengths[1] = "-" * min(width, 60), min(width, 60)
            last = side == "<" and heading == headings[-1]
            gaps = ["" if last else " " * (width - length) for length in lengths]
            pairs = zip(texts, gaps, strict=True)
            columns.append([text + gap if side == "<" else gap + text for text, gap in pairs])
    return ["  ".join(line).rstrip() for line in zip(*columns, strict=True)]


def _heading(instance: AnyInstance, label: str) -> str:
    count = len(instance.jobs)
    parts = [instance.name, counted(count, "job")]
    parts.append(instance.unit and f"times in {instance.unit}")
    return f"{label}: {', '.join(part for part in parts if part)}"


def _operation_row(operation: Operation, clock: Clock | None) -> list[str]:
    first, last, spans = operation.start_tick, operation.end_tick, operation.spans
    if clock:
        edges = [clock.text(first), clock.text(last, end=last > first)]
        # Each piece with its dates would not fit a line.
        pieces = str(len(spans))
    else:
        edges = [decimal_text(first), decimal_text(last)]
        pieces = ", ".join(f"{decimal_text(start)}-{decimal_text(end)}" for start, end in spans)
    changeover = sum(end - start for start, end in operation.changeover)
    return [
        operation.job,
        str(operation.step),
        machine_title(str(machine_cell(operation)), operation.copy),
        *edges,
        decimal_text(changeover) if changeover else "",
        pieces if len(spans) > 1 else "",
    ]


def _outcome_row(result: Result) -> list[str]:
    cells = outcome_cells(result)
    return [cell_text(cells, heading, result.clock) for heading in _OUTCOMES]


def _comparison_row(result: Result) -> list[str]:
    at_most = "<= " if result.ratio_is_upper_bound else ""
    return [
        result.method,
        result.status,
        *(
            "" if n is None else exact_text(n, True)
            for n in (result.exact_value, result.exact_bound)
        ),
        "" if result.ratio is None else f"{at_most}{result.ratio:.4f}",
        "" if result.guarantee is None else readable(round(result.guarantee, 4)),
        f"{result.seconds:.3f}",
    ]


def _figure(entry: object) -> str:
    if isinstance(entry, int | float) and not isinstance(entry, bool):
        return readable(round(entry, 6))
    return "" if entry is None else str(entry)
