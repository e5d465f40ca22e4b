"""Headings on several rows, from survey tools and from papers' source data. All data are invented."""

import zipfile

import pytest

from desktop.files.reading import list_tables, read_table
from tests.desktop.files.support import all_notes, save_book, values

ANSWERS = ["Yes,Day", "No,Day", "Yes,Night", "No,Night", "Yes,Day", "No,Day"]
NUMBERED = "".join(f"{700 + at},{answers}\n" for at, answers in enumerate(ANSWERS))
DATED = "".join(f"2024-03-1{at} 10:00,2024-03-1{at} 10:09,R_{at}x,{one}\n" for at, one in enumerate(ANSWERS))
WORDS = "\n".join(ANSWERS)
CODES = ",".join(f'"{{""ImportId"":""QID{number}""}}"' for number in (1, 2))
SURVEYS = {
    "SurveyMonkey": (f"RespondentID,Cycle?,Shift?\n,Response,Response\n{NUMBERED}", "Cycle?"),
    "in French": (f"N°,Vélo ?,Équipe ?\n,Réponse,Réponse ouverte\n{NUMBERED}", "Vélo ?"),
    "in an unlisted language": (f"Nr,Kolo?,Směna?\n,Odpověď,Odpověď\n{NUMBERED}", "Kolo? Odpověď"),
    "a matrix": (f"ID,About your work,\n,Cycling,Shift\n{NUMBERED}", "Cycling"),
    "without numbers": (f"Cycle?,Shift?\nResponse,Response\n{WORDS}", "Cycle?"),
    "Qualtrics without numbers": (f"Q1,Q2\nI cycle.,My shift\n{CODES}\n{WORDS}", "I cycle."),
    "Qualtrics without codes": (f"StartDate,EndDate,ResponseId,Q1,Q2\nBeginn,Ende,ID,Rad,Schicht\n{DATED}", "Rad"),
    "only questions": (f"Q1,Q2\nDo you cycle?,Which shift?\n{WORDS}", "Do you cycle?"),
    "only statements": (f"Q1,Q2\nI cycle to work.,Please give your shift.\n{WORDS}", "I cycle to work."),
    "under a topic": (f"Work,Work\nI cycle to work,The shift that I work\n{WORDS}", "I cycle to work"),
    "REDCap": (f"record_id,cycles,shift\nRecord ID,Cycles to work,Usual shift\n{NUMBERED}", "Cycles to work"),
    "LimeSurvey": (f"Sent,Begun,Language,Cycle?,Shift?\nsubmitdate,startdate,startlanguage,G1,G2\n{DATED}", "G1"),
}


@pytest.mark.parametrize("survey", SURVEYS)
def test_a_second_heading_is_no_respondent(read, survey):
    text, name = SURVEYS[survey]
    table = read(text)
    assert values(table)[name] == ["Yes", "No"] * 3
    assert not any(column.unit for column in table.columns)
    upper = text.partition("\n")[0].split(",")[-2]
    assert table.column(name).headings[0] == upper


def test_ticks_scores_and_items_that_are_numbers(read):
    table = read(
        "Respondent ID,Collector ID,Age?,Pets?,,Rate,\n,,Open-Ended Response,Cat,Dog,1,2\n"
        "11,5,34,Cat,,4,2\n12,5,51,,Dog,3,3\n13,5,28,Cat,Dog,5,1\n"
    )
    assert list(values(table)) == ["Respondent ID", "Collector ID", "Age?", "Cat", "Dog", "1", "2"]
    assert (values(table)["Age?"], table.column("Age?").unit) == ([34, 51, 28], "")


@pytest.mark.parametrize(
    "text",
    [
        f"ID,Cycle?,Shift?\n,Yes,Night\n{NUMBERED}",
        f"ID,Cycle?,Shift?\n,unknown,not asked\n{NUMBERED}",
        f"ID,Cycle?,Shift?\n,Sometimes,\n{NUMBERED}",
        f"Respondent ID,Collector ID,Shift?\n9,Maybe,Evening\n{NUMBERED}",
        f"Cycle,Shift\nYes?,Day?\n{WORDS}",
        f"Outcome,Shift\nResponse,Day\n{WORDS}",
        "Patient,Outcome\nAda,Response\n" + "".join(f"{name},None\n" for name in "BCDEFG"),
    ],
)
def test_a_first_respondent_stays(read, text):
    assert len(read(text).rows) == 7


def test_the_word_response_can_name_a_column(read):
    assert list(values(read("Drug A,\nDose,Response\n1,12\n2,17\n"))) == ["Dose", "Response"]


WEIGHTS = [[0, 21, 18, 19, 18, 17, 22], [1, 24, 23, 20, 19, 19, 21], [2, 25, 26, 24, 18, 20, 23]]
REPLICATES = ["Weeks", "Fat (B)", "Fat (C)", "Fat (D)", "Chow (E)", "Chow (F)", "Chow (G)"]


@pytest.mark.parametrize("merged", [[], ["B1:D1", "E1:G1"]])
@pytest.mark.parametrize(
    "headings",
    [[[None, "Fat", None, None, "Chow"], ["Weeks"]], [["Weeks", "Fat", None, None, "Chow"]]],
    ids=["two rows", "one row"],
)
def test_groups_over_their_replicates(tmp_path, headings, merged):
    path = save_book(tmp_path / "a.xlsx", lambda sheet: list(map(sheet.merge_cells, merged)), S=[*headings, *WEIGHTS])
    assert values(read_table(path)) == dict(zip(REPLICATES, map(list, zip(*WEIGHTS, strict=True)), strict=True))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (",Fett,Kontrolle\nWoche,,\n0,21,18\n1,24,19\n", ["Woche", "Fett", "Kontrolle"]),
        (",A,,,B,\nMaus,,,,,\nm1,1,2,3,4,5\nm2,2,3,4,5,7\n", ["Maus", "A (B)", "A (C)", "A (D)", "B (E)", "B (F)"]),
        (",A,B\nDays,,\n0,21,18\n1,24,19\n", ["Days", "A", "B"]),
        (",,A,,B,\nDays,Sex,,,,\n0,m,1,2,3,4\n1,f,2,3,4,6\n", ["Days", "Sex", "A (C)", "A (D)", "B (E)", "B (F)"]),
        ("Drug,Drug\n10 mg/kg,30 mg/kg\n1.5,2.5\n1.25,3.5\n", ["10 mg/kg", "30 mg/kg"]),
    ],
)
def test_other_headings_on_two_levels(read, text, names):
    table = read(text)
    assert (list(values(table)), len(table.rows)) == (names, 2)


def test_a_setting_above_bare_numbers_heads_no_replicates(read):
    assert list(values(read("Instrument,XR,,,\n1.5,2,3,4,5\n2.5,3,4,5,7\n"))) == [f"Column {at}" for at in "ABCDE"]


def with_text_boxes(path, boxes):
    anchors = "".join(
        f"<oneCellAnchor><from><col>{column}</col><row>{row}</row></from>"
        f"<sp><txBody><p><r><t>{text[:2]}</t></r><r><t>{text[2:]}</t></r></p></txBody></sp></oneCellAnchor>"
        for (row, column), text in boxes.items()
    )
    link = '<Relationships><Relationship Id="a" Type="x/drawing" Target="../drawings/one.xml"/></Relationships>'
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/drawings/one.xml", f"<wsDr>{anchors}</wsDr>")
        archive.writestr("xl/worksheets/_rels/sheet1.xml.rels", link)
    return path


def test_factors_in_the_headings_and_in_text_boxes(tmp_path):
    rows = [[], [], ["Host:", *"AABB" * 2], ["Donor:", *"AB" * 4], [None, *range(10, 18)], [None, *range(28, 20, -1)]]
    path = with_text_boxes(save_book(tmp_path / "a.xlsx", S=rows), {(1, 2): "Rest", (1, 6): "Run"})
    found = values(read_table(path))
    assert len(found) == 8
    assert (found["Rest Host: A Donor: B"], found["Run Host: B Donor: A"]) == ([11, 27], [16, 22])


def test_tables_on_one_sheet_go_by_their_titles(tmp_path):
    one = [["Wild", "Mutant"], [1.5, 2], [2.5, 4], [2, 3]]
    path = with_text_boxes(save_book(tmp_path / "a.xlsx", S=[[], *one, [], ["Kidney"], *one]), {(0, 1): "Liver"})
    assert [found.title for found in list_tables(path)] == ["Liver", "Kidney"]
    assert 'Table 1 (A2:B5, "Liver") was read, and not table 2 (A8:B11, "Kidney")' in all_notes(read_table(path))
