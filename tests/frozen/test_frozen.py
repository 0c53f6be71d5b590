"""Files that format 1 wrote. People keep such files, so never write these again: fix the code."""

import json
import shutil
from pathlib import Path

import pytest

import engine
from engine.files.links import store

FOLDER = Path(__file__).parent / "format_1"


def frozen(name):
    return json.loads((FOLDER / name).read_text(encoding="utf-8"))


LINKS = frozen("links.json")


def holds(new, old):
    """Whether `new` says all that `old` said. Keys may be added."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.fixture
def old_store():
    store.store_path().parent.mkdir()
    shutil.copyfile(FOLDER / "links.sqlite", store.store_path())


@pytest.mark.parametrize("name", LINKS)
def test_a_link_shows_what_its_sender_saw(name, old_store):
    sent = LINKS[name]
    shared = engine.open_link(sent["url"])
    assert holds(shared.instance.to_dict(), sent["instance"])
    assert holds([result.to_dict() for result in shared.results], sent["results"])
    assert {method: str(bound) for method, bound in shared.claimed_bounds.items()} == sent["bounds"]


def test_the_store_takes_new_links_beside_its_old_one(old_store):
    assert store.load(store.save("new")) == "new"
    assert engine.open_link(LINKS["stored"]["url"]).results


def test_the_instance_reads_and_gives_the_result():
    instance = engine.read(FOLDER / "instance.json")
    assert holds(instance.to_dict(), frozen("instance.json"))
    old = frozen("result.json")
    new = engine.solve(instance).to_dict()
    assert new.keys() >= old.keys()
    assert holds(new, {key: old[key] for key in old.keys() - {"seconds", "notes"}})
