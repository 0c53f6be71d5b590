"""Decimal marks, thousands, units, durations and encodings."""

import codecs

import pytest

from engine.files.reading import ChoiceNeeded
from tests.files.reading.helpers import jobs, notes, read, refusal, times


@pytest.mark.parametrize(
    "body",
    [
        "A,1234.5,2\nB,0.25,1000",
        "A;1234,5;2\nB;0,25;1000",
        'A,"1234,5",2\nB,"0,25",1000',
        'A,"1,234.5",2\nB,.25,"1,000"',
        "A;1.234,5;2\nB;0,25;1.000",
        "A;1\xa0234,5;2\nB;0,25;1\u202f000",
        "A;1'234.5;2\nB;0.25;1’000",
        "A\t1234,5\t2\nB\t0,25\t1.000",
        "A 1234,5 2\nB 0,25 1000",
        "A,1.2345e3,2.0\nB,25E-2,+1000",
        "A,１２３４．５,٢\nB,0.25,1000",
        "A;1234.5;2\nB;0,25;1000",
    ],
)
def test_every_spelling_gives_the_same_numbers(body):
    assert times(body) == [(1234.5, 2), (0.25, 1000)]


def test_bare_decimal_commas_are_not_separators():
    assert times("2,5;3,5\n1,5;4,5") == times("2,5 3,5\n1,5 4,5") == [(2.5, 3.5), (1.5, 4.5)]
    assert times("Order 12,100,200\nOrder 13,300,400") == [(100, 200), (300, 400)]


@pytest.mark.parametrize(("cell", "separator"), [("1.250", ";"), ("1,250", "\t")])
def test_a_number_with_two_meanings_is_asked_about(cell, separator):
    text = f"Job|Cut|Sew\nA|{cell}|2\nB|3|4".replace("|", separator)
    question = refusal(text)
    assert isinstance(question, ChoiceNeeded)
    assert "cell B2" in str(question)
    assert {times(text, decimal=mark)[0][0] for mark in question.choice.values} == {1.25, 1250}


@pytest.mark.parametrize(
    ("text", "value"), [('A,"1,250",2', 1250), ("A;1,250;2", 1.25), ("A\t1.250\t2", 1.25)]
)
def test_a_likely_decimal_mark_is_stated(text, value):
    assert times(text) == [(value, 2)]
    assert "--decimal" in notes(text)


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("Job,Cut,Sew\nA,1:30,0:45", "min", (90, 45)),
        ("Job,Cut,Sew\nA,01:30:00,26:00:00", "min", (90, 1560)),
        ("Job,Cut,Sew\nA,0:01:30,0:00:20", "s", (90, 20)),
        ("Job,Cut (mm:ss),Sew (mm:ss)\nA,1:30,0:45", "s", (90, 45)),
        ("Job,Cut (h:mm),Sew (h:mm)\nA,1:30,0:45", "min", (90, 45)),
        ("Job,Cut (h),Sew (h)\nA,1:30,2", "h", (1.5, 2)),
        ("Job,Cut (min),Sew (min)\nA,1:30,20", "min", (90, 20)),
        ("Job,Cut [hours],Sew [min]\nA,1.5,20", "min", (90, 20)),
        ("Job,cut_min,sew_min\nA,3,20", "min", (3, 20)),
        ("Job,Cut,Sew\nA,1.5 h,20 min", "min", (90, 20)),
        ("Job,Cut,Sew\nA,1h 30m,2h15", "min", (90, 135)),
        ("Job;Cut;Sew\nA;1,5 Std.;2 Std.", "h", (1.5, 2)),
        ("Job,Cut,Sew\nA,1:30,0", "min", (90, 0)),
        ("Job Cut Sew\nA 12 min 1 h", "min", (12, 60)),
    ],
)
def test_durations_and_units(text, unit, expected):
    assert (read(text).unit, times(text)) == (unit, [expected])


def test_plain_numbers_beside_durations_need_a_unit():
    text = "Job,Cut,Sew\nA,1:30,2"
    assert refusal(text).choice.option == "unit"
    assert times(text, unit="h") == [(1.5, 2)]
    assert times(text, unit="minutes") == [(90, 2)]
    assert "hours:minutes" in notes(text, unit="min")


def test_a_seventh_decimal_is_rounded_with_a_note():
    assert times("A,0.12345678,1") == [(0.123457, 1)]
    assert "Rounded" in notes("A,0.12345678,1")


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-8"]
)
def test_unicode_needs_no_note(encoding):
    data = "Job,M1,M2\nŻółć 工件 🙂,3,5\n".encode(encoding)
    assert jobs(data) == [("Żółć 工件 🙂", 3, 5)]
    assert notes(data) == ""


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Café Müller", "Größe"]),
        ("cp1252", ["Pièce à côté", "Œuvre – 5 €"]),
        ("cp1252", ["Año", "Señal pequeña"]),
        ("cp1250", ["Część górna", "Głowica"]),
        ("cp1250", ["Hřídel", "Těsnění"]),
        ("cp1251", ["Втулка", "Вал ведущий"]),
        ("cp1254", ["Dişli", "Bağlantı"]),
        ("cp1253", ["Άξονας", "Γρανάζι μεγάλο"]),
        ("gbk", ["齿轮", "传动轴", "轴承座"]),
        ("gbk", ["法兰", "端盖"]),
        ("cp932", ["歯車", "シャフト", "軸受け"]),
        ("cp949", ["기어", "베어링", "구동축"]),
        ("mac_roman", ["Café Müller", "Größe"]),
    ],
)
def test_a_code_page_is_found_and_stated(encoding, names):
    data = ("Job,M1,M2\n" + "".join(f"{name},3,5\n" for name in names)).encode(encoding)
    assert [job[0] for job in jobs(data)] == names
    assert "--encoding" in notes(data)
    assert [job[0] for job in jobs(data, encoding=encoding)] == names


def test_one_stray_byte_does_not_spoil_the_rest():
    data = codecs.BOM_UTF8 + "Job,M1,M2\nŻółć,3,5\n".encode() + b"Caf\xe9,1,2"
    assert [job[0] for job in jobs(data)] == ["Żółć", "Café"]
    assert "not UTF-8" in notes(data)
    assert "line 3" in str(refusal(data, encoding="utf-8"))
