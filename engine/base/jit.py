"""The one way to compile a kernel: without the GIL, and cached on disk."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numpy.ma  # numba would import it on a first call, on a solve's clock.
from numba.extending import is_jitted

from engine.base.compiling import allow_interpreting
from engine.base.kernel_cache import KernelCache
from engine.base.kernel_key import NoKeyError, closure_key

F = TypeVar("F", bound=Callable[..., Any])

# numba compiles a kernel again for each constant that it is passed, unless wrapped in this.
int64 = cast(Callable[[int], int], numpy.int64)

# These only save time, and numba does not promise to keep them.
_DISPENSABLE = ("_nrt", "forceinline", "no_cpython_wrapper", "no_cfunc_wrapper")


def _is_known(option: str) -> bool:
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return False
    return hasattr(CPUTargetOptions, option)


def _compile(function: Any, **options: Any) -> Any:
    options = {"nogil": True, "no_cfunc_wrapper": True, **options}
    options = {k: v for k, v in options.items() if k not in _DISPENSABLE or _is_known(k)}
    if function.__closure__:
        # Machine code is linked by name, so a factory's kernels need a name each.
        with suppress(NoKeyError):
            function.__qualname__ += f"_{closure_key(function)}"
    dispatcher = numba.njit(**options)(function)
    if is_jitted(dispatcher):
        dispatcher._cache = KernelCache(dispatcher)
        allow_interpreting(dispatcher)
    return dispatcher


def start_numba() -> None:
    """Have numba import the rest of itself, which it otherwise does on the first call."""
    with suppress(ImportError, AttributeError):
        from numba.core.compiler_lock import global_compiler_lock
        from numba.core.registry import cpu_target

        with global_compiler_lock:
            cpu_target.target_context.refresh()


def kernel(function: F) -> F:
    """Compile `function` on its first call."""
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
