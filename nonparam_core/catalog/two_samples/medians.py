"""Declaration: the median test."""

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, TEST_OPTIONS, TWO_SAMPLES
from nonparam_core.catalog.checks import agreement_check
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, interval_row, with_test_functions
from nonparam_core.catalog.model import Analysis, Family, Function, Layout, Limits, Output, Plot, Style
from nonparam_core.catalog.pooled import POOLED_CHECKS, shows_direction
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.two_samples.rank_sum import (
    DIETS,
    INDEPENDENT,
    SIZES,
)
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.two_samples.medians import MedianResult, median, median_diff_ci


def _is_about_medians(result: MedianResult) -> bool:
    try:
        return result.is_cut_at_median and shows_direction(result.difference, result.shares[0] - result.shares[1])
    except ImpossibleError:
        return False


def _median_sentence(result: MedianResult) -> str:
    (x, y), (first, second) = result.data.names, result.shares
    is_up = words.points_up(result, first - second)
    if _is_about_medians(result):
        finding = f"{x} has a {'higher' if is_up else 'lower'} median than {y}"
        limits = words.interval_phrase(lambda: result.interval)
        size = f"The difference of the medians, {x} minus {y}, is {words.number(result.difference)}{limits}."
        return words.verdict(result, finding, words.sought(result, f"the medians of {x} and {y} differ", finding), size)
    start = result.threshold
    upper = f"values of {words.number(start)} or more" if isinstance(start, float) else f"values {start}"
    upper = "high values" if start is None else upper
    finding = f"{x} has a {'larger' if is_up else 'smaller'} share of {upper} than {y}"
    size = f"The shares are {words.percent(first)} and {words.percent(second)}."
    return words.verdict(
        result, finding, words.sought(result, f"{x} and {y} differ in their share of {upper}", finding), size
    )


MEDIAN = with_test_functions(
    Analysis[MedianResult](
        name="median",
        title="Median test",
        leaves=(
            Leaf(
                questions.TWO_APART,
                40,
                "Only whether the medians differ",
                "Many readings are off the scale, at either end.",
            ),
        ),
        limits=Limits.TOGETHER,
        family=Family.TWO_SAMPLES,
        question="Do the medians of two groups differ?",
        why="It only asks on which side of the common median each value lies, so readings off the scale do no harm.",
        runner_up=("wilcoxon", "It uses every rank, and so needs fewer values to show the same difference."),
        keywords=("Mood", "Westenberg", "Hemelrijk"),
        layout=Layout.TWO_SAMPLES,
        arguments=(*TWO_SAMPLES, *TEST_OPTIONS),
        for_pairs="sign",
        compute=median,
        sentence=_median_sentence,
        outputs=(
            Output("In the upper group, first sample", lambda r: r.above[0], Style.COUNT),
            Output("In the upper group, second sample", lambda r: r.above[1], Style.COUNT),
            *SIZES,
            Output("The upper group starts at", lambda r: r.threshold),
            Output("Difference of medians", lambda r: r.difference),
            *interval_outputs("Difference", lambda r: r.interval),
        ),
        listings=(SUMMARIES,),
        checks=(*POOLED_CHECKS, agreement_check()),
        assumptions=(INDEPENDENT, "The interval assumes that both groups have the same shape."),
        source="Westenberg, 1948; Hemelrijk, 1950; Mood, 1950",
        plots=(Plot.GROUPS, Plot.MEDIAN_PATH, Plot.NULL),
        example=DIETS,
        functions=(
            Function(
                "MEDIAN_DIFF_CI",
                "The median of x minus that of y: estimate, low, high, confidence.",
                (*TWO_SAMPLES, CONFIDENCE),
                interval_row(median_diff_ci),
                DIETS,
                -4.75,
                (0, 1),
            ),
        ),
    ),
    ("MEDIAN",),
    "Median test for two independent samples, with Hemelrijk's rule for ties.",
    0.102564102564,
)
