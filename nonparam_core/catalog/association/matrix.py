"""Declaration: the correlations of many columns."""

from contextlib import suppress
from dataclasses import replace

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, choice
from nonparam_core.catalog.examples.experiments import SOILS
from nonparam_core.catalog.groups.follow_up import ADJUST, under_headings
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Check,
    Family,
    Function,
    Kind,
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
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.association.matrix import KINDS, CorrelationMatrix, correlation_matrix, correlations
from nonparam_core.methods.common.adjusting import ADJUSTMENT_NAMES

COEFFICIENTS = {"kendall": "Kendall's tau", "spearman": "Spearman's rho"}
_MOST_INTERVALS = 200
_ARGUMENTS = (
    Argument("table", "Variables", "A column for each variable, and a row for each item.", Kind.COLUMNS, required=True),
    replace(choice("kind", "Coefficient", "Which rank correlation.", KINDS), wording=tuple(COEFFICIENTS.values())),
    ADJUST,
)
_COLUMNS = (
    *((heading, Style.TEXT) for heading in ("First", "Second")),
    ("n", Style.COUNT),
    ("Coefficient", Style.NUMBER),
    *((heading, Style.P) for heading in ("p-value", "Adjusted p-value")),
)


def _sentence(result: CorrelationMatrix) -> str:
    found, tested = result.significant, [pair for pair in result.pairs if pair.coefficient is not None]
    level = f"at {words.percent(1 - result.confidence)} with {ADJUSTMENT_NAMES[result.adjust]} adjustment"
    top = found[0] if found else max(tested, key=lambda pair: abs(pair.coefficient or 0))
    size = words.short(top.coefficient or 0)
    with suppress(ImpossibleError):
        interval = result.interval_of(top)
        # From few rows the interval is cautious, and would seem to contradict an exact p-value.
        if not (found and interval.low <= 0 <= interval.high):
            size += words.interval_phrase(lambda: interval, words.short)
    names, size = f'"{top.first}" and "{top.second}"', f"{COEFFICIENTS[result.kind]} is {size}"
    if not found:
        return (
            f"Of {counted(len(tested), 'pair')} of columns, none is shown to go together, {level}. "
            f"That does not prove that they are unrelated. The strongest are {names}, where {size}."
        )
    way = "rise together" if (top.coefficient or 0) > 0 else "move in opposite directions"
    return (
        f"Of {counted(len(tested), 'pair')} of columns, {len(found):,} {'is' if len(found) == 1 else 'are'} shown "
        f"to go together, {level}. The strongest are {names}, which {way}: {size}."
    )


def _rows(result: CorrelationMatrix) -> list[list[Value]]:
    rows: list[list[Value]] = []
    for pair, p in zip(result.pairs, result.methods, strict=True):
        rows.append([*pair, p.basis if p else None, None, None])
        if len(result.pairs) <= _MOST_INTERVALS:
            with suppress(ImpossibleError):
                rows[-1][-2:] = result.interval_of(pair)[1:3]
    return rows


def _pairs_check(result: CorrelationMatrix) -> Check:
    if lacking := [f"{pair.first} with {pair.second}" for pair in result.pairs if pair.coefficient is None]:
        text = f"There is no correlation for {listed(lacking, 3)}: in the rows that both have, one does not vary."
        return Check("Pairs", Status.WARNING, text)
    fewest, most = (pick(pair.n for pair in result.pairs) for pick in (min, max))
    if fewest == most:
        return Check("Pairs", Status.FINE, f"Every pair has {most:,} rows.")
    return Check("Pairs", Status.NOTE, f"Each pair uses the rows that both have, which are {fewest:,} to {most:,}.")


CORRELATIONS = Analysis[CorrelationMatrix](
    name="correlations",
    title="Matrix of rank correlations",
    leaves=(
        Leaf(questions.RELATED, 45, "Which of many columns go together", "Ten soil properties, or a survey's items."),
    ),
    family=Family.ASSOCIATION,
    question="Which of several variables rise and fall together?",
    why="It tests every pair of columns, and allows for the many chances of a false alarm that this brings.",
    runner_up=("kendall", "It looks at one pair closely, with its scatter plot."),
    keywords=("correlation matrix", "heat map", "heatmap", "correlogram", "pairwise correlations"),
    layout=Layout.DESIGN,
    limits=Limits.APART,
    arguments=(*_ARGUMENTS, CONFIDENCE),
    compute=correlation_matrix,
    sentence=_sentence,
    outputs=(
        Output("Columns", lambda r: len(r.data.samples), Style.COUNT),
        Output("Pairs", lambda r: len(r.pairs), Style.COUNT),
        Output("Significant pairs", lambda r: len(r.significant), Style.COUNT),
        Output("Confidence of the intervals", lambda r: r.confidence, Style.PERCENT, detail=True),
    ),
    listings=(
        Listing("Each pair", (*_COLUMNS, ("p is", Style.TEXT), ("Low", Style.NUMBER), ("High", Style.NUMBER)), _rows),
    ),
    checks=(_pairs_check,),
    assumptions=("The rows are independent of each other.", "A correlation does not show that one causes the other."),
    source="Kendall, 1938; Spearman, 1904",
    plots=(Plot.HEAT_MAP,),
    example={"table": SOILS.pick()},
    functions=(
        Function(
            "CORRELATIONS",
            "Every pair of columns: both names, n, the rank correlation, its p-value and the adjusted one.",
            _ARGUMENTS,
            under_headings(Listing("", _COLUMNS, _rows), correlations),
            {"table": SOILS.pick()},
            30 / 36,
            (1, 3),
        ),
    ),
    exports=("correlation_matrix",),
)
