"""The signs from a table's structure, in words that Nonparam does not know, and the test of each doubt."""

import numpy as np
import pytest
from scipy import stats

from tests.core.meaning.support import check_of, dates, fixed, run

TREND = "mann-kendall --y Y --time Date"
LEVEL = [41, 44, 39, 46, 43, 45]


def warned(outcome):
    return [check.title for check in outcome.warnings]


def test_blanks_that_go_with_a_label_may_be_non_detects():
    table = {"Date": dates(11), "Y": [*[""] * 5, 3, 5, 4, 2.5, 6, 3.5], "Tila": ["alle"] * 5 + ["ok"] * 6}
    check = check_of(run(table, TREND), "Non-detects")
    assert check.status == "warning" and 'blank wherever Tila is "alle"' in check.text
    after = fixed(table, TREND, "Non-detects")
    assert (after.result.statistic, after.ledger.line) == (5 * 6 + 1, "11 of 11 values used: 5 are non-detects.")


def test_blanks_of_a_dry_well_raise_no_doubt():
    table = {"Date": dates(11), "Y": [*[""] * 5, 3, 5, 4, 2.5, 6, 3.5], "State": ["dry"] * 5 + ["ok"] * 6}
    assert check_of(run(table, TREND), "Non-detects") is None


def test_round_values_that_go_with_a_label_may_be_limits():
    table = {"Date": dates(12), "Y": [10, 10, 10, 5, 5, 5, 2, 2, 2.4, 1, 1, 1.3], "K": list("xxxxxxxx-xx-")}
    outcome = run(table, TREND)
    assert outcome.result.pvalue < 0.001 and "Non-detects" in warned(outcome)
    # Certain pairs: 2.4 rises from two <2 and falls to two <1 and 1.3, which rises from two <1.
    assert fixed(table, TREND, "Non-detects").result.statistic == 2 - 3 + 2


def test_a_step_with_a_label_gives_both_answers():
    table = {"Date": dates(12), "Y": [*LEVEL, 12, 14, 11, 15, 13, 12.5], "Menetelmä": ["a"] * 6 + ["b"] * 6}
    check = check_of(run(table, TREND), "A step")
    whole, *parts = (stats.kendalltau(range(len(y)), y).pvalue for y in (table["Y"], LEVEL, table["Y"][6:]))
    assert check.status == "warning" and check.fix.request == {"by": ("Menetelmä",)}
    assert check.text.index(f"p = {whole:.3g}") < check.text.index(f'"a" alone gives p = {parts[0]:.3g}')
    assert f'"b" alone gives p = {parts[1]:.3g}' in check.text


def test_a_smooth_trend_under_a_changing_label_is_only_a_note():
    table = {"Date": dates(12), "Y": [10 * step for step in range(1, 13)], "Lab": ["a"] * 6 + ["b"] * 6}
    assert check_of(run(table, TREND), "A step").status == "note"


def test_a_small_step_between_fractions_is_known_by_its_words():
    table = {"Date": dates(12), "Y": [*LEVEL, 35, 37, 34, 38, 36, 35.5], "Fraktion": ["ges"] * 6 + ["gel"] * 6}
    assert "Different forms" in warned(run(table, TREND))


RISING = [4.1, 4.6, 4.4, 5.2, 5.5, 5.3, 6.1, 6.4, 6.9, 0.02, 7.2, 0.01]


def rare(label, heading="Laji"):
    return {"Date": dates(12), "Y": RISING, heading: [label if value < 1 else "N" for value in RISING]}


def test_a_rare_label_whose_values_stand_apart():
    assert "Rows apart" in warned(run(rare("nolla"), TREND))
    assert fixed(rare("nolla"), TREND, "Rows apart").result.statistic == 45 - 2 * 2
    assert not check_of(run(rare("nolla"), f"{TREND} --role Laji other"), "Rows apart")


@pytest.mark.parametrize(
    ("label", "heading"), [("Field Blank 2", "Laji"), ("Feldblindprobe", "Laji"), ("Blank", "Sample type")]
)
def test_blanks_that_are_named_are_set_aside_and_counted(label, heading):
    outcome = run(rare(label, heading), TREND)
    assert outcome.result.statistic == 41 and not outcome.warnings
    assert [rows.tolist() for rows in outcome.ledger.left_out.values()] == [[11, 13]]
    assert run(rare(label, heading), f"describe --columns Y --where '{heading}={label}'").ledger.used == 2


@pytest.mark.parametrize("label", ["Blank", "Spike", "found in field blank"])
def test_a_doubtful_word_sets_nothing_aside(label):
    assert run(rare(label), TREND).ledger.used == 12


def test_marks_that_may_belong_to_another_column_are_a_doubt():
    table = {
        "Date": dates(12),
        "Y": [5, 5, 5, 2, 2, 2, 1.4, 1, 1, 1.2, 0.5, 0.7],
        "Rain": [8.5, 26, 14, 32, 21, 9, 27, 15, 34, 22, 10, 28],
        "Site": ["P"] * 12,
        "qual": ["ND"] * 6 + ["=", "ND", "ND", "=", "ND", "="],
    }
    assert "Non-detects" in warned(run(table, TREND))
    assert fixed(table, TREND, "Non-detects").result.statistic == -4


def test_ones_under_censored_are_limits_only_where_they_look_like_limits():
    limits = {"Y": [10, 10, 5, 5, 2.4, 1, 1, 1.3], "Censored": [1, 1, 1, 1, 0, 1, 1, 0]}
    survivors = {"Y": [12, 30, 30, 30, 7, 30, 19, 25], "Censored": [0, 1, 1, 1, 0, 1, 0, 0]}
    assert run(limits, "quantile --x Y").ledger.counts()["changed"] == {"non-detects": 6}
    assert run(survivors, "quantile --x Y").ledger.counts()["changed"] == {}


def animals(sizes):
    rows = [(animal, day) for animal, size in enumerate(sizes) for day in range(size)]
    return {
        "Paino": [40.5 + 7 * day + 3 * animal for animal, day in rows],
        "Päivä": [2 * day for _, day in rows],
        "Eläin": [f"E{animal}" for animal, _ in rows],
        "Ruoka": ["AB"[2 * animal >= len(sizes)] for animal, _ in rows],
    }


@pytest.mark.parametrize("sizes", [[5] * 8, [5, 4, 3, 5, 6, 4, 5, 6]])
def test_repeated_subjects_are_asked_about(sizes):
    table, request = animals(sizes), "wilcoxon --x Paino --groups Ruoka"
    check = check_of(run(table, request), "Repeated subjects")
    assert check.status == "warning" and f"{sum(sizes)} rows belong to only 8 labels of Eläin" in check.text
    assert (check.fix.request, check.other_fix.request) == ({"one_per": "Eläin"}, {"independent": True})
    assert not check_of(run(table, f"{request} --independent"), "Repeated subjects")
    after = run(table, f"{request} --one-per Eläin")
    medians = [np.median([40.5 + 7 * day + 3 * at for day in range(size)]) for at, size in enumerate(sizes)]
    assert [one.tolist() for one in after.result.data.values] == [medians[:4], medians[4:]]
    assert after.ledger.used == sum(sizes) and not check_of(after, "Repeated subjects")


def test_a_second_factor_is_no_repeat():
    table = {"Y": np.arange(24.0) * 7 % 23, "Diet": ["A", "B"] * 12, "Sex": ["m", "m", "f", "f"] * 6}
    assert not run(table, "wilcoxon --x Y --groups Diet").warnings
    assert not run(table, "quantile --x Y").warnings


def test_labels_that_mean_nothing_seldom_raise_a_warning():
    generator, titles = np.random.default_rng(4), []
    for _ in range(150):
        n = int(generator.integers(10, 30))
        table = {
            "Date": dates(n),
            "Y": np.round(generator.lognormal(1 + generator.choice([0, 0.03]) * np.arange(n), 0.5), 1),
            "Crew": generator.choice(["a", "b", "c"], n, p=[0.8, 0.1, 0.1]),
            "Lab": np.where(np.arange(n) < generator.integers(n), "old", "new"),
        }
        titles += warned(run(table, TREND))
    assert sum(title in ("Non-detects", "A step", "Rows apart") for title in titles) <= 1
