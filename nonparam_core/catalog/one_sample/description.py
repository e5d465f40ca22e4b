"""Declarations: the numbers that describe each group."""

from dataclasses import replace
from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, GROUPED_VALUES
from nonparam_core.catalog.derive import listing_table
from nonparam_core.catalog.examples.ranks import FILTERS
from nonparam_core.catalog.model import (
    Analysis,
    Answer,
    Check,
    Family,
    Function,
    Layout,
    Limits,
    Listing,
    Output,
    Plot,
    Status,
    Style,
    Value,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.cells.values import counted, listed
from nonparam_core.methods.common.order_statistics import least
from nonparam_core.methods.one_sample.description import Description, describe
from nonparam_core.methods.one_sample.quantiles import values_needed

_COLUMNS = (
    ("Group", Style.TEXT),
    ("n", Style.COUNT),
    ("Missing", Style.COUNT),
    *((heading, Style.NUMBER) for heading in ("Median", "Median, low", "Median, high")),
    ("Median, confidence", Style.PERCENT),
    *((heading, Style.NUMBER) for heading in ("Lower quartile", "Upper quartile", "Lowest", "Highest", "Mean", "SD")),
)
_ARGUMENTS = (*GROUPED_VALUES, CONFIDENCE)
_EXAMPLE = {"values": FILTERS.pick("Before", "After")}
_NUMBERS = Listing[Description]("Each group", _COLUMNS, lambda result: result.groups)


def _for_people(result: Description) -> list[list[Value]]:
    """With dates as dates, and answers on a scale in its words."""
    rows: list[list[Value]] = list(map(list, result.groups))
    for row, sample in (pair for pair in zip(rows, result.data.samples, strict=True) if pair[1].grades):
        for at in (at for at, (_, style) in enumerate(_COLUMNS[:-2]) if style is Style.NUMBER):
            row[at] = words.grade(value, sample, quoted=False) if isinstance(value := row[at], float) else value
        row[3] = words.median_grade(sample, quoted=False)
    for row in (row for row, sample in zip(rows, result.data.samples, strict=True) if sample.is_date):
        for at, (_, style) in enumerate(_COLUMNS[:-1]):
            row[at] = words.date(value) if style is Style.NUMBER and isinstance(value := row[at], float) else row[at]
    return rows


def _sentence(result: Description) -> str:
    def shown(value: float | str) -> str:
        return (
            value if isinstance(value, str) else words.date(value) if data.samples[0].is_date else words.number(value)
        )

    data, first = result.data, result.groups[0]
    if all(sample.grades for sample in data.samples):
        each = [
            f"{words.median_grade(one)} for {name} (n = {len(one):,})"
            for one, name in zip(data.samples, data.names, strict=True)
        ]
        return f"The median answer{f' to {data.measured}' if data.measured else ''} is {listed(each, 4)}."
    if len(result.groups) == 1:
        return (
            f"{data.names[0]} has {counted(first.n, 'value')}, from {shown(first.lowest)} to {shown(first.highest)}. "
            f"The median is {shown(first.median)}, and the middle half runs from {shown(first.lower_quartile)} to "
            f"{shown(first.upper_quartile)}."
        )
    of = f" of {data.measured}" if data.measured else ""
    if len(result.groups) <= 4 or not data.measured:
        rows = _for_people(result)
        each = [f"{words.shown(row[3], Style.NUMBER)} for {row[0]} (n = {row[1]:,})" for row in rows]
        return f"The median{of} is {listed(each, 4)}."
    low, high = (pick(result.groups, key=lambda group: least(group.median)) for pick in (min, max))
    return (
        f"In the {len(result.groups):,} groups, the median{of} runs from {shown(low.median)} for {low.name} "
        f"to {shown(high.median)} for {high.name}."
    )


def _interval_check(result: Description) -> Check | None:
    few = [group.name for group in result.groups if group.confidence is None]
    text = f"A median's interval needs {values_needed(0.5, result.confidence)} values, so {listed(few)} got none."
    return Check("Sample size", Status.NOTE, text) if few else None


def _limits_check(result: Description) -> Check | None:
    censored = [group.name for group in result.groups if group.mean is None]
    text = (
        f"The values beyond a detection limit leave the mean and the SD open for {listed(censored)}. "
        "The summary for non-detects estimates them."
    )
    return Check("Detection limits", Status.NOTE, text) if censored else None


def _of_the_only_group(at: int) -> Output[Description]:
    def read(result: Description) -> Value:
        return _for_people(result)[0][at] if len(result.groups) == 1 else None

    return Output(_COLUMNS[at][0], read, _COLUMNS[at][1], if_any=True)


def _table(**given: Any) -> Answer:
    return listing_table(_NUMBERS, describe(**given))


DESCRIBE = Analysis[Description](
    name="describe",
    title="Describe my data",
    leaves=(
        Leaf(questions.ONE_SAMPLE, 15, "What they look like", "Median, quartiles, mean, a histogram and a box plot."),
    ),
    family=Family.PAIRS,
    question="What do the values look like, in all or by group?",
    why="It gives the usual numbers and pictures, and tests nothing.",
    runner_up=("quantile", "It gives any percentile with its interval, and judges it against a standard."),
    keywords=("descriptive statistics", "summary", "box plot", "boxplot", "histogram", "mean", "standard deviation"),
    layout=Layout.GROUPS,
    limits=Limits.APART,
    arguments=_ARGUMENTS,
    compute=describe,
    sentence=_sentence,
    says_medians=True,
    outputs=(
        Output("n", lambda r: sum(group.n for group in r.groups), Style.COUNT),
        Output("Missing", lambda r: sum(r.missing), Style.COUNT),
        *map(_of_the_only_group, range(3, len(_COLUMNS))),
    ),
    listings=(replace(_NUMBERS, read=_for_people),),
    checks=(_interval_check, _limits_check),
    assumptions=("For the median's interval: the values of a group are independent, and from one population.",),
    source="Tukey, 1977",
    plots=(Plot.BOXES, Plot.HISTOGRAM),
    example=_EXAMPLE,
    functions=(
        Function(
            "DESCRIBE",
            "A row for each group: n, missing, the median with its interval, quartiles, extremes, mean and SD.",
            _ARGUMENTS,
            _table,
            _EXAMPLE,
            5.3,
            (1, 3),
        ),
    ),
)
