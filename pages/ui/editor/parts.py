"""What an editor is made of: entries, tables and parts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from pages.ui.runtime.workspace import Workspace

Draft = dict[str, Any]
Row = dict[str, Any]


class Entry(NamedTuple):
    """A table's column, or a single setting.

    `default` fills new rows, and keys that the instance leaves out. An empty `optional` entry is
    left out of the instance. `choices` maps values to their labels.
    """

    key: str
    label: str
    kind: Literal["number", "duration", "moment", "text", "flag", "choice"] = "number"
    help: str | None = None
    default: Any = None
    optional: bool = False
    choices: Mapping[Any, str] = {}


class Table(NamedTuple):
    """`noun` is what a message calls a row. With `fixed_first`, the first column names the rows."""

    key: str
    title: str
    noun: str
    columns: Sequence[Entry]
    fixed_rows: bool = False
    fixed_first: bool = False


Helper = Callable[[Workspace, "Editor"], None]


class Part(NamedTuple):
    """What an editor shows at one time. `tables` holds rows of tables that stand side by side.

    `helpers` draw further controls. With `drawn_by_helpers`, they draw the tables too.
    """

    name: str
    tables: Sequence[Sequence[Table]] = ()
    settings: Sequence[Entry] = ()
    helpers: Sequence[Helper] = ()
    drawn_by_helpers: bool = False


def _same(data: Draft) -> Draft:
    return data


@dataclass(frozen=True)
class Editor:
    """How a page edits its instance.

    The draft is the instance's JSON form, with a list of flat rows under each table's key, whose
    cells stand as they were typed. Where the JSON nests deeper, `flatten` and `nest` convert;
    `nest` may raise InputError. `follow(before, after)` carries an edit over to other tables.
    `goals` gives the objectives that an instance may have, with their labels.
    """

    label: str
    parts: Callable[[Draft], Sequence[Part]]
    flatten: Callable[[Draft], Draft] = _same
    nest: Callable[[Draft], Draft] = _same
    follow: Callable[[Draft, Draft], Draft] = lambda _, after: after
    goals: Callable[[Any], Mapping[str, str]] = lambda _: {}


def one_part(
    tables: Sequence[Sequence[Table]], settings: Sequence[Entry], helpers: Sequence[Helper] = ()
) -> Callable[[Draft], Sequence[Part]]:
    return lambda _: [Part("", tables, settings, helpers)]


JOB_NAME = Entry("name", "Job", "text", optional=True)
FLOW_TIMES = (
    Entry("m1", "Machine 1", "duration", "How long the job takes on the first machine."),
    Entry("m2", "Machine 2", "duration", "How long the job then takes on the second machine."),
)
UNIT = Entry(
    "unit",
    "Unit of time",
    "text",
    "What a plain number means, such as min or h. With a unit, you can type 1h 30m or 12:00.",
    optional=True,
)
