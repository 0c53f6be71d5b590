import subprocess
import sys
import time

import numba
import pytest

from engine import compiler, warm_up
from engine.problems import VARIANTS


@pytest.mark.slow
@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")
def test_it_fills_the_cache_and_ends_with_its_input(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    with compiler.start_compiler() as process:
        while not any(tmp_path.glob("*.nbc")):
            assert process.poll() is None
            time.sleep(0.2)
    assert process.returncode == 0
    assert capfd.readouterr().err == ""
    assert not any(tmp_path.glob("warm-*"))


def test_a_filled_cache_is_known_until_twoshop_changes(tmp_path, monkeypatch):
    monkeypatch.setattr(compiler, "cache_folders", lambda: (tmp_path,))
    monkeypatch.setattr(compiler, "_PACKAGE", tmp_path)
    assert not compiler.is_warm()
    compiler.note_warm()
    assert compiler.is_warm()
    (tmp_path / "new_solver.py").touch()
    assert not compiler.is_warm()


def test_both_kinds_of_shop_are_compiled_before_the_papers_problems():
    steps = [(instance.variant, method) for instance, method in warm_up.steps(warm_up._ORDER)]
    assert steps[:2] == [("availability", "exact"), ("job_shop", "exact")]
    assert {variant for variant, method in steps if method != "exact"} == set(VARIANTS)


FIRST_PLANS = """
from numba.core.compiler_lock import global_compiler_lock
from concurrent.futures import ThreadPoolExecutor
from engine.problems import VARIANTS, problem_for
from engine.problems.first_plan import first_plan
from engine.samples import load_sample

samples = [load_sample(stem) for variant in VARIANTS for stem in problem_for(variant).samples]
with ThreadPoolExecutor(1) as pool, global_compiler_lock:
    plans = list(pool.map(first_plan, samples, timeout=170))
print([sample.name for sample, plan in zip(samples, plans) if not (plan and plan.operations)])
"""


def test_every_sample_has_a_first_plan_while_another_thread_compiles():
    assert subprocess.check_output([sys.executable, "-c", FIRST_PLANS], text=True) == "[]\n"
