"""Programs written against the release keep working. Never write the frozen files again."""

import csv
import json
import re
import shutil
from pathlib import Path

import pytest

import engine
from engine.files.links.address import query_of
from engine.studies.links import open_study
from tests.frozen import surface

ROOT = Path(__file__).parents[2]
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def frozen(name):
    return json.loads((surface.FOLDER / name).read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", frozen("names.json")["functions"])
def test_a_function_takes_what_it_took(name):
    old, new = frozen("names.json")["functions"][name], surface.public_names()["functions"][name]
    by_position = [each for each in old if each[1] in BY_POSITION]
    assert new[: len(by_position)] == by_position
    assert [each for each in old if each not in new] == []
    added = [each for each in new if each not in old]
    assert all(default is not None or kind.startswith("VAR") for _, kind, default in added)


def test_classes_keep_their_members_and_variants_their_order():
    old, new = frozen("names.json"), surface.public_names()
    for name, members in old["classes"].items():
        assert set(members) <= set(new["classes"][name]), name
    assert new["variants"][: len(old["variants"])] == old["variants"]


def test_an_operation_still_unpacks_into_six():
    operation = engine.solve(engine.read(surface.FOLDER / "jobs.csv"), order="ABC").operations[0]
    assert tuple(operation) == ("A", 1, 1, 0, 3_000_000, ((0, 3_000_000),))


def test_commands_keep_their_flags():
    new = surface.flags()
    for command, flags in frozen("flags.json").items():
        assert set(flags) <= set(new[command]), command


@pytest.mark.parametrize("route", frozen("routes.json"))
def test_a_route_keeps_its_page(route):
    # tests/browser/test_routes.py opens each of them.
    assert (ROOT / "pages" / f"{route or 'home'}.py").is_file()


@pytest.mark.parametrize("old", frozen("generated.json"), ids=lambda old: old["variant"])
def test_a_seed_gives_the_same_instance(old):
    instance = engine.generate(old["variant"], seed=7, **old["settings"])
    assert instance.to_dict() == old["instance"]
    assert instance.fingerprint == old["fingerprint"]
    assert set(old["methods"]) <= {method.name for method in engine.methods(instance)}


def test_a_two_job_due_date_is_zero_by_default():
    jobs = [{"operations": [{"machine": "Saw", "time": time}]} for time in (2, 3)]
    shop = engine.from_dict({"variant": "two_job", "objective": "weighted_tardiness", "jobs": jobs})
    assert engine.solve(shop).value == 7


def test_a_plain_instance_keeps_its_defaults_and_its_arrays():
    instance = engine.from_dict({"jobs": [{"m1": 3, "m2": 5}, {"m1": 2, "m2": 1}]})
    assert (instance.variant, instance.objective) == ("availability", "total_completion")
    assert instance.shop.first.tolist() == [3, 2]
    assert instance.to_dict()["format"] == engine.solve(instance).to_dict()["format"] == 1
    assert "?s=1." in engine.make_link(instance).url


def test_a_study_link_asks_for_the_same_cases():
    old = frozen("study_link.json")
    assert [case.key for case in open_study(query_of(old["url"])).cases()] == old["cases"]


@pytest.mark.parametrize("name", surface.STUDIES)
def test_a_study_file_resumes_without_running_again(name, tmp_path):
    out = Path(shutil.copy(surface.FOLDER / name, tmp_path))
    with out.open(encoding="utf-8-sig", newline="") as file:
        old = [(row["case"], row["method"], float(row["seconds"])) for row in csv.DictReader(file)]
    rows = surface.STUDIES[name](out)
    assert sorted((row["case"], row["method"], row["seconds"]) for row in rows) == sorted(old)


@pytest.mark.parametrize("page", frozen("examples.json"))
def test_an_example_prints_what_it_printed(page, tmp_path):
    old = frozen("examples.json")[page]
    # A comparison may gain lines, for new methods. A running search's progress varies.
    new = iter(surface.printed("\n".join(old["code"]), tmp_path))
    steady = [line for line in old["prints"] if not re.fullmatch(r"[\d.e-]+ None None", line)]
    assert [line for line in steady if line not in new] == []
