"""Job lists as papers and exercises write them, turned into cells with tabs between them."""

import re

from engine.files.reading.sources.sheet import ARROW

_LONGEST_TEXT = 1_000_000
_NUMBER = r"\d{1,20}(?:\.\d{1,20})?(?: ?(?:s|min|h))?"
_TUPLE = re.compile(rf"\( ?({_NUMBER}(?:, ?{_NUMBER}){{1,5}}) ?\)")
_NAMED_TUPLE = re.compile(
    rf"(?<![^\s,;])(\w[\w -]{{0,40}}?) ?[:=]? ?\( ?({_NUMBER}(?:(?:, ?| ){_NUMBER}){{1,50}}) ?\)"
)
_LABELLED = re.compile(
    rf"([^,;:=]{{1,200}}?) ?[:=] ?[(\[{{]?({_NUMBER}(?:, {_NUMBER})+)[)\]}}]?[,;.]?"
)
_NAME_OF_ROUTE = re.compile(r"^([^:(]{1,200}): (?=\D)")
_STEPS = re.compile(r"[^:(,;]{1,200}: (?:[^,;:()\[\]]{1,60}[(\[][^()\[\]]{1,20}[)\]][,;.]?){1,500}")
_QUOTES = "\"'"
_PAIR = re.compile(rf"\( ?([^(),\n]{{1,60}}), ?({_NUMBER}) ?\)")
_PAIRS = re.compile(
    r"(?:^([\w ]{1,40})[:=] ?)?\[((?: ?\([^(),\n]{1,60}, ?[\d.]{1,20} ?\),?){1,5000}) ?\]",
    re.MULTILINE,
)
_LATEX_COMMAND = re.compile(r"\\(?:hline|[a-z]{3,6}rule|(?:begin|end)\{.*)|\\\\|\$")


def as_tabbed(text: str) -> str | None:
    """None if the text is in no such notation."""
    if len(text) > _LONGEST_TEXT or "\t" in text:
        return None
    lines = [line.strip() for line in text.split("\n")]
    filled = [line for line in lines if line and not line.startswith("# ")]
    if not filled:
        return None
    if routes := _lists_of_pairs(text):
        return routes
    if _TUPLE.match(text.lstrip()) and not _TUPLE.sub("", text).strip(" ,;.\n"):
        return _tuples(filled)
    if len(named := _NAMED_TUPLE.findall(text)) > 1 and not _NAMED_TUPLE.sub("", text).strip(
        " ,;.\n"
    ):
        return "\n".join(
            "\t".join([name, *re.split(", ?| +(?=\\d)", times)]) for name, times in named
        )
    if all(map(_LABELLED.fullmatch, filled)):  # a = 5, 1, 9
        return "\n".join(_LABELLED.sub(r"\1\t\2", line).replace(", ", "\t") for line in lines)
    if all(
        (ARROW.search(line) and not re.search("[,;|]", line)) or _STEPS.fullmatch(line)
        for line in filled
    ):
        return "\n".join(_NAME_OF_ROUTE.sub(r"\1\t", line) for line in lines)
    if sum("&" in line and "\\\\" in line[-12:] for line in filled) > 1:
        return _LATEX_COMMAND.sub("", text).replace("&", "\t")
    return None


def _lists_of_pairs(text: str) -> str | None:
    """Routes as programs write them: job 0 = [(0, 3), (1, 2)], with a machine and a time."""
    routes = _PAIRS.findall(text)
    if len(routes) < 2 or text.count("(") != sum(pairs.count("(") for _, pairs in routes):
        return None
    lines = (
        [
            name.strip() or f"J{place}",
            *(f"{machine.strip(_QUOTES)} ({time})" for machine, time in _PAIR.findall(pairs)),
        ]
        for place, (name, pairs) in enumerate(routes, 1)
    )
    return "\n".join(map("\t".join, lines))


def _tuples(lines: list[str]) -> str:
    """A tuple is a job, but two pairs on each of several lines are a job's two ranges."""
    found = [[inside.replace(" ", "") for inside in _TUPLE.findall(line)] for line in lines]
    if len(lines) > 1 and all([each.count(",") for each in line] == [1, 1] for line in found):
        return "\n".join("\t".join(line).replace(",", "..") for line in found)
    return "\n".join(each.replace(",", "\t") for line in found for each in line)
