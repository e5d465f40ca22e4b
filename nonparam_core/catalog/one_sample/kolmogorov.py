"""Declaration: Kolmogorov's test."""

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import SAMPLE, TEST_OPTIONS
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, with_test_functions
from nonparam_core.catalog.examples.ranks import FILTERS
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Check,
    Family,
    Kind,
    Layout,
    Output,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.methods.common.shifts import has_ties
from nonparam_core.methods.one_sample.kolmogorov import KolmogorovResult, kolmogorov
from nonparam_core.methods.one_sample.reference_curves import DISTRIBUTIONS


def _kolmogorov_sentence(result: KolmogorovResult) -> str:
    x, model = (
        result.data.names[0],
        f"{'the fitted' if result.is_estimated else 'this'} {result.curve.distribution} distribution",
    )
    finding = f"{x} departs from {model}"
    if result.alternative != "two-sided":
        finding = f"{x} has more {'high' if result.alternative == 'greater' else 'low'} values than {model}"
    size = words.widest_gap(result.at, (x, result.shares[0]), ("the model", result.shares[1]))
    return words.verdict(result, finding, finding, size, "the model is right")


def _continuity_check(result: KolmogorovResult) -> Check:
    if not has_ties(result.data.values[0]):
        return Check("Ties", Status.FINE, "No values are tied.")
    text = "Some values are tied, which the model never gives. Coarse rounding alone can make D significant."
    return Check(
        "Ties", Status.WARNING, text, line="Some values are tied, and coarse rounding alone can make D significant."
    )


KOLMOGOROV = with_test_functions(
    Analysis[KolmogorovResult](
        name="kolmogorov",
        title="Kolmogorov's test of fit",
        leaves=(Leaf(questions.ONE_SAMPLE, 30, "Whether they follow a known curve", "Are they normal, or lognormal?"),),
        family=Family.PAIRS,
        question="Do the values follow a given distribution?",
        why="It measures the largest gap between the data and the curve, and allows for parameters fitted to the data.",
        runner_up=("smirnov", "It compares with a second sample instead of with a curve."),
        keywords=("Kolmogorov-Smirnov", "KS", "Lilliefors", "normality", "goodness of fit"),
        layout=Layout.ONE_SAMPLE,
        arguments=(
            SAMPLE,
            Argument(
                "distribution",
                "Distribution",
                "The distribution to compare with.",
                Kind.CHOICE,
                required=True,
                choices=DISTRIBUTIONS,
            ),
            Argument(
                "a",
                "Mean, or low end",
                "The mean (of ln x if lognormal), or the low end. Estimated if left out.",
                Kind.NUMBER,
            ),
            Argument(
                "b",
                "Sd, or high end",
                "The sd (of ln x if lognormal), or the high end. Estimated if left out.",
                Kind.NUMBER,
            ),
            *TEST_OPTIONS,
        ),
        compute=kolmogorov,
        sentence=_kolmogorov_sentence,
        outputs=(
            Output("D", lambda r: r.statistic),
            Output("n", lambda r: len(r.data.samples[0]), Style.COUNT),
            Output("Largest gap at", lambda r: r.at),
            Output("Parameter a", lambda r: r.curve.parameters[0]),
            Output("Parameter b", lambda r: r.curve.parameters[1]),
            *interval_outputs("D", lambda r: r.interval),
        ),
        listings=(SUMMARIES,),
        checks=(_continuity_check,),
        assumptions=("The values are independent.", "Parameters that you give were not taken from these same values."),
        source="Kolmogorov, 1933; Lilliefors, 1967",
        plots=(Plot.MODEL_GAP,),
        example={"x": FILTERS.pick("Before"), "distribution": "normal", "a": 5, "b": 2},
    ),
    ("KOLMOGOROV",),
    "Kolmogorov-Smirnov test of one sample against a distribution.",
    0.810437290663,
)
