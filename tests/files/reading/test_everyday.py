"""The everyday files and the published ones, where they are at hand."""

import json

import pytest

import engine


def options_of(arguments, folder):
    pairs = zip(arguments[1::2], arguments[2::2], strict=True)
    return {f[2:]: folder / value if f == "--downtime" else value for f, value in pairs}


def test_everyday_files(public_files):
    folder = public_files.parent / "everyday"
    if not folder.is_dir():
        pytest.skip("there is no folder of everyday files beside the published ones")
    cases = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    assert cases
    for name, case in cases.items():
        path, options = folder / case["arguments"][0], options_of(case["arguments"], folder)
        if "value" not in case:
            with pytest.raises(engine.InputError, match="not of jobs"):
                engine.read(path, **options)
            continue
        instance = engine.read(path, **options)
        work = [
            [step.choices[0].time / 10**6 for step in job.steps] for job in instance.shop_model.jobs
        ]
        assert work == case.get("work", work), name
        assert list(instance.job_names) == case.get("jobs", list(instance.job_names)), name
        assert engine.solve(instance, time_limit=60).value == case["value"], name
