import csv
import os

import pytest

import engine
from engine.files.links.address import query_of
from engine.studies.case import run_case
from engine.studies.design import generated_cases
from engine.studies.links import StudyRequest, open_study, study_link
from engine.studies.running import run_cases
from engine.studies.workers import share_cores
from tests.naive import flow_shop

DESIGN = {"sweep": {"jobs": [3, 5]}, "count": 4, "seed": 7}


def timeless(rows):
    return [{key: value for key, value in row.items() if key != "seconds"} for row in rows]


@pytest.fixture(scope="module")
def cases():
    return generated_cases("availability", ["spt"], **DESIGN)


@pytest.fixture(scope="module")
def expected(cases):
    return timeless(row for case in cases for row in run_case(case))


def test_rows_name_their_instance_and_agree_with_brute_force(expected):
    assert [row["seed"] for row in expected[::2]] == list(range(7, 15))
    for exact, spt in zip(expected[::2], expected[1::2], strict=True):
        data = engine.generate("availability", jobs=exact["jobs"], seed=exact["seed"]).to_dict()
        assert (exact["status"], exact["value"]) == ("optimal", flow_shop.optimum(data))
        assert spt["ratio"] == spt["value"] / exact["value"]


@pytest.mark.parametrize("workers", [1, 2])
def test_any_number_of_workers_gives_the_same_rows(workers, expected):
    assert timeless(engine.study("availability", ["spt"], workers=workers, **DESIGN)) == expected


@pytest.mark.parametrize(
    ("asked", "given"),
    [((None, 1), (8, 1)), ((None, 3), (2, 3)), ((4, 8), (4, 2)), ((None, 99), (1, 8))],
)
def test_workers_and_their_threads_fit_the_cores(asked, given, monkeypatch):
    monkeypatch.setattr("engine.studies.workers.usable_cores", lambda: 8)
    assert share_cores(*asked) == given


def test_an_interrupted_study_resumes_from_its_file(cases, expected, tmp_path):
    out, seen = tmp_path / "rows.csv", []

    def stop_after_three(rows):
        seen.extend(rows)
        assert len(out.read_text().splitlines()) == 1 + len(seen)
        if len(seen) == 6:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_cases(cases, out, 1, on_rows=stop_after_three)
    out.write_bytes(out.read_bytes()[:-30])
    batches = []
    assert timeless(run_cases(cases, out, 1, on_rows=batches.append)) == expected
    assert batches[0] == seen[:4]
    assert len(batches) == 1 + 6
    assert len(list(csv.DictReader(out.read_text().splitlines()))) == len(expected)


@pytest.mark.parametrize("content", [b"my,notes\r\n1,2\r\n", b"no line end", b"\xff\x00\n"])
def test_another_file_is_not_overwritten(cases, tmp_path, content):
    (out := tmp_path / "rows.csv").write_bytes(content)
    with pytest.raises(engine.InputError, match="something else than this study"):
        run_cases(cases, out)
    assert out.read_bytes() == content


def test_failures_become_rows_and_spare_the_rest():
    def faulty(instance):
        if len(instance.jobs) == 3:
            os._exit(1)
        return instance.jobs[1:] if len(instance.jobs) == 4 else instance.jobs

    rows = engine.study("semi_online", [faulty], sweep={"jobs": [2, 3, 4]}, count=1, workers=2)
    outcome = {(row["jobs"], row["method"]): row for row in rows}
    assert outcome[2, "faulty"]["ratio"] >= 1
    assert "worker process died" in outcome[3, "faulty"]["note"]
    assert outcome[4, "faulty"]["status"] == "failed"
    assert 'job "J1" is missing' in outcome[4, "faulty"]["note"]
    assert outcome[4, "exact"]["status"] == "optimal"


def test_an_unproven_optimum_marks_the_ratio():
    (case,) = generated_cases("availability", ["spt"], settings={"jobs": 80}, count=1, time_limit=0)
    assert [row["ratio_is_upper_bound"] for row in run_case(case)] == [True, True]


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"methods": ["sbt"]}, 'Did you mean "spt"'),
        ({"sweep": {"job": [1]}}, 'Did you mean "jobs"'),
        ({"sweep": {"jobs": [0]}}, "jobs: 0 does not fit"),
        ({"count": 0}, "gives 0 instances"),
        ({"workers": 0}, "workers: 0 is too few"),
        ({"workers": "2"}, "not a whole number"),
        ({"threads": 0}, "threads: 0 does not fit"),
    ],
)
def test_a_bad_design_is_refused_before_any_work(design, message):
    with pytest.raises(engine.InputError, match=message):
        engine.study("availability", **design)


def test_a_link_gives_the_same_cases():
    files = [engine.generate("interval", jobs=3).to_dict()]
    for request in (
        StudyRequest(variant="late_work", methods=["s1"], swept="jobs", values=[4, 5], seed=9),
        StudyRequest(instances=files, methods=["midpoint"]),
    ):
        opened = open_study(query_of(study_link(request, "http://localhost:8501").url))
        assert [case.key for case in opened.cases()] == [case.key for case in request.cases()]
