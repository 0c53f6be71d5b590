"""Writing to the terminal: answers to standard output, everything else to standard error."""

import codecs
import json
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from engine.base.errors import InputError, ScheduleError

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130

_NOT_PLAIN_ASCII = re.compile(r"[^\n -~]")
_DIRECTION_CONTROLS = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


def harmless(text: str) -> str:
    """The user's text on one line, with whatever would steer a terminal spelt out."""
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if _steers(c) else c for c in text)


def show(*lines: str) -> None:
    _write("\n".join(map(harmless, lines)))


def show_json(text: str) -> None:
    """JSON that reads back the same, whatever the encoding of standard output."""
    unicode = codecs.lookup(sys.stdout.encoding or "ascii").name == "utf-8"

    def escape(match: re.Match[str]) -> str:
        return match[0] if unicode and not _steers(match[0]) else json.dumps(match[0])[1:-1]

    _write(_NOT_PLAIN_ASCII.sub(escape, text))


def tell(message: str) -> None:
    print(harmless(message), file=sys.stderr, flush=True)


def refuse(error: InputError) -> None:
    tell(f"Error: {error}")


@contextmanager
def plain_errors() -> Iterator[None]:
    """End with one message and the exit code, in place of a traceback. Also a decorator."""
    try:
        yield
    except InputError as error:
        refuse(error)
        raise typer.Exit(BAD_INPUT) from None
    except ScheduleError as error:
        tell(f"Error: the checker refused a schedule, which is a fault in twoshop: {error}.")
        raise typer.Exit(FAILED) from None


def _write(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:
        raise  # typer ends quietly when the reader has gone.
    except OSError as error:
        tell(f"Error: the output cannot be written: {error.strerror}.")
        raise typer.Exit(FAILED) from None


def _steers(character: str) -> bool:
    return (
        unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp")
        or unicodedata.bidirectional(character) in _DIRECTION_CONTROLS
    )
