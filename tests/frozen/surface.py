"""What a program can see of twoshop. The frozen files hold these answers from the release."""

import contextlib
import dataclasses
import inspect
import io
import shutil
from pathlib import Path

import typer

import engine
from engine.cli import build_app

FOLDER = Path(__file__).parent / "format_1"

STUDIES = {
    "study_generated.csv": lambda out: engine.study(
        "availability", ["spt"], sweep={"jobs": [4, 5]}, count=2, out=out, workers=1
    ),
    "study_default_methods.csv": lambda out: engine.study(
        "availability", settings={"jobs": 4}, count=1, out=out, workers=1
    ),
    "study_of_files.csv": lambda out: engine.study(
        [engine.read(FOLDER / "jobs.csv")], ["spt_a"], out=out, workers=1
    ),
}


def parameters(function):
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def members(kind):
    names = {name for name in vars(kind) if not name.startswith(("_", "model_"))}
    names |= set(getattr(kind, "__pydantic_fields__", ()))
    if dataclasses.is_dataclass(kind):
        names |= {field.name for field in dataclasses.fields(kind)}
    return sorted(names)


def public_names():
    """Each function's parameters, and each class's members."""
    from engine.availability.total_completion.branch_and_bound import experiments

    found = {name: getattr(engine, name) for name in engine.__all__}
    for name in ("solve_with", "lower_bounds", "upper_bounds"):
        found[f"experiments.{name}"] = getattr(experiments, name)
    found["Budget()"] = engine.Budget.__init__
    found["InputError()"] = engine.InputError.__init__
    return {
        "functions": {name: parameters(f) for name, f in found.items() if inspect.isfunction(f)},
        "classes": {name: members(kind) for name, kind in found.items() if inspect.isclass(kind)},
        "variants": list(engine.VARIANTS),
    }


def flags():
    root = typer.main.get_command(build_app())
    return {
        name: sorted(flag for each in command.params for flag in each.opts + each.secondary_opts)
        for name, command in {"": root, **root.commands}.items()
    }


def printed(code, folder):
    """The lines that an example prints, run in `folder` beside a small jobs.csv."""
    shutil.copy(FOLDER / "jobs.csv", folder)
    with contextlib.chdir(folder), contextlib.redirect_stdout(io.StringIO()) as output:
        exec(code, {"__name__": "example"})
    return output.getvalue().splitlines()
