"""Text whose cells are parted by spaces, though names and headings hold spaces too."""

import re
from collections import Counter
from collections.abc import Iterator

from engine.base.errors import InputError
from engine.files.reading.sources.sheet import MAX_CELLS, Row, collect_rows, too_many_rows
from engine.files.reading.values.cells import is_number, written
from engine.files.reading.values.dates import is_date
from engine.files.reading.values.headings import heading, is_unit
from engine.files.reading.values.words import MEANING, fold

SPLIT_DECIMALS = re.compile(r"\d+ +\d[\d ]*")
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_PLAIN_LINE = re.compile(r" *([\w.-]+)(?: +\d[\d.,]*)* *")
_LABEL = re.compile(r"^([^:\d][^:]{0,60}?) ?: +(?=\S+ +\S)")
_GAP = re.compile(r"\s{2,}|\t")


def split_at_spaces(text: str) -> list[Row]:
    """Wide gaps separate cells if they give an even table; otherwise every space does."""
    if text.count(" ") > MAX_CELLS and len(text.split(None, MAX_CELLS)) > MAX_CELLS:
        raise InputError(too_many_rows())
    lines = text.split("\n")
    if ":" in text:  # As in "M1: 5 8 2" and "Sequence : A B C".
        lines = [_LABEL.sub(r'"\1" ', line) if _is_labelled(line) else line for line in lines]
    lines = _without_comment_as_heading(lines)
    last = [_GAP.split(line.strip()) for line in lines[-200:] if line.strip()][-20:]
    body = last[len(last) // 2 :]
    if len({len(cells) for cells in body}) == 1 and all(_is_aligned(cells) for cells in body):
        return collect_rows(_aligned_cells(line, len(body[0])) for line in lines)
    # "Job 1 3 5" on every line: the first number belongs to the name.
    starts = Counter(line.split()[0] for line in lines[:200] if line.strip())
    word, count = starts.most_common(1)[0] if starts else ("", 0)
    if count > 1 and heading(word).only_says("job"):
        lines = [re.sub(rf"^\s*({re.escape(word)} \d+)(?= +\d)", r'"\1"', line) for line in lines]
    return collect_rows(map(_words, lines))


def _is_labelled(line: str) -> bool:
    label, _, rest = line[:300].partition(":")
    if '"' in line or not _LABEL.match(line) or is_date(rest.strip()) or written(rest.strip()):
        return False
    return all(map(is_number, rest.split()[:3])) or heading(label).says("step", "machine", "route")


def _without_comment_as_heading(lines: list[str]) -> list[str]:
    """ "# job m1 m2" heads a table, but "# order of the week" is a remark, and stays one cell."""
    for place, line in enumerate(lines[:30]):
        if line.startswith("# ") and '"' not in line:
            words = [heading(word) for word in _joined(line[2:].split())]
            glue = any(
                MEANING.get(fold(word)) == "filler" and len(word) > 1 for word in line.split()
            )
            width = len(
                _words(
                    next(
                        (other for other in lines[place:] if other.strip() and other[0] != "#"), ""
                    )
                )
            )
            if glue or not any(w.meanings for w in words) or not width - 1 <= len(words) <= width:
                lines[place] = f'"{line.strip()}"'
    return lines


def _is_aligned(cells: list[str]) -> bool:
    return len(cells) > 2 and not any(SPLIT_DECIMALS.fullmatch(cell) for cell in cells)


def _aligned_cells(line: str, width: int) -> list[str]:
    cells = _GAP.split(line.strip())
    if line.startswith('"'):
        return _words(line)
    if len(cells) == width or not is_number(line.rsplit(None, 1)[-1] if line.strip() else ""):
        return cells if len(cells) > 1 else _words(line)
    return _words(line)


def _words(line: str) -> list[str]:
    if (plain := _PLAIN_LINE.fullmatch(line)) and fold(plain[1]) not in MEANING:
        return line.split()
    if line.startswith("# ") and any(map(is_number, line.split())):
        return [line]
    words = [inside or bare for inside, bare in _WORD.findall(line.removeprefix("# "))]
    cells = list(_joined(words))
    names = next((place for place, cell in enumerate(cells) if is_number(cell)), 0)
    return (
        [" ".join(cells[:names]), *cells[names:]] if names > 1 and names < len(cells) - 1 else cells
    )


def _is_one_heading(first: str, second: str) -> bool:
    """As "Work centre", "Due date" and "Processing time" are."""
    if not (first.isalpha() and second.isalpha()):
        return False
    one, other = heading(first), heading(second)
    if fold(first) == "work":
        return other.says("machine", "order")
    if other.says("date", "name") or (other.says("serial") and len(second) > 1):
        return (
            one.says("due", "release", "delivery", "start")
            if other.says("date")
            else one.says("job", "machine")
        )
    return fold(second) == "time" and one.says("run", "setup", "release", "due", "each")


def _joined(words: list[str]) -> Iterator[str]:
    """Keep "Machine 1", "Press (min)" and "12 min" in one cell."""
    cell = ""
    for word in words:
        named = cell.replace(" ", "").isalpha() and heading(cell).says("machine", "step")
        numbered = named and (
            word.isdecimal()
            or (
                len(word) == 1
                and word.isupper()
                and heading(cell).only_says("machine")
                and not heading(word).meanings
            )
        )
        numbered = numbered or _is_one_heading(cell, word)
        unit = not word.isdecimal() and is_unit(word) and (word[0] in "([" or is_number(cell))
        if cell and (numbered or unit):
            cell += " " + word
        else:
            if cell:
                yield cell
            cell = word
    if cell:
        yield cell
