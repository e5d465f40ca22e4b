"""Designed experiments in the forms and on the command line, and the search."""

import json

import pytest

from desktop.document.search import find_analyses, why_none
from nonparam_core import catalog
from nonparam_core.requests.paragraph import paragraph_of
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, with_fix
from tests.core.experiments import plainly
from tests.desktop.document.support import field, form_of, pick, put, shown, table_of

VISITS = [
    (40 + 3 * day + (who * 7 + day * day) % 11 + who % 2 * day, day, who, "AB"[who % 2])
    for who in range(1, 13)
    for day in (0, 2, 4)
]
LONG = "Weight\tDay\tChick\tDiet / " + " / ".join("\t".join(map(str, row)) for row in VISITS)
WIDE = (
    "WT Rest\tWT Run (95 min)\tKO Rest\tKO Run (95 min) / 1.1\t5.2\t1.4\t2.2 / 1.5\t4.8\t0.9\t2.9 / 0.7\t6.1\t1.3\t1.6"
)
SURVEY = (
    "Class\tUseful\tEasy / A\tAgree\tDisagree / B\tNeutral\tAgree / A\tStrongly agree\tDisagree / B\tAgree\tNeutral"
)
TRIAL = "Days\tArm\tDied\tCentre / " + " / ".join(
    f"{3.5 * n + 1}\t{('new', 'old')[n % 2]}\t{int(n % 5 > 0)}\t{'PQR'[n % 3]}" for n in range(18)
)


def columns_of(form):
    return {name: " ".join(own) for name, own in form.request.columns.items()}


@pytest.mark.parametrize(
    ("name", "text", "columns"),
    [
        ("factorial", LONG, {"values": "Weight", "a": "Diet", "b": "Day", "subjects": "Chick"}),
        ("log-rank", TRIAL, {"time": "Days", "event": "Died", "groups": "Arm"}),
        ("mantel-haenszel", TRIAL, {"outcome": "Died", "groups": "Arm", "strata": "Centre"}),
        ("stratified", TRIAL.replace("Days", "Gain"), {"values": "Gain", "groups": "Arm", "strata": "Centre"}),
        ("roc", TRIAL.replace("Days", "Marker"), {"values": "Marker", "outcome": "Died"}),
        ("questionnaire", SURVEY, {"items": "Useful Easy", "groups": "Class"}),
        ("correlations", SURVEY, {"table": "Useful Easy"}),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_the_form_is_filled_in_and_can_be_answered(name, text, columns):
    form = form_of(name, text)
    assert (columns_of(form), form.problem()) == (columns, None)
    ledger = perform(form.table, form.request).ledger
    assert ledger.used and not ledger.left_out


def _rows(heading, row, count=24):
    return " / ".join([heading.replace(",", "\t"), *("\t".join(map(str, row(n))) for n in range(count))])


def test_doses_with_fractions_are_a_factor():
    text = _rows("Length,Feed,Amount", lambda n: (7.3 + n * 11 % 29, "PQ"[n % 2], (0.5, 2, 1)[n % 3]))
    assert columns_of(form_of("factorial", text)) == {"values": "Length", "a": "Feed", "b": "Amount"}


@pytest.mark.parametrize("visits", ["pain.pre,pain.2m,pain.4m", "Baseline,Week 1,Week 6", "PainT0,PainT1,PainT2"])
def test_visits_are_found_by_their_headings(visits):
    def row(n):
        return "ny"[n % 2], "PQ"[n // 12], 20.5 + n, *(n * step % 23 + 0.5 for step in (3, 5, 7))

    chosen = columns_of(form_of("factorial", _rows(f"Smokes,Treatment,Age,{visits}", row)))
    assert chosen == {"values": visits.replace(",", " "), "a": "Treatment"}


@pytest.mark.parametrize(("headings", "values"), [("Length,Weight", ""), ("wl1,wl2", "wl1 wl2")])
def test_different_measurements_are_not_taken_as_times(headings, values):
    text = _rows(f"Feed,{headings}", lambda n: ("PQ"[n % 2], n * 7 % 29 + 0.5, n * 5 % 31 + 0.25))
    assert columns_of(form_of("factorial", text))["values"] == values


def test_levels_are_read_from_the_headings_and_can_be_corrected():
    form = form_of("factorial", WIDE)
    assert field(form, "The levels of each column").value == (("WT", "WT", "KO", "KO"), ("Rest", "Run (95 min)") * 2)
    assert "Subjects" not in shown(form)
    swapped = put(form, "The levels of each column", (("KO", "KO", "WT", "WT"), ("r", "x", "r", "x")))
    assert perform(form.table, swapped.request).result.data.samples[0].name == "KO / r"
    assert "its level" in put(form, "The levels of each column", (("KO", "", "WT", "WT"), ("r", "x") * 2)).problem()
    assert "First factor (group)" in shown(pick(form, "These columns are", "Times"))
    assert put(form, "Values", ("WT Rest",)).request.options == {}


def test_the_form_offers_the_events_own_labels():
    assert [value for _, value in field(form_of("log-rank", TRIAL), "Event").items] == [None, "0", "1"]


def test_each_of_several_items_has_the_whole_scale():
    form = pick(form_of("wilcoxon", SURVEY), "Values", "Each of several")
    whole = ("Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree")
    assert form.request.scales == {"Useful": whole, "Easy": whole}
    assert field(form, "Grades, lowest first").value == whole


@pytest.mark.parametrize(
    "asked",
    [
        Request("wilcoxon", {"x": ("Weight",), "groups": ("Diet",)}),
        Request("factorial", {"values": ("Weight",), "a": ("Day",), "b": ("Diet",)}),
    ],
)
def test_the_warning_about_repeated_subjects_leads_to_following_them(asked):
    table = table_of(LONG)
    fix = perform(table, asked).warnings[0].fixes[0]
    followed, (weight, day, who, diet) = perform(table, with_fix(asked, fix)), zip(*VISITS, strict=True)
    assert fix.label == "Follow each Chick over Day"
    assert followed.result.pvalues == pytest.approx([one[3] for one in plainly.anova_type(weight, diet, day, who)[0]])
    assert not followed.warnings
    assert "repeated measures" in paragraph_of(followed)
    assert "Interaction, F(" in paragraph_of(followed)


def test_on_the_command_line(nonparam, tmp_path):
    for name, text in (("long", LONG), ("wide", WIDE), ("trial", TRIAL)):
        (tmp_path / f"{name}.csv").write_text(text.replace(" / ", "\n").replace("\t", ","))

    def answer(line):
        return json.loads(nonparam(f"run {line} --json").out)

    assert answer("factorial long.csv --x Weight --a Diet --b Day --subject Chick")["results"]["Subjects"] == 12
    hint = nonparam("run factorial wide.csv --columns A:D").err.partition("add: ")[2]
    assert hint.strip() == "--a WT WT KO KO --b Rest 'Run (95 min)' Rest 'Run (95 min)'"
    assert answer(f"factorial wide.csv --columns A:D {hint}")["samples"][3] == {"name": "KO / Run (95 min)", "n": 3}
    survived = answer("log-rank trial.csv --time Days --event Died --groups Arm")
    assert (survived["results"]["Events"], survived["ledger"]["used"]) == (14, 18)
    assert "warning" not in [check["status"] for check in survived["checks"]]


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("two-way", "factorial"),
        ("Two way ANOVA test", "factorial"),
        ("longitudinal", "factorial"),
        ("kappa", "kappa"),
        ("Cohens kappa", "kappa"),
        ("Likert", "questionnaire"),
        ("Kaplan-Meier", "log-rank"),
        ("log rank test", "log-rank"),
        ("Mantel-Cox", "log-rank"),
        ("AUC", "roc"),
        ("UCL", "mean-ucl"),
        ("heat map", "correlations"),
        ("van Elteren", "stratified"),
        ("CMH", "mantel-haenszel"),
    ],
)
def test_the_search_finds_what_people_type(query, name):
    assert find_analyses(query)[0].name == name


def test_the_search_offers_nothing_unrelated():
    assert [one.name for query in ("two-way", "kappa") for one in find_analyses(query)] == ["factorial", "kappa"]
    assert catalog.find("quantile") not in find_analyses("UCL")


@pytest.mark.parametrize(
    "query", ["Cox regression", "logistic regression", "Fleiss kappa", "Shapiro-Wilk", "three-way ANOVA"]
)
def test_the_search_says_what_is_lacking(query):
    assert find_analyses(query) == []
    assert why_none(query).startswith("Nonparam")
