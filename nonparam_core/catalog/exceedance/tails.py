"""Declarations: exceedance chances, return periods and return levels."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, SAMPLE, choice
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, interval_row
from nonparam_core.catalog.examples.extremes import AUGUST_RAIN
from nonparam_core.catalog.examples.monitoring import RIVER_PEAKS
from nonparam_core.catalog.exceedance import cautions
from nonparam_core.catalog.exceedance.cautions import model_name, steps, subject
from nonparam_core.catalog.model import (
    Analysis,
    Answer,
    Argument,
    Family,
    Function,
    Given,
    Kind,
    Layout,
    Listing,
    Output,
    Overview,
    Plot,
    Style,
    Value,
)
from nonparam_core.catalog.questions import Ask, Leaf
from nonparam_core.catalog.tolerance.parts import (
    COUNTS,
    K_METHOD,
    RANDOM_SAMPLE,
    chance_with_limits,
    level_with_limits,
    own_unit,
    worded,
)
from nonparam_core.methods.common.results import Interval
from nonparam_core.methods.exceedance.fitting import FITTED_MODELS, model_fit
from nonparam_core.methods.exceedance.models import TAILS, Model
from nonparam_core.methods.exceedance.tails import (
    MODELS,
    Exceedance,
    ReturnLevel,
    TailResult,
    exceedance,
    exceedance_ci,
    return_level,
    return_level_ci,
    return_levels,
    return_period,
    return_period_ci,
)

_THRESHOLD = Argument("threshold", "Threshold", "The level whose passing matters.", Kind.NUMBER, required=True)
_PERIOD = Argument(
    "period",
    "Return period",
    "In observations: 100 means 100 years with one value per year.",
    Kind.NUMBER,
    required=True,
)
_TAIL = worded(
    choice("tail", "High or low values?", "Upper: values above the level. Lower: values below it.", TAILS),
    *("High, such as floods", "Low, such as low flows"),
)
_WORDING = (
    *("Normal", "Lognormal", "Gumbel", "Generalized extreme value (GEV)", "Log-Pearson III"),
    "None: only what the data show",
)
_MODEL_HELP = (
    "GEV suits yearly maxima. Lognormal and log-Pearson III (lp3, which is not Bulletin 17C) suit flows, "
    "also with dry years."
)
_MODEL = replace(
    worded(choice("model", "Model", _MODEL_HELP, MODELS), *_WORDING),
    sources=(("gev", "Hosking, Wallis and Wood, 1985"),),
)
_NAMED_MODEL = replace(_MODEL, required=True, default=None)


def _assuming(result: TailResult) -> str:
    if (result.model, result.tail) == ("lp3", "upper"):
        return f"Under the {model_name(result)} model (not Bulletin 17C)"
    return "Assuming no model" if result.fitted is None else f"Under the {model_name(result)} model"


def _customary_name(result: ReturnLevel) -> str:
    """The hydrologists' name for a low flow, such as 7Q10."""
    record = result.sample.record
    if not (record and record.window and (record.take, result.tail, result.sample.step) == ("min", "lower", "year")):
        return ""
    return f" For a flow, this is the {record.window}Q{result.period:g}."


def _passes(result: TailResult, level: str) -> str:
    return f"{subject(result)} {'exceeds' if result.tail == 'upper' else 'falls below'} {level}"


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
    return f"{event} once in {words.number(period.estimate, 3)} {steps(result)}, on average{limits}."


def _level_sentence(result: ReturnLevel) -> str:
    if result.is_positive and result.tail == "lower" and result.level.estimate == 0:
        return (
            f"{_assuming(result)}, {subject(result)} is down to 0{words.interval_phrase(lambda: result.level)} "
            f"at least once in {words.number(result.period)} {steps(result)}, on average.{_customary_name(result)}"
        )
    return (
        f"{_assuming(result)}, {_passes(result, level_with_limits(result.level))} "
        f"once in {words.number(result.period)} {steps(result)}, on average.{_customary_name(result)}"
    )


def _fit_row(**given: Any) -> Answer:
    fit = model_fit(**given)
    return [[fit.statistic, fit.pvalue, fit.verdict]]


_FITTED: tuple[Output[Any], ...] = (
    Output("n", lambda r: len(r.values), Style.COUNT),
    Output("Model", model_name, Style.TEXT),
    Output("Location (mean, mean of ln, or mode)", lambda r: r.fitted and r.fitted.location, detail=True),
    Output("Scale (sd, sd of ln, or Gumbel scale)", lambda r: r.fitted and r.fitted.scale, detail=True),
    Output("Fit, Anderson-Darling statistic", lambda r: r.fit and r.fit.statistic, detail=True),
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
    Output(
        "k, the threshold's score",
        lambda r: float(r.fitted.score(r.threshold)) if isinstance(r.fitted, Model) else None,
        detail=True,
    ),
)
_LATER: tuple[Output[Any], ...] = (
    Output(
        "Shape (GEV; below 0 is a heavy tail)",
        lambda r: -r.fitted.shape if r.model == "gev" else None,
        detail=True,
        if_any=True,
    ),
    Output("Skew of ln", lambda r: r.fitted.shape if r.model == "lp3" else None, detail=True, if_any=True),
)
_N = Output[Any]("n", lambda r: len(r.values), Style.COUNT)
_LEVEL = Output[ReturnLevel]("Level", lambda r: r.level.estimate, unit=own_unit)
_AROUND_LEVEL: tuple[Output[ReturnLevel], ...] = interval_outputs("Level", lambda r: r.level, unit=own_unit)


def _level_rows(levels: Mapping[int, Interval | None]) -> list[list[Value]]:
    return [[period, *(level[:4] if level else [None] * 4)] for period, level in levels.items()]


_USUAL: Listing[ReturnLevel] = Listing(
    "The usual return periods",
    (
        ("Period", Style.COUNT),
        *((heading, Style.NUMBER) for heading in ("Level", "Low", "High")),
        ("Confidence", Style.PERCENT),
    ),
    lambda r: _level_rows(r.usual_levels),
)


def _levels_table(**given: Any) -> Answer:
    return [[heading for heading, _ in _USUAL.columns], *_level_rows(return_levels(**given))]


def _side_by_side(heading: str, shown: Callable[[float], float] = float) -> Listing[Any]:
    return Listing(
        "The models side by side",
        (("Model", Style.TEXT), (heading, Style.NUMBER), ("Fit, p-value", Style.P), ("Fit", Style.TEXT)),
        lambda r: [[model_name(r, one.model), shown(one.answer), one.fit.pvalue, one.fit.verdict] for one in r.rivals],
    )


_ALWAYS = (cautions.outlier_check, cautions.model_check, cautions.reach_check, cautions.zero_check)
_FOR_PERIODS = (
    *(cautions.step_check, cautions.take_check, *_ALWAYS),
    *(cautions.record_check, cautions.agreement_check, cautions.trend_check),
)
_WHY_GEV = "Floods, storms. Takes the GEV model: maxima tend to it, whatever the daily values are like."
_WHY_LOGNORMAL = "Low flows. Takes the lognormal model: it stays above 0, and allows for dry years."


def _leaves(ask: Ask) -> tuple[Leaf, ...]:
    return (
        Leaf(ask, 10, "Each year's highest value, or a daily record", _WHY_GEV, options={"model": "gev"}, usual=True),
        Leaf(ask, 20, "Each year's lowest value", _WHY_LOGNORMAL, options={"model": "lognormal", "tail": "lower"}),
        Leaf(
            ask,
            30,
            "Totals, means or other values",
            "The rain of each August. Starts with the normal model.",
            options={"model": "normal"},
        ),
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
    detail=True,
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
    exports=("free_bands",),
    compute=exceedance,
    sentence=_chance_sentence,
    outputs=(*_CHANCE, *_RETURN_PERIOD[:3], *_AT_THRESHOLD, *_FITTED, *_LATER),
    listings=(_side_by_side("Chance"), _BANDS, SUMMARIES),
    checks=(*_ALWAYS, cautions.trend_check),
    heeds_dates=True,
    assumptions=(RANDOM_SAMPLE, "The model holds as far out as the level in question, if one is assumed."),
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
            (SAMPLE, worded(choice("model", "Model", _MODEL_HELP, FITTED_MODELS), *_WORDING[:-1]), _TAIL),
            _fit_row,
            {"x": AUGUST_RAIN.pick()},
            0.2162030242100741,
            (0, 0),
            ("Anderson-Darling statistic", "p-value", "Verdict"),
        ),
    ),
)

_FOR_PERIOD = (SAMPLE, _THRESHOLD, _NAMED_MODEL, CONFIDENCE, _TAIL, K_METHOD)
_VERY_WET: Given = {**_WET, "threshold": 200, "model": "normal"}
RETURN_PERIOD = replace(
    EXCEEDANCE,
    name="return-period",
    title="Return period of a level",
    leaves=_leaves(questions.FOR_PERIOD),
    question="How often is this level passed?",
    why="It shows how uncertain a return period is, which is usually far more than its estimate suggests.",
    runner_up=("return-level", "It starts from the period and finds the level."),
    keywords=("recurrence interval", "flood frequency", "annual maxima", "Gumbel", "extreme values"),
    arguments=(*_FOR_PERIOD, COUNTS),
    compute=return_period,
    sentence=_period_sentence,
    outputs=(*_RETURN_PERIOD, *_CHANCE[:3], *_AT_THRESHOLD, *_FITTED, *_LATER),
    listings=(_side_by_side("Return period", lambda chance: 1 / chance if chance else math.inf), _BANDS, SUMMARIES),
    checks=_FOR_PERIODS,
    plots=(*EXCEEDANCE.plots, Plot.MODELS),
    example={"x": RIVER_PEAKS.pick("Peak flow"), "threshold": 550, "model": "gev"},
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
_FLOOD: Given = {"x": RIVER_PEAKS.pick("Peak flow"), "period": 100, "model": "gev"}
_LOW_FLOW = Leaf(
    questions.EXCEEDANCE,
    35,
    "A low flow such as 7Q10, from a daily record",
    "The lowest 7-day mean that comes once in 10 years. Takes log-Pearson III, and years from April.",
    options={"period": 10, "model": "lp3", "tail": "lower"},
    request=cautions.SEVEN_DAYS.request,
    keywords=("7Q10", "7Q2", "Q7,10", "7-day low flow", "drought"),
)
RETURN_LEVEL = Analysis[ReturnLevel](
    name="return-level",
    title="Level for a return period",
    leaves=(*_leaves(questions.FOR_LEVEL), _LOW_FLOW),
    family=Family.EXCEEDANCE,
    question="Which level is passed only once in so many observations?",
    why="It gives a design level with confidence limits, and checks the model that the level depends on. Yearly "
    "maxima tend to the GEV model, whatever the daily values are like. For low flows, log-Pearson III is usual.",
    runner_up=("return-period", "It starts from the level and finds the period."),
    keywords=(
        "100-year flood",
        "design storm",
        "design level",
        "low flow",
        "Gumbel",
        "GEV",
        "L-moments",
        "log-Pearson III",
        "LP3",
        "extreme values",
    ),
    layout=Layout.ONE_SAMPLE,
    arguments=(*_FOR_LEVEL, COUNTS),
    compute=return_level,
    sentence=_level_sentence,
    outputs=(_LEVEL, *_AROUND_LEVEL, *_FITTED, *_LATER),
    overview=Overview(columns=(_N, _LEVEL, *_AROUND_LEVEL[:2], _FITTED[-1])),
    listings=(_USUAL, _side_by_side("Level"), _BANDS, SUMMARIES),
    checks=(*_FOR_PERIODS, cautions.unseen_zero_check),
    heeds_dates=True,
    assumptions=EXCEEDANCE.assumptions,
    source=EXCEEDANCE.source,
    plots=RETURN_PERIOD.plots,
    example=_FLOOD,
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
        Function(
            "RETURN_LEVELS",
            "The levels passed once in 2, 5, 10, 25, 50 and 100 observations, with their intervals.",
            (SAMPLE, _NAMED_MODEL, CONFIDENCE, _TAIL),
            _levels_table,
            {"x": AUGUST_RAIN.pick(), "model": "normal", "confidence": 0.9},
            182.305025297,
            (6, 3),
        ),
    ),
)
