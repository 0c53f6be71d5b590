"""The kinds of value in an instance, each with its own checks and messages."""

from decimal import ROUND_HALF_UP, Decimal, InvalidOperation
from numbers import Real
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator, ValidationInfo

from engine.base.errors import quoted
from engine.base.limits import MAX_NAME_LENGTH, MAX_NUMBER
from engine.model.time import TICKS, Number

_MILLIONTH = Decimal("0.000001")
_FLOAT_HOLDS_MILLIONTHS_BELOW = 10**9
_MACHINE_REMEDY = 'Give the machine a name or a number, such as "Lathe" or 3.'
NUMBER_REMEDY = "Give a number of zero or more, such as 12 or 2.5."

MachineKey = int | str
"""What results call a machine: 1 or 2 in a flow line of format 1, and else its name."""


def _decimal(value: Any) -> Decimal:
    if type(value) is Decimal and value.is_finite():
        return value
    if value is None or (isinstance(value, str) and not value.strip()):
        raise ValueError(f"the value is empty. {NUMBER_REMEDY}")
    if not isinstance(value, bool) and isinstance(value, str | Decimal | Real):
        try:
            if (exact := Decimal(str(value))).is_finite() and "_" not in str(value):
                return exact
        except InvalidOperation:
            pass
    raise ValueError(f"{quoted(value)} is not a number. {NUMBER_REMEDY}")


def amount(value: Any, info: ValidationInfo) -> Number:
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
    return amount(value, info)


def _name(value: Any) -> str:
    if type(value) is str:
        return short_enough(value)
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


def _machine(value: Any) -> MachineKey:
    if value is None or (isinstance(value, str) and not value.strip()):
        raise ValueError(f"the value is empty. {_MACHINE_REMEDY}")
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal):
        raise ValueError(f"{quoted(value)} is not a name. {_MACHINE_REMEDY}")
    text = short_enough(str(value))
    if isinstance(value, str):
        if text != text.encode("utf-8", "replace").decode():
            raise ValueError(f"{quoted(text)} is not valid Unicode text. {_MACHINE_REMEDY}")
        return text
    digits = text.removesuffix(".0")
    return int(digits) if digits.removeprefix("-").isdecimal() else text


def machine_text(value: Any) -> str:
    return str(_machine(value))


def default_machine_name(number: int) -> str:
    return f"Machine {number}"


def _flow_machine(value: Any) -> int:
    if isinstance(value, bool) or value not in (1, 2, "1", "2"):
        raise ValueError(f"there is no machine {quoted(value)}. Use 1 or 2.")
    return int(value)


Amount = Annotated[Number, PlainValidator(amount)]
"""A time or a weight: zero or more, with up to six decimals."""
Share = Annotated[Number, PlainValidator(_share)]
Name = Annotated[str, BeforeValidator(_name)]
FlowMachine = Annotated[int, PlainValidator(_flow_machine)]
MachineName = Annotated[MachineKey, PlainValidator(_machine)]
MachineText = Annotated[str, PlainValidator(machine_text)]
