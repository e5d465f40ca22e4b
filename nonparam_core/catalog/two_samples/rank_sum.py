"""Declarations: whether one of two independent samples tends to be higher."""

from typing import Any

import numpy as np

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, TEST_OPTIONS, TWO_SAMPLES
from nonparam_core.catalog.checks import agreement_check
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, interval_row, with_test_functions
from nonparam_core.catalog.examples.ranks import PIGEONS
from nonparam_core.catalog.model import Analysis, Check, Family, Function, Layout, Limits, Output, Plot, Status, Style
from nonparam_core.catalog.pooled import POOLED_CHECKS, Z_AND_R, shows_direction, the_rest
from nonparam_core.catalog.questions import Leaf
from nonparam_core.methods.common.shifts import shift_ci
from nonparam_core.methods.two_samples.rank_sum import (
    BrunnerMunzelResult,
    TwoSampleResult,
    WilcoxonResult,
    brunner_munzel,
    wilcoxon,
    wilcoxon_u,
)

DIETS = {"x": PIGEONS.pick("Diet I"), "y": PIGEONS.pick("Diet III")}
INDEPENDENT = "The samples are independent: no item is in both, and no value has a partner in the other."
SIZES: tuple[Output[Any], ...] = (
    Output("n, first sample", lambda r: len(r.data.samples[0]), Style.COUNT),
    Output("n, second sample", lambda r: len(r.data.samples[1]), Style.COUNT),
)
_SUPERIORITY: tuple[Output[Any], ...] = (
    Output("P(X > Y)", lambda r: r.superiority),
    *interval_outputs("P(X > Y)", lambda r: r.superiority_interval),
)


def _tendency(result: TwoSampleResult, size: str) -> str:
    x, y = result.data.names
    finding = f"{x} tends to be {'higher' if words.points_up(result, result.superiority - 0.5) else 'lower'} than {y}"
    return words.verdict(result, finding, words.sought(result, f"{x} and {y} differ", finding), size)


def _how_often(result: TwoSampleResult) -> str:
    (x, y), (higher, lower) = result.data.names, map(words.percent, result.shares)
    rest = the_rest(result.shares, result.data)
    return f"Of all pairs of one value from each, {x} is higher in {higher} and {y} in {lower}{rest}"


def _wilcoxon_sentence(result: WilcoxonResult) -> str:
    has_no_sizes = result.data.has_limits or result.data.samples[0].grades
    if has_no_sizes or not shows_direction(result.shift.estimate, result.superiority - 0.5):
        return _tendency(result, _how_often(result))
    x, y = result.data.names
    limits = words.interval_phrase(lambda: result.interval)
    return _tendency(
        result, f"The typical difference, {x} minus {y}, is {words.number(result.shift.estimate)}{limits}."
    )


def _spread_check(result: WilcoxonResult) -> Check | None:
    """Unequal spreads matter once the sizes differ too: then the test's variance is not the true one."""
    if result.data.has_limits or min(result.m, result.n) < 10 or not 0.1 < result.superiority < 0.9:
        return None
    narrow, wide = sorted(float(np.ptp(np.quantile(values / 2, (0.1, 0.9)))) for values in result.data.values)
    if wide > 3 * narrow and len(result.pooled.sizes) > 10:
        text = "One sample scatters over three times as much as the other. The Brunner-Munzel test allows for that."
        return Check("Spread", Status.WARNING, text)
    return Check("Spread", Status.FINE, "The samples do not differ greatly in spread.")


WILCOXON = with_test_functions(
    Analysis[WilcoxonResult](
        name="wilcoxon",
        title="Wilcoxon's rank-sum test",
        leaves=(
            Leaf(
                questions.TWO_APART,
                10,
                "One group tends to be higher",
                "Does the new diet give fatter birds?",
                usual=True,
            ),
        ),
        limits=Limits.TOGETHER,
        family=Family.TWO_SAMPLES,
        question="Do two groups differ?",
        why="It compares every value of one group with every value of the other, so a stray value cannot sway it.",
        runner_up=("brunner-munzel", "It also allows one group to scatter far more than the other, but is not exact."),
        keywords=("Mann-Whitney", "U test", "Hodges-Lehmann", "unpaired", "t test", "Gehan", "non-detects"),
        layout=Layout.TWO_SAMPLES,
        arguments=(*TWO_SAMPLES, *TEST_OPTIONS),
        for_pairs="signed-rank",
        compute=wilcoxon,
        sentence=_wilcoxon_sentence,
        outputs=(
            Output("U", lambda r: r.statistic),
            *SIZES,
            *_SUPERIORITY,
            Output("Shift, first minus second", lambda r: r.shift.estimate),
            *interval_outputs("Shift", lambda r: r.interval),
            Output("Lowest p if ties were broken", lambda r: r.pvalue_range[0], Style.P, detail=True),
            Output("Highest p if ties were broken", lambda r: r.pvalue_range[1], Style.P, detail=True),
            Output("Student's t", lambda r: r.student[0], detail=True),
            Output("p by Student's t", lambda r: r.student[1], Style.P, detail=True),
        ),
        later_outputs=Z_AND_R,
        sheet_rows=(("Design", "Independent samples; pairs need SIGNED_RANK_P"),),
        listings=(SUMMARIES,),
        checks=(*POOLED_CHECKS, _spread_check, agreement_check()),
        assumptions=(INDEPENDENT, "The interval for the shift assumes that both groups have the same shape."),
        source="Wilcoxon, 1945",
        featured=1,
        plots=(Plot.GROUPS, Plot.NULL),
        example=DIETS,
        functions=(
            Function(
                "WILCOXON_U", "The pairs with x > y, plus half the tied pairs.", TWO_SAMPLES, wilcoxon_u, DIETS, 8
            ),
            Function(
                "SHIFT_CI",
                "Hodges-Lehmann shift x - y: estimate, low, high, confidence.",
                (*TWO_SAMPLES, CONFIDENCE),
                interval_row(shift_ci),
                DIETS,
                -1.17,
                (0, 0),
            ),
        ),
    ),
    ("WILCOXON", "MANN_WHITNEY"),
    "Rank-sum test for two independent samples; pairs need SIGNED_RANK_P.",
    11 / 273,
)


def _brunner_munzel_sentence(result: BrunnerMunzelResult) -> str:
    x, y = result.data.names
    chance = words.percent(result.superiority) + words.interval_phrase(lambda: result.interval, words.percent)
    if result.pool.ordered_pairs < result.m * result.n:
        return _tendency(result, f"{_how_often(result)} With half of those, {x} is higher in {chance}.")
    return _tendency(result, f"The chance that a value of {x} exceeds one of {y} is {chance}.")


BRUNNER_MUNZEL = with_test_functions(
    Analysis[BrunnerMunzelResult](
        name="brunner-munzel",
        title="Brunner-Munzel test",
        leaves=(
            Leaf(
                questions.TWO_APART,
                20,
                "One is higher, and one scatters far more",
                "A precise instrument against a rough field kit.",
            ),
        ),
        limits=Limits.TOGETHER,
        family=Family.TWO_SAMPLES,
        question="Does one group tend to be higher, although their spreads differ?",
        why="It estimates each group's scatter by itself, so a difference in spread is not taken for one in level.",
        runner_up=("wilcoxon", "It is exact, but can raise false alarms when the smaller group scatters more."),
        keywords=("Behrens-Fisher", "unequal variances", "Welch", "stochastic superiority"),
        layout=Layout.TWO_SAMPLES,
        arguments=(*TWO_SAMPLES, *TEST_OPTIONS),
        for_pairs="signed-rank",
        compute=brunner_munzel,
        sentence=_brunner_munzel_sentence,
        outputs=(
            Output("Statistic", lambda r: r.statistic),
            *SIZES,
            *_SUPERIORITY,
            Output("Degrees of freedom", lambda r: r.degrees, detail=True),
        ),
        listings=(SUMMARIES,),
        checks=(*POOLED_CHECKS, agreement_check(0.5)),
        assumptions=(INDEPENDENT, "With unequal spreads the p-value is approximate; it is good from 7 values each."),
        source="Brunner and Munzel, 2000; Neubert and Brunner, 2007",
        plots=(Plot.GROUPS, Plot.NULL),
        example=DIETS,
    ),
    ("BRUNNER_MUNZEL",),
    "Permutation test for two independent samples whose spreads may differ.",
    36 / 1001,
)
