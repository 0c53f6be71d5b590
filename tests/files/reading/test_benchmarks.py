"""Look-alikes of the published formats, and the published files themselves where they are."""

import csv
import json

import pytest

import engine
from tests.files.reading.helpers import facts, notes, read, refusal, times, work

TAILLARD = """number of jobs, number of machines, initial seed, upper bound and lower bound :
   4   3   12345   99   90
processing times :
 11 12 13 14
 21 22 23 24
 31 32 33 34
"""
PAIRS = "4 3\n" + "".join(f" 0 1{j} 1 2{j} 2 3{j}\n" for j in range(1, 5))
OR_LIBRARY = "Some words, from 1995.\n\n" + "".join(
    f" +++++\n\n instance {name}\n\n +++++\n Our 4x3 instance\n{body}"
    for name, body in (("one", PAIRS.replace("11", "99")), ("two", PAIRS))
)
JOB_SHOP = "#+++\n# instance own3\n#+++\n3 2\n0 5 1 6\n1 7 0 8\n0 9 1 4\n"
TAILLARD_JOB_SHOP = """Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound
 3 2 111 222 30 20
Times
 5 6
 7 8
 9 4
Machines
 1 2
 2 1
 1 2
"""
TWO_JOBS = "2 3\n4 5 6 7\n1 2 9 8\n1 3 3 2\n2 1 2 3\n"


def routes(text, **options):
    return [[(op.machine, op.time) for op in job.operations] for job in read(text, **options).jobs]


@pytest.mark.parametrize(
    ("text", "instance"),
    [
        (TAILLARD, None),
        (TAILLARD.replace("11", "99") + TAILLARD, "2"),
        (TAILLARD.replace("12 13", "12\n13").replace("\n", "\r\n"), 1),
        ("4 3 12345 99 90\n11 12 13 14\n21 22 23 24\n31 32 33 34", None),
        ("4 3\n11 12 13 14\n21 22 23 24\n31 32 33 34", None),
        ("4 3\n11 21 31\n12 22 32\n13 23 33\n14 24 34", None),
        (PAIRS, None),
        (PAIRS.replace(" ", "\t"), None),
        (OR_LIBRARY + " +++ END OF DATA +++", "two"),
    ],
)
def test_flow_shops(text, instance):
    assert times(text, machines="3,1", instance=instance) == [(30 + j, 10 + j) for j in range(1, 5)]
    whole = read(text, instance=instance)
    assert [job.times for job in whole.jobs] == [(10 + j, 20 + j, 30 + j) for j in range(1, 5)]
    assert whole.objective == "makespan"


def test_of_many_instances_one_is_picked():
    assert read(OR_LIBRARY).name == "one"
    assert "--instance picks another" in notes(OR_LIBRARY)
    assert '"one" of the 2 instances' in notes(OR_LIBRARY, instance=1, machines="1,2")


def test_job_shops():
    assert routes(JOB_SHOP, pick_jobs="2,3") == [[("1", 7), ("0", 8)], [("0", 9), ("1", 4)]]
    assert routes(TAILLARD_JOB_SHOP, pick_jobs="2,3") == [
        [("2", 7), ("1", 8)],
        [("1", 9), ("2", 4)],
    ]
    assert routes(JOB_SHOP) == [[("0", 5), ("1", 6)], [("1", 7), ("0", 8)], [("0", 9), ("1", 4)]]
    assert [read(text).variant for text in (JOB_SHOP, TAILLARD_JOB_SHOP)] == ["job_shop"] * 2
    assert read(JOB_SHOP, pick_jobs="1,2").variant == "two_job"
    assert "--variant job_shop" in str(refusal(JOB_SHOP, variant="availability"))
    assert read(JOB_SHOP, pick_jobs="1,2", down=["M0:3-4"]).downtime[0].machine == "0"


def test_the_two_job_layout():
    assert routes(TWO_JOBS) == [
        [("1", 4), ("3", 5), ("3", 6), ("2", 7)],
        [("2", 1), ("1", 2), ("2", 9), ("3", 8)],
    ]


@pytest.mark.parametrize(
    "text",
    [TAILLARD[:-4], TAILLARD.replace("22", "x"), PAIRS[:-6], PAIRS.rsplit("\n", 2)[0],
     PAIRS + " 0 1 1 2 2 3\n", OR_LIBRARY[:-30], TAILLARD_JOB_SHOP[:-5], TWO_JOBS[:-3]],
)  # fmt: skip
def test_a_damaged_file_is_refused(text):
    assert refusal(text, machines="1,2", instance=1).place != "jobs"


def test_published_flow_shops(public_files):
    expected = json.loads((public_files / "expected.json").read_text(encoding="utf-8"))
    assert expected
    for name, about in expected.items():
        instance = engine.read(public_files / name, machines="1,2", instance=1)
        assert [[job.m1, job.m2] for job in instance.jobs] == about["jobs"], name
        if about["machines"] > 2:
            assert f"of the {about['machines']} machines" in " ".join(instance.notes), name


def test_published_routes_and_ranges(public_files):
    with (public_files / "two_job/optima.csv").open() as optima:
        names = [row["file"] for row in csv.DictReader(optima)]
    for name in names:
        text = (public_files / "two_job" / name).read_text()
        _, *rows = (line.split() for line in text.strip().splitlines())
        assert routes(text) == [
            list(zip(rows[j + 2], map(int, rows[j]), strict=True)) for j in (0, 1)
        ]
    for name, steps in (("jsplib/ft06", 6), ("taillard_job/TA01.txt", 15)):
        picked = routes((public_files / name).read_bytes(), pick_jobs="1,2")
        assert [len({machine for machine, _ in route}) for route in picked] == [steps, steps]
    text = (public_files / "interval/RB0101001.txt").read_text()
    a, b, more_a, more_b = map(float, text.split()[:4])
    assert times(text)[0] == ((a, pytest.approx(a + more_a)), (b, pytest.approx(b + more_b)))


FLEXIBLE = "2 3 1.5\n2 2 1 4 2 6 1 3 5\n1 2 1 5 3 2\n"
WITH_DUES = "3\n2\n20 12 30\n5 9\n8 3\n2 6\n"
WITH_SETUPS = "2\n3\n5 9 1\n8 3 1\n0 1\n2 0\n0 3\n4 0\n0 0\n6 0\n"
WITH_BLOCKS = PAIRS + "Reldue\n-1 20 -1 1\n3 12 -1 5\n-1 30 -1 2\n-1 9 -1 -1\n"


def test_a_flexible_job_shop():
    assert work(read(FLEXIBLE)) == "J1: 1 4/2 6, 3 5; J2: 1 5/3 2"
    assert work(read(FLEXIBLE.replace(" 1.5", ""))) == work(read(FLEXIBLE))


def test_flow_shops_with_due_dates_and_set_ups():
    assert facts(read(WITH_DUES), "due") == [20, 12, 30]
    assert (read(WITH_DUES).objective, facts(read(WITH_DUES), "times")[2]) == (
        "weighted_tardiness",
        [2, 6],
    )
    changeovers = [(s.machine, s.from_, s.time) for s in read(WITH_SETUPS).setups]
    assert changeovers == [
        ("M1", "J1", 1),
        ("M1", "J2", 2),
        ("M2", "J1", 3),
        ("M2", "J2", 4),
        ("M3", "J2", 6),
    ]
    second = read(WITH_BLOCKS).jobs[1]
    assert (second.release, second.due, second.weight) == (3, 12, 5)


@pytest.mark.parametrize(
    ("text", "where"),
    [
        (FLEXIBLE[:-3], "job 2, step 1"),
        ("3" + FLEXIBLE[1:], "job 3, step 1"),
        (JOB_SHOP[:-3], "job 3, step 2"),
        (TAILLARD_JOB_SHOP[:-3], "job 3, step 2"),
        (TAILLARD_JOB_SHOP.partition("Machines\n")[0], "job 1, step 1"),
        (WITH_DUES[:-3], "job 3, step 2"),
        (WITH_SETUPS[:-4], "machine 3"),
        (WITH_BLOCKS[:-5], "job 4"),
    ],
)
def test_a_file_that_is_cut_short_names_the_job_and_the_step(text, where):
    assert where in str(refusal(text))
    assert "get it again" in str(refusal(text))


def test_published_shops_are_read_whole(public_files):
    expected = json.loads((public_files / "expected.json").read_text(encoding="utf-8"))
    sizes = {name: (len(about["jobs"]), about["machines"]) for name, about in expected.items()}
    sizes |= {"jsplib/ft06": (6, 6), "taillard_job/TA01.txt": (15, 15)}
    for name, (jobs, machines) in sizes.items():
        instance = engine.read(public_files / name)
        shop = instance.shop_model
        assert (len(shop.jobs), len(shop.machines), len(shop.steps)) == (
            jobs,
            machines,
            jobs * machines,
        ), name
        assert engine.solve(instance, "given").operations, name
