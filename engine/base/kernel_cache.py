"""Machine code on disk. Whatever is wrong with a file or a folder, the kernel just compiles again.

numba's own cache raises on a damaged file or a full disk, and cannot use a read-only folder. Its
index of a kernel's signatures can also be overwritten by two processes that save at once. Here
each signature has a file of its own, which starts with a checksum.
"""

import logging
import pickle
import uuid
from contextlib import suppress
from hashlib import sha256
from typing import Any

from engine.base.cache_folders import cache_folders
from engine.base.kernel_key import kernel_key

_CHECKSUM_BYTES = 32
_log = logging.getLogger(__name__)


def _read(name: str) -> bytes | None:
    for folder in cache_folders():
        with suppress(OSError):
            content = (folder / name).read_bytes()
            checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if sha256(payload).digest() == checksum:
                return payload
    return None


def _write(name: str, payload: bytes) -> None:
    folder = cache_folders()[-1]
    folder.mkdir(parents=True, exist_ok=True)
    draft = folder / f"{uuid.uuid4().hex[:12]}.tmp"
    try:
        draft.write_bytes(sha256(payload).digest() + payload)
        draft.replace(folder / name)
    finally:
        draft.unlink(missing_ok=True)


class KernelCache:
    """Stands in for a numba dispatcher's cache. Its methods are the ones that numba calls."""

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher

    @property
    def cache_path(self) -> str:
        return str(cache_folders()[-1])

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        try:
            from numba.core.compiler import CompileResult

            payload = _read(self._file_name(signature, context.codegen()))
            if payload is None:
                return None
            argument_types, parts = pickle.loads(payload)
            # A class that was pickled by value comes back as another class.
            if argument_types != _argument_types(signature):
                return None
            return CompileResult._rebuild(context, *parts)
        except Exception:
            _log.debug("Could not load %s", self._dispatcher, exc_info=True)
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            from numba.core.serialize import dumps

            # Such code holds addresses in this process.
            if compiled.lifted or compiled.library.has_dynamic_globals:
                return
            name = self._file_name(signature, compiled.codegen)
            _write(name, dumps((_argument_types(signature), compiled._reduce())))
        except Exception:
            _log.debug("Could not save %s", self._dispatcher, exc_info=True)

    def flush(self) -> None:
        """Nothing goes stale: other code has another key."""

    def _file_name(self, signature: Any, codegen: Any) -> str:
        """Short, since Windows allows a path 260 characters."""
        function = self._dispatcher.py_func
        label = f"{function.__module__.rpartition('.')[2]}.{function.__name__.strip('<>')}"
        key = kernel_key(self._dispatcher, _argument_types(signature), codegen.magic_tuple())
        return f"{label[:48]}-{key}.nbc"


def _argument_types(signature: Any) -> tuple[Any, ...]:
    from numba.core.sigutils import normalize_signature

    return tuple(normalize_signature(signature)[0])
