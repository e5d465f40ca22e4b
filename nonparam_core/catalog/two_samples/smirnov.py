"""Declaration: Smirnov's test."""

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import TEST_OPTIONS, TWO_SAMPLES
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, with_test_functions
from nonparam_core.catalog.model import Analysis, Family, Function, Layout, Limits, Output, Plot
from nonparam_core.catalog.pooled import POOLED_CHECKS
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.two_samples.rank_sum import (
    DIETS,
    INDEPENDENT,
    SIZES,
)
from nonparam_core.methods.two_samples.smirnov import SmirnovResult, smirnov, smirnov_d


def _smirnov_sentence(result: SmirnovResult) -> str:
    x, y = result.data.names
    finding = f"{x} and {y} are distributed differently"
    if result.alternative != "two-sided":
        finding = f"{x} has more {'high' if result.alternative == 'greater' else 'low'} values than {y}"
    (first, second), at = result.shares, result.at
    if not result.statistic:
        size = "There is no such gap between the samples."
    elif isinstance(at, float):
        size = words.widest_gap(at, (x, first), (y, second))
    else:
        where = f"The gap is widest for values {at}: those are" if at else "Up to the widest gap lies"
        size = f"{where} {words.percent(first)} of {x}, against {words.percent(second)} of {y}."
    return words.verdict(result, finding, finding, size, "they are alike")


SMIRNOV = with_test_functions(
    Analysis[SmirnovResult](
        name="smirnov",
        title="Smirnov's two-sample test",
        leaves=(
            Leaf(
                questions.TWO_APART,
                30,
                "Any difference: level, spread or shape",
                "Has anything changed since the new supplier?",
            ),
        ),
        limits=Limits.TOGETHER,
        family=Family.TWO_SAMPLES,
        question="Do two groups differ in any way: level, spread or shape?",
        why="It looks for the largest gap between the two distributions, wherever that lies.",
        runner_up=("wilcoxon", "It finds a difference in level sooner, but is blind to one in spread or shape."),
        keywords=("Kolmogorov-Smirnov", "KS"),
        layout=Layout.TWO_SAMPLES,
        arguments=(*TWO_SAMPLES, *TEST_OPTIONS),
        for_pairs="signed-rank",
        compute=smirnov,
        sentence=_smirnov_sentence,
        outputs=(
            Output("D", lambda r: r.statistic),
            *SIZES,
            Output("Largest gap at", lambda r: r.at),
            *interval_outputs("D", lambda r: r.interval),
        ),
        listings=(SUMMARIES,),
        checks=POOLED_CHECKS,
        assumptions=(INDEPENDENT,),
        source="Smirnov, 1939",
        plots=(Plot.DISTRIBUTIONS, Plot.LATTICE_PATH, Plot.NULL),
        example=DIETS,
        functions=(
            Function(
                "SMIRNOV_D",
                "The largest gap between two empirical distributions.",
                TWO_SAMPLES,
                smirnov_d,
                DIETS,
                17 / 24,
            ),
        ),
    ),
    ("SMIRNOV",),
    "Kolmogorov-Smirnov test of whether two samples are distributed alike.",
    128 / 3003,
)
