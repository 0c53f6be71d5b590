"""The two ways a call can fail: the input is wrong, or a schedule is."""

from collections.abc import Iterable
from difflib import get_close_matches

Location = tuple[str | int, ...]


class InputError(ValueError):
    """Bad input. The message names the place, the value and the remedy.

    `location` is the path to the value in the instance's JSON, such as `("jobs", 2, "m1")`, and
    `reason` is the message without the place, so a reader of tables can name the cell instead.
    """

    def __init__(self, reason: str, place: str = "", location: Location = ()) -> None:
        super().__init__(f"{place}: {reason}" if place else reason)
        self.reason = reason
        self.place = place
        self.location = location

    def within(self, source: str) -> "InputError":
        """The same error, with a file's name in front of its place."""
        place = f"{source}, {self.place}" if self.place else source
        return InputError(self.reason, place, self.location)


class ScheduleError(Exception):
    """The checker refused a schedule, or a method's claim about one."""


def quoted(value: object, longest: int = 60) -> str:
    """A user's value as it stands in a message: printable, and short."""
    text = "null" if value is None else str(value).encode("utf-8", "replace").decode()
    text = text if len(text) <= longest else text[:longest] + "…"
    return f'"{text}"' if isinstance(value, str) else text


def nearest(word: str, known: Iterable[str]) -> str:
    """The known word that is spelt most like `word`."""
    return get_close_matches(word[:200].lower(), list(known), n=1, cutoff=0)[0]
