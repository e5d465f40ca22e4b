import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from tests.core.experiments import plainly
from tests.core.experiments.support import outcome, warned

FIRST, SECOND = [1, 1, 1, 2, 2, 2, 2, 4, 4, 5, 5, 5, 1, 4], [1, 1, 2, 2, 2, 1, 4, 4, 4, 5, 4, 5, 1, 2]
WORDS = {1: "Strongly disagree", 2: "Disagree", 4: "Agree", 5: "Strongly agree"}


@pytest.mark.parametrize(("weights", "power"), [("none", 0), ("linear", 1), ("quadratic", 2)])
def test_kappa_for_numbers_and_for_the_words_of_a_usual_scale(weights, power):
    table, gaps = stats.contingency.crosstab(FIRST, SECOND).count, abs(np.subtract.outer([*WORDS], [*WORDS])) / 4
    credit = 1 - gaps**power if power else np.eye(4)
    expected = [plainly.kappa(table, credit)[0], *plainly.kappa_limits(table, credit)]
    assert npc.kappa_ci(FIRST, SECOND, weights=weights)[:3] == pytest.approx(expected)
    worded = npc.kappa(*([WORDS[one] for one in own[::-1]] for own in (FIRST, SECOND)), weights=weights)
    assert worded.interval[:3] == pytest.approx(expected)
    assert (worded.categories, worded.counts.tolist()) == (tuple(WORDS.values()), table.tolist())


def test_kappa_at_its_ends():
    assert "agree more than chance" in outcome("kappa", x=list("ab") * 10, y=list("ab") * 10).sentence
    assert "agree less than chance" in outcome("kappa", x=list("ab") * 10, y=list("ba") * 10).sentence
    assert npc.kappa_ci(list("ab") * 10, list("ab") * 10).low < 0.9
    assert warned(outcome("kappa", x=list("aaaa"), y=list("abab"))) == ["Ratings"]
    with pytest.raises(npc.ImpossibleError, match='Every rating is "a"'):
        npc.kappa_ci(list("aaa"), list("aaa"))
    with pytest.raises(npc.InputError, match="no numbers: cat, dog"):
        npc.kappa_ci(["cat", "dog"] * 3, ["cat", "dog"] * 3, weights="linear")


VALUES = np.array([5, 7, 7, 9, 4, 8, 12, 6, 10, 3, 1, 2, 4, 5, 3, 2, 7, 1, 0, 4.0])
ILL = np.arange(20) < 10


def test_the_area_has_the_interval_of_the_rank_sum_test_and_is_never_turned_round():
    area = stats.mannwhitneyu(VALUES[ILL], VALUES[~ILL]).statistic / 100
    assert npc.auc_ci(VALUES, ILL) == npc.wilcoxon(VALUES[ILL], VALUES[~ILL]).superiority_interval
    assert npc.auc_ci(-VALUES, ILL).estimate == pytest.approx(1 - area)
    turned = outcome("roc", values=-VALUES, outcome=np.where(ILL, "ill", "healthy"))
    assert "tends to be lower for ill than for healthy" in turned.sentence
    assert turned.warnings[0].fix.options == {"positive": "low"}
    _, true, false = npc.roc(VALUES, ILL).curve
    assert np.trapezoid([0, *true], [0, *false]) / 100 == pytest.approx(area)


@pytest.mark.parametrize(("sign", "side", "rule"), [(1, "high", "5 or more"), (-1, "low", "-5 or less")])
def test_a_value_at_the_cutoff_is_positive(sign, side, rule):
    found = outcome("roc", values=sign * VALUES, outcome=ILL, cutoff=sign * 5, positive=side)
    limits = stats.binomtest(8, 10).proportion_ci()
    assert [*found.result.at_cutoff.sensitivity[:3], *found.result.at_cutoff.specificity[:3]] == pytest.approx(
        [0.8, *limits] * 2
    )
    assert f"If {rule} counts as positive, the sensitivity is 80%" in found.sentence
    assert found.listings[0].rows == [["True", 8, 2], ["False", 2, 8]]


def test_a_suggested_cutoff_is_said_to_flatter():
    (text,) = [check.text for check in outcome("roc", values=VALUES, outcome=ILL).checks if check.title == "Cut-off"]
    assert "6 or more positive does best, with a sensitivity of 70% and a specificity of 90%" in text
    assert "flatters the test" in text
    assert warned(outcome("roc", values=VALUES[1:], outcome=ILL[1:])) == ["Sample size"]


def test_ratings_in_different_words_give_no_verdict():
    found = outcome("kappa", x=["ill", "well"] * 6, y=["pos", "neg"] * 6)
    assert "use different ratings" in found.sentence
    assert "chance" not in found.sentence
    assert warned(found) == ["Categories"]
