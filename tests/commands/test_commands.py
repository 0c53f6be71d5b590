import json
import socket
from dataclasses import fields
from pathlib import Path

import pytest

import engine
from engine.commands.dashboard import free_port
from engine.commands.flags import flag
from engine.files.reading import ReadOptions
from engine.problems import problem_for
from engine.samples import load_sample, sample_path

DOWN = ("--down", "1:3-9")


def lines_of(run):
    return [json.loads(line) for line in run.stdout.splitlines()]


def write_jobs(*names):
    jobs = [{"name": name, "m1": 1, "m2": 2} for name in names]
    Path("named.json").write_text(json.dumps({"name": names[0], "jobs": jobs}))
    return "named.json"


def test_the_report_and_the_lists_give_dates(twoshop, tmp_path):
    path, lists = sample_path("joinery_week"), tmp_path / "lists.html"
    shown = twoshop("solve", path, "--method", "edd", "--out", lists).stdout
    assert "1 of 12 orders is late" in shown
    assert "Mon 4 Jan, 07:30  Mon 4 Jan, 10:00" in shown
    assert "<h2>Spray booth</h2>" in lists.read_text(encoding="utf-8")
    undated = twoshop("solve", sample_path("print_shop"), "--out", tmp_path / "plan.ics")
    assert (undated.exit_code, "needs dates" in undated.stderr) == (2, True)


def test_solve_prints_the_answer_and_the_schedule(twoshop):
    run = twoshop("solve", "jobs.csv", *DOWN)
    assert run.exit_code == 0
    assert "Total completion time 33. Proven best" in run.stdout
    assert "Order: C, " in run.stdout
    assert "2-3, 9-10" in run.stdout


def test_json_has_the_keys_of_the_contract(twoshop):
    (result,) = lines_of(twoshop("solve", "jobs.csv", "--json", *DOWN))
    assert result.keys() >= {"format", "seconds", "order", "notes", "guarantee", "operations"}
    assert (result["status"], result["value"], result["bound"]) == ("optimal", 33, 33)


def test_a_bad_file_does_not_stop_the_others(twoshop):
    Path("bad.json").write_text('{"jobs": [{"name": "A", "m1": "x", "m2": 1}]}')
    run = twoshop("solve", "bad.json", "jobs.csv", "missing.csv", "jobs.csv", "--json")
    assert run.exit_code == 2
    assert [result["file"] for result in lines_of(run)] == ["jobs.csv", "jobs.csv"]
    first, second = (line for line in run.stderr.splitlines() if line.startswith("Error"))
    assert first.startswith('Error: bad.json, job 1 ("A"), m1: "x" is not a number.')
    assert "missing.csv" in second


def test_assumptions_go_to_standard_error(twoshop):
    run = twoshop("solve", write_jobs("A", "A"), "--json")
    assert "repeated name" in run.stderr
    assert len(lines_of(run)) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve jobs.csv --method stp", 'jobs.csv: there is no method "stp"'),
        ("solve jobs.csv --order A,B", 'job "C" is missing'),
        ("solve jobs.csv --order A,B,C --method spt", "Give one of them"),
        ("solve jobs.csv --time-limit -1", "is not a time"),
        ("solve jobs.csv --time-limit nan", "is not a time"),
        ("solve jobs.csv --chart out.png", "End the name in .html"),
        ("solve jobs.csv --out nowhere/out.csv", "folder does not exist"),
        ("solve jobs.csv --out ./jobs.csv", "this is an input"),
        ("compare jobs.csv --order A,B,X", 'no job "X"'),
        ("convert .", "Error: ."),
        ("convert http://localhost/availability?s=1.abc", "cut short"),
        ("link jobs.csv --base-url shop", "not a web address"),
        ("generate", "name the problem"),
        ("generate availabilty", 'Did you mean "availability"'),
        ("generate availability --jobs 0", "--jobs: "),
        ("generate availability --jbos 3", "--jbos"),
    ],
)
def test_bad_input_exits_2_with_one_message(twoshop, arguments, message):
    before = Path("jobs.csv").read_text()
    run = twoshop(*arguments.split())
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr
    assert run.stderr.count("Error") == 1
    assert Path("jobs.csv").read_text() == before


def test_an_order_may_hold_spaces_and_quoted_commas(twoshop):
    run = twoshop("solve", write_jobs("a, b", "c", "007"), "--order", '007 , "a, b", c', "--json")
    assert lines_of(run)[0]["order"] == ["007", "a, b", "c"]


def test_names_neither_format_nor_steer_the_terminal(twoshop):
    source = write_jobs("[red]x[/blue] :smile:", "\x1b[2J\x9b\r\n\u202e")
    for command in ("solve", "convert"):
        run = twoshop(command, source)
        assert "[red]x[/blue] :smile:" in run.stdout
        assert run.stdout.replace("\n", "").isprintable()
    assert engine.from_dict(json.loads(run.stdout)) == engine.read(source)
    assert twoshop("solve", source, "--order", "\x1b[2J").stderr.strip().isprintable()


@pytest.mark.parametrize("variant", engine.VARIANTS)
def test_every_command_serves_every_problem(twoshop, variant):
    stem = problem_for(variant).samples[0]
    path, instance = sample_path(stem), load_sample(stem)
    best = engine.solve(instance)
    assert problem_for(variant).answer(instance, best) in twoshop("solve", path).stdout

    compared = lines_of(twoshop("compare", path, "--json", "--time-limit", 0.2))
    assert [r["method"] for r in compared] == [method.name for method in engine.methods(instance)]
    assert all(r["ratio"] is None or r["ratio"] >= 1 for r in compared)
    table = twoshop("compare", path, "--time-limit", 0).stdout
    assert all(f"\n{result['method']} " in table for result in compared)
    assert all(heading in table for heading in problem_for(variant).columns(instance, [best]))

    (url,) = twoshop("link", path, "--base-url", "https://shop.example/").stdout.splitlines()
    assert url.startswith(f"https://shop.example/{variant}?s=")
    assert engine.open_link(url).results[0].value == best.value
    assert engine.from_dict(json.loads(twoshop("convert", url).stdout)) == instance


@pytest.mark.parametrize("variant", engine.VARIANTS)
def test_generate_takes_every_setting_as_a_flag(twoshop, variant):
    arguments = []
    for name, field in problem_for(variant).generator.model_fields.items():
        if isinstance(field.default, bool):
            arguments.append(flag(name if field.default else f"no_{name}"))
        elif field.default is not None:
            arguments += [flag(name), field.default]
    run = twoshop("generate", "--seed", 7, variant, *arguments)
    assert engine.from_dict(json.loads(run.stdout)) == engine.generate(variant, seed=7)
    assert "--jobs" in twoshop("generate", variant, "--help").stdout


def test_a_generated_instance_can_be_piped(twoshop):
    generated = twoshop("generate", "availability", "--jobs", 4, "--max-time", 1).stdout
    (result,) = lines_of(twoshop("solve", "-", "--json", input=generated))
    assert len(result["order"]) == 4


def test_the_users_order_competes_and_travels(twoshop):
    own = lines_of(twoshop("compare", "jobs.csv", "--order", "A,B,C", "--json", *DOWN))[-1]
    assert (own["method"], own["value"], own["ratio"]) == ("own_order", 34, 34 / 33)
    run = twoshop("link", "jobs.csv", "--method", "spt", "--order", "C,B,A")
    assert [r.method for r in engine.open_link(run.stdout).results] == ["spt", "own_order"]
    assert "localhost link" in run.stderr


def test_files_are_written_for_each_input(twoshop):
    other = write_jobs("Only")
    assert twoshop("solve", "jobs.csv", other, "--out", "plan.csv").exit_code == 0
    assert "Only" in Path("plan-2.csv").read_text("utf-8")
    assert "Only" not in Path("plan-1.csv").read_text("utf-8")
    twoshop("compare", other, "--out", "all.json", "--chart", "all.html")
    assert {result["ratio"] for result in json.loads(Path("all.json").read_text())} == {1}
    assert "Only" in Path("all.html").read_text("utf-8")


def test_a_file_that_cannot_be_written_does_not_lose_the_result(twoshop):
    Path("taken.csv").mkdir()
    run = twoshop("solve", "jobs.csv", "--out", "taken.csv", "--json")
    assert (run.exit_code, lines_of(run)[0]["status"]) == (2, "optimal")


@pytest.mark.parametrize("command", ["solve", "compare", "convert", "link"])
def test_every_reading_option_is_a_flag(twoshop, command):
    text = twoshop(command, "--help").stdout
    assert all(f"{flag(field.name)} " in text for field in fields(ReadOptions))


def test_a_taken_port_is_refused_or_passed_over(twoshop, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        run = twoshop("--port", port, "--no-browser")
        monkeypatch.setattr("engine.commands.dashboard.DEFAULT_PORT", port)
        assert free_port("127.0.0.1", None) > port
    assert run.exit_code == 2
    assert f"--port: {port} is in use" in run.stderr
