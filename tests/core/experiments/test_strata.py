import numpy as np
import pytest

import nonparam_core as npc
from tests.core.experiments import plainly
from tests.core.experiments.support import outcome, warned

SIDES = ("two-sided", "less", "greater")


def layout(generator, sizes):
    strata = np.repeat(np.arange(len(sizes)), sizes)
    is_first = generator.random(len(strata)) < 0.5
    is_first[:2] = True, False
    return np.where(is_first, "new", "old"), is_first, strata


@pytest.mark.parametrize("sizes", [(9,), (4, 4, 4, 4), (3, 6, 10), (2, 4, 6, 10), (2,) * 12, (5, 1, 7)])
@pytest.mark.parametrize("digits", [0, 3])
def test_van_elteren_against_enumeration(sizes, digits):
    generator = np.random.default_rng(sum(sizes) + digits)
    groups, is_first, strata = layout(generator, sizes)
    values = (2 * generator.normal(size=len(strata)) + is_first + 10 * strata).round(digits)
    results = {side: npc.stratified(values, groups, strata, alternative=side) for side in SIDES}
    expected = plainly.van_elteren(values, is_first, strata)
    assert {side: result.pvalue for side, result in results.items()} == pytest.approx(expected, rel=1e-10)
    assert results["less"].method == "exact"
    simulated = npc.stratified(values, groups, strata, method="monte-carlo")
    assert simulated.pvalue == pytest.approx(expected["two-sided"], abs=0.004)


def test_the_far_tail_of_many_strata_keeps_its_digits():
    strata = np.repeat(range(100), 4)
    assert npc.stratified([4, 3, 2, 1] * 100, list("aabb") * 100, strata).pvalue == pytest.approx(2 / 6**100, rel=1e-9)


def test_weights_that_cannot_be_made_whole_are_never_called_exact():
    generator = np.random.default_rng(2)
    groups, _, strata = layout(generator, range(10, 60))
    values = generator.normal(size=len(strata))
    result, curve = (npc.stratified(values, groups, strata, method=method) for method in ("auto", "asymptotic"))
    assert result.p.basis == "simulated"
    assert result.pvalue == pytest.approx(curve.pvalue, abs=0.005)
    with pytest.raises(npc.TooLargeError):
        npc.stratified(values, groups, strata, method="exact")


@pytest.mark.parametrize("seed", range(6))
def test_mantel_haenszel_against_enumeration(seed):
    generator = np.random.default_rng(seed)
    groups, is_first, strata = layout(generator, (9, 12, 5, 2))
    events = (generator.random(28) < 0.25 + 0.3 * is_first).astype(int)
    found = {side: npc.mantel_haenszel(events, groups, strata, alternative=side).pvalue for side in SIDES}
    assert found == pytest.approx(plainly.mantel_haenszel(events, is_first, strata), rel=1e-10)
    turned = npc.mantel_haenszel(events, groups, strata, alternative="less", event_is=0)
    assert (turned.event, turned.pvalue) == ("0", pytest.approx(found["greater"]))


def test_a_common_odds_ratio_far_from_one_in_large_strata():
    counts = [4000, 1000, 1000, 4000] * 2
    columns = ([1, 0] * 4, list("aabb") * 2, list("ppppqqqq"))
    odds = npc.mantel_haenszel(*(np.repeat(column, counts) for column in columns)).odds_ratio
    woolf = 16 * np.exp(np.array([0, -1.96, 1.96]) * (2 / 8000 + 2 / 2000) ** 0.5)
    assert odds[:3] == pytest.approx(woolf, rel=0.003)


def test_a_stratum_with_one_group_is_named_and_adds_nothing():
    groups, strata = list("ababababaa"), ["north"] * 4 + ["south"] * 4 + ["west"] * 2
    for name, key, values in (("stratified", "values", range(10, 0, -1)), ("mantel-haenszel", "outcome", [1, 0] * 5)):
        whole = outcome(name, groups=groups, strata=strata, **{key: list(values)})
        part = outcome(name, groups=groups[:8], strata=strata[:8], **{key: list(values)[:8]})
        assert "Only one group occurs in west" in whole.warnings[0].text
        assert whole.result.pvalue == part.result.pvalue


def test_opposite_effects_are_a_warning_and_one_effect_is_none():
    groups, strata = (["a"] * 10 + ["b"] * 10) * 2, [1] * 20 + [2] * 20
    assert warned(outcome("stratified", values=[*range(20), *range(20, 0, -1)], groups=groups, strata=strata)) == [
        "Common effect"
    ]
    assert warned(outcome("stratified", values=[*range(20)] * 2, groups=groups, strata=strata)) == []
    turned = [1] * 10 + [0] * 20 + [1] * 10
    assert warned(outcome("mantel-haenszel", outcome=turned, groups=groups, strata=strata)) == ["Common effect"]


def test_what_cannot_be_compared_is_named():
    with pytest.raises(npc.ImpossibleError, match="has 3: a, b, c"):
        npc.stratified(range(6), list("abcabc"), list("pppqqq"))
    with pytest.raises(npc.ImpossibleError, match="holds both groups"):
        npc.stratified(range(4), list("aabb"), list("ppqq"))
    with pytest.raises(npc.InputError, match=r'Row 3 of outcome: "maybe" is neither yes nor no'):
        npc.mantel_haenszel(["yes", "no", "maybe", "no", "yes", "no"], list("ababab"), list("pppqqq"))
