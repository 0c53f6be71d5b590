"""A study must never pass off the rows of a function's earlier version as the new one's."""

import re
import sys
import types
import warnings

import pytest

import engine
from engine.studies.code_hash import code_hash

SCRIPT = """
import functools, random, re
from dataclasses import dataclass
from typing import NamedTuple
import numpy as np
import helpers

WEIGHT = 2
TABLE = {"a": np.arange(3), "b": {"x", "y"}, "c": re.compile("J")}
DICE = random.Random(11)

@dataclass
class Scale:
    factor: int = 13
    def of(self, x):
        return x * self.factor

class Pair(NamedTuple):
    low: int = 17

@functools.cache
def depth(n):
    return 19 if n == 0 else depth(n - 1)

def make(shift):
    def mine(instance, power=23, scale=Scale(29)):
        import late_helper
        used = (TABLE, DICE, Pair(), depth(2), helpers.bonus(), shift, np.sort)
        return sorted(instance.jobs, key=lambda job: WEIGHT * job.m1 + job.m2)
    return mine

mine = functools.partial(make(31), power=37)
"""
FILES = {"script": SCRIPT, "helpers": "def bonus(): return 41", "late_helper": "LIMIT = 43"}


@pytest.fixture
def hash_of(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)

    def load(old="", new=""):
        for name in ("late_helper", "helpers", "script"):
            text = FILES[name].replace(old, new)
            (tmp_path / f"{name}.py").write_text(text)
            monkeypatch.setitem(sys.modules, name, module := types.ModuleType(name))
            exec(text, vars(module))
        del sys.modules["late_helper"]
        return code_hash([module.mine])

    return load


EDITS = [
    ("+ job.m2", "- job.m2"),
    ("WEIGHT = 2", "WEIGHT = 3"),
    ("arange(3)", "arange(4)"),
    ("x * self", "x + self"),
    *((str(number), "7") for number in (11, 13, 17, 19, 23, 29, 31, 37, 41, 43)),
]


@pytest.mark.parametrize(("old", "new"), EDITS)
def test_an_edit_to_anything_that_the_function_uses_shows(hash_of, old, new):
    assert hash_of() == hash_of() != hash_of(old, new)


def test_comments_and_other_code_do_not_show(hash_of):
    assert hash_of() == hash_of("def make", "# A note.\nOTHER = 5\ndef make")


def test_what_cannot_be_read_never_counts_as_unchanged():
    stream = (number for number in range(3))
    functions = [lambda _: next(stream)]
    assert code_hash(functions) != code_hash(functions)


def test_a_study_resumes_only_the_same_function(tmp_path):
    out = tmp_path / "rows.csv"

    def run(sign):
        def mine(instance):
            return sorted(instance.jobs, key=lambda job: sign * (job.m1 + job.m2))

        return engine.study("availability", [mine], settings={"jobs": 5}, count=1, out=out)

    first = run(+1)
    written = out.read_bytes()
    with warnings.catch_warnings(action="error", category=UserWarning):
        assert run(+1) == first
    with pytest.warns(UserWarning, match="runs again. .* kept in rows-earlier-1.csv"):
        assert run(-1)[1]["value"] != first[1]["value"]
    assert (tmp_path / "rows-earlier-1.csv").read_bytes() == written
    assert len(out.read_bytes().splitlines()) == 3

    # The release wrote no hash, so nothing says which function made its rows.
    out.write_bytes(re.sub(rb"-[0-9a-f]{8}\r", b"\r", written))
    with pytest.warns(UserWarning, match="rows-earlier-2.csv"):
        assert run(-1)[1]["value"] != first[1]["value"]
