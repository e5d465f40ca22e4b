import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from nonparam_core.requests.paragraph import paragraph_of
from tests.core.experiments import plainly
from tests.core.experiments.support import outcome, warned


def grid(*sizes):
    return np.indices(sizes).reshape(len(sizes), -1)


@pytest.mark.parametrize("seed", range(4))
def test_unequal_cells_with_ties(seed):
    generator = np.random.default_rng(seed)
    a, b = np.repeat(grid(3, 2 + seed % 2), generator.integers(3, 9, 6 + 3 * (seed % 2)), axis=1)
    values = (generator.normal(size=len(a)) + a * b).round()
    effects, places = plainly.anova_type(values, a, b)
    result = npc.factorial(values, a, b)
    assert np.array([[*one[:3], one.p.value] for one in result.effects]) == pytest.approx(np.array(effects))
    assert result.ranks.means == pytest.approx(places)


@pytest.mark.parametrize("seed", range(4))
def test_visits_of_which_some_are_missing(seed):
    generator = np.random.default_rng(seed)
    who, time = grid(15, 4)
    values = (generator.normal(size=15)[who] + generator.normal(size=60) + time * (who % 3) / 3).round(1)
    kept = (generator.random(60) > 0.2) | (who < 6)
    given = values[kept], (who % 3)[kept], time[kept], who[kept]
    effects, result = plainly.anova_type(*given)[0], npc.factorial(*given)
    assert result.pvalues == pytest.approx([effect[3] for effect in effects])
    assert result.effects[2].textbook_pvalue == pytest.approx(stats.chi2.sf(np.prod(effects[2][:2]), effects[2][1]))

    table = np.where(kept, values, np.nan).reshape(15, 4)
    assert npc.factorial(table, np.arange(15) % 3).pvalues == pytest.approx(result.pvalues)
    later, first = table[::3, 3], table[::3, 0]
    pair = next(one for one in result.comparisons if one.factor == 1 and one.cells == (3, 0))
    steps = (later - first)[~np.isnan(later - first)].round(9)
    assert pair.p.value == pytest.approx(stats.wilcoxon(steps, method=stats.PermutationMethod()).pvalue)


def test_a_column_per_combination_in_any_order():
    columns = {"w": [1, 4, 2, 7], "x": [5, 9, 8], "y": [3, 6, 2.5], "z": [12, 11, 4.5, 10, 13]}
    a, b, sizes = ["wt", "ko", "ko", "wt"], ["rest", "run", "rest", "run"], list(map(len, columns.values()))
    effects, _ = plainly.anova_type(np.concatenate(list(columns.values())), np.repeat(a, sizes), np.repeat(b, sizes))
    assert npc.factorial(columns, a, b).pvalues == pytest.approx([effect[3] for effect in effects])


@pytest.mark.parametrize("sign", [1, -1])
def test_the_sentence_names_the_higher_level_and_explains_an_interaction(sign):
    a, b, copy = grid(2, 2, 8)
    values = sign * (copy + 20 * a * b + 3 * a + 0.1 * b)
    found = outcome("factorial", values=values, a=np.array(["wt", "ko"])[a], b=np.array(["rest", "run"])[b])
    assert ("ko is higher than wt", "wt is higher than ko")[sign < 0] in found.sentence
    assert ("for ko, rest is lower than run", "for ko, rest is higher than run")[sign < 0] in found.sentence
    assert "not that their effects fail to add in your units" in found.sentence


def test_the_interval_of_a_main_effect_holds_its_true_value():
    generator, (who, time), covered = np.random.default_rng(3), grid(16, 3), 0
    for _ in range(200):
        values = (generator.normal(size=16)[who] + generator.normal(size=48)) / 2**0.5 + who % 2
        chance = npc.factorial(values, who % 2, time, who).chances[0][1]
        covered += chance.low <= stats.norm.cdf(0.5**0.5) <= chance.high
    assert 184 <= covered < 200


def test_warnings_come_when_they_are_due_and_only_then():
    generator, (a, b, copy) = np.random.default_rng(5), grid(2, 2, 12)
    noise = generator.normal(size=48)
    assert warned(outcome("factorial", values=noise, a=a, b=b)) == []
    assert warned(outcome("factorial", values=np.exp(noise / 2 + 3 * a), a=a, b=b)) == []
    assert warned(outcome("factorial", values=noise * (1 + 9 * a), a=a, b=b)) == ["Spread"]
    few = outcome("factorial", values=(noise + 9 * a)[copy < 3], a=a[copy < 3], b=b[copy < 3])
    assert warned(few) == ["Sample size"]
    assert "within single levels cannot reach 5%" in few.sentence
    gapped = np.where((copy < 5) & (b == 1), np.nan, noise)
    assert warned(outcome("factorial", values=gapped, a=a, b=b, subjects=copy + 12 * a)) == ["Visits"]


@pytest.mark.parametrize(
    ("a", "b", "subjects", "said"),
    [
        ("xxxxyyyy", "ppqqpppp", None, "no value for y / q"),
        ("xxxxyyyy", "ppqqpppq", None, "only one value for y / q"),
        ("xxxxxxxx", "ppqqppqq", None, "only one level, x"),
        ("xxxxyyyy", "pqpqpqpq", "AABBBBCC", r"Subject B is in two groups: x \(row 3\) and y \(row 5\)"),
        ("xxxxyyyy", "ppqqpqpq", "AABBCCDD", "Subject A has 2 values for x / p, in rows 1, 2"),
    ],
)
def test_a_faulty_design_is_named(a, b, subjects, said):
    with pytest.raises(npc.NonparamError, match=said):
        npc.factorial([3, 1, 4, 1, 5, 9, 2, 6], list(a), list(b), subjects and list(subjects))


def test_cells_without_scatter_are_refused():
    with pytest.raises(npc.ImpossibleError, match="all values are equal"):
        npc.factorial([1, 1, 2, 2, 3, 3, 4, 4], list("xxxxyyyy"), list("ppqqppqq"))


def test_headings_in_the_ranges_name_the_factors():
    result = npc.factorial(["Gram", 3, 1, 4, 1, 5, 9, 2, 6], ["Diet", *"xxxxyyyy"], ["Day", 1, 1, 2, 2, 1, 1, 2, 2])
    assert (result.data.measured, result.data.names[1]) == ("Gram", "Diet x / Day 2")


def test_a_paper_counts_the_subjects_and_their_missed_visits():
    values = np.random.default_rng(1).normal(size=(14, 3))
    values[3, 2] = np.nan
    text = paragraph_of(outcome("factorial", values=values, a=list("PQ" * 7)))
    assert "on the values were tested" in text
    assert "There were 14 subjects and 3 times, with 1 visit missing." in text
    assert "; Time, F(" in text
