"""Declarations: exceedance chances, return periods and return levels."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, SAMPLE, choice
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, interval_row
from nonparam_core.catalog.examples.extremes import AUGUST_RAIN
from nonparam_core.catalog.model import (
    Analysis,
    Answer,
    Argument,
    Check,
    Family,
    Function,
    Given,
    Kind,
    Layout,
    Listing,
    Output,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import (
    COUNTS,
    K_METHOD,
    RANDOM_SAMPLE,
    chance_with_limits,
    fit_check,
    level_with_limits,
)
from nonparam_core.methods.exceedance.models import FITTED_MODELS, TAILS, model_fit
from nonparam_core.methods.exceedance.tails import (
    MODELS,
    Exceedance,
    ReturnLevel,
    TailResult,
    exceedance,
    exceedance_ci,
    return_level,
    return_level_ci,
    return_period,
    return_period_ci,
)
from nonparam_core.methods.one_sample.quantiles import fraction_ci

_THRESHOLD = Argument("threshold", "Threshold", "The level whose passing matters.", Kind.NUMBER, required=True)
_PERIOD = Argument(
    "period", "Return period", "In observations: 100 means 100 years with one value per year.", Kind.NUMBER, True
)
_TAIL = choice("tail", "Tail", "Upper: values above the level. Lower: values below it.", TAILS)
_MODEL_HELP = "Normal, lognormal or gumbel, which is for annual maxima (minima in the lower tail)."
_MODEL = choice("model", "Model", f"{_MODEL_HELP} Free assumes nothing, but cannot see beyond the data.", MODELS)
_NAMED_MODEL = replace(_MODEL, required=True, default=None)


def model_name(result: TailResult) -> str:
    if result.model == "gumbel":
        return "Gumbel" if result.tail == "upper" else "Gumbel (minima)"
    return result.model


def _assuming(result: TailResult) -> str:
    return "Assuming no model" if result.fitted is None else f"Under the {model_name(result)} model"


def _passes(result: TailResult, level: str) -> str:
    return f"{result.data.names[0]} {'exceeds' if result.tail == 'upper' else 'falls below'} {level}"


def _chance_sentence(result: Exceedance) -> str:
    return (
        f"{_assuming(result)}, the chance that {_passes(result, f'{result.threshold:.15g}')} is "
        f"{chance_with_limits(result.chance)}."
    )


def _period_sentence(result: Exceedance) -> str:
    period, event = result.period, f"{_assuming(result)}, {_passes(result, f'{result.threshold:.15g}')}"
    if math.isinf(period.low):
        return f"{event} too rarely for a number to say."
    limits = words.interval_phrase(lambda: period, lambda count: words.number(count, 3))
    if math.isinf(period.estimate):
        return f"{event} too rarely for these data to estimate its return period{limits}."
    return f"{event} once in {words.number(period.estimate, 3)} observations, on average{limits}."


def _level_sentence(result: ReturnLevel) -> str:
    return (
        f"{_assuming(result)}, {_passes(result, level_with_limits(result.level))} "
        f"once in {words.number(result.period)} observations, on average."
    )


def _fit_check(result: TailResult) -> Check | None:
    advice = 'Do not rely on this answer: try another model, or "free".'
    return None if result.fit is None else fit_check(result.fit, model_name(result), advice)


def _reach_check(result: TailResult, level: float) -> Check | None:
    """What the data themselves say at the level in question, which the overall fit may hide."""
    if result.fitted is None or math.isinf(level) or (result.model == "lognormal" and level == 0):
        return None
    passing, n = result.passing(level), len(result.values)
    modelled, counted = result.chance_of(level), fraction_ci(passing, n, confidence=result.confidence)
    # A value that equals the level may have been rounded to it from either side.
    highest = fraction_ci(passing + int((result.values == level).sum()), n, confidence=result.confidence).high
    seen = f"{passing:,} of the {n:,} values pass this level"
    if modelled.high < counted.low or modelled.low > highest:
        return Check(
            "At this level", Status.WARNING, f"{seen}, but the model expects {words.number(n * modelled.estimate, 2)}."
        )
    if passing in (0, n):
        return Check("At this level", Status.NOTE, f"{seen}. Beyond the data, the answer rests on the model alone.")
    return Check("At this level", Status.FINE, f"{seen}, which agrees with the model.")


def _fit_row(**given: Any) -> Answer:
    fit = model_fit(**given)
    return [[fit.statistic, fit.pvalue, fit.verdict]]


_FITTED: tuple[Output[Any], ...] = (
    Output("n", lambda r: len(r.values), Style.COUNT),
    Output("Model", model_name, Style.TEXT),
    Output("Location (mean, mean of ln, or mode)", lambda r: r.fitted and r.fitted.location),
    Output("Scale (sd, sd of ln, or Gumbel scale)", lambda r: r.fitted and r.fitted.scale),
    Output("Fit, Anderson-Darling statistic", lambda r: r.fit and r.fit.statistic),
    Output("Fit, p-value", lambda r: r.fit and r.fit.pvalue, Style.P),
)
_CHANCE: tuple[Output[Exceedance], ...] = (
    Output("Chance", lambda r: r.chance.estimate),
    *interval_outputs("Chance", lambda r: r.chance),
)
_RETURN_PERIOD: tuple[Output[Exceedance], ...] = (
    Output("Return period", lambda r: r.period.estimate),
    *interval_outputs("Return period", lambda r: r.period),
)
_AT_THRESHOLD: tuple[Output[Exceedance], ...] = (
    Output("Values that pass", lambda r: r.passing(r.threshold), Style.COUNT),
    Output("k, the threshold's score", lambda r: float(r.fitted.score(r.threshold)) if r.fitted else None),
)
_BANDS: Listing[Any] = Listing(
    "Without a model: the chance of reaching values of the sample",
    (
        ("Value", Style.NUMBER),
        ("Reached by", Style.COUNT),
        *((heading, Style.PERCENT) for heading in ("By count, low", "By count, high", "By rank")),
        *((heading, Style.PERCENT) for heading in ("By rank, low", "By rank, high")),
    ),
    lambda r: np.column_stack(r.bands(20)).tolist(),
)

_FOR_CHANCE = (SAMPLE, _THRESHOLD, CONFIDENCE, _TAIL, _MODEL, K_METHOD)
_WET: Given = {"x": AUGUST_RAIN.pick(), "threshold": 120, "confidence": 0.9}
EXCEEDANCE = Analysis[Exceedance](
    name="exceedance",
    title="Chance of passing a threshold",
    leaves=(
        Leaf(
            questions.EXCEEDANCE,
            10,
            "The chance of passing a level",
            "What share of the days will be over the legal limit?",
        ),
    ),
    family=Family.EXCEEDANCE,
    question="How likely is a value beyond this limit?",
    why="It puts confidence limits on the chance, also for a limit that no value has passed yet.",
    runner_up=("return-period", "It gives the same answer as once in so many observations."),
    keywords=("exceedance probability", "out of specification", "fraction nonconforming", "tail area", "Levert"),
    layout=Layout.ONE_SAMPLE,
    arguments=(*_FOR_CHANCE, COUNTS),
    compute=exceedance,
    sentence=_chance_sentence,
    outputs=(*_CHANCE, *_RETURN_PERIOD[:3], *_AT_THRESHOLD, *_FITTED),
    listings=(_BANDS, SUMMARIES),
    checks=(_fit_check, lambda r: _reach_check(r, r.threshold)),
    assumptions=(RANDOM_SAMPLE, 'The model holds as far out as the level in question, unless it is "free".'),
    source="Levert, 1956",
    plots=(Plot.PROBABILITY_PAPER, Plot.FREE_BANDS),
    example=_WET,
    functions=(
        Function(
            "EXCEEDANCE_CI",
            "The chance of passing a threshold, as one row: estimate, low, high, confidence. See also MODEL_FIT.",
            _FOR_CHANCE,
            interval_row(exceedance_ci),
            _WET,
            0.18312169973,
            (0, 2),
        ),
        Function(
            "MODEL_FIT",
            "Whether a model fits, as one row: Anderson-Darling statistic, approximate p-value, verdict.",
            (SAMPLE, choice("model", "Model", _MODEL_HELP, FITTED_MODELS), _TAIL),
            _fit_row,
            {"x": AUGUST_RAIN.pick()},
            0.2162030242100741,
            (0, 0),
        ),
    ),
)

_FOR_PERIOD = (SAMPLE, _THRESHOLD, _NAMED_MODEL, CONFIDENCE, _TAIL, K_METHOD)
_VERY_WET: Given = {**_WET, "threshold": 200, "model": "normal"}
RETURN_PERIOD = replace(
    EXCEEDANCE,
    name="return-period",
    title="Return period of a level",
    leaves=(Leaf(questions.EXCEEDANCE, 20, "Once in how many years it is passed", "How rare is a flood of 4.2 m?"),),
    question="How often is this level passed?",
    why="It shows how uncertain a return period is, which is usually far more than its estimate suggests.",
    runner_up=("return-level", "It starts from the period and finds the level."),
    keywords=("recurrence interval", "flood frequency", "annual maxima", "Gumbel", "extreme values"),
    arguments=(*_FOR_PERIOD, COUNTS),
    compute=return_period,
    sentence=_period_sentence,
    outputs=(*_RETURN_PERIOD, *_CHANCE[:3], *_AT_THRESHOLD, *_FITTED),
    example=_VERY_WET,
    functions=(
        Function(
            "RETURN_PERIOD_CI",
            "Once in how many observations a threshold is passed, as one row: estimate, low, high, confidence.",
            _FOR_PERIOD,
            interval_row(return_period_ci),
            _VERY_WET,
            1 / 0.00322689239043,
            (0, 1),
        ),
    ),
)

_FOR_LEVEL = (SAMPLE, _PERIOD, _NAMED_MODEL, CONFIDENCE, _TAIL, K_METHOD)
_CENTURY: Given = {"x": AUGUST_RAIN.pick(), "period": 100, "model": "normal", "confidence": 0.9}
RETURN_LEVEL = Analysis[ReturnLevel](
    name="return-level",
    title="Level for a return period",
    leaves=(
        Leaf(
            questions.EXCEEDANCE,
            30,
            "The level that is passed once in so many years",
            "How high is the 100-year flood?",
        ),
    ),
    family=Family.EXCEEDANCE,
    question="Which level is passed only once in so many observations?",
    why="It gives a design level with confidence limits, and checks the model that the level depends on.",
    runner_up=("return-period", "It starts from the level and finds the period."),
    keywords=("100-year flood", "design storm", "design level", "low flow", "Gumbel", "extreme values"),
    layout=Layout.ONE_SAMPLE,
    arguments=(*_FOR_LEVEL, COUNTS),
    compute=return_level,
    sentence=_level_sentence,
    outputs=(Output("Level", lambda r: r.level.estimate), *interval_outputs("Level", lambda r: r.level), *_FITTED),
    listings=(_BANDS, SUMMARIES),
    checks=(_fit_check, lambda r: _reach_check(r, r.level.estimate)),
    assumptions=EXCEEDANCE.assumptions,
    source="Levert, 1956",
    plots=EXCEEDANCE.plots,
    example=_CENTURY,
    functions=(
        Function(
            "RETURN_LEVEL_CI",
            "The level passed once in so many observations, as one row: estimate, low, high, confidence.",
            _FOR_LEVEL,
            interval_row(return_level_ci),
            _CENTURY,
            182.305025297,
            (0, 2),
        ),
    ),
)
