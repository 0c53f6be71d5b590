"""Where cases run: on the local cores, or on a Dask cluster."""

import signal
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from functools import partial
from numbers import Integral
from typing import Any

from engine.base.cores import usable_cores
from engine.base.errors import InputError, quoted
from engine.search.budget import Budget
from engine.studies.case import Case, Row, failed_row, run_case

Finished = Generator[list[Row], None, None]
Run = Callable[[Case], list[Row]]

_IDLE_SECONDS = 20
_CONNECT_SECONDS = 10
_QUEUED_A_WORKER = 4
_LOOK_EVERY_SECONDS = 2
# Otherwise each process starts a thread for each core to multiply matrices.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def check_workers(workers: int | None, threads: int | None) -> None:
    Budget(threads=threads)
    if workers is not None and not isinstance(workers, Integral):
        raise InputError(f"{quoted(workers)} is not a whole number. Give 1 or more.", "workers")
    if workers is not None and workers < 1:
        raise InputError(f"{quoted(workers)} is too few. Give 1 or more.", "workers")


def finished_cases(
    cases: Iterable[Case],
    workers: int | None,
    scheduler: str | None,
    threads: int,
    on_notice: Callable[[str], None],
) -> Finished:
    """Each case's rows, as it finishes. Closing the generator stops the work."""
    if scheduler:
        return _on_dask(deque(cases), scheduler, partial(run_case, threads=threads), on_notice)
    size, threads = share_cores(workers, threads)
    return _on_local_cores(deque(cases), size, partial(run_case, threads=threads))


def share_cores(workers: int | None, threads: int) -> tuple[int, int]:
    """Processes, and threads for each, that together fit the cores. Given `workers` stand."""
    cores = usable_cores()
    workers = workers or max(1, cores // threads)
    return workers, max(1, min(threads, cores // workers))


def _on_local_cores(waiting: deque[Case], size: int, run: Run) -> Finished:
    while waiting:
        suspects: list[Case] = []
        with _processes(min(size, len(waiting))) as pool:
            yield from _feed(pool, run, waiting, size * _QUEUED_A_WORKER, suspects)
        # A dead worker takes every pending case with it. Alone, only the guilty one dies again.
        while suspects:
            alone, guilty = deque(suspects), list[Case]()
            with _processes(1) as pool:
                yield from _feed(pool, run, alone, 1, guilty)
            for case in guilty:
                yield _failure(case, "Its worker process died twice, perhaps for lack of memory.")
            suspects = list(alone)


@contextmanager
def _processes(size: int) -> Iterator[Executor]:
    # Unlike multiprocessing, loky sends functions that were defined in a script or a notebook.
    from loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(
        size, timeout=_IDLE_SECONDS, initializer=_leave_ctrl_c_to_parent, env=_ONE_THREAD
    )
    try:
        yield pool
    finally:
        pool.shutdown(kill_workers=True)


def _leave_ctrl_c_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _on_dask(
    waiting: deque[Case], address: str, run: Run, on_notice: Callable[[str], None]
) -> Finished:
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
        watch = _WorkerWatch(client, on_notice)
        yield from _feed(client.get_executor(pure=False), run, waiting, window, lost, watch.look)
        for case in (*lost, *waiting):
            yield _failure(case, "The cluster went away.")


class _WorkerWatch:
    """Without a worker, Dask keeps the tasks and says nothing. One may still come."""

    def __init__(self, client: Any, on_notice: Callable[[str], None]) -> None:
        self._client, self._on_notice = client, on_notice
        self._had_workers = True

    def look(self) -> None:
        try:
            has_workers = bool(self._client.nthreads())
        except (OSError, RuntimeError, AttributeError):
            return  # The scheduler is gone, and Dask is about to cancel the tasks.
        if has_workers != self._had_workers:
            self._on_notice(
                "The cluster has a worker again, and the study goes on."
                if has_workers
                else "The cluster has no worker, so the study waits. Start one, or stop with "
                "Ctrl-C: a study that writes a file resumes from it."
            )
        self._had_workers = has_workers


def _feed(
    pool: Executor,
    run: Run,
    waiting: deque[Case],
    window: int,
    lost: list[Case],
    look: Callable[[], None] = lambda: None,
) -> Finished:
    """Keep `window` cases pending. If the pool breaks, they go to `lost` and this ends.

    It waits in short spells, since on Windows Ctrl-C does not end a wait.
    """
    looked = time.monotonic()
    pending: dict[Future[list[Row]], Case] = {}
    while pending or (waiting and not lost):
        while waiting and not lost and len(pending) < window:
            case = waiting.popleft()
            try:
                pending[pool.submit(run, case)] = case
            except BrokenExecutor:
                lost.append(case)
        done = wait(pending, _LOOK_EVERY_SECONDS, FIRST_COMPLETED).done
        if time.monotonic() - looked >= _LOOK_EVERY_SECONDS:
            look()
            looked = time.monotonic()
        for future in done:
            case = pending.pop(future)
            if future.cancelled() or isinstance(future.exception(), BrokenExecutor):
                lost.append(case)
            else:
                error = future.exception()
                yield future.result() if error is None else _failure(case, error)


def _failure(case: Case, error: BaseException | str) -> list[Row]:
    return [failed_row(case, name, error) for name in case.method_names]
