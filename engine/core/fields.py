"""The kinds of value in an instance, each with its own checks and messages."""

from decimal import ROUND_HALF_UP, Decimal, InvalidOperation
from numbers import Real
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator, ValidationInfo

from engine.core.errors import quoted
from engine.core.limits import MAX_NAME_LENGTH, MAX_NUMBER
from engine.core.time import TICKS, Number

_MILLIONTH = Decimal("0.000001")
_FLOAT_HOLDS_MILLIONTHS_BELOW = 10**9
NUMBER_REMEDY = "Give a number of zero or more, such as 12 or 2.5."


def _decimal(value: Any) -> Decimal:
    if value is None or (isinstance(value, str) and not value.strip()):
        raise ValueError(f"the value is empty. {NUMBER_REMEDY}")
    if not isinstance(value, bool) and isinstance(value, str | Decimal | Real):
        try:
            if (exact := Decimal(str(value))).is_finite() and "_" not in str(value):
                return exact
        except InvalidOperation:
            pass
    raise ValueError(f"{quoted(value)} is not a number. {NUMBER_REMEDY}")


def _amount(value: Any, info: ValidationInfo) -> Number:
    if type(value) is int and 0 <= value <= MAX_NUMBER:
        return value
    exact = _decimal(value)
    if exact < 0:
        raise ValueError(f"{quoted(value)} is negative. {NUMBER_REMEDY}")
    if exact > MAX_NUMBER:
        raise ValueError(
            f"{quoted(value)} is too large: the limit is {MAX_NUMBER:,}. Use a larger unit."
        )
    rounded = exact.quantize(_MILLIONTH, ROUND_HALF_UP)
    if rounded != exact and info.context is not None:
        info.context["rounded"].append((exact, rounded))
    if rounded == rounded.to_integral_value():
        return int(rounded)
    if rounded >= _FLOAT_HOLDS_MILLIONTHS_BELOW:
        raise ValueError(
            f"{quoted(value)} is too large to have decimals. Round it, or use a larger unit."
        )
    return float(rounded)


def is_amount(ticks: int) -> bool:
    """Whether an instance can hold this time."""
    if ticks % TICKS:
        return ticks < _FLOAT_HOLDS_MILLIONTHS_BELOW * TICKS
    return ticks <= MAX_NUMBER * TICKS


def _share(value: Any, info: ValidationInfo) -> Number:
    if not 0 <= _decimal(value) <= 1:
        raise ValueError(f"{quoted(value)} is not a share. Give a number from 0 to 1.")
    return _amount(value, info)


def _name(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal):
        raise ValueError(f"{quoted(value)} is not text. Put the name in quotes.")
    return short_enough(str(value))


def too_long(text: str) -> str:
    return (
        f"{quoted(text)} has {len(text):,} characters: the limit is {MAX_NAME_LENGTH}. Shorten it."
    )


def short_enough(text: str) -> str:
    if len(text) > MAX_NAME_LENGTH:
        raise ValueError(too_long(text))
    return text


def _flow_machine(value: Any) -> int:
    if isinstance(value, bool) or value not in (1, 2, "1", "2"):
        raise ValueError(f"there is no machine {quoted(value)}. Use 1 or 2.")
    return int(value)


Amount = Annotated[Number, PlainValidator(_amount)]
"""A time or a weight: zero or more, with up to six decimals."""
Share = Annotated[Number, PlainValidator(_share)]
Name = Annotated[str, BeforeValidator(_name)]
FlowMachine = Annotated[int, PlainValidator(_flow_machine)]
