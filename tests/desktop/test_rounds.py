"""Standards, and one round after another, from the command line, a cell and Python. The data are invented."""

import json
from pathlib import Path

import openpyxl
import pytest

import nonparam_core as npc
from desktop.document.forms.contents import fields_of, opened
from desktop.document.suggest import suggest
from desktop.reports.workbook import open_report
from excel_addin import udfs
from nonparam_core import catalog

HEADINGS = "Sample ID,Well,Substance,Date,Result,Unit"
EARLIER = [
    f"S{year}{well},{well},{what},{year}-05-15,{value},ug/L"
    for well, what, values in (
        ("A", "Lead", [4, 5, 6, 7]),
        ("A", "Zinc", ["<5"] * 4),
        ("B", "Lead", [12, 3, 2, 1]),
        ("B", "Zinc", [30, 20, 25, 22]),
        ("C", "Lead", [1, 2, 1, "<20"]),
    )
    for year, value in enumerate(values, 2019)
]
ROUND = [
    "S23A,A,Lead,2023-05-15,0.011,mg/L",
    "S23A,A,Zinc,2023-05-15,6,ug/L",
    "S23B,B,Lead,2023-05-15,10,ug/L",
    "S23B,B,Zinc,2023-05-15,21,ug/L",
]
STANDARDS = "Analyte,Limit,Unit\nlead,0.01,mg/L\nNickel,20,ug/L\n"
JUDGE = "standards --x Result --time Date --by Well Substance"


@pytest.fixture(autouse=True)
def files(nonparam, monkeypatch):
    monkeypatch.setattr("desktop.charts.export.ChartPages.pictures", lambda *_, **__: [])
    for name, rows in (("earlier", EARLIER), ("round", ROUND), ("whole", EARLIER + ROUND)):
        write(name, rows)
    Path("limits.csv").write_text(STANDARDS)


def write(name, rows, headings=HEADINGS):
    Path(f"{name}.csv").write_text("\n".join([headings, *rows]))


def answer(ran):
    assert ran.status == 0, ran.err
    found = json.loads(ran.out)
    return found[0] if isinstance(found, list) else found


def judged(nonparam, more="", data="whole.csv"):
    return answer(nonparam(f"run standards {data} {JUDGE.partition(' ')[2]} --standards limits.csv --json {more}"))


def grades(found):
    return [one["grade"] for one in found["series"]]


VERDICTS = ["exceeds", "no standard", "meets", "no standard", "inconclusive"]


def test_each_series_gets_the_verdict_of_its_latest_sample(nonparam):
    found = judged(nonparam)
    assert grades(found) == VERDICTS
    a, _, b, _, c = found["series"]
    assert a["sentence"].startswith(
        "The latest result of Lead in Well A, 11 ug/L (2023-05-15), exceeds the standard of 10 ug/L."
    )
    assert [b["results"][key] for key in ("Exceedances", "Highest value", "Highest date")] == [1, 12, "2019-05-15"]
    assert (c["results"]["Latest value"], c["results"]["Highest value"]) == ("<20", 2)
    assert any("Nickel" in check["text"] and check["status"] == "note" for check in found["checks"])


def test_a_cell_and_python_agree(nonparam):
    table, limits = (
        [line.split(",") for line in Path(name).read_text().split("\n") if line] for name in ("whole.csv", "limits.csv")
    )
    assert udfs.NONPARAM_RUN(table, JUDGE, "grid", limits)[1:] == [
        ["A", *VERDICTS[:2]],
        ["B", *VERDICTS[2:4]],
        ["C", VERDICTS[4], ""],
    ]
    assert udfs.NONPARAM_RUN(table, JUDGE, "latest", limits)[1][:2] == ["A", "✗ 11 ug/L"]
    columns, standards = ({name: cells for name, *cells in zip(*rows, strict=True)} for rows in (table, limits))
    found = npc.for_each("standards", columns, by=["Well", "Substance"], x="Result", time="Date", standards=standards)
    assert [row["Verdict"] for row in found] == VERDICTS


@pytest.mark.parametrize(
    ("standard", "latest", "expected"),
    [
        ("6.5-8.5", 6.5, "meets"),
        ("6.5-8.5", 6.4, "exceeds"),
        ("6.5-8.5", ">8.5", "exceeds"),
        (">5", "<5", "exceeds"),
        (">5", "<6", "inconclusive"),
        ("10", "<10", "meets"),
        ("10", ">9", "inconclusive"),
    ],
)
def test_lower_standards_and_limits(nonparam, standard, latest, expected):
    Path("limits.csv").write_text(f"Name,Standard\npH,{standard}\n")
    found = answer(
        nonparam(
            "run standards data.csv --x pH --time Year --standards limits.csv --json",
            f"Year,pH\n2021,{latest}\n2020,7\n2019,7.5\n",
        )
    )
    assert found["results"]["Verdict"] == expected
    assert ("falls below" in found["sentence"]) == (latest in (6.4, "<5"))


def test_a_near_miss_is_offered_and_never_taken(nonparam):
    Path("limits.csv").write_text('Analyte,Limit (ug/L)\n"Lead, total",10\nZink,21\n')
    found = judged(nonparam)
    assert set(grades(found)) == {"no standard"}
    (fix,) = (check["fix"] for check in found["checks"] if check["title"] == "Standards")
    assert grades(judged(nonparam, fix)) == ["exceeds", "meets", "meets", "meets", "inconclusive"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Analyte,Limit\nLead,10\nZinc,see note\n", 'Cell B3 of the standards in limits.csv holds "see note"'),
        ("Analyte,Limit\nLead,10\nLead,12\n", "Cell A3"),
        ("Analyte,Drinking,Stock\nLead,10,100\n", "Drinking, Stock"),
        ("Analyte,Min,Max\nLead,10,5\n", "lies above"),
        ("Site,Name,Limit\nA,Lead,20\nB,Lead,5\n", "both Site and Name say"),
        ("Site,Name,Limit\nA,Lead,20\nA,Zinc,5\n", "both Name and Site say"),
    ],
)
def test_bad_standards(nonparam, text, cause):
    Path("limits.csv").write_text(text)
    ran = nonparam(f"run standards whole.csv {JUDGE.partition(' ')[2]} --standards limits.csv")
    assert ran.status == 2 and cause in ran.err


def test_a_standard_in_another_kind_of_unit_gives_no_verdict(nonparam):
    Path("limits.csv").write_text("Analyte,Limit,Unit\nLead,300,mg/kg\nZinc,21,ug/L\n")
    lead, zinc = judged(nonparam)["series"][:2]
    assert "mg/kg, which cannot be converted" in lead["error"] and zinc["grade"] == "meets"


def warned(found):
    return {check["title"]: check["text"] for check in found["checks"] if check["status"] == "warning"}


def test_a_trend_stands_without_a_standard_that_cannot_be_drawn(nonparam):
    Path("limits.csv").write_text("Analyte,Limit,Unit\nLead,10,ug/L as N\n")
    found = trends(nonparam, "whole.csv", "--standards limits.csv")
    assert numbers(found) == numbers(trends(nonparam, "whole.csv"))
    assert "cannot be converted" in warned(found)["Unit of the standard"]


def test_standards_by_site_warn_where_there_are_several_substances(nonparam):
    Path("limits.csv").write_text("Site,Name,Limit,Unit\nA,Pb,20,ug/L\nB,Pb,5,ug/L\n")
    assert "every Substance is held to the same" in warned(judged(nonparam))["Shared standards"]


def test_a_standard_without_a_unit_warns_where_substances_differ_in_theirs(nonparam):
    Path("limits.csv").write_text("Analyte,Limit\nLead,0.01\n")
    assert not warned(judged(nonparam, data="earlier.csv"))
    write("mixed", [row.replace("ug/L", "mg/L") if "Zinc" in row else row for row in EARLIER])
    assert "taken to be in ug/L" in warned(judged(nonparam, data="mixed.csv"))["Unit of the standard"]


@pytest.mark.parametrize("unit", ["s.u.", "pH units", "std units", "SU"])
def test_the_unit_of_ph_has_many_spellings(nonparam, unit):
    Path("limits.csv").write_text(f"Analyte,Min,Max,Unit\npH,6.5,8.5,{unit}\n")
    write("acid", ["1,A,pH,2020-05-15,7,STD", "2,B,pH,2020-05-15,6,STD"])
    assert grades(judged(nonparam, data="acid.csv")) == ["meets", "exceeds"]


@pytest.mark.parametrize(
    ("name", "start"),
    [("Nickel", "No series could be judged."), ("Zinc", "Only 2 series could be judged, and none exceeds its")],
)
def test_the_all_clear_counts_only_what_was_judged(nonparam, name, start):
    Path("limits.csv").write_text(f"Analyte,Limit,Unit\n{name},100,ug/L\n")
    assert judged(nonparam)["sentence"].startswith(start)


def test_the_question_about_names_shows_them(nonparam):
    Path("limits.csv").write_text("Analyte,Limit (ug/L)\nLead,10\nZink,21\n")
    out = nonparam(f"run standards whole.csv {JUDGE.partition(' ')[2]} --standards limits.csv").out
    assert 'Warning: Are these the standards that you mean: "Zink" for "Zinc"?' in out


@pytest.mark.parametrize(
    ("well", "warns"), [("A Duplicate", True), ("A-DUP2", True), ("A (dup)", True), ("Adur", False)]
)
def test_a_duplicate_under_a_name_of_its_own_is_noticed(nonparam, well, warns):
    write("twice", [*EARLIER, f"S9,{well},Lead,2022-05-15,12,ug/L"])
    assert (f'"{well}" was kept apart from "A"' in warned(judged(nonparam, data="twice.csv")).get("Names", "")) == warns


def test_the_end_of_a_wells_own_past_stands_beside_the_background_wells(nonparam):
    trends(nonparam, "earlier.csv", "--report work.xlsx")
    table = open_report(Path("work.xlsx")).table
    captions = [field.caption for field in fields_of(opened(table, suggest(catalog.find("background"), table)))]
    assert captions[captions.index("Background wells") - 1] == "Own background up to"


def test_standards_on_a_sheet(nonparam):
    book = openpyxl.Workbook()
    for sheet, name in ((book.active, "whole.csv"), (book.create_sheet("Permit"), "limits.csv")):
        for line in Path(name).read_text().split():
            sheet.append(line.split(","))
    book.save("site.xlsx")
    assert (
        "--standards-sheet Permit"
        in nonparam("run standards whole.csv --x Result --time Date --standards site.xlsx").err
    )
    assert grades(judged(nonparam, "--standards site.xlsx --standards-sheet Permit")) == VERDICTS


def test_a_round_is_added_and_the_result_starts_with_what_changed(nonparam):
    judged(nonparam, "--report work.xlsx", "earlier.csv")
    Path("limits.csv").unlink()
    before = Path("work.xlsx").read_bytes()
    found = answer(nonparam("rerun work.xlsx round.csv --append --json"))
    assert grades(found) == VERDICTS and Path("work.xlsx").read_bytes() == before
    assert found["changes"] == {
        "New exceedances": ["Lead in Well A"],
        "First detections": ["Zinc in Well A (6 ug/L)"],
        "New highest values": ["Lead in Well A (11 ug/L, before 7)"],
        "Not sampled": ["Lead in Well C"],
    }
    assert nonparam("rerun work.xlsx round.csv --append").out.startswith(
        "What changed\nNew exceedances: Lead in Well A."
    )


def trends(nonparam, data, more=""):
    return answer(nonparam(f"run mann-kendall {data} --y Result --time Date --by Well Substance --json {more}"))


def numbers(found):
    return [(one["labels"], one.get("results"), one["grade"]) for one in found["series"]]


def test_the_answers_equal_those_of_the_whole_file_however_often_it_is_added(nonparam):
    trends(nonparam, "earlier.csv", "--report work.xlsx")
    first = answer(nonparam("rerun work.xlsx round.csv --append --json --report next.xlsx"))
    second = answer(nonparam("rerun next.xlsx whole.csv --append --json"))
    assert numbers(first) == numbers(second) == numbers(trends(nonparam, "whole.csv"))
    assert "Lead in Well B (from decreasing to stable)" in first["changes"]["Changed classes and verdicts"]
    assert second["changes"] == {}


def test_replacing_warns_of_the_lost_rounds(nonparam):
    trends(nonparam, "earlier.csv", "--report work.xlsx")
    assert "lacks 4 of the 4 earlier dates (2019-05-15 to 2022-05-15)" in nonparam("rerun work.xlsx round.csv").out
    assert "--append" not in nonparam("rerun work.xlsx whole.csv").out


def lead_in_a(report):
    table = open_report(Path(report)).table
    return [
        row[2]
        for row in zip(*(table.column(name).cells for name in ("Well", "Substance", "Result")), strict=True)
        if row[:2] == ("A", "Lead")
    ]


def test_a_result_that_is_issued_again_replaces_the_old_one(nonparam):
    trends(nonparam, "earlier.csv", "--report work.xlsx")
    write("round", ["S2022A,A,Lead,2022-05-15,0.7,ug/L", "S2021A-dup,A,Lead,2021-05-15,6.5,ug/L"])
    found = answer(nonparam("rerun work.xlsx round.csv --append --json --report next.xlsx"))
    assert found["changes"]["Issued again"] == ["A, Lead, 2022-05-15 (Result was 7 and is now 0.7)"]
    assert lead_in_a("next.xlsx") == [4, 5, 6, 0.7, 6.5]


def test_without_identifying_columns_both_are_kept_with_a_warning(nonparam):
    write("earlier", [row.partition(",")[2] for row in EARLIER], HEADINGS.partition(",")[2])
    write("round", ["A,Lead,2022-05-15,0.7,ug/L"], HEADINGS.partition(",")[2])
    trends(nonparam, "earlier.csv", "--report work.xlsx")
    found = answer(nonparam("rerun work.xlsx round.csv --append --json --report next.xlsx"))
    assert [check["status"] for check in found["checks"] if check["title"] == "Sent twice"] == ["warning"]
    assert lead_in_a("next.xlsx") == [4, 5, 6, 7, 0.7]


def test_a_round_with_other_headings_changes_nothing(nonparam):
    trends(nonparam, "earlier.csv", "--report work.xlsx")
    write("round", ROUND, HEADINGS.replace("Unit", "UoM"))
    before = Path("work.xlsx").read_bytes()
    ran = nonparam("rerun work.xlsx round.csv --append --report work.xlsx")
    assert ran.status == 2 and 'no column "Unit"' in ran.err and Path("work.xlsx").read_bytes() == before


def test_a_round_in_another_unit_is_converted(nonparam):
    nonparam("run describe data.csv --columns Lead --report work.xlsx", "Year,Lead (mg/L)\n2019,1\n2020,2\n2021,3\n")
    write("round", ["2022,4000", "2023,5000"], "Year,Lead (ug/L)")
    answer(nonparam("rerun work.xlsx round.csv --append --json --report next.xlsx"))
    assert list(open_report(Path("next.xlsx")).table.columns[1].cells) == [1, 2, 3, 4, 5]
