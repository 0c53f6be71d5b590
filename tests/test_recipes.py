"""The recipes of docs/how-to/extend.md, followed in a copy of the source."""

import shutil
import subprocess
import sys
import textwrap

import pytest

from tests.test_docs import BLOCK, ROOT

TRIAL = """
from pathlib import Path

from streamlit.testing.v1 import AppTest

import engine
from engine.files.reading import template

assert Path(engine.__file__).parents[1] == Path.cwd().resolve()
line = engine.from_dict({"machines": ["A"], "jobs": [{"times": [1]}, {"times": [3]}]})
assert engine.solve(line, "lpt").order == ["J2", "J1"]

cakes = engine.read("sample_instances/three_cakes.json")
best, given = engine.compare(cakes)
assert (best.status, best.value) == ("optimal", 2**2 + 8**2 + 11**2)
assert given.value == 7**2 + 8**2 + 13**2
assert engine.open_link(engine.make_link(cakes, [best]).url).results[0].value == best.value
assert len(engine.study("squares", count=2, workers=1)) == 4
Path("template.xlsx").write_bytes(template("squares"))
assert engine.read("template.xlsx").variant == "squares"
Path("jobs.csv").write_text("Job,Mix,Bake\\nA,4,3\\nB,1,1\\n", encoding="utf-8")
assert engine.solve(engine.read("jobs.csv", variant="squares")).value == 2**2 + 8**2

app = AppTest.from_file(str(Path("pages/main.py").resolve()), default_timeout=600).run()
assert not app.exception
assert not app.switch_page("squares.py").run().exception
assert app.session_state["workspace-squares"].instance == cakes
"""


def patched(text, diff):
    lines = diff.splitlines(keepends=True)
    old = "".join(line[1:] for line in lines if not line.startswith("+"))
    assert text.count(old) == 1, f"the recipe no longer fits at:\n{old}"
    return text.replace(old, "".join(line[1:] for line in lines))


@pytest.mark.slow
def test_a_new_rule_and_a_new_problem_work_everywhere(tmp_path):
    for folder in ("engine", "pages", "sample_instances"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    recipes = (ROOT / "docs" / "how-to" / "extend.md").read_text(encoding="utf-8")
    for indent, language, title, block in BLOCK.findall(recipes):
        path = tmp_path / title
        path.parent.mkdir(exist_ok=True)
        if language == "diff":
            diff = "".join(line.removeprefix(indent) for line in block.splitlines(keepends=True))
            text = patched(path.read_text(encoding="utf-8"), diff)
        else:
            text = textwrap.dedent(block)
        path.write_text(text, encoding="utf-8")
    subprocess.run([sys.executable, "-c", TRIAL], cwd=tmp_path, check=True)
