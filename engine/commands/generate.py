"""twoshop generate"""

import inspect
from typing import Any, Literal, get_args, get_origin

import typer
from pydantic.fields import FieldInfo

from engine import api
from engine.base.errors import InputError
from engine.commands import plain_app
from engine.commands.console import plain_errors, show_json
from engine.commands.flags import keyword, with_signature
from engine.files.reading.options import flag
from engine.problems import VARIANTS, problem_for

# The flags depend on the problem, and loading all five to list them would slow every command.
OWN_PARSING = {"allow_extra_args": True, "ignore_unknown_options": True}

_HELP = f"""Usage: twoshop generate VARIANT [--jobs N] [--seed S] [SETTINGS]

  Print a generated instance. VARIANT is one of: {", ".join(VARIANTS)}.
  `twoshop generate VARIANT --help` lists its settings."""


@plain_errors()
def generate(context: typer.Context) -> None:
    """Print a generated instance."""
    words = list(context.args)
    variant = next((word for word in words if word in VARIANTS), None)
    if variant is None:
        if {"-h", "--help"} & set(words):
            typer.echo(_HELP)
            return
        if not words or words[0].startswith("-"):
            raise InputError(f"name the problem first. The problems are: {', '.join(VARIANTS)}.")
        variant = words[0]
    words.remove(variant)
    _app_for(variant)(words, prog_name=f"twoshop generate {variant}")


def _app_for(variant: str) -> typer.Typer:
    problem = problem_for(variant)

    def run(**values: Any) -> None:
        given = {name: value for name, value in values.items() if value is not None}
        try:
            show_json(api.generate(variant, **given).to_json())
        except InputError as error:
            if error.location and error.location[0] in given:
                raise InputError(error.reason, flag(str(error.location[0]))) from None
            raise

    seed = typer.Option("--seed", metavar="S", help="The same seed gives the same instance.")
    settings = [setting_flag(name, field) for name, field in problem.generator.model_fields.items()]
    app = plain_app()
    app.command(help=f"Print a generated instance. {problem.question}")(
        with_signature(run, inspect.Signature([keyword("seed", int, seed, 0), *settings]))
    )
    return app


def setting_flag(name: str, field: FieldInfo) -> inspect.Parameter:
    """A generator's field as a flag. Its text goes to the generator, which has the messages."""
    sentences = [f"{field.title or name}.", field.description]
    if field.default is not None:
        sentences.append(f" [default: {field.default}]")
    text = " ".join(filter(None, sentences))
    if field.annotation is bool:
        both = f"{flag(name)}/{flag('no_' + name)}"
        return keyword(name, bool | None, typer.Option(both, help=text, show_default=False))
    if get_origin(field.annotation) is Literal:
        choices = {str(choice): choice for choice in get_args(field.annotation)}
        option = typer.Option(
            flag(name), metavar="|".join(choices), help=text, callback=lambda v: choices.get(v, v)
        )
        return keyword(name, str | None, option)
    return keyword(name, str | None, typer.Option(flag(name), metavar="N", help=text))
