"""Widgets for a generator's settings, from their declared titles, types and limits."""

from collections.abc import Container, Mapping, Sequence
from typing import Any, Literal, get_args, get_origin

import streamlit as st
from pydantic.fields import FieldInfo

from engine.problems.problem import Settings

SEED = "The same seed gives the same random instances again."
_WIDTH = 200


def settings_inputs(
    generator: type[Settings],
    key: str,
    defaults: Mapping[str, Any] | None = None,
    without: Container[str] = (),
) -> dict[str, Any]:
    """Draw one widget a setting into the current container, and return their values."""
    return {
        name: _input(field, (defaults or {}).get(name, field.default), f"{key}-{name}")
        for name, field in generator.model_fields.items()
        if name not in without
    }


def choice_label(value: object) -> str:
    return str(value).replace("_", " ").capitalize()


def _input(field: FieldInfo, default: Any, key: str) -> Any:
    label = field.title or ""
    common: dict[str, Any] = {"key": key, "help": field.description, "persist_state": "session"}
    if get_origin(field.annotation) is Literal:
        options = get_args(field.annotation)
        index = options.index(default)
        return st.selectbox(label, options, index, choice_label, width=_WIDTH, **common)
    if field.annotation is bool:
        return st.checkbox(label, default, **common)
    kind = float if field.annotation is float else int
    low, high = _limits(field)
    if low is not None and low == high:
        return low
    value = None if default is None else kind(default)
    return st.number_input(label, low, high, value, width=_WIDTH, **common)


def sweep_suggestion(field: FieldInfo) -> Sequence[Any]:
    """A few values of a setting that are worth comparing."""
    if get_origin(field.annotation) is Literal:
        return get_args(field.annotation)
    if field.annotation is bool:
        return False, True
    low, high = _limits(field)
    if low is not None and high is not None and high <= 100:
        spaced = (low + (high - low) * step / 4 for step in range(5))
        return list(dict.fromkeys(v if field.annotation is float else round(v) for v in spaced))
    usual = field.default or 20
    return sorted({max(low or 0, usual // 2), usual, min(high or 2 * usual, 2 * usual)})


def _limits(field: FieldInfo) -> tuple[Any, Any]:
    kind = float if field.annotation is float else int
    low, high = (
        next((kind(getattr(rule, side)) for rule in field.metadata if hasattr(rule, side)), None)
        for side in ("ge", "le")
    )
    return low, high
