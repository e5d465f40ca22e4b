"""Two methods on the same samples, against the paper's rule worked out in fractions. The data are invented."""

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from benchmarks.comparisons import pairs
from excel_addin import udfs
from nonparam_core.catalog import find
from nonparam_core.requests.outcome import run
from tests.core import brute_force


def outcome(y, x, **options):
    return run(find("method-comparison"), {"y": list(y), "x": list(x), **options})


@pytest.mark.parametrize("seed", range(25))
def test_the_line_is_that_of_the_rule_also_with_ties_and_slopes_of_minus_one(seed):
    y, x = (values.round(seed % 3).tolist() for values in pairs(20 + 3 * seed, np.random.default_rng(seed)))
    result = npc.passing_bablok(y, x)
    assert [*result.slope_interval[:3], *result.intercept_interval[:3]] == pytest.approx(
        brute_force.passing_bablok(y, x), abs=1e-13
    )
    scaled = npc.passing_bablok([round(100 * v) for v in y], [round(100 * v) for v in x])
    assert scaled.slope_interval == result.slope_interval


def test_the_formulas_spill_their_rows():
    y, x = (values.round(1).tolist() for values in pairs(150, np.random.default_rng(1)))
    ranges = [[[value] for value in column] for column in (y, x)]
    slope, intercept = udfs.PASSING_BABLOK(*ranges)
    assert slope[:3] + intercept[:3] == pytest.approx(brute_force.passing_bablok(y, x))
    gaps = np.subtract(y, x).round(1)
    middle, lower, upper = udfs.AGREEMENT_LIMITS(*ranges)
    assert middle[:3] == pytest.approx([np.median(gaps), *stats.quantile_test(gaps).confidence_interval()])
    for row, q in ((lower, 0.025), (upper, 0.975)):
        limits = stats.quantile_test(gaps, p=q).confidence_interval()
        assert row[:3] == pytest.approx([np.quantile(gaps, q, method="weibull"), *limits])


def test_too_few_pairs_get_no_limits_and_are_told_how_many_it_takes():
    with pytest.raises(npc.ImpossibleError, match="at least 39 pairs"):
        npc.agreement_limits(range(38), [0] * 38).limit("lower")
    assert npc.agreement_limits(range(39), [0] * 39).limits[1:] == ((0, None, None, None), (38, None, None, None))


X = np.arange(1.0, 41)
WOBBLE = np.tile([0.1, -0.1, -0.05, 0.05], 10)


@pytest.mark.parametrize(
    ("slope", "intercept", "finding"),
    [
        (1, 0, "The line shows no constant or proportional bias"),
        (1.2, 0, "y has a proportional bias against x."),
        (1, -2, "y has a constant bias against x."),
        (0.8, 3, "y has a proportional and a constant bias against x."),
    ],
)
def test_the_sentence_names_the_bias(slope, intercept, finding):
    found = outcome((slope * X + intercept + WOBBLE).round(2), X, levels=[10, 30])
    assert found.sentence.startswith(finding)
    assert not found.warnings
    for level, bias in found.result.biases:
        assert bias.low <= (slope - 1) * level + intercept <= bias.high
        assert bias.estimate == pytest.approx((slope - 1) * level + intercept, abs=0.05)


@pytest.mark.parametrize(
    ("y", "options", "title"),
    [
        (X + (X - 20) ** 2 / 60, {}, "Linearity"),
        (X + 300 * WOBBLE, {}, "Range"),
        (X + WOBBLE, {"levels": [50]}, "Decision levels"),
    ],
)
def test_what_undermines_the_line_is_a_warning(y, options, title):
    assert title in [check.title for check in outcome(y.round(2), X, **options).warnings]


@pytest.mark.parametrize("proportional", [True, False])
def test_a_bias_that_is_not_there_is_seldom_claimed_without_a_warning(proportional):
    generator, claims = np.random.default_rng(5), []
    for _ in range(300):
        y, x = pairs(40, generator, proportional=proportional)
        found = outcome(y / 1.05, x)
        claims.append((" has a " in found.sentence, bool(found.warnings)))
    claimed, warned = np.transpose(claims)
    assert np.mean(claimed & ~warned) <= 0.09  # two intervals, each with a risk of 5%
    assert np.mean(warned[~claimed]) <= 0.05


def test_the_bias_at_a_level_is_covered():
    generator, held = np.random.default_rng(4), []
    for _ in range(200):
        biases = npc.method_comparison(*pairs(40, generator), levels=[1.5, 5, 15]).biases
        held.append([bias.low <= 0.05 * level <= bias.high for level, bias in biases])
    assert np.mean(held, axis=0).min() >= 0.93


@pytest.mark.parametrize(
    ("y", "cause"), [(-X, "do not rise together"), (X * 0, "are equal"), (["<5", *X[1:]], "detection limit")]
)
def test_refusals(y, cause):
    with pytest.raises(npc.NonparamError, match=cause):
        npc.passing_bablok(y, X)


@pytest.mark.parametrize(
    ("allowed", "verdict", "said"),
    [
        ({"allowable_percent": 11}, "acceptable", "at 10, 30 and 50 it is shown to be within the allowable 11%"),
        ({"allowable_percent": 10}, "acceptable", "within the allowable 10%"),
        ({"allowable_percent": 9}, "not acceptable", "at 10, 30 and 50 it is shown to exceed the allowable 9%"),
        ({"allowable_bias": 4}, "not acceptable", "at 50 it is shown to exceed the allowable 4"),
        ({"allowable_bias": 4, "levels": [20]}, "acceptable", "at 20 it is shown to be within"),
        ({"allowable_bias": 3.5, "allowable_percent": 9}, "not acceptable", "at 50 it is shown to exceed the greater"),
    ],
)
def test_a_bias_of_a_tenth_against_what_is_allowed(allowed, verdict, said):
    x = np.arange(10, 51)
    result = npc.method_comparison((1.1 * x).round(9), x, **allowed)
    assert result.verdict == verdict
    assert said in " ".join(repr(result).split())


def test_a_bias_whose_interval_holds_the_allowable_one_is_inconclusive():
    x = np.arange(10.0, 50)
    y = x + np.tile([-1, 0, 2, 3], 10)
    assert npc.method_comparison(y, x, levels=[30], allowable_bias=1).verdict == "inconclusive"
    assert npc.method_comparison(y[:4], x[:4], allowable_bias=100).verdict == "inconclusive"
