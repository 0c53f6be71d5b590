"""Each limit is refused by name, in a process whose memory is capped."""

import io
import json
import subprocess
import sys
import zipfile

import pytest

from tests.files.reading.helpers import read, workbook
from tests.files.reading.test_workbooks import HEAD, ROWS, ods, ods_row, rewritten, xls

pytest.importorskip("resource")

CAPPED_READER = """
import json, resource, sys
import engine
from engine.files.reading import read_file
resource.setrlimit(resource.RLIMIT_AS, (1500 * 2**20,) * 2)
messages = {}
for path in sys.argv[1:]:
    try:
        messages[path] = f"read {len(read_file(path).instance.jobs)} jobs"
    except engine.InputError as error:
        messages[path] = str(error)
print(json.dumps(messages))
"""
JOB = '{"m1":1,"m2":2}'
STEP = '{"machine":"X","time":1}'
WINDOW = '{"machine":1,"start":1,"end":2}'


def repeated(text, count):
    return ",".join([text] * count)


def with_rows(count, row=b"<row><c><v>1</v></c><c><v>2</v></c></row>"):
    def fill(xml):
        return xml.replace(b"<sheetData/>", b"<sheetData>" + row * count + b"</sheetData>")

    return rewritten(workbook([]), "sheet1.xml", fill)


def gigabytes():
    """Two hundred entries of a zip share one packed stretch of 20 MB, which keeps this quick."""
    content = io.BytesIO(workbook(ROWS))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", b" " * 20_000_000)
        archive.filelist += [archive.filelist[-1]] * 199
    return content.getvalue()


def understated():
    content = io.BytesIO(workbook(ROWS))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/more.xml", b" " * 20_000_000)
        archive.filelist[-1].file_size = 10
    return content.getvalue()


def far_ods():
    down = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/>'
    right = '<table:table-row><table:table-cell table:number-columns-repeated="16000"/>'
    stray = ods_row([1]).replace("<table:table-row>", right)
    return ods(f"{ods_row(HEAD)}{down}</table:table-row>{stray}")


def far_xls():
    return xls([HEAD, [1]]).replace(b"\x0e\0\1\0\0\0", b"\x0e\0\xff\xff\xff\xff")


def far_xlsx():
    return workbook(ROWS, lambda _, sheet: sheet.write("XFD1048576", 1))


def many_operations():
    jobs = (f'{{"operations":[{repeated(STEP, count)}]}}' for count in (10_001, 1))
    return f'{{"variant":"two_job","jobs":[{",".join(jobs)}]}}'


def many_windows():
    return f'{{"jobs":[{JOB}],"downtime":[{repeated(WINDOW, 100_001)}]}}'


def one_long_text_in_every_cell():
    row = b"<row>" + b'<c t="s"><v>0</v></c>' * 20 + b"</row>"
    book = workbook([["x" * 32_000]])
    return rewritten(
        book, "sheet1.xml", lambda xml: xml.replace(b"</sheetData>", row * 9000 + b"</sheetData>")
    )


TOO_MUCH = {
    "file": (lambda: "1,2\n" * 5_300_000, "20 MB"),
    "unpacked": (gigabytes, "200 MB"),
    "understated size": (understated, "damaged"),
    "far cell in xlsx": (far_xlsx, "column XFD"),
    "far cell in ods": (far_ods, "stray cells"),
    "far cell in xls": (far_xls, "stray cells"),
    "repeated text": (one_long_text_in_every_cell, "limit"),
    "jobs in JSON": (lambda: f'{{"jobs":[{repeated(JOB, 100_001)}]}}', "100,000"),
    "20 MB of jobs in JSON": (lambda: f'{{"jobs":[{repeated(JOB, 1_300_000)}]}}', "100,000 jobs"),
    "20 MB of decimals": (lambda: f'{{"jobs":[{repeated("1.5", 5_000_000)}]}}', "limit"),
    "jobs in rows": (lambda: "Job,M1,M2\n" + "A,1,2\n" * 100_001, "100,000"),
    "20 MB of rows": (lambda: "1,2\n" * 5_000_000, "100,000 jobs"),
    "jobs in columns": (lambda: "M1" + ",1" * 100_001 + "\nM2" + ",2" * 100_001, "100,000"),
    "20 MB in one row": (lambda: "1 " * 10_000_000, "100,000 jobs"),
    "20 MB in one cell": (lambda: "Job,M1,M2\n" + "x" * 20_000_000 + ",1,2\nB,3,4", "limit is 200"),
    "one wide row": (lambda: "1,2\n" * 50_000 + repeated("1", 20_000), "100,000 jobs"),
    "jobs in xlsx": (lambda: with_rows(100_001), "100,000"),
    "a million rows in xlsx": (lambda: with_rows(1_000_000), "100,000 jobs"),
    "jobs in a benchmark": (lambda: "9999999 2\n0 1 1 2\n", "100,000"),
    "operations in JSON": (many_operations, "10,000"),
    "operations in rows": (lambda: "job,machine,time\n" + "P,X,1\n" * 200_000 + "Q,X,1", "10,000"),
    "windows in JSON": (many_windows, "100,000"),
    "windows in rows": (lambda: "M1,M2\n1,2\nMachine,Start,End\n" + "1,1,2\n" * 100_001, "100,000"),
    "name": (lambda: f"Job,M1,M2\n{'x' * 201},1,2", "limit is 200"),
}  # fmt: skip


def write_all(folder):
    for name, (make, _) in TOO_MUCH.items():
        content = make()
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


@pytest.fixture(scope="module")
def messages(tmp_path_factory):
    write_all(folder := tmp_path_factory.mktemp("limits"))
    command = [sys.executable, "-c", CAPPED_READER, *TOO_MUCH]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    for name in TOO_MUCH:
        (folder / name).unlink()
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("name", TOO_MUCH)
def test_too_much_is_refused_by_name(name, messages):
    assert TOO_MUCH[name][1] in messages[name]


@pytest.mark.parametrize("label", ["Total", ""])
def test_the_limit_itself_is_read(label):
    rows = "".join(f"J{place},1,2\n" for place in range(99_999))
    instance = read(f"Job,M1,M2\n{'x' * 200},1,2\n{rows}{label},100000,200000")
    assert len(instance.jobs) == 100_000
