"""Whatever comes in, an instance or an InputError comes out; and tables read back as written."""

import csv
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from tests.files.reading import test_benchmarks as formats
from tests.files.reading.helpers import jobs, read, refusal, workbook
from tests.files.reading.test_routes import LAYOUTS
from tests.files.reading.test_tables import SAME_JOBS, SAME_TIMES
from tests.files.reading.test_workbooks import ROWS, rewritten, xls

CELLS = """Job Name No. Machine Step Time M1 M2 min max Weight Due Start End Total ± Deviation
    Release Redo Tail Splittable Problem two_job Downtime Unit A B 0 1 2 3 1 2 2.5 1,234 1.234
    1:30 3-5 4±1 5% 2h -1 1e400 ² ٣ n/a Saw(2) (h) # \" """
WORDS = [*CELLS.split(), "", "", ""]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "variant": st.sampled_from(engine.VARIANTS),
        "machines": st.sampled_from(["1,2", "2,1", "A,B"]),
        "pick_jobs": st.just("1,2"),
        "due": st.sampled_from([5, "1:30"]),
        "orientation": st.sampled_from(["rows", "columns"]),
        "header": st.integers(0, 2),
        "unit": st.sampled_from(["h", "shifts"]),
        "down": st.sampled_from([["1:2-3"], ["A:0:10-0:20"]]),
        "columns": st.dictionaries(
            st.integers(1, 4), st.sampled_from(["name", "m1", "min", "max", "machine", "step"])
        ),
    },
)
FEW_OPTIONS = OPTIONS.map(lambda options: dict(list(options.items())[:2]))
TEXTS = [
    *SAME_JOBS.values(),
    *SAME_TIMES.values(),
    *LAYOUTS.values(),
    *(formats.TAILLARD, formats.OR_LIBRARY, formats.TAILLARD_JOB_SHOP, formats.TWO_JOBS),
    "Job,M1 min,M1 max,M2 min,M2 max\nA,2,4,5,7\nB,10,14,1,3",
    "Job,Step,Machine,Time\nP,1,X,3\nP,2,Y,5\nQ,1,Y,1\nQ,2,X,2\n\nMachine,Start,End\nX,1,2",
]
KEYS = "format variant jobs name m1 m2 unit due downtime machine start end operations time"
JSON = st.recursive(
    st.none() | st.integers(-1, 3) | st.floats() | st.sampled_from(["", "A", *engine.VARIANTS]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS.split()), inner)
    ),
    max_leaves=12,
)


def survives(content, **options):
    try:
        instance = read(content, **options)
    except engine.InputError:
        return
    assert read(instance.to_json()) == instance


@st.composite
def damaged(draw, originals):
    data = bytearray(draw(originals))
    for _ in range(draw(st.integers(0, 3))):
        start = draw(st.integers(0, len(data)))
        patch = draw(
            st.sampled_from([*WORDS, ",", "\n", " "]).map(str.encode) | st.binary(max_size=2)
        )
        data[start : start + draw(st.integers(0, 4))] = patch
    return bytes(data)


@given(st.binary(max_size=200))
def test_any_bytes(data):
    survives(data)


@settings(max_examples=200)
@given(
    st.lists(st.lists(st.sampled_from(WORDS), max_size=5), max_size=6),
    st.sampled_from(",;\t "),
    FEW_OPTIONS,
)
def test_any_cells(rows, separator, options):
    text = "\n".join(map(separator.join, rows))
    survives(text, **options)
    survives(SAME_JOBS["plain"], downtime=("down", text.encode()))


@settings(max_examples=200)
@given(damaged(st.sampled_from(TEXTS).map(str.encode)), FEW_OPTIONS)
def test_any_damage_to_a_table(data, options):
    survives(data, **options)


@given(
    st.dictionaries(st.sampled_from(KEYS.split()), JSON, max_size=3),
    st.sampled_from(engine.VARIANTS),
    FEW_OPTIONS,
)
def test_any_json(keys, variant, options):
    survives(json.dumps({"variant": variant, "jobs": [{"m1": 1, "m2": 2}], **keys}), **options)


@settings(max_examples=10)
@given(damaged(st.sampled_from([workbook(ROWS), xls(ROWS)])), st.data())
def test_any_damage_to_a_workbook(content, data):
    survives(content)
    survives(rewritten(workbook(ROWS), "sheet1.xml", lambda xml: data.draw(damaged(st.just(xml)))))


NAMES = st.text("abcXYZ 019,;\"'|éж-", min_size=1, max_size=8).filter(lambda n: n == n.strip())
TIMES = st.integers(0, 99) | st.integers(0, 10**6).map(lambda hundredths: hundredths / 100)


@settings(max_examples=200)
@given(
    st.lists(st.tuples(NAMES, TIMES, TIMES), min_size=1, max_size=6, unique_by=lambda job: job[0]),
    st.sampled_from(["Job Cut Sew", "name m1 m2", "Auftrag Drehen Fräsen"]),
    st.sampled_from(",;\t"),
    st.sampled_from(".,"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_a_written_table_reads_back(wanted, headings, separator, mark, encoding):
    text = io.StringIO()
    rows = [[name, *(str(time).replace(".", mark) for time in times)] for name, *times in wanted]
    csv.writer(text, delimiter=separator).writerows([headings.split(), *rows])
    assert jobs(text.getvalue().encode(encoding), totals="keep") == wanted


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (LAYOUTS["side by side"], {"variant": "late_work", "due": 5}, "route of its own"),
        ("Job,Hours\nP,1-2\nQ,4-5", {}, "only machine"),
        ("Job,Machine 1,Time 1,Machine 2,Time 2\nA,X,1,Y,2\nB\nC,Y,1,X,2", {}, "no step"),
    ],
)
def test_what_fuzzing_found(text, options, words):
    assert words in str(refusal(text, **options))
