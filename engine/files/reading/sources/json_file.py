"""Instance JSON, with exact decimals."""

import json
import re
from decimal import Decimal
from typing import Any

from engine.base.errors import InputError, quoted
from engine.base.limits import MAX_JOBS, MAX_OPERATIONS, MAX_WINDOWS
from engine.files.reading.options import ReadOptions
from engine.files.reading.outcome import Account, Choice

_START = re.compile(r"\s*(?:(?://[^\n]*\n|/\*.*?\*/)\s*)?(?:\{|\[\s*[\[{\]])", re.DOTALL)
_HALF_A_SIGN = re.compile(r"\\u[dD][89a-fA-F]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_SPACE = re.compile(r"\s*")
# More than the largest instance has. Counting first keeps a huge file from filling the memory.
_MOST_VALUES = 1_500_000
_MOST_CONTAINERS = 700_000
_MOST_INSTANCES = 10_000
_LIMITS = (
    ('"m1"', MAX_JOBS, "jobs"),
    ('"start"', MAX_WINDOWS, "windows"),
    ('"time"', MAX_OPERATIONS, "operations a job"),
)


def is_json(text: str) -> bool:
    return _START.match(text[:10_000]) is not None


def read_json(text: str, options: ReadOptions, account: Account) -> dict[str, Any]:
    """One instance's keys, from an instance, a list of jobs, or several instances."""
    account.form = "instance JSON"
    _refuse_huge(text)
    values = _parse(text)
    if len(values) == 1 and isinstance(values[0], list):
        values = values[0]
        if not values or not (isinstance(values[0], dict) and "jobs" in values[0]):
            values = [{"jobs": values}]
    elif len(values) > 1 and all(isinstance(value, dict) and "m1" in value for value in values):
        values = [{"jobs": values}]
    if not all(isinstance(value, dict) for value in values):
        raise InputError('an instance is an object with keys, such as {"jobs": [...]}. Give one.')
    labels = [str(value.get("name") or place) for place, value in enumerate(values, 1)]
    choice = Choice("instance", "Which instance?", labels)
    data: dict[str, Any] = values[account.pick(choice, options.instance, "instance")[0]]
    if _HALF_A_SIGN.search(text) and (broken := _SURROGATE.search(_strings(data))):
        raise InputError(f"a name holds {broken[0]!a}, which is half of a character. Remove it.")
    if "jobs" not in data and "status" in data:
        raise InputError("this is a result, which holds no job list. Give the instance file.")
    return data


def _strings(data: Any) -> str:
    return json.dumps(data, ensure_ascii=False, default=str)


def _refuse_huge(text: str) -> None:
    if text.count(",") > _MOST_VALUES or text.count("{") + text.count("[") > _MOST_CONTAINERS:
        _, limit, noun = max(_LIMITS, key=lambda entry: text.count(entry[0]))
        raise InputError(f"the file holds too much: the limit is {limit:,} {noun}. Split it.")


def _parse(text: str) -> list[Any]:
    # NaN and Infinity stay text, so that the error names their job and key.
    decoder = json.JSONDecoder(
        object_pairs_hook=_object, parse_float=_decimal, parse_constant=str, strict=False
    )
    values: list[Any] = []
    position = 0
    try:
        while (position := _SPACE.match(text, position).end()) < len(text):  # type: ignore[union-attr]
            value, position = decoder.raw_decode(text, position)
            values.append(value)
            if len(values) > _MOST_INSTANCES:
                raise InputError(f"there are over {_MOST_INSTANCES:,} instances. Split the file.")
    except json.JSONDecodeError as error:
        raise InputError(_fault(error), f"line {error.lineno}, column {error.colno}") from None
    except InputError:
        raise
    except (ValueError, ArithmeticError):
        raise InputError("a number has thousands of digits. Shorten it.") from None
    return values


def _decimal(text: str) -> int | Decimal:
    """1.0 is the whole number 1, also as a machine or a format."""
    return int(text[:-2]) if text.endswith(".0") else Decimal(text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        seen: set[str] = set()
        for key, value in pairs:
            if key in seen:
                owner = f" of {quoted(data['name'])}" if "name" in data else ""
                raise InputError(
                    f"the key {quoted(key)}{owner} is given twice, the second time as "
                    f"{quoted(value)}. Keep one."
                )
            seen.add(key)
    return data


def _fault(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos : error.pos + 30].split("\n")[0]
    before = error.doc[max(error.pos - 1000, 0) : error.pos].rstrip()
    if error.pos >= len(error.doc.rstrip()):
        return "the JSON stops early. The file may be cut off: save or copy it again."
    if (rest[:1] in "]}" and before.endswith(",")) or "trailing comma" in error.msg:
        return "JSON allows no comma after the last entry. Remove it."
    if rest.startswith(("//", "/*", "#")):
        return f"JSON allows no comments, such as {quoted(rest)}. Remove it."
    if rest.startswith(("'", "“", "”", "„")):
        return f'JSON needs straight double quotes (") at {quoted(rest)}. Replace them.'
    return f"this is not valid JSON at {quoted(rest)} ({error.msg.lower()}). Correct it."
