import re
from pathlib import Path

import pytest

import engine
from engine.samples import load_sample, sample_path

DOCS = Path(__file__).parents[2] / "docs"


def test_every_public_name_exists_and_is_documented():
    manual = (DOCS / "reference" / "python.md").read_text(encoding="utf-8")
    for name in engine.__all__:
        assert getattr(engine, name)
        assert re.search(rf"`{name}\b", manual), name
    assert not hasattr(engine, "no_such_name")


def test_read_takes_a_path_or_a_link_and_options():
    instance = load_sample("print_shop")
    url = engine.make_link(instance).url
    for source in (sample_path("print_shop"), str(sample_path("print_shop")), url):
        assert engine.read(source) == instance
        assert engine.read(source, redo=0.5) == instance.changed(redo=0.5)


def test_read_refuses_plainly():
    with pytest.raises(engine.InputError, match='Did you mean "pick_jobs"'):
        engine.read("jobs.csv", pickjobs="1,2")
    with pytest.raises(engine.InputError, match="not a path or a share link"):
        engine.read(3)
