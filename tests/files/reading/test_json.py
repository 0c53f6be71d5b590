import json
import subprocess
import sys

import pytest

import engine
from engine.problems import problem_for
from engine.samples import load_sample, sample_path
from tests.files.reading.helpers import jobs, read, refusal

ONE = '{"jobs": [{"name": "Ä", "m1": 0.1, "m2": 2}]}'
SAMPLES = [stem for variant in engine.VARIANTS for stem in problem_for(variant).samples]


@pytest.mark.parametrize("stem", SAMPLES)
def test_an_exported_instance_reads_back_unchanged(stem):
    assert read(load_sample(stem).to_json()) == load_sample(stem)


def test_names_in_json_stay_exactly_as_they_are():
    names = [" a ", "e\u0301", "```", "two\r\nlines", "\0", "\u2028"]
    instance = engine.from_dict({"jobs": [{"name": name, "m1": 1, "m2": 2} for name in names]})
    assert read(instance.to_json()) == instance


@pytest.mark.parametrize(
    "content",
    [
        *(ONE.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        f"```json\n{ONE}\n```",
        f"\r\n [{ONE}]",
        '[{"name": "Ä", "m1": 1e-1, "m2": 2.0}]',
        '{"format": 1.0, "jobs": [{"name": "Ä", "m1": "0.1", "m2": 2}]}',
    ],
)
def test_every_saving_gives_the_same_jobs(content):
    assert jobs(content) == [("Ä", 0.1, 2)]


def test_decimals_are_read_exactly():
    # As a float this is 0.0000005, which would round up.
    assert jobs('[{"m1": 0.00000049999999999999999999, "m2": 0.0000005}]') == [("J1", 0, 0.000001)]


def test_of_several_instances_one_is_picked():
    lines = "\n".join(json.dumps({"name": n, "jobs": [{"m1": 1, "m2": 2}]}) for n in "xy")
    assert refusal(lines).choice.labels == ["x", "y"]
    assert read(lines, instance=2).name == read(lines, instance="y").name == "y"


def test_options_fill_in_and_overrule_keys():
    assert read(ONE, variant="late_work", due=3).due == 3
    assert read(ONE.replace("{", '{"variant": "late_work", ', 1), due=3, pick_jobs="1").due == 3
    changed = read(ONE, objective="makespan", down=["2:1-2.5"])
    assert (changed.objective, changed.downtime[0].end) == ("makespan", 2.5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"jobs": [{"name": "A", "m1": 1, "m1": 2, "m2": 3}]}', '"m1" of "A" is given twice'),
        ('{"jobs": [{"m1": NaN, "m2": 3}]}', 'job 1, m1: "NaN" is not a number'),
        ('{"jobs": [{"m1": 1e999999999999999999999, "m2": 3}]}', "number"),
        ('{"jobs": [{"m1": ' + "9" * 5000 + ', "m2": 3}]}', "number"),
        ('{"jobs": [{"name": "\\ud800", "m1": 1, "m2": 3}]}', "name"),
        ('{"jobs": [{"m1": 1, "m2": 3},]}', "no comma after the last"),
        ('{"jobs": [\n{"m1": 1, "m2"', "line 2"),
        ("{'jobs': []}", "double quotes"),
        ('// mine\n{"jobs": []}', "no comments"),
        ('{"job": []}', 'Did you mean "jobs"'),
        ('{"format": 3, "variant": "new", "jobs": []}', "Upgrade"),
        ('{"format": 3, "variant": "late_work", "jobs": []}', "Upgrade"),
        ('{"variant": ["x"], "jobs": []}', "not a problem"),
        ('{"variant": "two_job", "jobs": [1, 2, 3]}', "job"),
        ('{"variant": "two_job"}', "jobs"),
        ('{"status": "optimal", "value": 3}', "a result"),
        ("[" * 100_000, "nested too deeply"),
        ('{"jobs": ' + "[" * 900 + "]" * 900 + "}", ""),
        ("[[1, 2], [3, 4]]", "job 1"),
    ],
    ids=lambda value: value[:30],
)
def test_a_fault_is_named(text, words):
    assert words in str(refusal(text))


def test_a_missing_file_is_named(tmp_path):
    for path in (tmp_path / "none.csv", tmp_path):
        with pytest.raises(engine.InputError, match=f"{path.name}: .*Check the path"):
            engine.read(path)


def test_json_and_csv_need_no_heavy_library():
    paths = [str(sample_path("print_shop").with_suffix(end)) for end in (".json", ".csv")]
    script = (
        "import sys, engine; [engine.read(path) for path in sys.argv[1:]];"
        "print({'pandas', 'python_calamine', 'charset_normalizer'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, check=True)
    assert done.stdout.strip() == b"set()"
