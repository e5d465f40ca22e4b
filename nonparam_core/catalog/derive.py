"""Parts of declarations that follow one pattern: the _P and _TEST pair, and intervals."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from nonparam_core.catalog import words
from nonparam_core.catalog.arguments import CONFIDENCE
from nonparam_core.catalog.checks import CELLS
from nonparam_core.catalog.model import (
    Analysis,
    Answer,
    AnyAnalysis,
    Argument,
    Function,
    Listing,
    Output,
    R,
    Status,
    Style,
    Unit,
    Value,
)
from nonparam_core.catalog.rows import p_notes, read_rows, run_checks
from nonparam_core.methods.common.order_statistics import MarkedInterval
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.tables.samples import Sample

NOTES, NO_NOTES = "Notes", "none"


def labelled_table(analysis: AnyAnalysis, result: Result) -> list[list[Value]]:
    """The two columns that a _TEST function spills. Its rows never vary with the data."""
    rows, reasons = read_rows(analysis, result)
    warnings = [c.text for c in run_checks(analysis, result) if c.status is Status.WARNING and c.title != CELLS]
    left_out = [f"Left out: {result.data.left_out_text}."] if result.data.left_out else []
    notes = dict.fromkeys([*left_out, *result.notes, *warnings, *reasons, *p_notes(result)])
    advice: list[list[Value]] = [[label, text] for label, text in analysis.sheet_rows]
    lines: list[list[Value]] = [[row.label, row.value] for row in rows]
    first = len(rows) - len(analysis.later_outputs)
    return [
        *lines[:first],
        *advice,
        ["Cells left out", result.data.left_out_count],
        ["Rows used", result.data.rows_used],
        [NOTES, " ".join(notes) or NO_NOTES],
        *lines[first:],
    ]


def with_test_functions(
    analysis: Analysis[R],
    stems: tuple[str, ...],
    summary: str,
    expected: float,
    *,
    beyond: tuple[str, ...] = (),
    later: tuple[str, ...] = (),
) -> Analysis[R]:
    """Put STEM_TEST and STEM_P before an analysis's other functions.

    `expected` is the p-value of the analysis's example. `beyond` names arguments that sheets do not get, and
    `later` those that were added after the functions were released, which follow the confidence.
    """

    def p_value(**given: Any) -> Answer:
        result: Any = analysis.compute(**given)
        return float(result.pvalue)

    def table(**given: Any) -> Answer:
        return labelled_table(analysis, analysis.compute(**given))

    for_p: tuple[Argument, ...] = tuple(a for a in analysis.arguments if a.name not in (CONFIDENCE.name, *beyond))
    functions = []
    for stem in stems:
        functions += [
            Function(
                f"{stem}_TEST",
                f"Table of results. {summary}",
                (*(a for a in for_p if a.name not in later), CONFIDENCE, *(a for a in for_p if a.name in later)),
                table,
                analysis.example,
                expected,
                (0, 1),
            ),
            Function(f"{stem}_P", f"P-value. {summary}", for_p, p_value, analysis.example, expected),
        ]
    return replace(analysis, functions=(*functions, *analysis.functions))


def interval_row(compute: Callable[..., Interval | MarkedInterval]) -> Callable[..., Answer]:
    """The answer of a _CI function: estimate, low, high, achieved confidence."""
    return lambda **given: [list(compute(**given)[:4])]


def interval_outputs(
    label: str,
    read: Callable[[R], Interval | MarkedInterval],
    style: Style = Style.NUMBER,
    *,
    unit: Callable[[R], Unit] | None = None,
    detail: bool = False,
) -> tuple[Output[R], ...]:
    """The rows for an interval's limits. The estimate has a row of its own, as it outlives them."""
    rows: tuple[Output[R], ...] = (
        Output(f"{label}, low", lambda result: read(result).low, style, unit),
        Output(f"{label}, high", lambda result: read(result).high, style, unit),
        Output(f"{label}, confidence", lambda result: read(result).confidence, Style.PERCENT),
        Output(f"{label}, confidence is", lambda result: read(result).basis, Style.TEXT),
    )
    return tuple(replace(row, interval=label, detail=detail) for row in rows)


def listing_table(listing: Listing[R], result: R) -> list[list[Value]]:
    """A listing under its row of headings, as a function spills it."""
    return [[heading for heading, _ in listing.columns], *map(list, listing.read(result))]


def _summary(sample: Sample) -> list[Value]:
    return [sample.name, len(sample), *(words.quantile(sample, q) for q in (0.5, 0, 0.25, 0.75, 1))]


SUMMARIES: Listing[Any] = Listing(
    "The data in brief",
    (
        ("Name", Style.TEXT),
        ("n", Style.COUNT),
        *((heading, Style.NUMBER) for heading in ("Median", "Lowest", "Lower quartile", "Upper quartile", "Highest")),
    ),
    lambda result: [_summary(sample) for sample in result.data.samples[:200]],
    detail=True,
)
