"""A quick refusal of an xlsx sheet with too many jobs, which would take seconds to unpack.

Rows are not always jobs, so the sheet's two ends go through the usual reader, which finds the
columns. If every row between the ends has a number where the times are, the table goes on there,
and its jobs are counted in the raw XML. In any other case nothing is decided here.
"""

import io
import re
import zipfile
from contextlib import suppress
from copy import deepcopy
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.limits import MAX_JOBS, limit_jobs
from engine.files.reading.builders.context import on_sheet
from engine.files.reading.builders.tables import read_tables
from engine.files.reading.layout.roles import TIMES
from engine.files.reading.options import ReadOptions
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import MAX_ROWS, Sheet
from engine.files.reading.sources.workbook import read_workbook
from engine.files.reading.sources.workbook_scan import CHUNK, opened, sheet_paths

_END_OF_ROW = b"</row>"
_ROWS_AT_EACH_END = 1_000
# calamine is as quick as this check with a smaller sheet.
_LARGE_SHEET_BYTES = 8_000_000
_TEXTS = "xl/sharedStrings.xml"
_SHARED_TEXT = re.compile(rb"<si\b(?:><t\b[^<>]*>([^<]*)</t></si>)?")


class _Cut(NamedTuple):
    """A sheet's XML, and where its middle rows start and end."""

    xml: bytes
    start: int
    end: int


def refuse_long_sheet(data: bytes, options: ReadOptions, account: Account) -> None:
    trial = deepcopy(account)
    cuts: dict[str, _Cut] = {}
    with suppress(InputError):
        abridged, cuts = _abridge(data)
        if cuts:
            read_tables(read_workbook(abridged), options, trial)
    if not (cuts and trial.job_rows and trial.orientation == "rows"):
        return
    choice = trial.choices.get("sheet")
    name = choice.labels[choice.picked[0]] if choice else next(iter(cuts))
    if name in cuts and (jobs := _least_jobs(data, cuts[name], trial)) > MAX_JOBS:
        # The page offers another sheet or other roles from the account.
        vars(account).update(vars(trial))
        with on_sheet(Sheet((), name)):
            limit_jobs(jobs)


def _least_jobs(data: bytes, cut: _Cut, ends: Account) -> int:
    def columns(*roles: str) -> list[bytes]:
        return [column.key.encode() for column in ends.columns if column.role in roles]

    times, names = columns(*TIMES), columns("name")
    if not times:
        return 0
    number = re.compile(rb'<c r="%b\d+"(?: s="\d+")?(?: t="n")?>(<)[vf]' % times[0])
    between = len(number.findall(*cut))
    if between != cut.xml.count(_END_OF_ROW, cut.start, cut.end):
        return 0
    if not columns("machine"):
        return ends.job_rows + between
    other_rows = 2 * _ROWS_AT_EACH_END - 1 - ends.job_rows
    return len(_values(data, cut.xml, names[0])) - other_rows if names else 0


def _values(data: bytes, xml: bytes, column: bytes) -> set[bytes]:
    """A column's plain texts and numbers. Some programs store one text under many indices."""
    with opened(data) as archive:
        stored = _part(archive, _TEXTS) if _TEXTS in archive.NameToInfo else b""
    texts = {b"%d" % index: text for index, text in enumerate(_SHARED_TEXT.findall(stored))}
    cells = re.findall(rb'<c r="%b\d+"([^<>]*)>(?:<v>|<is><t>)([^<]*)' % column, xml)
    values = (texts.get(value, b"") if b't="s"' in about else value for about, value in cells)
    return set(map(bytes.strip, values)) - {b""}


def _abridge(data: bytes) -> tuple[bytes, dict[str, _Cut]]:
    """The workbook without the middle rows of its long sheets, and those sheets by name."""
    abridged, ends, cuts = io.BytesIO(), {}, {}
    with opened(data) as archive, zipfile.ZipFile(abridged, "w") as copy:
        names = {path: name for name, path in sheet_paths(archive).items()}
        for path, name in names.items():
            if xml := _long_sheet(archive, path):
                start, end = 0, len(xml)
                for _ in range(_ROWS_AT_EACH_END):
                    start = xml.index(_END_OF_ROW, start + 1)
                    end = xml.rindex(_END_OF_ROW, 0, end)
                ends[path], cuts[name] = xml[:start] + xml[end:], _Cut(xml, start, end)
        for path in archive.NameToInfo if cuts else ():
            copy.writestr(path, ends.get(path) or _part(archive, path))
    return abridged.getvalue(), cuts


def _part(archive: zipfile.ZipFile, path: str) -> bytes:
    # Without a size, `read` would unpack a part that understates its own.
    return archive.open(path).read(archive.getinfo(path).file_size)


def _long_sheet(archive: zipfile.ZipFile, path: str) -> bytes:
    """Empty unless the sheet has more rows than there may be jobs, and no more than are read."""
    if archive.getinfo(path).file_size < _LARGE_SHEET_BYTES:
        return b""
    chunks, rows = [], 0
    with archive.open(path) as part:
        while rows <= MAX_ROWS and (chunk := part.read(CHUNK)):
            chunks.append(chunk)
            rows += chunk.count(_END_OF_ROW)
    # A row's end that two chunks share was not counted.
    return b"".join(chunks) if MAX_JOBS - len(chunks) < rows <= MAX_ROWS else b""
