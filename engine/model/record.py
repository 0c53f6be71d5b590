"""Validated records, and the plain messages that their errors become."""

from collections.abc import Mapping
from functools import cache
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails

from engine.base.errors import InputError, Location, nearest, quoted

R = TypeVar("R", bound="Record")

_ENTRY_NAMES = {
    "jobs": "job",
    "downtime": "downtime window",
    "operations": "step",
    "machines": "machine",
    "choices": "choice",
    "times": "time",
    "setups": "changeover",
    "pins": "pin",
    "shifts": "shift",
    "days": "day",
    "closed": "closed day",
    "maintenance": "maintenance task",
}
_EXPECTED = {
    "model_type": "an object with keys, in {{ }}",
    "tuple_type": "a list, in [ ]",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "float_type": "a number",
    "float_parsing": "a number",
    "string_type": "text",
    "string_unicode": "valid Unicode text",
    "literal_error": "{expected}",
    "greater_than_equal": "{ge} or more",
    "greater_than": "more than {gt}",
    "less_than_equal": "{le} or less",
}


class Record(BaseModel):
    """An immutable object of an instance file. An unknown key is an error."""

    model_config = ConfigDict(frozen=True, defer_build=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if type(data) is dict or isinstance(data, Mapping):
            known = _keys_of(cls)
            for key in data:
                if key not in known:
                    raise ValueError(
                        f"unknown key {quoted(key)}. Did you mean "
                        f'"{nearest(str(key), known)}"? The keys here are: {", ".join(known)}.'
                    )
        return data


@cache
def _keys_of(kind: type[Record]) -> dict[str, None]:
    return dict.fromkeys(field.alias or name for name, field in kind.__pydantic_fields__.items())


def validate(kind: type[R], data: Any, context: dict[str, Any] | None = None) -> R:
    """Build a record, or raise InputError for the first thing that is wrong.

    A validator raises ValueError with the reason. One that looks across a whole record raises
    InputError with a `location` below that record.
    """
    try:
        return kind.model_validate(data, context=context)
    except ValidationError as invalid:
        error = invalid.errors(include_url=False)[0]
        location = error["loc"] + getattr(error.get("ctx", {}).get("error"), "location", ())
        raise InputError(_reason(error), _place(data, location), location) from None


def _reason(error: ErrorDetails) -> str:
    kind, context = error["type"], error.get("ctx", {})
    if kind == "value_error":
        return str(context["error"])
    if kind == "missing":
        return "the value is missing. Add it."
    if kind == "too_long":
        return f"too many entries: the limit is {context['max_length']:,}. Remove some."
    if kind == "too_short":
        return f"too few entries. Give at least {context['min_length']}."
    if kind in _EXPECTED:
        return f"{quoted(error['input'])} does not fit. Use {_EXPECTED[kind].format(**context)}."
    return f"{quoted(error['input'])} does not fit. {error['msg']}."


def _place(data: Any, location: Location) -> str:
    """("jobs", 2, "m1") becomes `job 3 ("Flyers"), m1`."""
    parts: list[str] = []
    for key in location:
        try:
            data = data[key]
        except (LookupError, TypeError):
            data = None
        if isinstance(key, int) and parts:
            name = data.get("name") if isinstance(data, Mapping) else None
            entry = _ENTRY_NAMES.get(parts[-1], f"{parts[-1]} entry")
            parts[-1] = f"{entry} {key + 1}" + (f" ({quoted(name)})" if name else "")
        else:
            parts.append(str(key))
    return ", ".join(parts)
