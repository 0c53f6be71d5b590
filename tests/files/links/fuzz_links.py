"""Fuzz the link decoder: only InputError may come out. It is run by hand, and needs atheris.

    python -m tests.files.links.fuzz_links FOLDER -max_total_time=120 -rss_limit_mb=1500 -timeout=20

FOLDER keeps the inputs. Each is a link's JSON, and is given a true checksum, as anyone can do.
"""

import json
import os
import sys
from contextlib import suppress
from pathlib import Path
from random import Random

import atheris

# numba cannot compile the bytecode that atheris instruments.
os.environ["NUMBA_DISABLE_JIT"] = "1"

with atheris.instrument_imports(include=["engine.files", "engine.model", "engine.schedule"]):
    import engine
    from engine.files.links.packing import pack
    from engine.problems import problem_for
    from engine.samples import load_sample
    from tests.files.links.test_format_2_links import altered, by_hand, content_of


def seed_inputs(folder):
    samples = (load_sample(problem_for(variant).samples[0]) for variant in engine.VARIANTS)
    plans = [by_hand(), *((one, engine.solve(one, time_limit=0)) for one in samples)]
    for number, (instance, result) in enumerate(plans):
        content = content_of(engine.make_link(instance, [result]).url)
        (folder / f"seed-{number}").write_text(json.dumps(content, separators=(",", ":")))


def mutate(data, most_bytes, seed):
    """Mostly change a value, since changed bytes are seldom JSON."""
    random = Random(seed)
    if random.random() < 0.6:
        with suppress(ValueError, IndexError, RecursionError):
            return json.dumps(altered(json.loads(data), random), separators=(",", ":")).encode()
    return atheris.Mutate(data, most_bytes)


def open_both_ways(data):
    for payload in (pack(data, 2), data.decode(errors="replace")):
        with suppress(engine.InputError):
            engine.open_link(f"http://localhost/?s={payload}")


if __name__ == "__main__":
    inputs = Path(sys.argv[1])
    inputs.mkdir(exist_ok=True)
    os.environ["TWOSHOP_DATA_DIR"] = f"{inputs}-data"
    seed_inputs(inputs)
    atheris.Setup(sys.argv, open_both_ways, custom_mutator=mutate)
    atheris.Fuzz()
