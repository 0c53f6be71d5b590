"""Each `run` imports a small package afresh, as a new process would."""

import errno
import importlib
import os
import pkgutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest
from numba.extending import is_jitted

import engine
from engine.base import cache_folders
from engine.base.kernel_key import kernel_key

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")

FILES = {
    "numbers": """
from typing import NamedTuple
STEP = 1
FAR = 100
UNUSED = 5
class Pair(NamedTuple):
    low: int
    high: int
""",
    "helpers": """
from numba.extending import overload
from engine.base.jit import inner_kernel
from toy.numbers import STEP
@inner_kernel
def stepped(x):
    return x + STEP
def bonus(x):
    raise NotImplementedError
@overload(bonus)
def _bonus(x):
    return lambda x: 1000
""",
    "main": """
from engine.base.jit import lean_kernel
from toy import numbers
from toy.helpers import bonus, stepped
@lean_kernel
def total(pair):
    return stepped(pair.low) + numbers.FAR + bonus(0)
def answer():
    return total(numbers.Pair(10, 20))
""",
}


class Toy:
    def __init__(self, folder):
        self.source, self.cache = folder / "toy", folder / "kernels"
        self.source.mkdir()
        for name, text in {"__init__": "", **FILES}.items():
            (self.source / f"{name}.py").write_text(text)

    def edit(self, name, old, new):
        path = self.source / f"{name}.py"
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def run(self):
        """The answer, and whether it came from cached code."""
        self.forget()
        main = importlib.import_module("toy.main")
        return main.answer(), bool(main.total.stats.cache_hits)

    def forget(self):
        cache_folders.cache_folders.cache_clear()
        for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
            del sys.modules[name]


@pytest.fixture
def toy(tmp_path, monkeypatch):
    toy = Toy(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(toy.cache))
    monkeypatch.setattr(cache_folders, "user_cache_path", lambda _: tmp_path / "home")
    yield toy
    toy.forget()


@pytest.mark.parametrize(
    ("file", "old", "new", "answer"),
    [
        ("numbers", "STEP = 1", "STEP = 2", 1112),
        ("numbers", "FAR = 100", "FAR = 200", 1211),
        ("numbers", "low: int\n    high: int", "high: int\n    low: int", 1121),
        ("helpers", "x + STEP", "x - STEP", 1109),
        ("helpers", "1000", "2000", 2111),
    ],
)
def test_an_edit_in_another_file_compiles_again(toy, file, old, new, answer):
    assert toy.run() == (1111, False)
    toy.edit(file, old, new)
    assert toy.run() == (answer, False)


def test_an_edit_that_the_kernel_does_not_use_compiles_nothing(toy):
    toy.run()
    toy.edit("numbers", "UNUSED = 5", "UNUSED = 6")
    toy.edit("main", "@lean_kernel", "# A comment.\n@lean_kernel")
    assert toy.run() == (1111, True)


@pytest.mark.parametrize(
    "damage", [lambda b: b[: len(b) // 2], lambda b: b"", lambda b: b[:999] + bytes(99) + b[1098:]]
)
def test_a_damaged_file_is_replaced(toy, damage):
    toy.run()
    for path in toy.cache.iterdir():
        path.write_bytes(damage(path.read_bytes()))
    assert toy.run() == (1111, False)
    assert toy.run() == (1111, True)


def test_a_full_disk_stops_nothing_and_leaves_nothing(toy, monkeypatch):
    def full(path, _):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    assert toy.run() == (1111, False)
    assert list(toy.cache.iterdir()) == []


def test_a_read_only_cache_is_used_and_new_code_goes_to_the_users_folder(toy, monkeypatch):
    toy.run()
    filled = sorted(toy.cache.iterdir())

    # Permissions do not bind root, who runs the tests in a container.
    def refuse(path):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(Path, "touch", refuse)
    assert toy.run() == (1111, True)
    toy.edit("numbers", "FAR = 100", "FAR = 200")
    assert [toy.run(), toy.run()] == [(1211, False), (1211, True)]
    assert sorted(toy.cache.iterdir()) == filled


def test_kernels_run_when_numba_drops_an_undocumented_option(toy, monkeypatch):
    from numba.core.cpu import CPUTargetOptions

    owner = next(base for base in CPUTargetOptions.__mro__ if "_nrt" in vars(base))
    toy.run()  # numba's own functions use the option while they load.
    monkeypatch.delattr(owner, "_nrt")
    assert toy.run() == (1111, False)


def test_a_factorys_kernels_are_kept_apart(toy):
    factory = "def adder(n):\n    return lean_kernel(lambda x: x + n)\ndef answer():"
    toy.edit("main", "def answer():", f"{factory}\n    return adder(1)(0), adder(2)(0)")
    assert toy.run()[0] == toy.run()[0] == (1, 2)
    assert len(list(toy.cache.iterdir())) == 2


def test_a_relative_folder_is_the_same_for_a_process_started_elsewhere(tmp_path):
    code = "import os, engine.base.jit; print(os.environ['NUMBA_CACHE_DIR'])"
    settings = {**os.environ, "NUMBA_CACHE_DIR": "here", "PYTHONPATH": os.pathsep.join(sys.path)}
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=settings)
    assert Path(os.fsdecode(printed.strip())) == tmp_path.resolve() / "here"


def test_every_kernel_of_ours_has_a_key():
    """Without one it would work, but compile again in every process."""
    found = pkgutil.walk_packages(engine.__path__, "engine.")
    modules = [importlib.import_module(module.name) for module in found]
    kernels = {value for module in modules for value in vars(module).values() if is_jitted(value)}
    assert len({kernel_key(kernel, (), None) for kernel in kernels}) == len(kernels) > 100
