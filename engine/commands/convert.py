"""twoshop convert"""

from engine.commands import flags
from engine.commands.console import plain_errors, show_json
from engine.commands.inputs import load
from engine.files.reading import ReadOptions


@flags.with_reading_flags
@plain_errors()
def convert(source: flags.Source, *, options: ReadOptions) -> None:
    """Print a file as instance JSON."""
    show_json(load(source, options).to_json())
