"""Declaration: outliers from a line."""

from nonparam_core.catalog import questions
from nonparam_core.catalog.arguments import ALPHA, LINE_VARIABLES, choice
from nonparam_core.catalog.derive import SUMMARIES, listing_table
from nonparam_core.catalog.examples.extremes import HILL_RACES
from nonparam_core.catalog.model import (
    Analysis,
    Family,
    Function,
    Given,
    Layout,
    Listing,
    Output,
    Plot,
    Value,
)
from nonparam_core.catalog.outliers.in_sample import (
    FIT,
    SEARCH,
    VERDICT_COLUMNS,
    change,
    ending_check,
    false_alarm_check,
    finding,
    normality_check,
    numbers,
    verdict_row,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import K_METHOD, RISK, worded
from nonparam_core.methods.outliers.regression import (
    LINE_CRITERIA,
    LineSuspect,
    RegressionOutliers,
    regression_outliers,
)


def _line_sentence(result: RegressionOutliers) -> str:
    effect = change("slope", result.with_all.slope, result.without_outliers.slope)
    return finding(result, " against ".join(result.data.names), effect)


def _point_row(point: LineSuspect) -> list[Value]:
    before, after = point.line_with, point.line_without
    fit = (before.slope, after.slope, before.intercept, after.intercept, before.r, after.r)
    return [*verdict_row(point), point.x, point.expected, *fit]


_POINTS: Listing[RegressionOutliers] = Listing(
    "Suspects, tried in turn, and the line with and without each",
    (
        *VERDICT_COLUMNS,
        *numbers("x", "Predicted"),
        *numbers(*(f"{name} {how}" for name in ("Slope", "Intercept", "r") for how in ("with", "without"))),
    ),
    lambda r: list(map(_point_row, r.suspects)),
)
_FOR_LINE = (
    *LINE_VARIABLES,
    ALPHA,
    worded(
        choice(
            "criterion",
            "Criterion",
            "The prediction interval allows for points far out in x. Levert's parallel lines do not.",
            LINE_CRITERIA,
        ),
        "Prediction interval",
        "Levert's parallel lines",
    ),
)
_RACES: Given = {"y": HILL_RACES.pick("Record time"), "x": HILL_RACES.pick("Distance")}
REGRESSION = Analysis[RegressionOutliers](
    name="regression-outliers",
    title="Outliers from a line",
    leaves=(Leaf(questions.OUTLIER, 30, "A point far from a straight line", "One standard of a calibration series."),),
    family=Family.EXCEEDANCE,
    question="Do some points lie too far from the line through the others?",
    why="Each suspect is judged by a line that it had no part in, and its pull on the fit is shown.",
    runner_up=("theil", "It fits a line that outliers hardly move, so that none need be judged."),
    keywords=("studentized residual", "Bonferroni outlier test", "calibration", "leverage", "Levert"),
    layout=Layout.PAIRED,
    arguments=(*_FOR_LINE, RISK, K_METHOD),
    compute=regression_outliers,
    sentence=_line_sentence,
    outputs=(
        *SEARCH,
        Output("Slope of all", lambda r: r.with_all.slope),
        Output("Slope without outliers", lambda r: r.without_outliers.slope),
        Output("Its standard error", lambda r: r.without_outliers.slope_error, detail=True),
        Output("Intercept of all", lambda r: r.with_all.intercept, detail=True),
        Output("Intercept without outliers", lambda r: r.without_outliers.intercept),
        Output("r of all", lambda r: r.with_all.r, detail=True),
        Output("r without outliers", lambda r: r.without_outliers.r, detail=True),
        FIT,
    ),
    listings=(_POINTS, SUMMARIES),
    checks=(normality_check, false_alarm_check, ending_check),
    assumptions=(
        "The relation is a straight line.",
        "Apart from the outliers, the errors are independent and normal, with the same spread at every x.",
    ),
    source="Levert, 1956",
    plots=(Plot.OUTLIER_LINES,),
    example=_RACES,
    functions=(
        Function(
            "REGRESSION_OUTLIERS",
            "The points that lie too far from a least-squares line, with the line with and without each.",
            _FOR_LINE,
            lambda **given: listing_table(_POINTS, regression_outliers(**given)),
            _RACES,
            5.5373096609898,
            (1, 2),
        ),
    ),
)
