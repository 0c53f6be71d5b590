"""Tables for each of the five problems, their downtime, and the templates."""

import pytest

import engine
from engine.files.reading import ReadOptions, apply_options, template
from tests.files.reading.helpers import notes, read, refusal, times, workbook

TWO = "Job,Cut,Sew\nA,3,5\nB,12,1\nC,4,7\n"
WEIGHTED = "Job,Cut,Sew,Weight\nA,3,5,2\nB,12,1,1\nC,4,7,0.5\n"


def windows(content, **options):
    return [(w.machine, w.start, w.end) for w in read(content, **options).downtime]


def routes(content, **options):
    instance = read(content, **options)
    return {job.name: [(op.machine, op.time) for op in job.operations] for job in instance.jobs}


@pytest.mark.parametrize("variant", engine.VARIANTS)
def test_a_template_reads_back_as_its_problem_and_solves(variant):
    instance = read(template(variant))
    assert instance.variant == variant
    assert "Ignored" not in " ".join(instance.notes)
    assert engine.solve(instance, engine.methods(instance)[-1].name, 1).variant == variant


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (WEIGHTED, {"due": 20}),
        (WEIGHTED, {"due": "20,0", "variant": "late_work"}),
        ("Due date,20\n\n" + WEIGHTED, {}),
        ("Due date: 20\n" + WEIGHTED, {}),
        (WEIGHTED + "\nDeadline,20", {}),
        ("j,a,b,w,d\nA,3,5,2,20\nB,12,1,1,20\nC,4,7,0.5,20", {}),
        ("Gewicht;Auftrag;M1;M2;Termin\n2;A;3;5;20\n;B;12;1;\n0,5;C;4;7;", {}),
        ("3 5 2\n12 1 1\n4 7 0.5", {"variant": "late_work", "due": 20}),
        (WEIGHTED.replace("Weight", "Priority"), {"variant": "late_work", "due": 20}),
        ("Job,A,B,C\nM1,3,12,4\nM2,5,1,7\nWeight,2,1,0.5\nDue,20", {}),
        (
            "job,stage,time,weight\nA,1,3,2\nA,2,5,\nB,1,12,1\nB,2,1,1\nC,1,4,.5\nC,2,7,",
            {"due": 20},
        ),
    ],
)
def test_weights_and_a_due_date(text, options):
    instance = read(text, **options)
    assert (instance.variant, instance.due) == ("late_work", 20)
    assert [(j.m1, j.m2, j.weight) for j in instance.jobs] == [(3, 5, 2), (12, 1, 1), (4, 7, 0.5)]


def test_late_work_asks_for_one_due_date():
    assert refusal(WEIGHTED, variant="late_work").choice.option == "due"
    differing = "Job,Due,M1,M2\nA,9,3,5\nB,20,12,1"
    assert refusal(differing, variant="late_work").choice.option == "due"
    assert 'Ignored the column "Due"' in notes(differing, variant="late_work", due=5)
    assert "--variant late_work" in notes(WEIGHTED)


@pytest.mark.parametrize(
    ("text", "variant"),
    [
        ("Job,M1 min,M1 max,M2 min,M2 max\nA,2,4,5,7\nB,10,14,1,3", None),
        ("job,min2,min1,max1,max2\nA,5,2,4,7\nB,1,10,14,3", None),
        ("Job,Cut min (h),Cut max (h),Sew min (h),Sew max (h)\nA,2,4,5,7\nB,10,14,1,3", None),
        ("Job,Cut,,Sew,\n,min,max,min,max\nA,2,4,5,7\nB,10,14,1,3", None),
        (",Cut,,Sew,\nJob,Min,Max,Min,Max\nA,2,4,5,7\nB,10,14,1,3", None),
        ("Job,M1 from,M1 to,M2 from,M2 to\nA,2,4,5,7\nB,10,14,1,3", None),
        ("Job,Cut,Sew\nA,2-4,5 – 7\nB,10..14,1 to 3", None),
        ('Job,Cut,Sew\nA,"[2, 4]","[5,7]"\nB,12 ± 2,2±50%', None),
        ("Job,Cut,Cut deviation,Sew,Sew deviation\nA,2,2,5,2\nB,10,4,1,2", None),
        ("Job,Cut,Sew,Overrun 1 (%),Overrun 2 (%)\nA,2,5,100,40\nB,10,1,40,200", None),
        ("Job,Cut,±,Sew,±\nA,3,1,6,1\nB,12,2,2,1", None),
        ("job,machine,min,max\nA,1,2,4\nA,2,5,7\nB,1,10,14\nB,2,1,3", None),
        ("Job,A,B\nM1 min,2,10\nM1 max,4,14\nM2 min,5,1\nM2 max,7,3", None),
        ("2 4 5 7\n10 14 1 3", "interval"),
        ("2 5 4 7\n10 1 14 3", "interval"),
    ],
)
def test_ranges(text, variant):
    assert times(text, variant=variant) == [((2, 4), (5, 7)), ((10, 14), (1, 3))]


def test_overruns_of_a_fixed_share_need_no_headings():
    text = "10\t20\t2\t4\n5\t15\t1\t3\n12\t7\t2.4\t1.4\n"
    assert times(text) == [((10, 12), (20, 24)), ((5, 6), (15, 18)), ((12, 14.4), (7, 8.4))]
    assert "overrun" in notes(text)


def test_faults_in_ranges_are_named():
    head = "Job,M1 min,M1 max,M2 min,M2 max\n"
    assert "cell E3" in str(refusal(head + "A,2,4,5,7\nB,1,2,9,3"))
    assert "cell C2" in str(refusal(head + "A,2,,5,7\nB,1,2,3,9"))
    assert "--variant interval" in str(refusal(head + "A,2,4,5,7", variant="availability"))
    assert times(TWO, variant="interval")[0] == ((3, 3), (5, 5))


@pytest.mark.parametrize(
    "text",
    [
        "Job,Machine,Time\nP,Saw,1\nP,Mill,2\nP,Saw,3\nQ,Mill,4\nQ,Saw,5",
        "Job,Machine,Time\nP,Saw,1\nP,Mill,2\nP,saw,3\nQ,MILL,4\nQ,Saw,5",
        "Job,Step,Machine,Time\nP,30,Saw,3\nQ,2,Saw,5\nP,10,Saw,1\nP,20,Mill,2\nQ,1,Mill,4",
        "Job,Operation,Machine,Time\nP,a,Saw,1\n,b,Mill,2\n,c,Saw,3\nQ,b,Mill,4\n,a,Saw,5",
        "Job,Machine 1,Time 1,Machine 2,Time 2,Machine 3,Time 3\n"
        "P,Saw,1,Mill,2,Saw,3\nQ,Mill,4,Saw,5",
        "Job,Step 1,Step 2,Step 3\nP,Saw (1),Mill (2),Saw (3)\nQ,Mill: 4,Saw: 5",
    ],
)  # fmt: skip
def test_routes(text):
    assert routes(text) == {
        "P": [("Saw", 1), ("Mill", 2), ("Saw", 3)],
        "Q": [("Mill", 4), ("Saw", 5)],
    }


def test_a_route_carries_all_that_a_step_and_a_job_may_have():
    text = (
        "job,machine,time,release,due,weight,tail,redo,splittable\n"
        "P,X,1,2,30,4,,,\nP,Y,2,5,,,6,50%,no\nQ,Y,3,,9,,,,\nQ,X,4,,,,,,"
    )
    first, second = read(text).jobs
    assert (first.release, first.due, first.weight, second.due, second.weight) == (2, 30, 4, 9, 1)
    step = first.operations[1]
    assert (step.release, step.tail, step.redo, step.splittable) == (5, 6, 0.5, False)


def test_of_more_than_two_routes_two_may_be_picked():
    text = "job,step,machine,time\nP,1,X,1\nP,2,Y,2\nQ,1,Y,3\nQ,2,X,4\nR,1,Z,5"
    assert (read(text).variant, read(text).job_names) == ("job_shop", ("P", "Q", "R"))
    assert refusal(text, variant="two_job").choice.labels == ["P", "Q", "R"]
    assert list(routes(text, pick_jobs="R,1")) == ["R", "P"]
    assert "--variant job_shop" in str(refusal(text, variant="availability"))
    assert routes(TWO, variant="two_job", pick_jobs=[1, 3])["C"] == [("Cut", 4), ("Sew", 7)]


@pytest.mark.parametrize(
    "table",
    [
        "Machine,Start,End\n1,4,9\n2,20,30",
        "Maschine;Von;Bis;Grund\nCut;4;9;Öl\nsew;20;30;",
        "Service plan\n\nStart,Duration,Machine\n4,5,M1\n20,10,Machine 2",
        "1 4 9\n2 20 30",
        "kone,alku,loppu\n1,4,9\n2,20,30",
    ],
)
def test_downtime_from_a_second_file(table):
    assert windows(TWO, downtime=("down.csv", table.encode())) == [(1, 4, 9), (2, 20, 30)]


def test_downtime_from_a_path_a_sheet_or_below_the_jobs(tmp_path):
    down = [["Machine", "Start", "End", "Crossable"], ["Sew", 4, 9, False]]
    book = workbook({"Pauses": down, "List": [line.split(",") for line in TWO.split()]})
    assert windows(book) == [(2, 4, 9)]
    assert not read(book).downtime[0].crossable
    assert windows(book, downtime_sheet=0) == []
    assert "Ignored the downtime" in notes(book, variant="interval")
    (tmp_path / "down.xlsx").write_bytes(workbook(down))
    assert windows(TWO, downtime=tmp_path / "down.xlsx", down=["1:0-1"]) == [(2, 4, 9), (1, 0, 1)]
    assert windows(TWO + "\nDowntime\nMachine,Start,End\nboth,4,9") == [(1, 4, 9), (2, 4, 9)]


def test_downtime_follows_the_picked_machines_and_the_jobs_unit():
    text = "Job,Cut (min),Sew (min),Pack (min)\nA,1,2,3\nB,4,5,6\nC,7,8,8"
    down = ("down.csv", b"Machine,Start (h),End (h)\n3,1,1.5\nSew,2,3\nCut,3:30,4:00")
    assert windows(text, machines="3,1", downtime=down) == [(1, 60, 90), (2, 210, 240)]
    assert "not used" in notes(text, machines="3,1", downtime=down)
    flags = ["1:1-2", "Cut:0:30-1:00", (2, 5, 6.5)]
    assert windows(text, machines="3,1", down=flags) == [(1, 1, 2), (2, 30, 60), (2, 5, 6.5)]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Machine,Start,End\n3,4,9", ["down.csv", "cell A2", 'no machine "3"']),
        ("Machine,Start,End\n1,9,4", ["cell C2", "before its start"]),
        ("Machine,Start,End\n1,,4", ["cell B2", "empty"]),
        ("Machine,Start,End\n1,8:00,9:00", ["cell B2", "--unit"]),
        ("Machine,Start,End\n1,2024-05-01 08:00,4", ["cell C2", "is a date"]),
        ("Machine,Start\n1,4", ["three columns"]),
    ],
)
def test_a_fault_in_the_downtime_is_named(table, words):
    message = str(refusal(TWO, downtime=("down.csv", table.encode())))
    assert [word for word in words if word not in message] == []


def test_downtime_alone_is_not_taken_for_jobs():
    assert "--downtime" in str(refusal("Machine,Start,End\n1,4,9\n2,20,30"))


def test_options_change_an_instance_that_came_from_a_link():
    instance = read(TWO, down=["1:4-9"])
    assert apply_options(instance, ReadOptions()) is instance
    changed = apply_options(instance, ReadOptions(machines="2,1", pick_jobs="C,A", redo="0.5"))
    assert [(job.name, job.m1, job.m2) for job in changed.jobs] == [("C", 7, 4), ("A", 5, 3)]
    assert (changed.downtime[0].machine, changed.redo) == (2, 0.5)
    late = apply_options(instance, ReadOptions(variant="late_work", due=9))
    assert "downtime" in late.notes[-1]
    routed = apply_options(instance, ReadOptions(variant="two_job", pick_jobs="1,2"))
    assert routed.downtime[0].machine == routed.jobs[0].operations[0].machine


def test_a_range_the_wrong_way_round_names_its_job_and_cell(tmp_path):
    path = tmp_path / "ranges.csv"
    path.write_text("job,m1 min,m1 max,m2 min,m2 max\nFrame,1,2,3,4\nDoor,40,7,3,4\n")
    with pytest.raises(engine.InputError, match=r'row 3.*job "Door" a range from 40 to 7'):
        engine.read(path)
