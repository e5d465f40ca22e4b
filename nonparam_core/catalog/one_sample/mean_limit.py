"""Declaration: an upper confidence limit of the mean."""

from dataclasses import replace
from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, SAMPLE, choice
from nonparam_core.catalog.examples.monitoring import LANDFILL
from nonparam_core.catalog.examples.trends import ARSENIC
from nonparam_core.catalog.model import (
    Analysis,
    Answer,
    Check,
    Family,
    Fix,
    Function,
    Layout,
    Limits,
    Output,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import own_unit, with_unit, worded
from nonparam_core.cells.values import counted
from nonparam_core.methods.one_sample import mean_limit as method
from nonparam_core.methods.one_sample.mean_limit import BOOTSTRAP, CHEBYSHEV, MeanLimit, T, mean_ucl

_NAMES = {T: "Student's t", BOOTSTRAP: "the bootstrap t", CHEBYSHEV: "Chebyshev's inequality"}
_ARGUMENTS = (
    SAMPLE,
    replace(CONFIDENCE, help="How sure you want to be that the true mean is no higher."),
    worded(
        choice(
            "method", "Method", "The automatic choice is the larger of Student's and the bootstrap's.", method.METHODS
        ),
        *("Automatic", "Student's t", "Bootstrap t", "Chebyshev (cautious)"),
    ),
)
_CAUTIOUS = Fix("Use Chebyshev's limit", {"method": CHEBYSHEV})


def _sentence(result: MeanLimit) -> str:
    mean, limit = (with_unit(words.number(value), result.data.samples[0]) for value in (result.mean, result.limit))
    return (
        f"The mean of {result.data.names[0]} is {mean}, and its {words.percent(result.confidence)} upper confidence "
        f"limit is {limit}, by {_NAMES[result.method]}. High values that were not sampled can make that too low."
    )


def _size_check(result: MeanLimit) -> Check | None:
    if not result.is_too_small:
        return None
    text = (
        f"With {counted(result.n, 'value')}, of which {result.detected:,} detected, the limit cannot be trusted. "
        f"It takes at least {method.FEWEST_VALUES} values, and {method.FEWEST_DETECTED} detected."
    )
    return Check("Sample size", Status.WARNING, text)


def _skew_check(result: MeanLimit) -> Check:
    if not result.is_very_skewed:
        return Check("Skew", Status.FINE, "The values scatter by less than their mean.")
    if result.method == CHEBYSHEV:
        return Check("Skew", Status.NOTE, "The values scatter widely, so even this cautious limit can be too low.")
    text = "The values scatter so widely that this limit falls below the true mean more often than it promises."
    return Check("Skew", Status.WARNING, text, _CAUTIOUS)


def _resampling_check(result: MeanLimit) -> Check | None:
    text = f"The bootstrap drew {method.RESAMPLES:,} resamples, with the seed {method.SEED}."
    return Check("Method", Status.NOTE, text) if result.method == BOOTSTRAP else None


def _row(**given: Any) -> Answer:
    result = mean_ucl(**given)
    return [[result.limit, result.mean, result.standard_error]]


MEAN_UCL = Analysis[MeanLimit](
    name="mean-ucl",
    title="Upper confidence limit of the mean",
    leaves=(
        Leaf(questions.ONE_SAMPLE, 27, "How high their mean can be (UCL)", "Lead in soil, for a risk assessment."),
    ),
    family=Family.PAIRS,
    question="How high can the true mean be?",
    why="It assumes no shape, and Kaplan and Meier's mean puts no number in the place of a non-detect.",
    runner_up=("quantile", "It gives a limit for the median or any other quantile, which holds exactly."),
    keywords=("UCL", "UCL95", "ProUCL", "exposure point concentration", "Chebyshev", "bootstrap"),
    layout=Layout.ONE_SAMPLE,
    limits=Limits.APART,
    arguments=_ARGUMENTS,
    compute=mean_ucl,
    sentence=_sentence,
    outputs=(
        Output("Upper limit", lambda r: r.limit, unit=own_unit),
        Output("Mean", lambda r: r.mean, unit=own_unit),
        Output("Standard error", lambda r: r.standard_error),
        Output("Method", lambda r: r.method, Style.TEXT),
        Output("n", lambda r: r.n, Style.COUNT),
        Output("Detected", lambda r: r.detected, Style.COUNT),
        Output("Confidence", lambda r: r.confidence, Style.PERCENT),
    ),
    checks=(_size_check, _skew_check, _resampling_check),
    assumptions=("The values are independent, and were taken at random from the whole area or period.",),
    source="Kaplan and Meier, 1958; Efron, 1982",
    plots=(Plot.MEAN_LIMIT,),
    example={"x": ARSENIC.pick(), "method": T},
    functions=(
        Function(
            "MEAN_UCL",
            "The upper confidence limit of the mean, also with non-detects, as one row: limit, mean, standard error.",
            _ARGUMENTS,
            _row,
            {"x": LANDFILL.pick("Chloride"), "method": T},
            46.151892,
            (0, 0),
            ("Upper limit", "Mean", "Standard error"),
        ),
    ),
)
