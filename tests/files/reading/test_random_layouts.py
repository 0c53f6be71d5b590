"""A shop in any layout reads back as the same shop, or raises a question. Never as another."""

from datetime import date
from random import Random

import pytest

from engine.files.reading import ChoiceNeeded, ReadOptions, read_bytes
from engine.model.time import TICKS
from tests.files.reading.random_layouts import Writer, as_files, random_shop

# Whether it needs a line, and whether it can hold set-ups and quantities.
LAYOUTS = {
    "wide": (True, True, True),
    "turned": (True, False, False),
    "long": (False, True, True),
    "pairs": (False, False, True),
    "steps_in_one_cell": (False, False, True),
    "route_column": (False, True, True),
    "two_matrices": (False, False, False),
    "orders_and_routings": (False, True, True),
}
SHOPS = 60


def as_read(instance):
    shop = instance.shop_model
    for job, written in zip(shop.jobs, instance.to_dict()["jobs"], strict=True):
        steps = [(shop.machines[m].name, time / TICKS) for s in job.steps for m, time in s.choices]
        due = written.get("due")
        due = date.fromisoformat(due) if isinstance(due, str) else due
        yield job.name, steps, due, written.get("release"), written.get("weight")


def read_back(layout, seed):
    """The jobs as written, the files, and the jobs as read or the question about them."""
    random = Random(f"{layout} {seed}")
    is_line, *may_have = LAYOUTS[layout]
    machines, jobs = random_shop(
        random, is_line, *(may and random.random() < 0.5 for may in may_have)
    )
    (name, data), *others = files = as_files(
        random, getattr(Writer(random, machines, jobs), layout)()
    )
    try:
        found = list(as_read(read_bytes(data, name, ReadOptions(also=others)).instance))
    except ChoiceNeeded as question:
        found = question.choice.option
    return [job.expected() for job in jobs], files, found


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_shop_reads_back_or_raises_a_question(layout):
    questions = []
    for seed in range(SHOPS):
        wanted, files, found = read_back(layout, seed)
        if isinstance(found, str):
            questions.append(found)
        else:
            assert found == wanted, (seed, files)
    assert set(questions) <= {"dates"}
    assert len(questions) <= SHOPS // 10
