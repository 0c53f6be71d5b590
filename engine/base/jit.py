"""The one way to compile a kernel: without the GIL, and cached on disk."""

import os
import tempfile
from collections.abc import Callable
from functools import cache, partial
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy.ma  # numba would import it on a first call, on a solve's clock.
from numba.core.compiler_lock import global_compiler_lock
from platformdirs import user_cache_path

F = TypeVar("F", bound=Callable[..., Any])

# numba compiles a kernel again for each constant that it is passed, unless wrapped in this.
int64 = cast(Callable[[int], int], numpy.int64)

_fingerprints: dict[str, str] = {}


@cache
def _cache_root() -> Path | None:
    """The first folder that can be written. Without one, every process compiles anew."""
    for folder in (os.environ.get("NUMBA_CACHE_DIR"), user_cache_path("twoshop") / "kernels"):
        if folder:
            try:
                Path(folder).mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
            except OSError:
                continue
            return Path(folder)
    return None


def _fingerprint(function: Callable[..., Any]) -> str:
    """A hash of the kernel's file and of the files of all kernels that it imports.

    numba's cache sees changes in a kernel's own file only.
    """
    module = function.__module__
    if module not in _fingerprints:
        digest = sha256(Path(function.__code__.co_filename).read_bytes())
        for value in list(function.__globals__.values()):
            if isinstance(value, numba.core.dispatcher.Dispatcher):
                digest.update(_fingerprints.get(value.py_func.__module__, "").encode())
        _fingerprints[module] = digest.hexdigest()[:16]
    return _fingerprints[module]


def _compile(function: F, **options: Any) -> F:
    root = _cache_root()
    # numba reads the folder when it decorates. Restoring it leaves a host program's cache alone.
    with global_compiler_lock:
        previous = numba.config.CACHE_DIR
        if root is not None:
            numba.config.CACHE_DIR = str(root / _fingerprint(function))
        try:
            decorate = numba.njit(
                nogil=True, cache=root is not None, no_cfunc_wrapper=True, **options
            )
            return cast(F, decorate(function))
        finally:
            numba.config.CACHE_DIR = previous


def kernel(function: F) -> F:
    """Compile `function` on its first call. Import other kernels by name, not by module."""
    return _compile(function)


def kernel_with(**options: Any) -> Callable[[F], F]:
    """`kernel` with options of numba's, such as `inline="always"`."""
    return partial(_compile, **options)


# For kernels that make no arrays. Counting references to arrays would cost more than their work,
# and so would testing each divisor for zero.
lean_kernel = kernel_with(_nrt=False, error_model="numpy")
# The same, for small ones that only kernels call. An entry from Python is slow to compile.
inner_kernel = kernel_with(
    _nrt=False, error_model="numpy", forceinline=True, no_cpython_wrapper=True
)
