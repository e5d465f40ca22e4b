"""The text for a paper."""

import re

import numpy as np
import pytest

from desktop.files.reading import read_table
from nonparam_core.catalog import ANALYSES, papers
from nonparam_core.catalog.model import Picked
from nonparam_core.cells.table import from_columns
from nonparam_core.requests.outcome import run
from nonparam_core.requests.paragraph import formatted, paragraph_of
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, example_request, from_dataset


def example(name):
    datasets = [value.dataset for value in ANALYSES[name].example.values() if isinstance(value, Picked)]
    return perform(from_dataset(datasets[0]) if datasets else None, example_request(ANALYSES[name]))


@pytest.mark.parametrize("name", ANALYSES)
def test_every_analysis_reads_like_a_paper(name):
    outcome = example(name)
    assert name in papers.METHODS, "Give it a sentence for the methods."
    for apa in (False, True):
        text = paragraph_of(outcome, apa=apa)
        assert re.match(r"Methods\. .+\.\n\nResults\. .+\.", text)
        assert not re.search(r"\b[Yy]our?\b|\d more\b|\. (Choose|Use|Measure|Take|Go|Look)\b|\?|\{\}|None", text)
        assert not re.search(r"[1-9]\d*\.\d{5}|0\.0*[1-9]\d{4}", text)
    assert not re.search(r"\bp (= 0|below)|CI -?[\d.]+ to", text)


def test_statistics_come_with_their_degrees_of_freedom():
    # Rank sums of 6, 15 and 24 give H = 7.2, which 6 of the 1,680 splits reach.
    table = from_columns({"A": [1, 2, 3], "B": [4, 5, 6], "C": [7, 8, 9], "D": [0, 0, 0]}, "Doses")
    outcome = perform(table, Request("kruskal", {"values": tuple("ABC")}))
    assert "(H(2) = 7.2, exact p = 0.00357)" in paragraph_of(outcome)
    assert "(H(2) = 7.20, exact p = .004)" in paragraph_of(outcome, apa=True)
    assert "(Kruskal & Wallis, 1952)" in paragraph_of(outcome, apa=True)
    assert "(<i>H</i>(2) = 7.20, exact <i>p</i> = .004)" in formatted(paragraph_of(outcome, apa=True))
    text = paragraph_of(perform(table, Request("friedman", {"table": tuple("ABCD")})))
    assert text.startswith("Methods. A, B, C and D were compared")
    assert "χ²(3) = 9," in text  # n (k - 1), as all rows agree


def test_in_apa_style_a_correlation_has_no_zero_before_its_point():
    text = paragraph_of(example("kendall"), apa=True)
    assert re.search(r"\(τ = \.58, n = 12, exact p = \.015\)\. Tau is \.58 \(95% CI \[-?\.\d\d, \.\d\d\]\)", text)


def test_each_of_many_series_has_its_result():
    values = np.arange(1, 240) + 0.0000001
    table = from_columns({"Sex": ["Women"] * 239 + ["Men"] * 239, "ALT": [*values, *(2 * values)]}, "Healthy")
    text = paragraph_of(perform(table, Request("reference-limits", {"x": ("ALT",)}, by=("Sex",))))
    # The 6th and the 234th of 239.
    assert re.search(r"Men.*limit 12\b.*limit 468\b.*Women.*limit 6\b.*limit 234\b", text)


@pytest.mark.parametrize(
    ("said", "printed"),
    [
        ('"a" and "A" are two groups. Choose, or join them.', '"a" and "A" are two groups.'),
        ("It bends: look at the plot. Is it a curve?", "It bends."),
        ("It lies from 0.9684541 to 2.284.", "It lies from 0.968 to 2.28."),
        ("It moves from 7.4121 to 7.4143.", "It moves from 7.412 to 7.414."),
        ("The ratio is 1.0021.", "The ratio is 1.002."),
        ("It rose. Use 0.12345 mg rose too (p = 0.04996).", "It rose. Use 0.12345 mg rose too (p = 0.04996)."),
    ],
)
def test_advice_goes_and_digits_are_evened_but_names_and_differences_stay(said, printed):
    assert papers.for_print(said, ["Use 0.12345 mg"]) == printed


@pytest.mark.parametrize(
    ("plain", "apa"),
    [
        ("p = 0.0403", "p = .040"),
        ("p = 0.0504", "p = .0504"),
        ("p = 0.000266", "p < .001"),
        ("p below 0.0001", "p < .001"),
        ("p = 1", "p > .999"),
        ("95% CI -4.75 to -0.01", "95% CI [-4.75, -0.01]"),
    ],
)
def test_apa_style_never_rounds_across_the_level(plain, apa):
    assert papers.in_apa_style(plain, 0.05) == apa


def ladder(groups, step=1):
    """Each column lies wholly above the one before."""
    columns = {name: [step * (8 * at + row) for row in range(8)] for at, name in enumerate(groups)}
    return from_columns(columns, "Doses")


def test_an_interval_goes_with_its_own_estimate():
    text = paragraph_of(perform(ladder("ABC"), Request("friedman", {"table": tuple("ABC")})))
    assert re.search(r"Kendall's W is 1 \(95% CI", text) and "(rows)" not in text


@pytest.mark.parametrize("groups", ["ABCDEFG", "ABCDEFGH"])
def test_the_differing_pairs_are_counted_once(groups):
    text = paragraph_of(perform(ladder(groups), Request("kruskal", {"values": tuple(groups)})))
    assert len(re.findall(r"\d+ pairs", text)) == 1


def test_powers_of_ten_are_printed_as_such_but_names_stay():
    table = from_columns({"Dose 1e-05": [6.5e-7 * at for at in range(12)]}, "Doses")
    text = paragraph_of(perform(table, Request("mann-kendall", {"y": ("Dose 1e-05",)})))
    assert "p = 4.18 × 10⁻⁹" in text  # 2 / 12!
    assert "slope is 6.5 × 10⁻⁷" in text
    assert set(re.findall(r"\de-\d+", text)) == {"1e-05"}


def test_a_paper_does_not_say_where_the_table_stood(tmp_path):
    path = tmp_path / "lead.csv"
    path.write_text("Invented results,\n,\nYear,Lead\n" + "".join(f"{2000 + at},{at % 5}.5\n" for at in range(9)))
    table = read_table(path)
    assert "The headings were read from row 3." in table.notes
    text = paragraph_of(perform(table, Request("mann-kendall", {"y": ("Lead",), "time": ("Year",)})))
    assert not re.search(r"row \d", text)


@pytest.mark.parametrize(
    ("model", "cited"), [("gev", "(Hosking et al., 1985; Levert, 1956)"), ("lp3", "(Levert, 1956)")]
)
def test_only_the_model_that_was_used_is_cited(model, cited):
    given = {"x": [310, 420, 280, 650, 390, 505, 345, 730, 460, 298, 575, 410], "period": 20, "model": model}
    assert cited in paragraph_of(run(ANALYSES["return-level"], given), apa=True)
