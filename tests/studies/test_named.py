import csv
from dataclasses import replace
from functools import cache
from random import Random
from statistics import fmean

import numpy as np
import pytest
from typer.testing import CliRunner

import engine
from engine.cli import build_app
from engine.problems.availability.experiments import solve_with
from engine.studies.case import Case, columns_of, failed_row, run_case
from engine.studies.journal import Journal
from engine.studies.named import NAMES, blazewicz, named_study, online_ratios
from engine.studies.named.parts import where
from engine.studies.running import run_cases
from tests.naive import flow_shop
from tests.studies import late_work_readings


@cache
def first_rows(name, count=10):
    return [row for case in named_study(name).cases(False, 0)[:count] for row in run_case(case)]


def table(name, title, rows=None):
    reports = named_study(name).reports(rows or first_rows(name))
    return next(report for report in reports if report.title.startswith(title))


def test_the_names_are_the_released_ones():
    assert " ".join(NAMES) == (
        "total-completion-bounds total-completion-ratios makespan-ratios late-work-rules "
        "interval-regret two-job-ratios online-ratios"
    )


@pytest.mark.parametrize("name", NAMES)
def test_a_full_study_can_resume_from_the_default_one(name):
    default, full = (named_study(name).cases(full, 0) for full in (False, True))
    keys = {case.key for case in full}
    assert len(keys) == len(full)
    assert {case.key for case in default} <= keys
    assert columns_of(default) == columns_of(full)
    assert named_study(name).cases(False, 1)[-1].key != default[-1].key


def test_the_full_sizes_are_the_papers():
    def sizes(name, column):
        described = [case.description() for case in named_study(name).cases(True, 0)]
        return lambda **wanted: len(where(described, part=column, **wanted))

    assert [sizes("total-completion-bounds", "root bounds")(max_time=t) for t in (10, 50, 100)] == [
        125
    ] * 3
    trees = sizes("total-completion-bounds", "search tree")
    assert (trees(max_time=50, quarter=4), trees(max_time=50, length_percent=1)) == (30, 20)
    parts = "small", "large", "weights", "kinds of job"
    assert [sizes("late-work-rules", part)() for part in parts] == [25, 25, 25, 15]


@pytest.mark.parametrize("name", NAMES)
def test_reports_cope_with_any_of_the_cases(name):
    study, rows = named_study(name), first_rows(name)
    assert [row["note"] for row in rows if row["status"] == "failed"] == []
    assert study.reports([]) == []
    keys = list(dict.fromkeys(row["case"] for row in rows))
    for chosen in [*([key] for key in keys), Random(0).sample(keys, 5), keys]:
        for report in study.reports([row for row in rows if row["case"] in chosen]):
            assert all(list(line) == list(report.rows[0]) for line in report.rows)
            assert all(isinstance(cell, str) for line in report.rows for cell in line.values())
    assert study.reports(rows)


@pytest.mark.parametrize("name", NAMES)
def test_an_instance_with_a_failed_row_is_left_out(name):
    study, rows = named_study(name), first_rows(name)
    case = study.cases(False, 0)[0]
    own = len(case.methods)
    broken = [failed_row(case, rows[0]["method"], "No memory."), *rows[1:]]
    assert study.reports(broken) == study.reports(rows[own:])


@pytest.mark.parametrize("name", NAMES)
def test_rows_from_the_file_give_the_same_tables(name, tmp_path):
    study, out = named_study(name), tmp_path / "rows.csv"
    cases, rows = study.cases(False, 0)[:10], first_rows(name)
    journal = Journal(out, cases)
    journal.resume()
    journal.append(rows)
    assert study.reports(run_cases(cases, out)) == study.reports(rows)


def test_a_measure_that_fails_becomes_a_failed_row():
    case = Case("interval", ["exact"], 1, {"jobs": 2}, 0, measures={"odd": lambda *_: 1 / 0})
    assert "ZeroDivisionError" in run_case(case)[0]["note"]


def test_the_bounds_tables_come_from_the_branch_and_bound():
    name = "total-completion-bounds"
    for row in where(first_rows(name), part="root bounds"):
        assert max(row["lb1"], row["lb2"]) <= row["lb4"] <= row["value"] >= row["lb5"]
    trees = [c for c in named_study(name).cases(False, 0)[:10] if c.labels["part"] == "rules"]
    instances = [case.instance() for case in trees if case.settings["max_time"] == 10]
    nodes = [
        [solve_with(i, rules=r).details["nodes"] for r in ((1, 2, 3, 4), ())] for i in instances
    ]
    mean = fmean(ruled / plain for ruled, plain in nodes)
    assert table(name, "Table III").rows[0]["Mean"] == f"{mean:.3f} (0.027)"


def test_changed_instances_meet_their_lemmas_premise():
    cases = named_study("total-completion-ratios").cases(False, 0)
    changed = [case for case in cases if case.change and case.settings["jobs"] == 5][::7]
    guarantees = set()
    for case in changed:
        _, rule = run_case(case)
        assert rule["value"] / flow_shop.optimum(case.instance().to_dict()) <= rule["guarantee"]
        guarantees.add((rule["method"], round(rule["guarantee"], 2)))
    assert guarantees == {("spt", 2), ("spt_a", 1), ("spt_b", 2.33)}


def test_late_work_shares_agree_with_a_separate_list_algorithm():
    cases = [
        c for c in named_study("late-work-rules").cases(False, 0) if c.labels["part"] == "small"
    ]
    rows, shares = [], []
    for case in cases[:4]:
        rows += run_case(case)
        instance = case.instance()
        a, b, w = np.array([(job.m1, job.m2, job.weight) for job in instance.jobs], int).T.copy()
        early = late_work_readings.early_work((a, b, w, int(instance.due)), "rule", whole=False)
        total = int(w @ (a + b))
        best = total - engine.solve(case.instance(), "enumeration").value
        shares.append({name: 100 * work / best for name, work in early.items()})
    lines = table("late-work-rules", "Table 4", rows).rows
    assert len(lines) == 16
    for line in lines:
        assert line["% of the optimum"].startswith(
            f"{fmean(s[line['Method']] for s in shares):.2f} "
        )


def test_the_published_means_of_table_6_follow_from_its_lines():
    means = [fmean(column) for column in zip(*blazewicz.TABLE_6.values(), strict=True)]
    assert means == pytest.approx(blazewicz.TABLE_6_MEANS, abs=0.01)


@pytest.mark.parametrize(
    ("name", "title", "mark"),
    [
        ("total-completion-bounds", "Table II:", "≤ "),
        ("total-completion-ratios", "The rules", "≤ "),
        ("makespan-ratios", "The rules", "≤ "),
        ("late-work-rules", "Table 6", "≥ "),
        ("interval-regret", "Regret", "≤ "),
        ("two-job-ratios", "The rules", "≤ "),
        ("online-ratios", "H2", "≤ "),
    ],
)
def test_what_rests_on_a_bound_is_marked(name, title, mark):
    unproven = [{**r, "status": "feasible", "ratio_is_upper_bound": True} for r in first_rows(name)]
    assert mark not in str(table(name, title))
    report = table(name, title, unproven)
    assert mark in str(report.rows)
    assert mark in report.note


def test_a_broken_guarantee_would_show():
    rows = [{**row, "ratio": 1.6} for row in first_rows("online-ratios")]
    assert table("online-ratios", "H2", rows).rows[0]["Within it"] == "0 of 6"


def test_lemma_1_is_measured_on_a_counterexample():
    case = named_study("interval-regret").cases(False, 0)[0]
    jobs = [(1, 4, 2, 2), (1, 4, 1, 2), (1, 1, 1, 1)]
    data = {"variant": "interval", "jobs": [{"m1": job[:2], "m2": job[2:]} for job in jobs]}
    rows = run_case(replace(case, given=engine.from_dict(data)))
    assert where(rows, method="dominance")[0]["lemma_1_regret"] == 1


def test_the_command_prints_the_tables_and_writes_the_rows(tmp_path, monkeypatch):
    few = online_ratios.STUDY.cases(False, 0)[:6]
    monkeypatch.setattr(online_ratios, "STUDY", online_ratios.STUDY._replace(cases=lambda *_: few))
    out = tmp_path / "rows.csv"
    words = ["study", "online-ratios", "--out", str(out), "--workers", "1"]
    run = CliRunner().invoke(build_app(), words)
    assert run.exit_code == 0
    assert "0.1    1.5000  1.4762      1.4762" in run.stdout
    rows = list(csv.DictReader(out.read_text("utf-8").splitlines()))
    assert len(rows) == 24
    assert {"jobs", "seed", "method", "status", "value", "bound", "ratio", "seconds"} < set(rows[0])
