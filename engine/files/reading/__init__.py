"""One reader for every file: instance JSON, tables, workbooks and benchmark files."""

from engine.files.reading.files import apply_options, read_bytes, read_file
from engine.files.reading.options import ReadOptions
from engine.files.reading.outcome import Account, Choice, ChoiceNeeded, NotJobs, Reading
from engine.files.reading.plant_sheets import plant_sheets
from engine.files.reading.templates import template, template_name
from engine.files.reading.values.durations import parse_duration

__all__ = [
    "Account",
    "Choice",
    "ChoiceNeeded",
    "NotJobs",
    "ReadOptions",
    "Reading",
    "apply_options",
    "parse_duration",
    "plant_sheets",
    "read_bytes",
    "read_file",
    "template",
    "template_name",
]
