"""The subcommands, one to a file, and the parts that they share."""

import typer


def plain_app() -> typer.Typer:
    """An app whose help and errors are plain text, so nothing typed is read as markup."""
    return typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
