"""Declarations: outliers in a sample."""

from collections.abc import Sequence
from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALPHA, CONFIDENCE, SAMPLE, choice
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, listing_table, with_test_functions
from nonparam_core.catalog.examples.extremes import SHIP_PRESSURES
from nonparam_core.catalog.model import (
    Analysis,
    Check,
    Family,
    Function,
    Given,
    Layout,
    Listing,
    Output,
    Plot,
    Status,
    Style,
    Value,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import COUNTS, K_METHOD, RANDOM_SAMPLE, RISK, fit_check, precisely, worded
from nonparam_core.methods.outliers.in_sample import CRITERIA, GrubbsResult, Outliers, grubbs, outliers
from nonparam_core.methods.outliers.suspects import OUTLIER, UNDECIDED, Search, Suspect
from nonparam_core.options import ALTERNATIVES

_KEEP = "Nothing has been removed: look for a cause before leaving a value out."
_REST_IS_NORMAL = "Apart from the outliers, the population is normal."
_CRITERION_NAMES = {"grubbs": "Grubbs' test", "levert": "Levert's criterion", "prediction": "the prediction interval"}
VERDICT_COLUMNS = (
    ("Row", Style.COUNT),
    *((heading, Style.NUMBER) for heading in ("Value", "k", "Limit")),
    ("Verdict", Style.TEXT),
)
SEARCH: tuple[Output[Any], ...] = (
    Output("Outliers", lambda r: len(r.outliers), Style.COUNT),
    Output("n", lambda r: len(r.data.samples[0]), Style.COUNT),
    Output("Criterion", lambda r: r.criterion, Style.TEXT),
    Output("Chance of a false alarm, at most", lambda r: r.false_alarms, Style.PERCENT),
)
FIT = Output[Any]("Normal fit, p-value", lambda r: r.fit.pvalue, Style.P)


def numbers(*headings: str) -> tuple[tuple[str, Style], ...]:
    return tuple((heading, Style.NUMBER) for heading in headings)


def verdict_row(suspect: Suspect) -> list[Value]:
    return [suspect.row, suspect.value, suspect.k, suspect.limit, suspect.verdict]


def _named(suspects: Sequence[Suspect]) -> str:
    shown = ", ".join(
        f"{precisely(suspect.value, suspect.value - suspect.expected)} (row {suspect.row})" for suspect in suspects[:5]
    )
    return f"{shown} and {len(suspects) - 5:,} more" if suspects[5:] else shown


def finding(result: Search[Any], subject: str, effect: str) -> str:
    by, count = f"By {_CRITERION_NAMES[result.criterion]}", len(result.outliers)
    if count:
        found, them = ("one outlier", "it") if count == 1 else (f"{count:,} outliers", "them")
        named = _named(result.outliers)
        return f"{by}, {subject} has {found}: {named}. Leaving {them} out would move {effect}. {_KEEP}"
    suspect = result.suspects[0]
    if suspect.verdict == UNDECIDED:
        return f"The values of {subject} are rounded too coarsely to judge the most extreme one, {_named([suspect])}."
    return (
        f"{by}, {subject} shows no outlier. The most extreme value, {_named([suspect])}, would have to lie "
        f"beyond {precisely(suspect.threshold, suspect.margin)}."
    )


def change(name: str, before: float, after: float) -> str:
    return f"the {name} from {precisely(before, before - after)} to {precisely(after, before - after)}"


def _sentence(result: Outliers) -> str:
    changes = map(change, ("mean", "standard deviation"), result.with_all, result.without_outliers)
    return finding(result, result.data.names[0], " and ".join(changes))


def normality_check(result: Search[Any] | GrubbsResult) -> Check:
    advice = "In skewed or long-tailed data ordinary values pass for outliers: try their logarithms."
    return fit_check(result.fit, "normal", advice)


def false_alarm_check(result: Search[Any]) -> Check | None:
    if result.criterion != "levert":
        return None
    text = (
        f"With Levert's criterion, the chance that clean data like these yield an outlier, on either side, is at "
        f"most {words.percent(result.false_alarms)}; its nominal level is {words.percent(result.alpha)}."
    )
    line = f"Levert's criterion may find an outlier in {words.percent(result.false_alarms)} of clean samples like this."
    return Check("False alarms", Status.WARNING if result.false_alarms > result.alpha else Status.NOTE, text, line=line)


def ending_check(result: Search[Any]) -> Check | None:
    if result.suspects[-1].verdict != OUTLIER or not result.suspects[-1].sd:
        return None
    return Check("Search", Status.NOTE, "The search stopped because too few values were left to judge another by.")


def _masking_check(result: Outliers) -> Check | None:
    if not result.masked:
        return None
    text = (
        f"The {result.masked} most extreme values that remain may hide each other: without the others, "
        "the last of them would be an outlier. Look at the plot."
    )
    return Check("Masking", Status.WARNING, text)


_SUSPECTS: Listing[Outliers] = Listing(
    "Suspects, tried in turn", VERDICT_COLUMNS, lambda r: list(map(verdict_row, r.suspects))
)
_EFFECTS: Listing[Outliers] = Listing(
    "The other values, without this suspect and those before it",
    (("Row", Style.COUNT), *numbers("Value", "Mean without", "SD without", "An outlier beyond")),
    lambda r: [[one.row, one.value, one.expected, one.sd, one.threshold] for one in r.suspects],
)
_FOR_OUTLIERS = (
    SAMPLE,
    ALPHA,
    worded(
        choice(
            "criterion",
            "Criterion",
            "Grubbs' two-sided test, or Levert's criterion, which in all but small samples raises fewer alarms.",
            CRITERIA,
        ),
        "Grubbs' test",
        "Levert's criterion",
    ),
)
_PRESSURES: Given = {"x": SHIP_PRESSURES.pick()}
OUTLIERS = Analysis[Outliers](
    name="outliers",
    title="Outliers",
    leaves=(
        Leaf(questions.OUTLIER, 10, "One or more values in a column", "Which readings should be checked?", usual=True),
    ),
    family=Family.EXCEEDANCE,
    question="Do some of my values not belong with the rest?",
    why="It tries the most extreme values in turn, and shows what each does to the mean and the standard deviation.",
    runner_up=("grubbs", "It gives a p-value, for the most extreme value alone."),
    keywords=("Grubbs", "Levert", "ESD", "rejecting data", "stragglers", "frequency table"),
    layout=Layout.ONE_SAMPLE,
    arguments=(*_FOR_OUTLIERS, RISK, K_METHOD, COUNTS),
    compute=outliers,
    sentence=_sentence,
    outputs=(
        *SEARCH,
        Output("Mean of all", lambda r: r.with_all[0]),
        Output("Mean without outliers", lambda r: r.without_outliers[0]),
        Output("SD of all", lambda r: r.with_all[1], detail=True),
        Output("SD without outliers", lambda r: r.without_outliers[1], detail=True),
        FIT,
    ),
    listings=(_SUSPECTS, _EFFECTS, SUMMARIES),
    checks=(normality_check, false_alarm_check, _masking_check, ending_check),
    assumptions=(_REST_IS_NORMAL, RANDOM_SAMPLE),
    source="Grubbs, 1950; Levert, 1956",
    featured=6,
    plots=(Plot.OUTLIER_LIMITS, Plot.OUTLIER_PAPER),
    example=_PRESSURES,
    functions=(
        Function(
            "OUTLIERS",
            "Row, value, k, the limit for k and the verdict of each suspect in a normal sample, most extreme first.",
            _FOR_OUTLIERS,
            lambda **given: listing_table(_SUSPECTS, outliers(**given)),
            _PRESSURES,
            4.1259383626036,
            (1, 2),
        ),
    ),
)


def _grubbs_sentence(result: GrubbsResult) -> str:
    value = f"the value {_named([result.suspect])} of {result.data.names[0]}"
    if not words.is_significant(result):
        return f"The data do not show that {value} is an outlier ({words.p_phrase(result)})."
    return (
        f"For a normal population, {value} is an outlier ({words.p_phrase(result)}): the others have a mean of "
        f"{precisely(result.suspect.expected, result.suspect.sd)} and a standard deviation of "
        f"{words.number(result.suspect.sd, 3)}. {_KEEP}"
    )


GRUBBS = with_test_functions(
    Analysis[GrubbsResult](
        name="grubbs",
        title="Grubbs' outlier test",
        leaves=(
            Leaf(
                questions.OUTLIER,
                20,
                "The most extreme value, and I need a p-value",
                "A standard asks for Grubbs' test.",
            ),
        ),
        family=Family.EXCEEDANCE,
        question="Is my most extreme value an outlier?",
        why="It is the standard test for one outlier in a normal sample, and allows for picking the worst of many.",
        runner_up=("outliers", "It goes on to the next suspects, and warns when they hide each other."),
        keywords=("maximum normed residual", "extreme studentized deviate", "ESD", "ISO 5725", "ASTM E178"),
        layout=Layout.ONE_SAMPLE,
        arguments=(
            SAMPLE,
            worded(
                choice(
                    "alternative",
                    "Which value is suspect?",
                    "Greater tests the largest value, less the smallest. Choose before seeing the data.",
                    ALTERNATIVES,
                ),
                "At either end",
                "The smallest value",
                "The largest value",
            ),
            CONFIDENCE,
            COUNTS,
        ),
        compute=grubbs,
        sentence=_grubbs_sentence,
        outputs=(
            Output("G", lambda r: r.statistic),
            Output("Critical G", lambda r: r.suspect.limit, detail=True),
            Output("n", lambda r: r.n, Style.COUNT),
            Output("Suspect", lambda r: r.suspect.value),
            Output("Suspect's row", lambda r: r.suspect.row, Style.COUNT),
            Output("Offset from the others", lambda r: r.suspect.value - r.suspect.expected, detail=True),
            *interval_outputs("Offset", lambda r: r.offset),
            Output("Mean of all", lambda r: r.with_all[0]),
            Output("Mean without the suspect", lambda r: r.suspect.expected),
            Output("SD of all", lambda r: r.with_all[1], detail=True),
            Output("SD without the suspect", lambda r: r.suspect.sd, detail=True),
            FIT,
        ),
        listings=(SUMMARIES,),
        checks=(normality_check,),
        assumptions=(_REST_IS_NORMAL, "There is at most one outlier; two can hide each other.", RANDOM_SAMPLE),
        source="Grubbs, 1950",
        plots=OUTLIERS.plots,
        example=_PRESSURES,
    ),
    ("GRUBBS",),
    "Grubbs' test of whether the most extreme value of a normal sample is an outlier.",
    0.00044684531649873,
    beyond=(COUNTS.name,),
)
