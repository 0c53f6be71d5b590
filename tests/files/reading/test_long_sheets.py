"""The quick refusal of a long sheet agrees with reading all of it. The limit is scaled down."""

import pytest

from engine import InputError
from engine.base import limits
from engine.files.reading import ReadOptions, files, read_bytes
from engine.files.reading.outcome import Account
from engine.files.reading.sources import long_sheets
from tests.files.reading.helpers import read, refusal, workbook

LIMIT = 300
HEAD = ["Job", "Customer", "M1", "M2"]


@pytest.fixture(autouse=True)
def small_limit(monkeypatch):
    for module in (long_sheets, limits):
        monkeypatch.setattr(module, "MAX_JOBS", LIMIT)
    monkeypatch.setattr(long_sheets, "_ROWS_AT_EACH_END", 40)
    monkeypatch.setattr(long_sheets, "_LARGE_SHEET_BYTES", 0)


@pytest.fixture
def no_full_read(monkeypatch):
    monkeypatch.setattr(files, "read_workbook", lambda _: pytest.fail("read in full"))


def job_rows(count):
    return [[f"Order {job}", "Acme", 1 + job % 7, 2 + job % 5] for job in range(count)]


def long_form(count, padding=""):
    steps = (("", "Saw"), (padding, "Lathe"))
    rows = [[f"Order {job}{end}", machine, 3] for job in range(count) for end, machine in steps]
    return [["Job", "Machine", "Time"], *rows]


def with_sums(rows, label):
    return [*rows, [label, "", sum(row[2] for row in rows), sum(row[3] for row in rows)]]


@pytest.mark.parametrize(
    "rows",
    [
        [HEAD, *job_rows(LIMIT + 1)],
        [["Week 12"], [], HEAD, *with_sums(job_rows(LIMIT + 1), "Total")],
        [[*HEAD, "M3"], *([*row, 4] for row in job_rows(LIMIT + 1))],
        long_form(LIMIT + 1),
    ],
    ids=["plain", "title and total", "machines to pick", "long form"],
)
def test_one_job_too_many_is_refused_from_the_ends_alone(rows, no_full_read):
    assert 'sheet "Sheet1": there are 301 jobs: the limit is 300' in str(refusal(workbook(rows)))


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ([["Week 12"], HEAD, *with_sums(job_rows(LIMIT), "Total")], LIMIT),
        ([HEAD, *with_sums(job_rows(LIMIT), "")], LIMIT),
        (long_form(LIMIT), LIMIT),
        (long_form(LIMIT, padding=" "), LIMIT),
        (
            [
                ["Job", "M1", "M2"],
                *([f"Order {job}", 1, 2] for job in range(200)),
                ["Machine", "Start", "End"],
                *([1, 9 * k, 9 * k + 1] for k in range(200)),
            ],
            200,
        ),
        (
            [[*HEAD, "", "Machine", "Start", "End"]]
            + [
                [*row, "", 1, 9 * k, 9 * k + 1]
                for k, row in enumerate(job_rows(100) + [[""] * 4] * LIMIT)
            ],
            100,
        ),
    ],
    ids=["total", "bare sums", "long form", "padded names", "downtime below", "downtime beside"],
)
def test_rows_that_are_not_jobs_do_not_count(rows, count):
    assert len(read(workbook(rows)).jobs) == count


def test_another_sheet_is_offered_and_can_be_read():
    book = workbook({"Year": [HEAD, *job_rows(2 * LIMIT)], "Today": [HEAD, *job_rows(3)]})
    account = Account()
    with pytest.raises(InputError, match='"Year": there are 600 jobs'):
        read_bytes(book, "jobs", ReadOptions(sheet="Year"), account)
    assert account.choices["sheet"].labels == ["Year", "Today"]
    assert len(read(book, sheet="Today").jobs) == 3
