"""Comparisons with a control, letters, and follow-ups that cannot show anything."""

import itertools

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from nonparam_core.catalog import ANALYSES
from nonparam_core.distributions.engines.null import PValue
from nonparam_core.methods.common.compared import Compared, ComparedPair
from nonparam_core.requests.outcome import run

GROUPS = {"low": [1, 2, 3, 4, 5], "none": [4.5, 6, 7, 8, 9], "high": [10, 11, 12, 13, 14]}
VALUES = [value for group in GROUPS.values() for value in group]
LABELS = [name for name in GROUPS for _ in range(5)]


def test_each_group_against_the_control_is_adjusted_for_those_pairs_alone():
    rows = npc.posthoc(VALUES, LABELS, control="None")
    assert [row[:2] for row in rows] == [("low", "none"), ("high", "none")]
    plain = [stats.mannwhitneyu(GROUPS[name], GROUPS["none"]).pvalue for name in ("low", "high")]
    assert [row.pvalue for row in rows] == pytest.approx(plain)
    assert [row.adjusted for row in rows] == pytest.approx([4 / 252, 4 / 252])
    assert [row.difference for row in rows] == [-4, 5]
    sentence = run(ANALYSES["kruskal"], {"values": VALUES, "groups": LABELS, "control": "none"}).sentence
    assert sentence.endswith("low differs from none; high differs from none.")


def test_a_control_may_be_a_number_or_a_treatment():
    assert [row.second for row in npc.posthoc(VALUES, np.repeat([5, 0, 10], 5), control=0)] == ["0", "0"]
    rows = npc.friedman_posthoc(np.transpose(list(GROUPS.values())), control="Column 2", adjust="bonferroni")
    assert [(row.first, row.adjusted) for row in rows] == [("Column 1", 4 / 32), ("Column 3", 4 / 32)]


def test_a_wrong_control_is_refused():
    with pytest.raises(npc.InputError, match="low, none, high"):
        npc.posthoc(VALUES, LABELS, control="placebo")
    with pytest.raises(npc.InputError, match="all pairs"):
        npc.posthoc(VALUES, LABELS, procedure="steel-dwass", control="none")
    with pytest.raises(npc.InputError, match="all pairs"):
        npc.friedman_posthoc([[1, 2], [2, 3]], procedure="nemenyi", control="Column 1")


def test_letters_are_shared_just_by_pairs_that_do_not_differ_in_any_pattern():
    generator = np.random.default_rng(1)
    for count in generator.integers(2, 11, 400).tolist():
        share = generator.random()
        differs = {pair: generator.random() < share for pair in itertools.combinations(range(count), 2)}
        pairs = tuple(ComparedPair(*pair, PValue(0.05 if yes else 0.051, "exact")) for pair, yes in differs.items())
        heights = generator.random(count)
        letters = Compared(pairs, 0.05, heights.tolist(), "").letters
        assert all(letters)
        assert "a" in letters[heights.argmax()]
        assert {(i, j): not set(letters[i]) & set(letters[j]) for i, j in differs} == differs


@pytest.mark.parametrize("procedure", ["wilcoxon", "dunn", "conover", "steel-dwass"])
def test_letters_agree_with_the_table_of_pairs(procedure):
    generator = np.random.default_rng(2)
    for alpha in (0.01, 0.05, 0.2):
        groups = [generator.normal(shift, 1, 8).round(1) for shift in generator.uniform(0, 4, 5)]
        letters = dict(npc.group_letters(groups, procedure=procedure, alpha=alpha))
        for row in npc.posthoc(groups, procedure=procedure):
            assert bool(set(letters[row.first]) & set(letters[row.second])) == (row.adjusted > alpha)


def test_a_follow_up_that_cannot_reach_significance_says_so_and_offers_one_that_can():
    given = {"values": [list(range(start, start + 5)) for start in range(0, 50, 10)]}
    outcome = run(ANALYSES["kruskal"], given)
    assert outcome.sentence.endswith("cannot reach 5% for any pair; Dunn's test can.")
    (check,) = (check for check in outcome.checks if check.fix)
    assert "0.0794" in check.text  # ten pairs, each 2 / 252
    mended = run(ANALYSES["kruskal"], given | dict(check.fix.options))
    assert "Group 1 differs from Group 5" in mended.sentence
    assert not any(check.fix for check in mended.checks)
