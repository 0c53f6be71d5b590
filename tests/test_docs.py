"""Every example in the README and the docs runs, and every link between them leads somewhere.

A page's blocks run in order, in an empty folder that holds the samples:
- `python` blocks share one namespace, and each `twoshop` line of an `sh` block is a command.
- A block with `title="name.ext"` is saved as that file, and one with `title="not run"` is skipped.
- A `text` block right after a block is part of what that block prints. `...` stands for anything.
"""

import contextlib
import io
import json
import re
import shlex
import shutil
import sys
import textwrap
import types
from pathlib import Path

import pytest
from typer.testing import CliRunner

import engine
from engine.cli import build_app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^( *)```(\w*)(?: title="([^"]+)")?\n(.*?)^\1```$', re.MULTILINE | re.DOTALL)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda p: p.relative_to(ROOT).as_posix())


def run_python(code, namespace):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(code, namespace)
    return printed.getvalue()


def run_commands(script):
    printed = ""
    for line in script.replace("\\\n", " ").splitlines():
        program, *words = shlex.split(line, comments=True) or [""]
        if program == "twoshop":
            assert words, "a command that starts the dashboard must be marked as not run"
            *words, target = words if words[-2:-1] == [">"] else [*words, ">", None]
            ran = CliRunner().invoke(build_app(), words[:-1], catch_exceptions=False)
            assert ran.exit_code == 0, f"{line}\n{ran.output}"
            if target:
                Path(target).write_text(ran.stdout, encoding="utf-8")
            printed += ran.output
    return printed


def is_part_of(expected, printed):
    """Spaces and line breaks may differ, since commands wrap their text to the terminal."""
    parts = (re.escape("".join(part.split())) for part in expected.split("..."))
    return re.search(".*".join(parts), "".join(printed.split())) is not None


@each_page
def test_its_examples_run_and_print_what_it_says(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_instances", tmp_path / "sample_instances")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    script = types.ModuleType("example")
    monkeypatch.setitem(sys.modules, "example", script)
    text, printed, end = page.read_text(encoding="utf-8"), None, 0
    for block in BLOCK.finditer(text):
        _, language, title, body = block.groups()
        body, follows = textwrap.dedent(body), not text[end : block.start()].strip()
        last, printed, end = printed, None, block.end()
        if title == "not run" or "/" in (title or ""):  # test_recipes.py runs the source files.
            continue
        if title:
            Path(title).write_text(body, encoding="utf-8")
        elif language == "python":
            printed = run_python(body, vars(script))
        elif language == "sh":
            printed = run_commands(body)
        elif language == "json" and '"jobs"' in body:
            assert engine.from_dict(json.loads(body)).jobs
        elif language == "text" and follows and last is not None:
            assert is_part_of(body, last), f"the page says:\n{body}\nbut it prints:\n{last}"


def anchors(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    headings = re.findall(r"^#+ (.*)$", prose, re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for path, anchor in re.findall(r"\]\(([^)#:\s]*)(?:#([^)]*))?\)", prose):
        yield (page.parent / path).resolve() if path else page, anchor


@each_page
def test_its_links_lead_somewhere(page):
    broken = [
        (target.name, anchor)
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_lists_every_page():
    listed = {target for target, _ in links(PAGES[0])}
    assert [page.name for page in PAGES[1:] if page.resolve() not in listed] == []


def test_a_wrong_output_is_noticed():
    assert is_part_of("All done\n at ... 14:20", "Plan. All done at Wed 14:20.")
    assert not is_part_of("All done ... 14:21", "All done at Wed 14:20.")
