"""Which of several tables holds the times, and which others join it."""

from collections.abc import Sequence
from dataclasses import replace

from engine.files.reading.builders.context import (
    options_for,
)
from engine.files.reading.builders.work.links import (
    NUMBERS,
    TIMES_BY_NAME,
    Trial,
    fact_table,
    holds_numbers,
    link_to,
    links_of,
    trial,
)
from engine.files.reading.options import ReadOptions
from engine.files.reading.outcome import Account, Choice
from engine.files.reading.sources.sheet import Sheet


def choose_tables(
    rest: list[Sheet],
    pair: tuple[Sheet, Sheet] | None,
    routings: Sequence[Sheet],
    picked: Sheet | None,
    options: ReadOptions,
    account: Account,
) -> tuple[Sheet, list[Sheet]]:
    """The table of times, and the tables that join it. Raises ChoiceNeeded if there are rivals."""
    rest = [sheet for sheet in rest if not (pair and sheet is pair[0])]
    if picked is None or not picked.hidden:
        rest = [sheet for sheet in rest if not sheet.hidden] or rest
    if len(rest) == 1:
        account.pick(Choice("instance", "", ["1"]), options.instance, "instance")
        return rest[0], []
    trials = [trial(sheet, options_for(sheet, rest, options)) for sheet in rest]

    def merit(each: Trial) -> tuple[bool, bool, bool, int, int]:
        given = any(each.sheet.file == other.file for other in routings)
        is_export = (
            each.sheet is rest[0]
            and each.sheet.name == "Schedule"
            and each.strength > TIMES_BY_NAME
        )
        return given, bool(pair and each.sheet is pair[1]), is_export, each.strength, each.times

    def with_links(work: Trial) -> list[Sheet]:
        return links_of(work, [each for each in trials if each is not work], rest, options)

    best = max(trials, key=merit)
    if not best.strength and not any(merit(best)[:2]):
        best = max(trials, key=lambda each: (holds_numbers(each.sheet), len(each.sheet.rows)))
    linked = [] if merit(best)[2] else with_links(best)
    least = max(min(best.strength, TIMES_BY_NAME), NUMBERS)
    if picked is not None:
        if picked is best.sheet or any(picked is sheet for sheet in linked):
            orders = [s for s in linked if s is picked]
            return best.sheet, orders + [s for s in linked if s is not picked]
        return picked, with_links(next(each for each in trials if each.sheet is picked))
    rivals = [
        t
        for t in trials
        if t is best or (t.strength >= least and not any(t.sheet is s for s in linked))
    ]
    if len(rivals) < 2 or any(merit(best)[:3]):
        return best.sheet, linked
    labels = [each.sheet.label for each in rivals]
    choice = Choice("sheet", "Which sheet holds the jobs?", labels, values=labels)
    best = rivals[account.pick(choice, options.instance, "sheet")[0]]
    return best.sheet, with_links(best)


def key_column(
    sheet: Sheet, facts: Sequence[tuple[Sheet, ReadOptions]], options: ReadOptions
) -> int | None:
    """The column of the table of times by which the first of the others knows its rows."""
    if not facts or (work := trial(sheet, options)).table is None:
        return None
    other = fact_table(*facts[0], Account())
    link = other and link_to(replace(work.table, sheet=sheet), work.roles, other, must=True)
    return link.to if link and link.is_orders else None
