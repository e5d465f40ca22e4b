"""Declarations: straight lines."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, LINE_VARIABLES, choice
from nonparam_core.catalog.derive import SUMMARIES, interval_row, listing_table
from nonparam_core.catalog.examples.ranks import CALIBRATION
from nonparam_core.catalog.lines.slopes import (
    SLOPE_OUTPUTS,
    instead_of_slope,
    is_flattened,
    slope_phrase,
    slope_unit,
    ties_in_slope_check,
)
from nonparam_core.catalog.model import (
    Analysis,
    Answer,
    Family,
    Function,
    Layout,
    Limits,
    Listing,
    Output,
    Plot,
    Style,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.lines.fits import (
    ESTIMATORS,
    THEIL_KINDS,
    LineResult,
    TheilResult,
    line_fit,
    theil,
    theil_ci,
    theil_intercept,
    theil_slope,
)

_POINTS = {"y": CALIBRATION.pick("Signal"), "x": CALIBRATION.pick("Concentration")}
_STRAIGHT = "The relation is a straight line."
_KIND = replace(
    choice("kind", "Slopes used", "Complete uses all pairs of points; incomplete uses each point once.", THEIL_KINDS),
    wording=("All pairs of points", "Each point once"),
    rare=True,
)
_ESTIMATOR = replace(
    choice("estimator", "Estimator", "How the slope is found.", ESTIMATORS),
    wording=("Theil", "Wald", "Bartlett", "Housner and Brennan", "Least squares"),
)


def _equation(result: TheilResult | LineResult) -> str:
    """Against dates, the line is told from its first day, as nobody counts from 1900."""
    x = result.data.samples[1]
    sign, unit = "-" if result.slope < 0 else "+", slope_unit(result)
    start, along = 0.0, x.name
    if x.is_date:
        start = float(x.values.min())
        along = f"{unit.text.rpartition(' ')[2]}s since {words.date(start)}"
    height, slope = words.number(result.intercept + result.slope * start), words.number(abs(result.slope) * unit.factor)
    return f"{result.data.names[0]} = {height} {sign} {slope} × {along}"


def _theil_sentence(result: TheilResult) -> str:
    if is_flattened(result):
        return f"{' against '.join(result.data.names)}: {instead_of_slope(result)}"
    text = f"{result.data.names[0]} changes by {slope_phrase(result)}."
    with suppress(ImpossibleError):
        text += f" The line is {_equation(result)}."
    return text


_RECTANGLE: Listing[TheilResult] = Listing(
    "Limits that hold for both at once",
    (
        ("Parameter", Style.TEXT),
        ("Estimate", Style.NUMBER),
        ("Low", Style.NUMBER),
        ("High", Style.NUMBER),
        ("Joint confidence", Style.PERCENT),
    ),
    lambda r: [
        ["Intercept", *r.rectangle.intercept[:3], r.rectangle.confidence],
        ["Slope", *r.rectangle.slope[:3], r.rectangle.confidence],
    ],
)

THEIL = Analysis[TheilResult](
    name="theil",
    title="Theil's line",
    leaves=(
        Leaf(
            questions.LINE, 10, "Its slope, with a margin of error", "Signal per milligram, despite strays.", usual=True
        ),
    ),
    family=Family.LINES,
    question="How much does one measurement change with another?",
    why="Its slope is the median of the slopes between all pairs of points, so stray points cannot tilt it.",
    runner_up=("line-fit", "It sets least squares and the older estimators beside this one, without intervals."),
    keywords=("Theil-Sen", "Sen's slope", "regression", "robust", "calibration"),
    layout=Layout.PAIRED,
    arguments=(*LINE_VARIABLES, CONFIDENCE, _KIND),
    compute=theil,
    limits=Limits.APART,
    sentence=_theil_sentence,
    checks=(ties_in_slope_check,),
    outputs=(
        *SLOPE_OUTPUTS,
        Output("Intercept", lambda r: r.intercept),
        Output("n", lambda r: len(r.data.samples[0]), Style.COUNT),
    ),
    listings=(_RECTANGLE, SUMMARIES),
    assumptions=(_STRAIGHT, "The deviations from the line are independent, and alike all along it."),
    source="Theil, 1950; Sen, 1968; Akritas, Murphy and LaValley, 1995",
    plots=(Plot.LINE,),
    example=_POINTS,
    functions=(
        Function(
            "THEIL_CI",
            "Theil's slope: estimate, low, high, confidence.",
            (*LINE_VARIABLES, CONFIDENCE, _KIND),
            interval_row(theil_ci),
            _POINTS,
            11 / 12,
            (0, 1),
        ),
        Function(
            "THEIL_SLOPE",
            "The median of the slopes between all pairs of points.",
            LINE_VARIABLES,
            theil_slope,
            _POINTS,
            16 / 15,
        ),
        Function(
            "THEIL_INTERCEPT",
            "The median of y - slope * x, with Theil's slope.",
            LINE_VARIABLES,
            theil_intercept,
            _POINTS,
            1.88333333333,
        ),
        Function(
            "THEIL_REGION",
            "Limits that hold for the intercept and the slope at once.",
            (*LINE_VARIABLES, CONFIDENCE),
            lambda **given: listing_table(_RECTANGLE, theil(**given)),
            _POINTS,
            -6.06,
            (1, 2),
        ),
    ),
)


def _line_row(**given: Any) -> Answer:
    result = line_fit(**given)
    return [[result.slope, result.intercept]]


LINE_FIT = Analysis[LineResult](
    name="line-fit",
    title="A line by five estimators",
    leaves=(
        Leaf(questions.LINE, 20, "A line by a method that I name", "Wald's or Bartlett's line, when x has errors too."),
    ),
    family=Family.LINES,
    question="Which straight line fits, and does the choice of method matter?",
    why="Where the estimators disagree, a few points or a bend decide the line.",
    runner_up=("theil", "It gives one robust line, with intervals for its slope and intercept."),
    keywords=("Wald", "Bartlett", "Housner-Brennan", "least squares", "regression", "errors in both variables"),
    layout=Layout.PAIRED,
    arguments=(*LINE_VARIABLES, _ESTIMATOR),
    compute=line_fit,
    sentence=lambda r: f"The {r.estimator.title()} line is {_equation(r)}.",
    outputs=(
        Output("Slope", lambda r: r.slope, unit=slope_unit),
        Output("Intercept", lambda r: r.intercept),
        Output("n", lambda r: len(r.data.samples[0]), Style.COUNT),
    ),
    listings=(
        Listing(
            "The other estimators",
            (("Estimator", Style.TEXT), ("Slope", Style.NUMBER), ("Intercept", Style.NUMBER)),
            lambda r: [[name.title(), *line] for name, line in r.others.items()],
        ),
        SUMMARIES,
    ),
    assumptions=(_STRAIGHT, "Errors in x are too small to change the order of the points."),
    source="Wald, 1940; Housner and Brennan, 1948; Bartlett, 1949; Theil, 1950",
    plots=(Plot.LINES,),
    example=_POINTS,
    functions=(
        Function(
            "LINE_FIT",
            "A straight line: slope, intercept.",
            (*LINE_VARIABLES, _ESTIMATOR),
            _line_row,
            {**_POINTS, "estimator": "wald"},
            72 / 65,
            (0, 0),
            ("Slope", "Intercept"),
        ),
    ),
)
