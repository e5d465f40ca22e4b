"""Declarations: the Mann-Kendall test, for one series and for a region."""

from dataclasses import replace
from functools import partial

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALTERNATIVE, CONFIDENCE, METHOD, choice, column
from nonparam_core.catalog.checks import agreement_check, ties_check
from nonparam_core.catalog.derive import SUMMARIES, with_test_functions
from nonparam_core.catalog.examples.ranks import DIVIDENDS
from nonparam_core.catalog.examples.trends import THREE_LAKES, WEIR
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
    Argument,
    Family,
    Function,
    Kind,
    Layout,
    Limits,
    Listing,
    Output,
    Plot,
    Style,
    Unit,
    Value,
)
from nonparam_core.catalog.questions import Leaf, Picture
from nonparam_core.catalog.trends import checks
from nonparam_core.catalog.trends.overview import CLASS, DETECTED, LATEST, OVERVIEW, N, S
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.trends import mann_kendall as method
from nonparam_core.methods.trends.mann_kendall import TrendResult, mann_kendall, regional_kendall, trend_class
from nonparam_core.methods.trends.series import SEASONS_OF_DATES

SERIES = (
    column("y", "Values", "The series."),
    Argument("time", "Time", "The date or year of each value; the row's position if left out.", Kind.COLUMN),
)
DIRECTION = replace(ALTERNATIVE, wording=("Either way", "Falling", "Rising"))
_SERIAL = replace(
    choice("serial", "Dependence", "How to allow for values that follow each other.", method.SERIALS),
    wording=("None: each value stands alone", "Shuffle whole years", "Prewhiten", "Hamed and Rao's correction"),
)
_SEASONS = Argument(
    "seasons",
    "Seasons",
    "The month or quarter of the dates, a season label per row, or the number of rows in a cycle.",
    Kind.LABELS_OR_NUMBER,
    choices=SEASONS_OF_DATES,
    wording=("The month of each date", "The quarter of each date"),
)
_EXAMPLE = {"y": DIVIDENDS.pick("Dividend"), "time": DIVIDENDS.pick("Reply")}


def _size(result: TrendResult) -> str:
    try:
        return instead_of_slope(result) if is_flattened(result) else f"The slope is {slope_phrase(result)}."
    except ImpossibleError as error:
        return str(error)


def _sentence(within: str, result: TrendResult) -> str:
    y, within = result.data.names[0], "" if result.seasons is None else within
    finding = f"{y} is {'rising' if words.points_up(result, result.statistic) else 'falling'}{within}"
    sought = words.sought(result, f"{y} has a trend{within}", finding)
    return words.verdict(result, finding, sought, _size(result))


def _percent_unit(result: TrendResult) -> Unit:
    """Per the same time as the slope. For dates, the number itself is always per year."""
    unit = slope_unit(result)
    factor = unit.factor / method.DAYS_A_YEAR if result.series.has_dates else 1.0
    return Unit(f"% of the median per {unit.text.rpartition('per ')[2]}", factor)


def _blocks(word: str) -> Listing[TrendResult]:
    def rows(result: TrendResult) -> list[list[Value]]:
        names = result.series.blocks.names if result.series.blocks else ()
        return [[n, p.n, p.s, p.tau() if all(p.untied) else None] for n, p in zip(names, result.parts, strict=False)]

    return Listing(
        f"Each {word.lower()}",
        ((word, Style.TEXT), ("n", Style.COUNT), ("S", Style.COUNT), ("Tau-b", Style.NUMBER)),
        rows,
    )


def _agreement(word: str) -> tuple[Output[TrendResult], ...]:
    return (
        Output(
            f"{word} agree, chi-squared", lambda r: r.agreement and r.agreement.chi_squared, detail=True, if_any=True
        ),
        Output(f"{word} agree, p-value", lambda r: r.agreement and r.agreement.pvalue, Style.P, if_any=True),
    )


_TAU = Output[TrendResult]("Tau-b", lambda r: r.tau)
_PERCENT = Output[TrendResult]("Slope in percent", lambda r: r.slope_in_percent, unit=_percent_unit, if_any=True)
_SHARED_CHECKS = (
    ties_check,
    checks.replicates_check,
    checks.serial_check,
    checks.midnight_check,
    checks.limits_in_time_check,
    ties_in_slope_check,
    agreement_check(),
)

MANN_KENDALL = with_test_functions(
    Analysis[TrendResult](
        name="mann-kendall",
        title="Mann-Kendall trend test",
        leaves=(
            Leaf(
                questions.TREND,
                10,
                "A series through time, or many",
                "Yearly floods; every well and substance.",
                Picture.SERIES,
                usual=True,
            ),
            Leaf(
                questions.TREND,
                20,
                "A series that follows the seasons",
                "Monthly nitrate in a river.",
                options={"seasons": "month", "serial": "years"},
            ),
        ),
        limits=Limits.APART,
        family=Family.LINES,
        question="Is it rising or falling over time?",
        why="It compares every value with every later one, so gaps, non-detects and extreme years do no harm.",
        runner_up=("theil", "It gives the same slope, with limits for the intercept but no p-value or seasons."),
        keywords=(
            "trend",
            "time series",
            "Sen's slope",
            "seasonal Kendall",
            "non-detects",
            "censored",
            "wells",
            "Akritas",
        ),
        layout=Layout.PAIRED,
        arguments=(*SERIES, DIRECTION, METHOD, _SEASONS, CONFIDENCE, _SERIAL),
        compute=mann_kendall,
        sentence=partial(_sentence, ", season by season"),
        outputs=(
            S,
            _TAU,
            N,
            Output("Seasons", lambda r: r.season_count, Style.COUNT, detail=True),
            *SLOPE_OUTPUTS,
            Output("Intercept", lambda r: r.intercept, for_people=False),
            Output("Serial correlation", lambda r: r.serial_correlation[0], detail=True),
        ),
        later_outputs=(
            _PERCENT,
            *_agreement("Seasons"),
            CLASS,
            DETECTED,
            LATEST,
        ),
        overview=OVERVIEW,
        listings=(SUMMARIES, _blocks("Season")),
        checks=(
            *_SHARED_CHECKS,
            partial(checks.agreement_of_blocks, "seasons"),
            checks.seasons_check,
            checks.class_check,
        ),
        assumptions=(
            "Apart from the trend, each value is independent of the one before, or each year if those are shuffled.",
            "The way of measuring stayed the same throughout.",
        ),
        source="Mann, 1945; Sen, 1968; Hirsch, Slack and Smith, 1982; Akritas, Murphy and LaValley, 1995",
        featured=3,
        plots=(Plot.TREND, Plot.SEASONS, Plot.NULL),
        example=_EXAMPLE,
        functions=(
            Function(
                "TREND_CLASS",
                "The trend in a word or two, such as Increasing, Probably decreasing, Stable or Not detected.",
                SERIES,
                trend_class,
                {"y": WEIR.pick("Low flow (m3/s)"), "time": WEIR.pick("Year")},
                "Probably decreasing",
            ),
        ),
    ),
    ("MANN_KENDALL",),
    "Mann-Kendall test for a trend in a series, with seasons if given.",
    0.239458815686,
    later=("serial",),
)

REGIONAL_TREND = with_test_functions(
    Analysis[TrendResult](
        name="regional-trend",
        title="Regional Kendall test",
        leaves=(
            Leaf(
                questions.TREND,
                30,
                "Many sites, for one trend over all",
                "Is sulphate falling in the region's lakes?",
                Picture.LABELLED,
            ),
        ),
        limits=Limits.APART,
        family=Family.LINES,
        question="Is there one trend over many sites?",
        why="It adds up the trends within the sites, and allows for the weather that they share.",
        runner_up=("mann-kendall", "For each site, it gives every site a verdict of its own."),
        keywords=("trend", "stations", "network", "regional"),
        layout=Layout.PAIRED,
        arguments=(
            SERIES[0],
            column("time", "Time", "The date or year of each value."),
            Argument("sites", "Sites", "The site of each value.", Kind.LABELS, required=True),
            DIRECTION,
            METHOD,
            replace(_SERIAL, default="years", choices=_SERIAL.choices[1::-1], wording=_SERIAL.wording[1::-1]),
            CONFIDENCE,
        ),
        compute=regional_kendall,
        sentence=partial(_sentence, " across the sites"),
        outputs=(
            S,
            _TAU,
            N,
            Output("Sites", lambda r: r.season_count, Style.COUNT),
            *SLOPE_OUTPUTS,
            _PERCENT,
            *_agreement("Sites"),
        ),
        listings=(_blocks("Site"),),
        checks=(*_SHARED_CHECKS, partial(checks.agreement_of_blocks, "sites")),
        assumptions=(
            "Apart from the trend, each year is independent of the one before.",
            "The way of measuring stayed the same throughout.",
        ),
        source="Hirsch and Slack, 1984; Helsel and Frans, 2006",
        plots=(Plot.SITES, Plot.NULL),
        example={
            "y": THREE_LAKES.pick("Chloride (mg/L)"),
            "time": THREE_LAKES.pick("Year"),
            "sites": THREE_LAKES.pick("Lake"),
        },
    ),
    ("REGIONAL_KENDALL",),
    "Regional Kendall test for one trend over many sites.",
    12 / 720,
)
