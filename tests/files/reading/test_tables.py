"""Job lists of two times a job, laid out as people lay them out."""

import pytest

from engine.files.reading import ChoiceNeeded
from tests.files.reading.helpers import jobs, notes, read, refusal, times

ABC = [("A", 3, 5), ("B", 12, 1), ("C", 4, 7)]
BODY = "A,3,5\nB,12,1\nC,4,7\n"
PLAIN = "Job,Cut,Sew\n" + BODY

SAME_JOBS = {
    "plain": PLAIN,
    "semicolons": PLAIN.replace(",", ";"),
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", " "),
    "spaces after commas": PLAIN.replace(",", ", "),
    "aligned": "Job   Machine 1   Machine 2\nA     3           5\nB     12          1\nC     4   7",
    "single spaces in headings": "Job Machine 1 Machine 2\nA 3 5\nB 12 1\nC 4 7",
    "no heading above the names": "M1 M2\nA 3 5\nB 12 1\nC 4 7",
    "commented headings": "# made with seed 5\n# job m1 m2\nA 3 5\nB 12 1\nC 4 7",
    "markdown": "| Job | Cut | Sew |\n|---|--:|--:|\n| A | 3 | 5 |\n| B | 12 | 1 |\n| C | 4 | 7 |",
    "code fence": f"```csv\n{PLAIN}```\n",
    "separator line": "sep=;\n" + PLAIN.replace(",", ";"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "empty rows and columns": "\n,,,,\n,Job,Cut,,Sew,\n,A,3,,5,\n\n,B,12,,1,\n,C,4,,7,\n,,,,\n",
    "no headings": BODY,
    "title": "Week 12, hall 3\n\n" + PLAIN,
    "title without headings": "Plan for Monday\n" + BODY,
    "export details": "Exported,2024-05-01\nRows,3\nWeek,12,2024\n\n" + PLAIN,
    "export details, unknown words": "Viikko,12\nLaatija,Aino\n\nHomma,Sorvi,Jyrsin\n" + BODY,
    "group headings": ",Times,\nJob,Cut,Sew\n" + BODY,
    "merged headings": "Job,Processing time,\n,Cut,Sew\n" + BODY,
    "merged headings with numbers": "Job,Machine,\n,1,2\n" + BODY,
    "units row": "Job,Cut,Sew\n,min,min\n" + BODY,
    "units row without units": "Job,Cut,Sew\n-,-,-\n" + BODY,
    "labelled units row": "Job,Cut,Sew\nUnit,[min],[min]\n" + BODY,
    "numbered headings": "Job,1,2\n" + BODY,
    "blank corner": ",0,1\n" + BODY,
    "roman numerals": "Job,Machine II,Machine I\nA,5,3\nB,1,12\nC,7,4",
    "reversed columns": "M2,M1,Job\n5,3,A\n1,12,B\n7,4,C",
    "ordinals": "Job,Second machine,First machine\nA,5,3\nB,1,12\nC,7,4",
    "machines with numbers of their own": "Job,Station 20,Station 10\n" + BODY,
    "the same heading twice": "Job,Machine,Machine\n" + BODY,
    "a machine called Label": "Job,Print,Label\n" + BODY,
    "article numbers": "Teil;Artikelnr;Drehen;Fräsen\nA;47;3;5\nB;51;12;1\nC;12;4;7",
    "textbook letters": "j,a,b\n" + BODY,
    "machines called W and D": "Job,W,D\n" + BODY,
    "a machine called Finish": "Job,Cut,Finish\n" + BODY,
    "machines called upper and lower": "Job,Lower punch,Upper punch\n" + BODY,
    "unknown language": "Homma,Sorvi,Jyrsin\n" + BODY,
    "chinese": "工件,机器1,机器2\n" + BODY,
    "row numbers": "No.,Job,Cut,Sew\n1,A,3,5\n2,B,12,1\n3,C,4,7",
    "row numbers, unknown words": "Rivi,Homma,Sorvi,Jyrsin\n1,A,3,5\n2,B,12,1\n3,C,4,7",
    "row numbers, no headings": "1,A,3,5\n2,B,12,1\n3,C,4,7",
    "data frame index": ",name,m1,m2\n0,A,3,5\n1,B,12,1\n2,C,4,7",
    "notes": "Job,Cut,Notes,Sew\nA,3,rush,5\nB,12,,1\nC,4,call 555,7",
    "quantity and customer": "Customer,Job,Qty,Cut,Sew\nX,A,9,3,5\nY,B,2,12,1\nZ,C,8,4,7",
    "unknown numbers beside M1 and M2": "Job,Foo,M1,M2\nA,9,3,5\nB,2,12,1\nC,8,4,7",
    "dates": "Job,Due date,Cut,Sew\nA,2024-05-01,3,5\nB,2024-05-02,12,1\nC,2024-05-01,4,7",
    "total column": "Job,Cut,Sew,Total\nA,3,5,8\nB,12,1,13\nC,4,7,11",
    "total column, unknown word": "Job,Cut,Sew,Kaikki\nA,3,5,8\nB,12,1,13\nC,4,7,11",
    "total row": PLAIN + "Total,19,13",
    "stale total row": PLAIN + "Summe:,20,13\nAverage,6.3,4.3",
    "total row on top": "Job,Cut,Sew\nTotal,19,13\n" + BODY,
    "total row without a label": PLAIN + ",19,13",
    "total of one column": PLAIN + "Total,,13",
    "subtotals": "Job,Cut,Sew\nA,3,5\nB,12,1\nSubtotal,15,6\nC,4,7\nSubtotal,4,7\nTotal,19,13",
    "footer": PLAIN + "\nPrinted by Kim",
    "footnote": PLAIN + "Source: the order book",
    "unused numbered rows": "No,Job,Cut,Sew\n1,A,3,5\n2,B,12,1\n3,C,4,7\n4,,,\n5,,,",
    "headings again": "Job,Cut,Sew\nA,3,5\nB,12,1\nJob,Cut,Sew\nC,4,7",
    "jobs in columns": "Job,A,B,C\nCut,3,12,4\nSew,5,1,7",
    "jobs in columns, blank corner": ",A,B,C\nM1,3,12,4\nM2,5,1,7",
    "jobs in columns, unknown words": ",A,B,C\nSorvi,3,12,4\nJyrsin,5,1,7",
    "jobs in columns, totals": "Plan\n\n,A,B,C,Total\nM1,3,12,4,19\nM2,5,1,7,13\nSum,8,13,11,32",
    "jobs in columns, with notes": "Job,A,B,C\nM1,3,12,4\nM2,5,1,7\nNotes,rush,,",
    "long": "job,machine,time\nA,Cut,3\nA,Sew,5\nB,Cut,12\nB,Sew,1\nC,Cut,4\nC,Sew,7",
    "long, by machine": "machine,job,time\n2,A,5\n2,B,1\n2,C,7\n1,A,3\n1,B,12\n1,C,4",
    "long, shuffled": "job,machine,time\nA,M2,5\nA,M1,3\nB,M1,12\nC,M2,7\nB,M2,1\nC,M1,4",
    "long, merged names": "job,machine,time\nA,Cut,3\n,Sew,5\nB,Cut,12\n,Sew,1\nC,Cut,4\n,Sew,7",
    "long, unknown words": "x,y,z\nA,Cut,3\nA,Sew,5\nB,Cut,12\nB,Sew,1\nC,Cut,4\nC,Sew,7",
    "long, no headings": "A,1,3\nA,2,5\nB,1,12\nB,2,1\nC,1,4\nC,2,7",
    "long, with a total": "job,stage,min\nA,1,3\nA,2,5\nB,1,12\nB,2,1\nC,1,4\nC,2,7\nTotal,,32",
    "one quoted cell a line": "".join(f'"{line}"\n' for line in PLAIN.splitlines()),
}


@pytest.mark.parametrize("text", SAME_JOBS.values(), ids=SAME_JOBS)
def test_every_layout_gives_the_same_jobs(text):
    assert jobs(text) == ABC
    assert read(text).variant == "availability"


SAME_TIMES = {
    "bare": "3 5\n12 1\n4 7",
    "bare, in columns": "3 12 4\n5 1 7",
    "headings only": "Cut,Sew\n3,5\n12,1\n4,7",
    "count of jobs": "3\n3 5\n12 1\n4 7",
    "count of jobs, in columns": "3\n3 12 4\n5 1 7",
    "both sizes": "3 2\n3 5\n12 1\n4 7",
    "both sizes, in columns": "3 2\n3 12 4\n5 1 7",
    "sizes on two lines": "2\n3\n3 12 4\n5 1 7",
    "row numbers": "1,3,5\n2,12,1\n3,4,7",
    "numeric ids": "Order no,Cut,Sew\n4711,3,5\n310,12,1\n9,4,7",
    "numeric ids, blank corner": ",Cut,Sew\n4711,3,5\n310,12,1\n9,4,7",
    "numeric ids, unknown words": "Tilaus;Sorvi;Jyrsin\n4711;3;5\n5120;12;1\n5188;4;7",
    "ids with dashes": "1-1,3,5\n1-2,12,1\n2-1,4,7",
    "names with spaces": "Big box 3 5\nSmall red box 12 1\nLid 4 7",
    "numbered names with spaces": "Job 1 3 5\nJob 2 12 1\nJob 3 4 7",
    "numbered jobs in columns": "Job,1,2,3\nA,3,12,4\nB,5,1,7",
    "machines as row labels": "M1,3,12,4\nM2,5,1,7",
    "long, all numbers": "1,1,3\n1,2,5\n2,1,12\n2,2,1\n3,1,4\n3,2,7",
}


@pytest.mark.parametrize("text", SAME_TIMES.values(), ids=SAME_TIMES)
def test_every_layout_gives_the_same_times(text):
    assert times(text) == [(3, 5), (12, 1), (4, 7)]


@pytest.mark.parametrize("heading", ["Job,Cut,Sew\n", "name,a,b\n", "Job,A,B\n", ",x,y\n", ""])
@pytest.mark.parametrize("count", [1, 2])
def test_one_or_two_jobs_stay_in_rows(heading, count):
    assert jobs(heading + "\n".join(BODY.split()[:count])) == ABC[:count]


@pytest.mark.parametrize(
    "name",
    ["007", "NA", "null", "1e5", "1.10", "=1+1", "#12", "TRUE", "3-5", "<b>x</b>", "M1", "Total",
     '5" pipe', "Total Oil", "Media",
     "Order", "a  b", "1:30", "x", "Due", "min", "Machine", "-", "'A"],
)  # fmt: skip
@pytest.mark.parametrize("place", [0, 1, 2])
def test_names_survive_exactly(name, place):
    wanted = [(name if i == place else job[0], *job[1:]) for i, job in enumerate(ABC)]
    assert jobs("Job,Cut,Sew\n" + "".join(f"{n},{a},{b}\n" for n, a, b in wanted)) == wanted


def test_quoted_names_keep_their_commas_quotes_and_line_breaks():
    text = 'Job,Cut,Sew\n"Smith, J",1,2\n"say ""hi""",3,4\n"two\nlines",5,6\n="007",7,8'
    assert [job[0] for job in jobs(text)] == ["Smith, J", 'say "hi"', "two\nlines", "007"]


def test_an_unpaired_quote_swallows_no_rows():
    assert [job[0] for job in jobs('Job,Cut,Sew\n"Big,1,2\nLid,3,4\n')] == ['"Big', "Lid"]


def test_repeated_names_are_made_distinct_with_a_note():
    text = "Job,Cut,Sew\nA,1,2\nA,3,4\nB,5,6\nB,7,8"
    assert [job[0] for job in jobs(text)] == ["A", "A (2)", "B", "B (2)"]
    assert "repeated" in notes(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Job,Cut,Sew\nA,3,5\nB,,1\nC,4,7", ['row 3, "Cut" (cell B3)', "empty"]),
        ("Job,Cut,Sew\nA,3,5\nB,12\nC,4,7", ["cell C3", "empty"]),
        ("Job,Cut,Sew\nA,,\nB,12,1\nC,4,7", ["cell B2", "empty"]),
        ("Job,Cut,Sew\nA,3,5\nB,12,1\nC,,", ["cell B4", "empty"]),
        ("Job,Cut,Sew\nA,3,\nB,12,\nC,4,", ["cell C2", "empty"]),
        ("Job,Cut,Sew\nA,n/a,n/a\nB,12,1\nC,4,7", ["cell B2", '"n/a" is not a number']),
        ("Job,Cut,Sew\nA,ten,five\nB,12,1\nC,4,7", ["cell B2", '"ten" is not a number']),
        ("Job,Cut,Sew\nA,3,ca. 5\nB,12,1\nC,4,7", ["cell C2", '"ca. 5"']),
        ("Job,Cut,Sew\nA,3,abc", ["cell C2", '"abc"']),
        ("A,3,x\nB,12,1\nC,4,7", ["cell C1", '"x"']),
        ("3,\n12,1\n4,7\n5,5\n6,6", ["cell B1", "empty"]),
        ("Job,Cut,Sew\nA,3,5\nB,-12,1", ["cell B3", "negative"]),
        ("Job,Cut,Sew\nA,3,5\nB,NaN,1", ["cell B3", '"NaN"']),
        ("Job,Cut,Sew\nA,3,5\nB,1e99,1", ["cell B3", "too large"]),
        ("Job;Cut;Sew\nA;3;5\nB;01.05.2024;1", ["cell B3", "is a date"]),
        ("Job,A,B,C\nM1,3,12,4\nM2,5,,7", ['row 3, "M2" (cell C3)', "empty"]),
        ("Job,Cut,Sew\nA,3,5\nB,2,5,1\nC,4,7", ["row 3", "4 cells under 3 headings"]),
        ("Job,Cut,Sew\nA,3,5,5\nB,2,5,1", ["row 2", "4 cells under 3 headings"]),
        ("Job;Cut;Sew\nA;3;5\nB;;2;5\nC;4;7", ["row 3"]),
        ("Name,Age\nA,3\nB,12\nC,4", ['only "Age" holds times']),
        ("Job,Cut,Sew\n", ["no data"]),
        ("", ["empty"]),
        (",,\n,,\n", ["no table"]),
        ("%PDF-1.7", ["PDF"]),
        ("<html><table>", ["web page"]),
    ],
)
def test_a_fault_is_named(text, words):
    message = str(refusal(text))
    assert message.startswith("jobs")
    assert [word for word in words if word not in message] == []


@pytest.mark.parametrize(
    ("layout", "words"),
    [
        ("title", "Week 12"),
        ("total row", "Skipped row 5"),
        ("total column", 'Ignored the column "Total"'),
        ("unknown numbers beside M1 and M2", '"Foo"'),
        ("footer", "Printed by Kim"),
        ("no headings", "no headings"),
        ("jobs in columns", "each column as a job"),
        ("plain", 'Machine 1 is "Cut"'),
    ],
)
def test_nothing_is_dropped_or_assumed_in_silence(layout, words):
    assert words in notes(SAME_JOBS[layout])


def test_a_last_job_that_equals_the_sum_by_chance_stays_and_can_be_skipped():
    text = PLAIN + "D,19,13"
    assert jobs(text) == [*ABC, ("D", 19, 13)]
    assert "equals the sum" in notes(text)
    assert jobs(text, totals="skip") == ABC
    assert jobs(PLAIN + "Total,19,13", totals="keep") == [*ABC, ("Total", 19, 13)]


def test_more_than_two_machines_are_a_line_of_which_any_may_be_picked():
    text = "Job,Cut,Sew,Pack\nA,1,2,3\nB,4,5,6\nC,7,8,8"
    assert [job.times for job in read(text).jobs] == [(1, 2, 3), (4, 5, 6), (7, 8, 8)]
    assert (read(text).objective, read(text, machines="1,2").objective) == (
        "makespan",
        "total_completion",
    )
    assert [job.times for job in read(text, machines="Sew").jobs] == [(2,), (5,), (8,)]
    question = refusal(text, variant="semi_online")
    assert isinstance(question, ChoiceNeeded)
    assert (question.choice.option, question.choice.labels) == ("machines", ["Cut", "Sew", "Pack"])
    assert "--machines 1,2" in str(question)
    for picks in ("3,1", "pack, Cut", [3, 1], ("Pack", 1)):
        assert times(text, machines=picks) == [(3, 1), (6, 4), (8, 7)]
    assert "of the 3 machines" in notes(text, machines="1,2")
    for picks, words in (("1,1", "twice"), ("1,9", 'no machine "9"')):
        assert words in str(refusal(text, machines=picks))


def test_a_pick_counts_the_machines_that_were_offered():
    text = "Job,Foo,M1,M2,M3\nA,9,1,2,3\nB,7,4,5,6\nC,9,7,8,8"
    assert read(text).to_dict()["machines"] == ["M1", "M2", "M3"]
    assert times(text, machines="1,2") == [(1, 2), (4, 5), (7, 8)]


def test_a_column_called_stage_does_not_make_a_long_list_long_form():
    rows = "".join(f"J{place},open,3,5\n" for place in range(200))
    assert times("Job,Stage,Cut,Sew\n" + rows) == [(3, 5)] * 200


def test_the_user_overrules_every_guess():
    assert times("3 12 4\n5 1 7", orientation="rows", machines="1,3") == [(3, 4), (5, 7)]
    assert times("3 5\n12 1", orientation="columns") == [(3, 12), (5, 1)]
    assert times("2 2\n3 5\n12 1", header=0) == [(2, 2), (3, 5), (12, 1)]
    assert times("10,20\n3,5\n12,1", header=1) == [(3, 5), (12, 1)]
    assert jobs("A:3:5\nB:12:1\nC:4:7", separator=":") == ABC
    text = "Job,Qty,Cut,Sew\nA,9,3,5\nB,2,12,1\nC,8,4,7"
    for roles in ("D=m1,B=m2", "Sew=m1, qty=m2", {"Sew": "m1", 2: "m2"}):
        assert times(text, columns=roles) == [(5, 9), (1, 2), (7, 8)]
    assert jobs(text, columns="A=ignore,B=name")[0] == ("9", 3, 5)
    assert times("1,3,5\n2,12,1\n3,4,7", columns="A=time,B=ignore") == [(1, 5), (2, 1), (3, 7)]


@pytest.mark.parametrize(
    "option",
    [{"orientation": "up"}, {"header": "top"}, {"header": 99}, {"columns": "A"},
     {"columns": "A=nome"}, {"columns": "Z=name"}, {"decimal": "x"}, {"separator": "ab"},
     {"encoding": "klingon"}, {"encoding": "hex"}, {"variant": "late"}, {"objective": "fast"},
     {"redo": "2"}, {"due": 5}, {"down": ["1:5"]}, {"down": ["3:1-2"]}, {"down": ["1:9-2"]},
     {"pick_jobs": "Z"}, {"instance": 2}, {"sheet": "x"}, {"totals": "x"}],
    ids=str,
)  # fmt: skip
def test_a_bad_option_is_named(option):
    assert "--" + next(iter(option)).replace("_", "-") in str(refusal(PLAIN, **option))
