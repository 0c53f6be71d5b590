"""Where cases run: on the local cores, or on a Dask cluster."""

import signal
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from typing import Any

from engine.base.errors import InputError, quoted
from engine.studies.case import Case, Row, failed_row, run_case

Finished = Generator[list[Row], None, None]

_IDLE_SECONDS = 20
_CONNECT_SECONDS = 10
_QUEUED_A_WORKER = 4


def finished_cases(
    cases: Iterable[Case], workers: int | None = None, scheduler: str | None = None
) -> Finished:
    """Each case's rows, as it finishes. Closing the generator stops the work."""
    if workers is not None and workers < 1:
        raise InputError(f"{quoted(workers)} is too few. Give 1 or more.", "workers")
    if scheduler:
        return _on_dask(deque(cases), scheduler)
    return _on_local_cores(deque(cases), workers)


def _on_local_cores(waiting: deque[Case], workers: int | None) -> Finished:
    from loky import cpu_count

    size = workers or cpu_count()
    while waiting:
        suspects: list[Case] = []
        with _processes(min(size, len(waiting))) as pool:
            yield from _feed(pool, waiting, size * _QUEUED_A_WORKER, suspects)
        # A dead worker takes every pending case with it. Alone, only the guilty one dies again.
        while suspects:
            alone, guilty = deque(suspects), list[Case]()
            with _processes(1) as pool:
                yield from _feed(pool, alone, 1, guilty)
            for case in guilty:
                yield _failure(case, "Its worker process died twice, perhaps for lack of memory.")
            suspects = list(alone)


@contextmanager
def _processes(size: int) -> Iterator[Executor]:
    # Unlike multiprocessing, loky sends functions that were defined in a script or a notebook.
    from loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(size, timeout=_IDLE_SECONDS, initializer=_leave_ctrl_c_to_parent)
    try:
        yield pool
    finally:
        pool.shutdown(kill_workers=True)


def _leave_ctrl_c_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _on_dask(waiting: deque[Case], address: str) -> Finished:
    try:
        from distributed import Client
    except ImportError:
        remedy = 'In the twoshop folder, run: pip install ".[dask]"'
        raise InputError(f"Dask is not installed. {remedy}", "scheduler") from None
    try:
        client: Any = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {quoted(address)}. Check its address, such as "
            "tcp://127.0.0.1:8786.",
            "scheduler",
        ) from None
    with client:
        # Dask itself moves a dead worker's tasks to another. Workers may join later, so keep
        # more tasks pending than today's need.
        window = max(64, _QUEUED_A_WORKER * sum(client.nthreads().values()))
        lost: list[Case] = []
        yield from _feed(client.get_executor(pure=False), waiting, window, lost)
        for case in (*lost, *waiting):
            yield _failure(case, "The cluster went away.")


def _feed(pool: Executor, waiting: deque[Case], window: int, lost: list[Case]) -> Finished:
    """Keep `window` cases pending. If the pool breaks, they go to `lost` and this ends."""
    pending: dict[Future[list[Row]], Case] = {}
    while pending or (waiting and not lost):
        while waiting and not lost and len(pending) < window:
            case = waiting.popleft()
            try:
                pending[pool.submit(run_case, case)] = case
            except BrokenExecutor:
                lost.append(case)
        for future in wait(pending, return_when=FIRST_COMPLETED).done:
            case = pending.pop(future)
            if future.cancelled() or isinstance(future.exception(), BrokenExecutor):
                lost.append(case)
            else:
                error = future.exception()
                yield future.result() if error is None else _failure(case, error)


def _failure(case: Case, error: BaseException | str) -> list[Row]:
    return [failed_row(case, name, error) for name in case.method_names]
