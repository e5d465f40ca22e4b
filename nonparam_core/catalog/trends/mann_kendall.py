"""Declaration: the Mann-Kendall test."""

import math

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALTERNATIVE, CONFIDENCE, METHOD, column
from nonparam_core.catalog.checks import agreement_check, ties_check
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, with_test_functions
from nonparam_core.catalog.examples.ranks import DIVIDENDS
from nonparam_core.catalog.lines.fits import (
    slope_phrase,
    slope_unit,
)
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Check,
    Family,
    Kind,
    Layout,
    Limits,
    Output,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.questions import Leaf, Picture
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.trends.mann_kendall import TrendResult, mann_kendall


def _trend_sentence(result: TrendResult) -> str:
    y, within = result.data.names[0], "" if result.seasons is None else ", season by season"
    finding = f"{y} is {'rising' if words.points_up(result, result.statistic) else 'falling'}{within}"
    sought = words.sought(result, f"{y} has a trend{within}", finding)
    return words.verdict(result, finding, sought, f"The slope is {slope_phrase(result)}.")


def _serial_check(result: TrendResult) -> Check:
    try:
        correlation, times = result.serial_correlation
    except ImpossibleError as error:
        return Check("Serial correlation", Status.NOTE, str(error))
    text = f"Neighbouring values correlate {words.short(correlation)} around the trend"
    if correlation > (1.645 * math.sqrt(times - 2) - 1) / (times - 1):  # the one-sided 5% limit of Anderson (1942)
        advice = "so the p-value is too small and the interval too narrow. Give seasons, or use yearly values."
        return Check("Serial correlation", Status.WARNING, f"{text}, {advice}")
    return Check("Serial correlation", Status.FINE, f"{text}, which is no sign that they follow each other.")


MANN_KENDALL = with_test_functions(
    Analysis[TrendResult](
        name="mann-kendall",
        title="Mann-Kendall trend test",
        leaves=(
            Leaf(questions.TREND, 10, "One series through time", "The highest flow of each year.", Picture.SERIES),
        ),
        limits=Limits.APART,
        family=Family.LINES,
        question="Is it rising or falling over time?",
        why="It compares every value with every later one, so gaps and extreme years do no harm.",
        runner_up=("theil", "It gives the same slope, with limits for the intercept but no p-value or seasons."),
        keywords=("trend", "time series", "Sen's slope", "seasonal Kendall"),
        layout=Layout.PAIRED,
        arguments=(
            column("y", "Values", "The series."),
            Argument("time", "Time", "The date or year of each value; the row's position if left out.", Kind.COLUMN),
            ALTERNATIVE,
            METHOD,
            Argument(
                "seasons", "Seasons", "A season label per row, or the number of rows in a cycle.", Kind.LABELS_OR_NUMBER
            ),
            CONFIDENCE,
        ),
        compute=mann_kendall,
        sentence=_trend_sentence,
        outputs=(
            Output("S", lambda r: r.statistic, Style.COUNT),
            Output("Tau-b", lambda r: r.tau),
            Output("n", lambda r: len(r.data.samples[0]), Style.COUNT),
            Output("Seasons", lambda r: r.season_count, Style.COUNT),
            Output("Slope", lambda r: r.slope),
            Output("Slope is per", slope_unit, Style.TEXT),
            *interval_outputs("Slope", lambda r: r.interval),
            Output("Intercept", lambda r: r.intercept),
            Output("Serial correlation", lambda r: r.serial_correlation[0]),
        ),
        listings=(SUMMARIES,),
        checks=(ties_check, _serial_check, agreement_check()),
        assumptions=(
            "Apart from the trend, each value is independent of the one before.",
            "The way of measuring stayed the same throughout.",
        ),
        source="Mann, 1945; Sen, 1968; Hirsch, Slack and Smith, 1982",
        plots=(Plot.LINE, Plot.NULL),
        example={"y": DIVIDENDS.pick("Dividend"), "time": DIVIDENDS.pick("Reply")},
    ),
    ("MANN_KENDALL",),
    "Mann-Kendall test for a trend in a series, with seasons if given.",
    0.239458815686,
)
