"""Each public function says what it takes, and shows an example that runs."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import engine

FUNCTIONS = [name for name in engine.__all__ if inspect.isfunction(getattr(engine, name))]
REFERENCE = Path(__file__).parents[1] / "docs" / "reference"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_it_describes_each_parameter_and_its_example_runs(name, tmp_path, monkeypatch):
    function = getattr(engine, name)
    text = inspect.getdoc(function)
    described = text.partition(">>>")[0]
    missing = [p for p in inspect.signature(function).parameters if p not in described]
    assert missing == []
    monkeypatch.chdir(tmp_path)
    names = {"engine": engine, **{each: getattr(engine, each) for each in engine.__all__}}
    example = doctest.DocTestParser().get_doctest(text, names, name, None, None)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert tried and not failed


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_reference_shows_its_parameters_in_order_and_which_are_keywords(name):
    shown = re.search(rf"\| `{name}\((.*?)\)`", (REFERENCE / "python.md").read_text("utf-8"))
    assert shown, f"python.md has no row for {name}"
    signature = inspect.signature(getattr(engine, name))
    bare = [p.replace(annotation=p.empty, default=p.empty) for p in signature.parameters.values()]
    assert f"({re.sub('=[^,]*', '', shown[1])})" == str(inspect.Signature(bare))
