"""The sentence about many series, and warnings in one line."""

import datetime

import numpy as np
import pytest

import nonparam_core as npc
from benchmarks.flaws import TRIALS
from desktop.commands.output import as_json, for_terminal
from nonparam_core.catalog import find
from nonparam_core.catalog.concerns import in_one_line
from nonparam_core.catalog.model import Check, Status
from nonparam_core.requests.outcome import as_text, run, started
from nonparam_core.requests.request import Request

RISING, FLAT = [1, 3, 2, 4, 6, 5, 8, 7, 9, 10], [5, 9, 1, 7, 3, 10, 2, 8, 6, 4]


def trends(series, step=None, **options):
    columns = {"Well": [], "Date": [], "Lead": []}
    for well, values in series.items():
        days = (step or {}).get(well, lambda at: 91 * at)
        columns["Well"] += [well] * len(values)
        columns["Date"] += [datetime.date(2020, 1, 1) + datetime.timedelta(days(at)) for at in range(len(values))]
        columns["Lead"] += values
    return npc.for_each("mann-kendall", columns, by="Well", y="Lead", time="Date", **options)


def test_the_sentence_leads_with_the_series_that_increase():
    outcomes = trends({"North": FLAT, "East": RISING, "South": RISING[::-1], "West": sorted(RISING)})
    assert outcomes.sentence == (
        "2 of 4 series are increasing: Lead in West and Lead in East. Another 1 is decreasing: Lead in South. "
        "Of 4 tests, 3 are significant at 5%, and 3 after Benjamini and Hochberg's adjustment."
    )
    assert [(grade.name, count) for grade, count in outcomes.counts] == [
        ("Increasing", 2), ("Stable", 1), ("Decreasing", 1)
    ]  # fmt: skip
    assert trends({"North": FLAT, "South": RISING[::-1]}).sentence.startswith(
        "None of the 2 series is increasing. 1 is decreasing: Lead in South."
    )


def test_many_names_are_cut_short():
    sentence = trends({f"Well {at}": RISING for at in range(40)}).sentence
    assert sentence.startswith("40 of 40 series are increasing: Lead in Well 0, Lead in Well 1,")
    assert "Lead in Well 5 and 34 more." in sentence


def test_without_classes_the_significant_series_lead():
    columns = {"Site": ["a1"] * 10 + ["b2"] * 10, "x": [*range(10)] * 2, "y": RISING + FLAT}
    sentence = npc.for_each("kendall", columns, by="Site", x="x", y="y", across="none").sentence
    assert sentence == "1 of 2 series is significant at 5%: a1."


def test_a_warning_says_how_many_series_have_it_and_which():
    twice = dict.fromkeys(("East", "West"), lambda at: 91 * (at // 2))
    outcomes = trends({"Few": [1, 2, 3], "East": FLAT, "North": FLAT, "West": FLAT}, twice)
    assert [(check.line, check.series) for check in outcomes.warnings] == [
        ("2 series have repeated dates.", (1, 3)),
        ("1 series has too small a sample for a firm result.", (0,)),
    ]
    request = Request("mann-kendall", {"y": ("Lead",), "time": ("Date",)}, by=("Well",))
    assert for_terminal(request, outcomes).splitlines()[3] == (
        "Warning: 2 series have repeated dates. Keep the highest of each day: --duplicates max"
    )
    assert any(
        "5 values have the same day as another" in check["text"] for check in as_json(request, outcomes)["checks"]
    )


def test_another_method_is_not_offered_for_all_series_because_one_needs_it():
    wavy = (np.arange(40) / 4 + 3 * np.sin(np.arange(40) / 2)).round(2).tolist()
    (check,) = (outcomes := trends({"East": wavy, "North": FLAT, "West": RISING})).warnings
    assert outcomes.series[0].warnings[0].fix and not check.fix


def test_a_printed_table_has_its_slopes_in_one_unit_and_programs_keep_theirs():
    outcomes = trends({"Long": list(range(10)), "Short": list(range(10))}, {"Short": lambda at: at})
    headings, *rows = outcomes.texts()
    at = headings.index("Slope")
    assert [row[at : at + 2] for row in rows] == [["4.014", "per year"], ["365.25", "per year"]]
    assert [(row["Slope"], row["Slope, unit"]) for row in outcomes][1] == (1, "per day")


def test_an_adjusted_p_value_has_no_more_digits_than_its_own():
    x = np.arange(400)
    columns = {"Site": ["a1"] * 400 + ["b2"] * 400, "x": [*x] * 2, "y": [*(x + 200 * np.sin(x))] * 2}
    headings, row, _ = npc.for_each("spearman", columns, by="Site", x="x", y="y").texts()
    assert row[headings.index("p-value")] == row[headings.index("Adjusted p-value")] == "below 0.0001"


def test_three_warnings_stand_under_the_sentence_the_most_harmful_first_and_all_at_the_end():
    given = {"x": [1, 2, 3, 4, 5, 6, 7, 8, 9, 900, "<999"], "wells": [*"BBBBBBBBBBW"], "background": ["B", "X"]}
    outcome = run(find("background"), given | {"substances": 9})
    assert [check.title for check in outcome.warnings] == [
        "Wells",
        "Background",
        "Outlier",
        "Trend",
        "Detection limits",
    ]
    lines = as_text(outcome).splitlines()
    assert [line.split(":")[0] for line in lines[3:7]] == ["Warning"] * 3 + ["And 2 more warnings."]
    assert all(any(check.text in line for line in lines[7:]) for check in outcome.warnings)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (
            f"It is 0.5 for J. Smith. Check it. {'More words. ' * 9}",
            "It is 0.5 for J. Smith. Check it." + " More words." * 5,
        ),
        (f"The sample is far too small: {'and so on ' * 12}forever.", "The sample is far too small."),
        ("Word " * 30, "The data have too small a sample for a firm result."),
    ],
)
def test_a_line_is_the_start_of_the_text(text, line):
    assert in_one_line(Check("Sample size", Status.WARNING, text)) == line


def test_the_warning_of_every_flaw_has_a_line_of_its_own():
    for trial in (trial for trial in TRIALS if trial.cost == 1):
        for flaw in trial.flaws:
            for check in started(find(trial.analysis), flaw.make(np.random.default_rng(2))).warnings:
                assert len(line := in_one_line(check)) <= 100 and "see the details" not in line
