import threading
import time

import pytest

import engine
from engine.samples import load_sample
from pages.ui.runtime import tasks
from pages.ui.runtime.tasks import Task
from pages.ui.runtime.turns import SolverQueue


@pytest.fixture(autouse=True)
def one_solver(monkeypatch):
    monkeypatch.setattr(tasks, "SOLVERS", SolverQueue(1))


def until(condition):
    while not condition():
        time.sleep(0.005)


def holding(release, log=None, name=None, for_study=False):
    """A task that keeps its turn until `release` is set. It is in line on return."""

    def work(task):
        with task.turn(10) as budget:
            task.items.append("in")
            if log is not None:
                log.append(name)
            until(lambda: release.is_set() or budget.stopped)

    task = Task(work, for_study=for_study)
    until(lambda: task.items or task.place_in_queue)
    return task


def test_turns_come_in_order_of_arrival():
    release, log = threading.Event(), []
    line = [holding(release, log, name) for name in "abcd"]
    assert [task.place_in_queue for task in line] == [0, 1, 2, 3]
    assert log == ["a"]
    release.set()
    assert all(task.wait(60) for task in line)
    assert log == list("abcd")
    assert not tasks.SOLVERS.full


@pytest.mark.parametrize(("size", "running"), [(1, 1), (2, 1), (4, 3)])
def test_a_user_does_not_wait_for_studies(size, running, monkeypatch):
    monkeypatch.setattr(tasks, "SOLVERS", SolverQueue(size))
    release = threading.Event()
    studies = [holding(release, for_study=True) for _ in range(5)]
    first, second = holding(release), holding(release)
    assert [bool(task.items) for task in studies] == [k < running for k in range(5)]
    assert (bool(first.items), bool(second.items)) == (True, False)
    release.set()
    assert all(task.wait(60) and task.items for task in (*studies, first, second))


def test_solves_share_the_cores_and_take_them_back(monkeypatch):
    monkeypatch.setattr(tasks, "SOLVERS", SolverQueue(8))
    monkeypatch.setattr("pages.ui.runtime.turns.usable_cores", lambda: 8)
    release = threading.Event()
    first = holding(release)
    assert first.budget.threads == 8
    others = [holding(release), holding(release, for_study=True)]
    assert [task.budget.threads for task in (first, *others)] == [4, 3, 1]
    for task in others:
        task.stop()
        assert task.wait(60)
    assert first.budget.threads == 8
    release.set()


def test_a_stopped_task_leaves_the_queue_with_a_schedule():
    blocker = holding(threading.Event())
    instance = engine.generate("availability", jobs=200)
    waiting = Task(lambda task: task.solve(instance, "exact", 600))
    until(lambda: waiting.place_in_queue)
    waiting.stop()
    assert waiting.wait(300)
    assert len(waiting.value.order) == 200
    assert not blocker.done
    blocker.stop()


def test_a_tiny_solve_does_not_queue():
    instance = engine.generate("availability", jobs=2)
    blocker = holding(threading.Event())
    quick = Task(lambda task: task.solve(instance, "spt", 10))
    assert quick.wait(300)
    assert quick.value.status != "none"
    blocker.stop()


@pytest.mark.parametrize(("method", "status"), [("exact", "optimal"), ("spt", "feasible")])
def test_a_tiny_solve_does_not_queue_for_time_that_others_took(method, status, monkeypatch):
    sample = load_sample("print_shop")
    result = engine.solve(sample, method)

    def starved(instance, method, budget):
        with budget.running():
            time.sleep(0.3)
        return result

    monkeypatch.setattr(tasks, "solve", starved)
    blocker = holding(threading.Event())
    quick = Task(lambda task: task.solve(sample, method, 600))
    until(lambda: quick.done or quick.place_in_queue)
    blocker.stop()
    assert quick.done
    assert quick.value.status == status


def test_a_small_instance_with_a_long_search_queues():
    blocker = holding(threading.Event())
    slow = Task(lambda task: task.solve(engine.generate("late_work", jobs=30), "enumeration", 600))
    until(lambda: slow.done or slow.place_in_queue)
    assert slow.place_in_queue == 1
    slow.stop()
    blocker.stop()


def test_a_failure_becomes_a_message_and_frees_the_turn():
    def work(task):
        with task.turn(1):
            raise MemoryError("too much")

    task = Task(work)
    assert task.wait(60)
    assert "MemoryError: too much" in task.error
    assert not tasks.SOLVERS.full
