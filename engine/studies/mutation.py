"""Small random changes to an instance's JSON form, for any problem."""

from collections.abc import Iterator
from copy import deepcopy
from random import Random
from typing import Any

Data = dict[str, Any]

LARGEST = 200

_NUMBERS = ("m1", "m2", "weight", "due", "time", "start", "end", "release", "tail")
_LISTS = ("jobs", "operations", "downtime")


def mutated(data: Data, random: Random, longest_list: int) -> Data:
    """A changed copy. It may be invalid, which the caller finds out."""
    copy = deepcopy(data)
    records = list(_records(copy))
    for _ in range(random.choice((1, 1, 2, 3))):
        kind = random.random()
        if kind < 0.7:
            _change_number(records, random)
        elif kind < 0.95:
            _change_list(records, random, longest_list)
        else:
            _change_machine(records, random)
    for window in copy.get("downtime", []):
        window["start"], window["end"] = sorted((window["start"], window["end"]))
    return copy


def _records(data: Data) -> Iterator[Data]:
    yield data
    for key in _LISTS:
        for entry in data.get(key, []):
            yield from _records(entry)


def _change_number(records: list[Data], random: Random) -> None:
    places: list[tuple[Any, Any]] = [(r, key) for r in records for key in _NUMBERS if key in r]
    rows = [record["times"] for record in records if "times" in record]
    places += ((row, k) for row in rows for k, time in enumerate(row) if time is not None)
    record, key = random.choice(places)
    if isinstance(record[key], list):
        side = random.randrange(2)
        record[key] = sorted((record[key][side], _near(record[key][1 - side], random)))
        return
    other, other_key = random.choice(places)
    # Bad cases hinge on ties and near ties, so often start from another of the numbers.
    copies = random.random() < 0.25 and not isinstance(other[other_key], list)
    value = other[other_key] + random.randint(-1, 1) if copies else _near(record[key], random)
    # Some premises ask for equal times.
    alike = [other for other, other_key in places if other_key == key]
    for changed in alike if random.random() < 0.08 else [record]:
        changed[key] = min(LARGEST, max(0, value))


def _near(value: float, random: Random) -> int:
    step = random.choice((1, 1, 2, 5, 20))
    options = (value + step, value - step, value * 2, value // 2, random.randint(0, 1))
    return min(LARGEST, max(0, int(random.choices(options, (4, 4, 1, 1, 1))[0])))


def _change_list(records: list[Data], random: Random, longest: int) -> None:
    entries = random.choice(
        [record[key] for record in records for key in _LISTS if record.get(key)]
    )
    taken = entries.pop(random.randrange(len(entries)))
    most = min(2, longest - len(entries))
    for _ in range(random.randint(0 if entries else 1, max(1, most))):
        entries.insert(random.randint(0, len(entries)), deepcopy(taken))


def _change_machine(records: list[Data], random: Random) -> None:
    if placed := [record for record in records if "machine" in record]:
        machines = [record["machine"] for record in placed]
        known = machines if isinstance(machines[0], str) else [1, 2]
        random.choice(placed)["machine"] = random.choice(known)
