"""The key under which a kernel's machine code is kept: a hash of all that went into it.

numba's own key is the kernel's file. That misses a constant, a named tuple or a kernel from
another file, and it changes with every comment. This key follows the names that the kernel's
bytecode uses, through other kernels, and takes their values.
"""

import enum
import sys
from collections.abc import Iterator
from functools import cache
from hashlib import sha256
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np
from llvmlite import ir
from numba.extending import is_jitted

# What comes from these is covered by their versions.
_LIBRARIES = {"numba", "llvmlite", "numpy", *sys.stdlib_module_names}
_SETTINGS = ("BOUNDSCHECK", "OPT", "DEBUGINFO_DEFAULT", "LOOP_VECTORIZE", "SLP_VECTORIZE")
_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes, range, slice, np.dtype)


class NoKeyError(Exception):
    """The kernel uses a value that would not be recognised in another process."""


def kernel_key(dispatcher: Any, argument_types: tuple[Any, ...], processor: object) -> str:
    """Differs whenever the machine code could, and is the same wherever twoshop is installed."""
    functions = [dispatcher]
    parts = [
        repr((sys.version, numba.__version__, llvmlite.__version__, np.__version__, processor)),
        repr([getattr(numba.config, setting, None) for setting in _SETTINGS]),
        _describe(argument_types, functions),
    ]
    for function in functions:  # The list grows as the calls are followed.
        digest, called = _function(function)
        parts.append(digest)
        functions += [other for other in called if other not in functions]
    return _hash("\n".join(parts))


def closure_key(function: FunctionType) -> str:
    """Tells apart the kernels that one factory makes."""
    return _hash(_describe(_closure(function), []))


def _hash(text: str) -> str:
    return sha256(text.encode("utf-8", "backslashreplace")).hexdigest()[:24]


@cache
def _function(function: Any) -> tuple[str, tuple[Any, ...]]:
    """A hash of one function with the values that it names, and the functions among those."""
    called: list[Any] = []
    python = function.py_func if is_jitted(function) else getattr(function, "_defn", function)
    names = sorted(set(_names(python.__code__)))
    facts = (
        _full_name(python),
        getattr(function, "targetoptions", None),
        python.__code__,
        python.__defaults__,
        python.__kwdefaults__,
        _closure(python),
        _named(python.__globals__, names, ()),
        _overloads(function) if isinstance(function, FunctionType) else None,
    )
    return _hash(_describe(facts, called)), tuple(dict.fromkeys(called))


def _closure(function: FunctionType) -> list[Any]:
    try:
        return [cell.cell_contents for cell in function.__closure__ or ()]
    except ValueError as error:
        raise NoKeyError(function) from error


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _named(space: dict[str, Any], names: list[str], within: tuple[Any, ...]) -> dict[str, Any]:
    """The values of `names`. For `limits.NEVER`, the names are looked up in the module too."""
    found = {name: space[name] for name in names if name in space}
    for name, value in found.items():
        if isinstance(value, ModuleType) and not _in_library(value.__name__):
            found[name] = None if value in within else _named(vars(value), names, (*within, value))
    return found


def _overloads(function: FunctionType) -> object:
    """What numba compiles in place of a plain function: its `@overload`s."""
    try:
        from numba.core.typing.templates import builtin_registry

        templates = [t for t in builtin_registry.functions if getattr(t, "key", None) is function]
        return [template._overload_func for template in templates]
    except (ImportError, AttributeError):
        return Path(function.__code__.co_filename).read_bytes()


def _in_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _LIBRARIES


def _full_name(value: Any) -> str:
    return f"{getattr(value, '__module__', '')}.{getattr(value, '__qualname__', value.__name__)}"


def _describe(value: Any, called: list[Any]) -> str:
    """`value` as text. A function of ours stands by its name, and is added to `called`."""

    def each(items: Any) -> list[str]:
        return [_describe(item, called) for item in items]

    if isinstance(value, enum.Enum):
        return f"{each([type(value)])}.{value.name}"
    if isinstance(value, (*_PLAIN, np.generic)):
        return f"{type(value).__name__} {value!r}"
    if isinstance(value, np.ndarray):
        return f"{value.dtype} {value.shape} {value.strides} {sha256(value.tobytes()).hexdigest()}"
    if isinstance(value, tuple | list):
        return str(each([type(value), *value]))
    if isinstance(value, set | frozenset):
        return f"set {sorted(each(value))}"
    if isinstance(value, dict):
        return f"dict {each(value.items())}"
    if isinstance(value, CodeType):
        shape = (value.co_argcount, value.co_kwonlyargcount, value.co_flags)
        names = (value.co_names, value.co_varnames, value.co_freevars)
        return str(each([value.co_code, value.co_exceptiontable, value.co_consts, shape, names]))
    if isinstance(value, numba.types.Type):
        return _describe_type(value, called)
    if isinstance(value, ir.Type | ir.Constant):
        return str(value)
    if isinstance(value, ModuleType) and _in_library(value.__name__):
        return value.__name__
    if isinstance(value, type):
        return _describe_class(value, called)
    if isinstance(value, np.ufunc):
        return value.__name__
    if hasattr(value, "__name__") and _in_library(getattr(value, "__module__", None)):
        return _full_name(value)
    if isinstance(value, FunctionType) or is_jitted(value) or hasattr(value, "_defn"):
        called.append(value)
        return _full_name(value)
    raise NoKeyError(value)


def _describe_class(value: Any, called: list[Any]) -> str:
    if issubclass(value, enum.Enum):
        content: object = {member.name: member.value for member in value}
    elif hasattr(value, "_fields"):
        content = (value._fields, value._field_defaults)
    elif _in_library(value.__module__) or issubclass(value, Exception):
        return _full_name(value)
    else:
        raise NoKeyError(value)
    return f"{_full_name(value)} {_describe(content, called)}"


def _describe_type(value: Any, called: list[Any]) -> str:
    """A type's name leaves out the fields of the named tuples in it."""
    if isinstance(value, numba.types.Dispatcher):
        raise NoKeyError(value)
    inner = [*getattr(value, "types", ())]
    inner += [getattr(value, part, None) for part in ("instance_class", "dtype", "type")]
    return f"{value} {_describe([part for part in inner if part is not value], called)}"
