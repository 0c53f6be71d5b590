"""A hash of a user's own function, so that a study notices when it has been edited."""

import copyreg
import dis
import sys
import sysconfig
import uuid
from collections.abc import Iterable, Iterator
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes, bytearray)
_INSTALLED = tuple(sysconfig.get_path(kind) for kind in ("purelib", "platlib"))
_BOOKKEEPING = {
    "__dict__",
    "__weakref__",
    "__slotnames__",
    "__firstlineno__",
    "_abc_impl",
    "__annotate_func__",
    "__classdictcell__",
    "__annotations_cache__",
}


def code_hash(functions: Iterable[Any]) -> str:
    """Covers their code, defaults and closures, and the values and helpers that they name.

    Comments and line numbers do not count. If a value cannot be read, the hash is a new one each
    time: running again is safe, and reusing is not.
    """
    functions = list(functions)
    try:
        text = _Reader({_package(getattr(f, "__module__", "")) for f in functions}).text(functions)
    except Exception:
        text = uuid.uuid4().hex
    return sha256(text.encode("utf-8", "backslashreplace")).hexdigest()[:8]


def _package(module: str | None) -> str:
    return (module or "").partition(".")[0]


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


class _Reader:
    """Turns values into text. A library's function or class stands by its name."""

    def __init__(self, own_packages: set[str]) -> None:
        self._own = own_packages - {"engine", *sys.stdlib_module_names}
        self._open: list[int] = []

    def text(self, value: Any) -> str:
        if type(value) in _PLAIN:
            return repr(value)
        if id(value) in self._open:
            return f"itself {self._open.index(id(value))}"
        self._open.append(id(value))
        try:
            return f"{type(value).__name__}({', '.join(map(self.text, self._parts(value)))})"
        finally:
            self._open.pop()

    def _parts(self, value: Any) -> Iterable[Any]:
        if type(value) in (list, tuple):
            return value
        if isinstance(value, set | frozenset):
            return sorted(map(self.text, value))
        if type(value) is dict:
            return value.items()
        if isinstance(value, CodeType):
            return value.co_code, value.co_consts, value.co_names, value.co_varnames
        if isinstance(value, ModuleType):
            return [value.__name__]
        if isinstance(value, FunctionType | type):
            if self._is_library(value.__module__):
                # A library's decorator may wrap a function of the user's.
                return value.__module__, value.__qualname__, getattr(value, "__wrapped__", None)
            if isinstance(value, FunctionType):
                return self._function_parts(value)
            members = {k: v for k, v in vars(value).items() if k not in _BOOKKEEPING}
            if hasattr(value, "__dataclass_fields__") or hasattr(value, "_fields"):
                members = {k: v for k, v in members.items() if not _is_generated(k, v)}
            return value.__bases__, members
        if isinstance(value, property):
            return [value.fget]
        if hasattr(value, "__wrapped__"):  # A cached, compiled, static or class method.
            return [value.__wrapped__]
        reducer = copyreg.dispatch_table.get(type(value))
        reduced = reducer(value) if reducer else value.__reduce_ex__(4)
        if isinstance(reduced, str):
            return [reduced]
        return [list(part) if isinstance(part, Iterator) else part for part in reduced]

    def _function_parts(self, function: FunctionType) -> Iterable[Any]:
        codes = list(_codes(function.__code__))
        names = sorted({name for code in codes for name in code.co_names})
        imported = [
            step.argval
            for code in codes
            for step in dis.get_instructions(code)
            if step.opname == "IMPORT_NAME"
        ]
        return (
            function.__code__,
            function.__defaults__,
            function.__kwdefaults__,
            [cell.cell_contents for cell in function.__closure__ or ()],
            self._named(function.__globals__, names, ()),
            [self._source(module) for module in imported],
        )

    def _named(self, space: dict[str, Any], names: list[str], within: tuple[Any, ...]) -> Any:
        found = {name: space[name] for name in names if name in space}
        for name, value in found.items():
            own = isinstance(value, ModuleType) and not self._is_library(value.__name__)
            if own and value not in within:
                found[name] = self._named(vars(value), names, (*within, value))
        return found

    def _source(self, module: str) -> bytes | None:
        """Of a module that the function imports when it runs."""
        spec = None if self._is_library(module) else find_spec(module)
        return Path(spec.origin).read_bytes() if spec and spec.origin else None

    def _is_library(self, module: str | None) -> bool:
        package = _package(module)
        if package in self._own:
            return False
        if package == "engine" or package in sys.stdlib_module_names:
            return True
        loaded = sys.modules.get(package)
        path = getattr(loaded or find_spec(package), "__file__" if loaded else "origin", None)
        return (path or "").startswith(_INSTALLED)


def _is_generated(name: str, member: Any) -> bool:
    """What a dataclass or a named tuple adds to its class, which cannot all be read."""
    return name.startswith("__dataclass") or type(member).__name__ == "_tuplegetter"
