"""Declarations: a quantile, and a fraction."""

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, SAMPLE, SIDE, count
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, interval_row
from nonparam_core.catalog.examples.ranks import CALIBRATION, PIGEONS
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Family,
    Function,
    Kind,
    Layout,
    Output,
    Plot,
    Style,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.methods.one_sample import quantiles
from nonparam_core.methods.one_sample.quantiles import FractionResult, QuantileResult


def _quantile_sentence(result: QuantileResult) -> str:
    what = "median" if result.q == 0.5 else f"{words.percent(result.q)} quantile"
    limits = words.interval_phrase(lambda: result.interval)
    return f"The {what} of {result.data.names[0]} is {words.number(result.estimate)}{limits}."


_Q_HELP = "The share of the values below it: 0.5 for the median."
_DIET = {"x": PIGEONS.pick("Diet I")}
QUANTILE = Analysis[QuantileResult](
    name="quantile",
    title="Median or percentile with its interval",
    leaves=(
        Leaf(
            questions.ONE_SAMPLE,
            20,
            "Their median or a percentile, with a margin",
            "The level that 90% of the days stay under.",
        ),
    ),
    family=Family.PAIRS,
    question="What is the median, or another percentile, and how sure is it?",
    why="Its limits are two of the measured values, and hold for any distribution.",
    runner_up=("tolerance-limits", "It gives limits for most of the items instead of for one percentile."),
    keywords=("percentile", "confidence interval", "order statistics"),
    layout=Layout.ONE_SAMPLE,
    arguments=(SAMPLE, Argument("q", "Quantile", _Q_HELP, Kind.FRACTION, default=0.5), CONFIDENCE),
    compute=quantiles.estimate_quantile,
    sentence=_quantile_sentence,
    outputs=(
        Output("Estimate", lambda r: r.estimate),
        *interval_outputs("Estimate", lambda r: r.interval),
        Output("n", lambda r: len(r.data.samples[0]), Style.COUNT),
    ),
    listings=(SUMMARIES,),
    assumptions=("The values are independent, and come from one population.",),
    source="Thompson, 1936",
    plots=(Plot.GROUPS,),
    example={**_DIET, "q": 0.5},
    functions=(
        Function(
            "QUANTILE_CI",
            "A quantile from order statistics: estimate, low, high, confidence.",
            (SAMPLE, Argument("q", "Quantile", _Q_HELP, Kind.FRACTION, required=True), CONFIDENCE),
            interval_row(quantiles.quantile_ci),
            {"x": CALIBRATION.pick("Signal"), "q": 0.4},
            9.16,
            (0, 0),
        ),
        Function(
            "MEDIAN_CI",
            "The median from order statistics: estimate, low, high, confidence.",
            (SAMPLE, CONFIDENCE),
            interval_row(quantiles.median_ci),
            _DIET,
            1 - 2 / 256,
            (0, 3),
        ),
    ),
)

_FRACTION_ARGUMENTS = (
    count("count", "Count", "How many items had the property."),
    count("n", "Items", "How many items were looked at."),
    CONFIDENCE,
    SIDE,
)
FRACTION = Analysis[FractionResult](
    name="fraction",
    title="A fraction with its interval",
    leaves=(
        Leaf(
            questions.ONE_SAMPLE,
            40,
            "The true share behind a count",
            "3 of 80 items failed: what might the failure rate be?",
        ),
    ),
    family=Family.PAIRS,
    question="What share of all items has a property, given a count in a sample?",
    why="Its limits hold at any sample size, also when the count is 0.",
    runner_up=("exceedance", "It uses the measured values, which gives narrower limits if a model fits."),
    keywords=("Clopper-Pearson", "proportion", "binomial", "defect rate"),
    layout=Layout.NONE,
    arguments=_FRACTION_ARGUMENTS,
    compute=quantiles.estimate_fraction,
    sentence=lambda r: (
        f"{r.count:,} in {r.n:,} is {words.percent(r.interval.estimate)}"
        f"{words.interval_phrase(lambda: r.interval, words.percent)}."
    ),
    outputs=(
        Output("Fraction", lambda r: r.interval.estimate, Style.PERCENT),
        *interval_outputs("Fraction", lambda r: r.interval, Style.PERCENT),
    ),
    assumptions=("The items were drawn at random from a much larger population.",),
    source="Clopper and Pearson, 1934",
    plots=(Plot.NOMOGRAM,),
    example={"count": 3, "n": 40},
    functions=(
        Function(
            "FRACTION_CI",
            "Clopper-Pearson limits for a fraction: estimate, low, high, confidence.",
            _FRACTION_ARGUMENTS,
            interval_row(quantiles.fraction_ci),
            {"count": 3, "n": 40},
            0.203864748733,
            (0, 2),
        ),
    ),
)
