"""Run methods while the terminal shows their progress and listens for Ctrl-C."""

import os
import signal
import sys
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any

import typer

from engine.commands.console import INTERRUPTED, tell
from engine.model.instance import AnyInstance
from engine.model.time import readable
from engine.problems import problem_for
from engine.problems.solving import run_method
from engine.schedule.result import Result
from engine.search.budget import Budget
from engine.search.method import Method

_QUIET_SECONDS = 0.5
_REFRESH_SECONDS = 0.1


class Runner:
    """After Ctrl-C, the running method and all later ones return their best schedule at once."""

    def __init__(self, time_limit: float, threads: int | None = None) -> None:
        self._threads = threads
        self._time_limit = time_limit
        self._interrupted = False

    def run(self, instance: AnyInstance, method: Method[Any]) -> Result:
        budget = Budget(self._time_limit, self._threads)
        if self._interrupted:
            budget.stop()
        # Python handles signals in the main thread only, and not while a kernel runs there.
        with self._stopping_on_ctrl_c(budget), ThreadPoolExecutor(1) as pool:
            run = pool.submit(run_method, problem_for(instance.variant), instance, method, budget)
            if not wait([run], _QUIET_SECONDS).done:
                _watch(run, method.name, budget)
        return run.result()

    def exit_if_interrupted(self) -> None:
        if self._interrupted:
            raise typer.Exit(INTERRUPTED)

    @contextmanager
    def _stopping_on_ctrl_c(self, budget: Budget) -> Iterator[None]:
        def stop(*_: object) -> None:
            if self._interrupted:
                # Compiling cannot be stopped, and an orderly exit would wait for it.
                os.write(2, b"\x1b[?25h\n" if sys.stderr.isatty() else b"")  # Show the cursor.
                os._exit(INTERRUPTED)
            self._interrupted = True
            budget.stop()

        previous = signal.signal(signal.SIGINT, stop)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)


def _watch(run: Future[Result], name: str, budget: Budget) -> None:
    if not sys.stderr.isatty():
        _log_once(run, name, budget)
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("", spinner="line") as status:
        while not run.done():
            status.update(Text(_progress(name, budget)))
            wait([run], _REFRESH_SECONDS)


def _log_once(run: Future[Result], name: str, budget: Budget) -> None:
    """A log gets one line for a long search, not a moving display."""
    told = False
    while not wait([run], _REFRESH_SECONDS).done:
        if not told and budget.elapsed >= 1:
            tell(_progress(name, budget))
            told = True


def _progress(name: str, budget: Budget) -> str:
    if budget.stopped:
        return f"{name}: stopping. Ctrl-C again quits at once."
    if budget.compiling:
        return f"{name}: preparing the solver, which is slow only the first time."
    parts = [f"{name}: {budget.elapsed:.0f} of {budget.time_limit:g} s"]
    for word, number in (("best", budget.best_value), ("bound", budget.best_bound)):
        if number is not None:
            parts.append(f"{word} {readable(number)}")
    return ", ".join(parts) + ". Ctrl-C takes the best."
