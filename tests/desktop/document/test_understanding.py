"""What was understood, its corrections, and what follows from both. All data are invented."""

from dataclasses import fields, replace

import pytest

from desktop.document.corrections import lines_understood
from desktop.document.excerpt import excerpt_of
from desktop.document.forms import settings
from desktop.document.forms.contents import opened
from desktop.document.results import answer_of
from desktop.document.suggest import suggest
from desktop.reports.record import SavedWork, from_json, to_json
from nonparam_core import catalog
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, with_fix
from nonparam_core.tables.filters import Filter
from tests.desktop.document.support import document_of, field, form_of, pick, put, shown, table_of

LAB = " / ".join(
    [
        "Well;Date;Result;Units;Flag;Type;Depth",
        *(
            f"{well};{2015 + at}-03-01;{start + at}.5;mg/L;{'<' if at == 0 else ''};Sample;{7 - at % 3}.2"
            for well, start in (("North", 1), ("South", 11))
            for at in range(6)
        ),
        "North;2021-03-01;;mg/L;;Sample;6.2",
        "North;2021-03-02;0.1;mg/L;;Field blank;6.2",
    ]
)
CHICKS = "Weight;Day;Chick;Diet / " + " / ".join(
    f"{20 * chick + day}.5;{day};{chick};{'AB'[chick > 4]}" for chick in range(1, 9) for day in (0, 7, 14)
)
PORTAL = (
    "OrganizationIdentifier;ActivityStartDate;MonitoringLocationIdentifier;CharacteristicName;ResultMeasureValue / "
    + " / ".join(
        f"{'PQR'[at % 3]};{2010 + at}-05-01;{site};{what};{at}.5"
        for at in range(4)
        for site in "ABC"
        for what in ("Lead", "Zinc")
    )
)
ANSWERS = ("disagree", "neutral", "agree", "strongly agree")
SURVEY = "Sex;A;B;C;D;E / " + " / ".join(
    ";".join(["fm"[at % 2], *[ANSWERS[at % 3]] * 4, ANSWERS[2 + at % 2]]) for at in range(12)
)


def lines(document):
    return {line.finding.topic: line for line in lines_understood(document.table)}


def click(document, topic, column):
    document.correct(next(one for one in lines(document)[topic].corrections if one.column == column))


def ticked(document, topic):
    return [one.column for one in lines(document)[topic].corrections if one.is_ticked]


@pytest.mark.parametrize(
    ("topic", "column"),
    [
        ("Values", "Result"),
        ("Time", "Date"),
        ("Series", "Well"),
        ("Non-detects", "Flag"),
        ("Units", "Units"),
        ("Set aside", "Type"),
    ],
)
def test_one_click_takes_a_column_out_of_a_line_and_another_puts_it_back(topic, column):
    document = document_of(LAB)
    before = lines(document)[topic].finding
    assert column in ticked(document, topic)
    click(document, topic, column)
    assert column not in ticked(document, topic)
    saved = from_json(to_json(SavedWork(document.table, ())), "report").table
    assert [one.finding for one in lines_understood(saved)] == [one.finding for one in lines(document).values()]
    click(document, topic, column)
    assert lines(document)[topic].finding == before
    document.undo()
    assert column not in ticked(document, topic)
    assert not document.state.is_edited


def test_a_result_follows_a_correction():
    document = document_of(LAB)
    key = document.add(Request("quantile", {"x": ("Result",)}))
    assert document.results[key].ledger.used == 12
    click(document, "Set aside", "Type")
    assert document.results[key].ledger.used == 13


def test_the_wizard_takes_the_time_and_the_series_that_the_user_named():
    document = document_of("Plot;Load;Age;Sag / a;1.5;3.5;0.2 / a;2.5;1.5;0.4 / b;4.5;2.5;0.1 / b;3.5;5.5;0.7")
    for topic, column in (("Time", "Load"), ("Time", "Age"), ("Values", "Load"), ("Series", "Plot")):
        click(document, topic, column)
    request = suggest(catalog.find("mann-kendall"), document.table)
    assert (request.columns, request.by) == ({"y": ("Sag",), "time": ("Age",)}, ("Plot",))


@pytest.mark.parametrize("by", [(), ("Well",)])
def test_each_part_of_the_ledger_leads_to_its_rows(by):
    table = table_of(LAB)
    outcome = perform(table, Request("quantile", {"x": ("Result",)}, by=by))
    phrases = answer_of(outcome).ledger
    assert "".join(one.text for one in phrases) == outcome.ledger.line
    links = {one.text: one.rows.tolist() for one in phrases if one.rows is not None}
    assert links == {"2 are non-detects": [2, 8], "1 blank": [14], "1 field blank": [15]}
    excerpt = excerpt_of(table, links["2 are non-detects"], ["Result"])
    assert (list(excerpt.table.columns[0].cells), excerpt.positions.tolist()) == ([1.5, 11.5], [0, 6])


def test_a_row_that_is_not_in_the_table_is_named():
    table = table_of("Item;A;B / a;1;2 / b;3;5 / c;9;1 / Total;13;8")
    assert "Row 5 of the file is not part of the table" in excerpt_of(table, [5]).caption
    assert lines_understood(table)[-1].can_put_back


@pytest.mark.parametrize(("answer", "pvalue"), [(0, 2 / 70), (1, 2 / 2_704_156)])  # 8 choose 4, and 24 choose 12
def test_an_answer_about_repeated_subjects_is_asked_once_and_can_be_taken_back(answer, pvalue):
    document = document_of(CHICKS)
    request = suggest(catalog.find("wilcoxon"), document.table)
    first = document.add(request)
    (question,) = answer_of(document.results[first]).cautions
    answered = with_fix(request, question.fixes[-2:][answer])
    document.update(first, answered)
    second = document.add(request)
    assert (document.state.items[second], document.past[-1].what) == (answered, "new analysis")
    assert document.results[second].result.pvalue == pytest.approx(pvalue)
    document.update(second, request)
    assert answer_of(document.results[second]).cautions == (question,)


@pytest.mark.parametrize(
    ("change", "caption", "nothing"),
    [
        ({"one_per": "Chick"}, "One median for each subject in", ""),
        ({"independent": True}, "Rows with one label are independent", False),
        ({"in_unit": ("g",)}, "Convert the values to", ()),
        ({"nondetects": (Filter("Day", "=", ("0",)),)}, "Read some rows as non-detects", ()),
    ],
)
def test_what_a_fix_has_set_is_in_view_and_can_be_taken_back(change, caption, nothing):
    plain = form_of("wilcoxon", CHICKS)
    form = opened(plain.table, replace(plain.request, **change))
    assert caption in shown(form) and caption not in shown(plain)
    assert put(form, caption, nothing).request == plain.request


def test_every_field_of_a_request_has_a_place_in_the_form():
    with_fields_of_their_own = {"columns", "options", "filters", "nondetects", "meanings", "scales", "by", "each"}
    with_fields_of_their_own |= {"standards", "matches"}
    set_elsewhere = {"analysis", "figure", "dates"}
    listed = {one.name for one in (*settings.SETTINGS, settings.SUBJECTS)}
    assert {one.name for one in fields(Request)} == listed | with_fields_of_their_own | set_elsewhere


@pytest.mark.parametrize(("name", "argument"), [("kruskal", "groups"), ("wilcoxon", "groups"), ("background", "wells")])
def test_the_sites_of_a_known_export_are_compared_for_each_substance(name, argument):
    request = suggest(catalog.find(name), table_of(PORTAL))
    assert (request.columns[argument], request.by) == (("MonitoringLocationIdentifier",), ("CharacteristicName",))


def test_subjects_that_stay_in_one_group_are_matched_across_the_times():
    request = suggest(catalog.find("friedman"), table_of(CHICKS.replace("Chick", "Animal")))
    assert (request.columns["groups"], request.subject) == (("Day",), "Animal")


def test_each_item_of_a_survey_is_compared_between_the_groups():
    form = form_of("wilcoxon", SURVEY)
    assert (form.request.each, form.request.columns) == (tuple("ABCDE"), {"groups": ("Sex",)})
    assert len(perform(form.table, form.request)) == 5


def test_items_that_lack_some_answers_share_one_scale():
    form = put(form_of("sign", SURVEY), "Compared with", "E")
    form = pick(form, form.analysis.arguments[0].label, "A")
    whole = ("Strongly disagree", *ANSWERS)
    assert form.request.scales == {"A": whole, "E": whole}
    assert field(form, "Grades, lowest first").value == whole
    # E is the higher in ten rows, and equal in two. On a scale of its own it would often be the lower.
    assert perform(form.table, form.request).result.pvalue == pytest.approx(2 / 2**10)
