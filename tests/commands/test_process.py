"""What shows only in a process of its own: signals, pipes, encodings and imports."""

import json
import os
import signal
import subprocess
import sys

import pytest

import engine
from engine.samples import sample_path

TWOSHOP = [sys.executable, "-m", "engine"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_prints_the_best_schedule_so_far(tmp_path):
    path = tmp_path / "hard.json"
    path.write_text(engine.generate("availability", jobs=1000).to_json())
    command = [*TWOSHOP, "solve", path, path, "--time-limit", "600", "--json"]
    with subprocess.Popen(command, text=True, **PIPES) as process:
        progress = process.stderr.readline()
        process.send_signal(signal.SIGINT)
        out, errors = process.communicate()
    (result,) = map(json.loads, out.splitlines())
    assert "Ctrl-C" in progress
    assert (process.returncode, errors, result["status"]) == (130, "", "feasible")
    assert result["notes"][0].startswith("Stopped early")
    assert len(result["order"]) == 1000


def test_a_closed_pipe_ends_quietly():
    command = [*TWOSHOP, "generate", "availability", "--jobs", "5000"]
    with subprocess.Popen(command, **PIPES) as process:
        assert process.stdout.read(1) == b"{"
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_console_without_unicode_loses_nothing(tmp_path):
    instance = engine.from_dict({"jobs": [{"name": "é 工 😀", "m1": 1, "m2": 2}]})
    path = tmp_path / "jobs.json"
    path.write_text(instance.to_json(), encoding="utf-8")
    console = {"env": {**os.environ, "PYTHONIOENCODING": "cp1252"}, "check": True, **PIPES}
    converted = subprocess.run([*TWOSHOP, "convert", path], **console).stdout
    assert engine.from_dict(json.loads(converted)) == instance
    table = subprocess.run([*TWOSHOP, "solve", path, "--method", "spt"], **console).stdout
    assert r"é \u5de5" in table.decode("cp1252")


def test_solving_a_sample_imports_no_heavy_library():
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "engine",
        "solve",
        sample_path("print_shop"),
    ]
    log = subprocess.run(command, check=True, text=True, **PIPES).stderr
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}
    assert "numba" in imported
    assert not imported & {"streamlit", "pandas", "plotly", "highspy", "xlsxwriter", "dask"}
