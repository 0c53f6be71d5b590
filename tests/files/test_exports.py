import csv
import io
import json
import zipfile
from datetime import datetime
from decimal import Decimal
from html import escape

import pytest
from python_calamine import CalamineWorkbook

import engine
from engine.files.exports import chart_file, comparison_file, schedule_file
from engine.files.exports.spreadsheets import xlsx_bytes
from engine.problems import problem_for
from engine.samples import load_sample

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1+1", " =1+1"]
OTHER_NAMES = [
    *("007", "1e5", "TRUE", "{=1+1}", "https://shop.example", 'a,"b";=1+1', "two\nlines"),
    *("é 工 😀", "<r><t>x</t></r>", "<r>&</r>", "</script><b>x</b>", "_x0041_"),
]
SAMPLES = [stem for variant in engine.VARIANTS for stem in problem_for(variant).samples]


def in_given_order(names, m1=1, m2=2, **keys):
    jobs = [{"name": name, "m1": m1, "m2": m2} for name in names]
    instance = engine.from_dict({"jobs": jobs, **keys})
    return instance, engine.solve(instance, order=names)


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def xlsx_rows(content):
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
    headings, *lines = sheet.to_python()
    return [dict(zip(headings, line, strict=True)) for line in lines]


def test_names_stay_text_in_a_workbook():
    names = FORMULAS + OTHER_NAMES
    content = schedule_file(in_given_order(names)[1], ".xlsx")
    assert [row["Job"] for row in xlsx_rows(content)[::2]] == names
    sheet = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in sheet
    assert b"hyperlink" not in sheet


def test_no_name_is_a_formula_in_csv():
    content = schedule_file(in_given_order(FORMULAS + OTHER_NAMES)[1], ".csv")
    guarded = [f"'{name}" for name in FORMULAS]
    assert [row["Job"] for row in csv_rows(content)[::2]] == guarded + OTHER_NAMES
    assert content.startswith(b"\xef\xbb\xbf")


def test_numbers_keep_every_digit():
    downtime = [{"machine": 2, "start": 0, "end": 10**11}]
    instance, result = in_given_order(["A"], 0.000001, 0.000001, downtime=downtime)
    end = "100000000000.000001"
    assert [row["End"] for row in csv_rows(schedule_file(result, ".csv"))] == ["0.000001", end]
    assert [row["End"] for row in xlsx_rows(schedule_file(result, ".xlsx"))] == [0.000001, end]
    assert csv_rows(comparison_file(instance, [result], ".csv"))[0]["Value"] == end
    assert json.loads(schedule_file(result, ".json"), parse_float=Decimal)["value"] == Decimal(end)


def test_a_cell_too_long_for_a_workbook_says_that_it_was_cut():
    (row,) = xlsx_rows(xlsx_bytes({"Sheet": [{"Pieces": "x" * 40_000}]}))
    assert row["Pieces"].endswith("the CSV file has all of it)")


def test_a_result_without_a_schedule_says_why():
    result = engine.Result("semi_online", "h2", notes=["It overruns."])
    assert csv_rows(schedule_file(result, ".csv")) == [{"No schedule": "It overruns."}]


@pytest.mark.parametrize("stem", SAMPLES)
def test_every_sample_exports(stem, tmp_path):
    instance = load_sample(stem)
    results = engine.compare(instance, time_limit=0.1)
    best = next(result for result in results if result.method == "exact")
    for ending, rows_of in ((".csv", csv_rows), (".xlsx", xlsx_rows)):
        path = tmp_path / f"out{ending}"
        engine.write_schedule(path, best)
        for row, operation in zip(rows_of(path.read_bytes()), best.operations, strict=True):
            assert row["Job"] == operation.job
            if operation.end_at:
                assert datetime.fromisoformat(str(row["End"])).isoformat() == operation.end_at[:19]
            else:
                assert float(row["End"]) == operation.end
        engine.write_comparison(path, instance, results)
        values = [row["Value"] for row in rows_of(path.read_bytes())]
        assert [None if v == "" else float(v) for v in values] == [r.value for r in results]
    assert json.loads(comparison_file(instance, results, ".json")) == [r.to_dict() for r in results]
    (tmp_path / "instance.json").write_text(instance.to_json(), encoding="utf-8")
    assert engine.read(tmp_path / "instance.json") == instance


def test_an_instance_with_awkward_names_reads_back_unchanged(tmp_path):
    instance, _ = in_given_order(FORMULAS + OTHER_NAMES, 0.1, 123456789.123456, name="=A1")
    (tmp_path / "instance.json").write_text(instance.to_json(), encoding="utf-8")
    assert engine.read(tmp_path / "instance.json") == instance


def test_the_chart_holds_its_script_and_no_markup_of_the_users():
    name = "</script></title><img src=x>"
    instance, result = in_given_order([name], name=name, unit=name)
    page = chart_file(instance, [result]).decode()
    assert "Plotly.newPlot" in page
    assert "<img src=x" not in page
    assert "<script src" not in page


def test_a_bad_target_gets_a_message(tmp_path):
    instance, result = in_given_order(["A"])
    with pytest.raises(engine.InputError, match=r"End the name in \.csv or \.xlsx or \.json"):
        engine.write_schedule(tmp_path / "out.pdf", result)
    with pytest.raises(engine.InputError, match="cannot be written"):
        engine.write_comparison(tmp_path / "no folder" / "out.csv", instance, [result])


def test_a_results_notes_travel_with_its_schedule_and_chart():
    instance = engine.generate("interval", jobs=6)
    result = engine.solve(instance, "midpoint")
    assert "scenario" in result.notes[0]
    assert result.notes[0] in schedule_file(result, ".csv").decode()
    assert escape(result.notes[0]) in chart_file(instance, [result]).decode()
