import os
import subprocess
import sys

import pytest
from typer.testing import CliRunner

import engine
from engine.base import settings
from engine.cli import build_app
from engine.commands import running
from engine.samples import sample_path

BAD = [
    ("TWOSHOP_SOLVERS", "two"),
    ("TWOSHOP_SOLVERS", "-1"),
    ("TWOSHOP_THREADS", "1.5"),
    ("TWOSHOP_MAX_SECONDS", "10 min"),
    ("TWOSHOP_MAX_SECONDS", "nan"),
    ("TWOSHOP_WARM_UP", "maybe"),
    ("TWOSHOP_STORE_MB", "1 GB"),
    ("TWOSHOP_DATA_DIR", os.path.join(__file__, "data")),
]


@pytest.mark.parametrize(("name", "text"), BAD)
def test_a_bad_setting_is_named_before_anything_starts(name, text):
    ran = CliRunner().invoke(build_app(), ["generate", "availability"], env={name: text})
    assert ran.exit_code == 2
    assert ran.stderr.startswith(f'Error: {name}: "{text[:20]}')
    assert ran.stdout == ""


def test_an_empty_setting_takes_its_default(monkeypatch):
    for name, _ in BAD:
        monkeypatch.setenv(name, " ")
    assert settings.check_settings() == []
    assert settings.solvers() is None
    assert (settings.longest_time_limit(), settings.warms_up()) == (600, True)


def test_a_misspelt_name_gets_a_warning(monkeypatch):
    monkeypatch.setenv("TWOSHOP_SOLVER", "2")
    (warning,) = settings.check_settings()
    assert "Did you mean TWOSHOP_SOLVERS?" in warning


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="this system has no affinity")
def test_the_default_heeds_the_affinity():
    code = (
        "import os; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]);"
        "from engine.base.cores import usable_cores; print(usable_cores())"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "1\n"


def test_threads_reach_the_budget_from_flag_keyword_and_environment(monkeypatch):
    monkeypatch.setattr("engine.base.cores._allowed_cores", lambda: 8)
    seen, run_method = [], running.run_method

    def noting(problem, instance, method, budget):
        seen.append(budget.threads)
        return run_method(problem, instance, problem.method(instance, "spt"), budget)

    def threads_of(call, *arguments, **keywords):
        seen.clear()
        call(*arguments, **keywords)
        return set(seen)

    monkeypatch.setattr(running, "run_method", noting)
    monkeypatch.setattr("engine.api.run_method", noting)
    path = sample_path("print_shop")
    for command in ("solve", "compare", "link"):
        words = [command, str(path), "--threads", "3"]
        assert threads_of(CliRunner().invoke, build_app(), words) == {3}
    instance = engine.read(path)
    assert threads_of(engine.solve, instance) == {8}
    assert threads_of(engine.solve, instance, threads=99) == {8}
    assert threads_of(engine.compare, instance, threads=5) == {5}
    monkeypatch.setenv("TWOSHOP_THREADS", "2")
    assert threads_of(engine.solve, instance, threads=5) == {2}


@pytest.mark.parametrize("keywords", [{"threads": 0}, {"threads": 1, "budget": engine.Budget()}])
def test_threads_that_cannot_hold_are_refused(keywords):
    with pytest.raises(engine.InputError, match=r"^threads: "):
        engine.solve(engine.generate("availability"), **keywords)
