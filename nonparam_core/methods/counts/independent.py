"""Whether the answers of separate groups differ."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.cells.ranges import as_cells
from nonparam_core.cells.values import listed
from nonparam_core.distributions.counts.fisher import Margins
from nonparam_core.errors import Code, ImpossibleError, InputError
from nonparam_core.methods.common.results import Interval, TestOptions, TestResult
from nonparam_core.methods.counts.shares import Share, difference_apart, odds_ratio, shares_of
from nonparam_core.tables.categories import event_among
from nonparam_core.tables.crosstab import LAYOUTS, Crosstab, read_crosstab


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FisherResult(TestResult):
    """The event is the table's first column."""

    statistic_name = "Chi-squared"
    table: Crosstab
    margins: Margins

    @property
    def n(self) -> int:
        return int(self.table.counts.sum())

    @property
    def event(self) -> str:
        return self.table.answers[0]

    @cached_property
    def shares(self) -> tuple[Share, ...]:
        return shares_of(self.table.counts, self.table.groups, self.table.answers, self.confidence)

    @property
    def shares_per_group(self) -> int:
        return len(self.shares) // len(self.table.groups)

    @property
    def cramers_v(self) -> float:
        return math.sqrt(self.statistic / self.n / (min(self.table.counts.shape) - 1))

    def _require_fourfold(self) -> None:
        if not self.margins.is_fourfold:
            raise ImpossibleError("Only a table of two groups and two answers has one odds ratio and one difference.")

    @cached_property
    def odds_ratio(self) -> Interval:
        self._require_fourfold()
        return odds_ratio(self.table.counts, self.confidence)

    @property
    def interval(self) -> Interval:
        return self.odds_ratio

    @cached_property
    def difference(self) -> Interval:
        self._require_fourfold()
        return difference_apart(self.table.counts, self.confidence)

    @cached_property
    def smallest_pvalue(self) -> float | None:
        if not self.margins.is_fourfold:
            return None
        return min(self.margins.corner_p(int(self.margins.corner[0][end]), self.alternative) for end in (0, -1))


def _what_counts(table: Crosstab, event: Any) -> Crosstab:
    """With the event first, and without the rows and columns that count nothing."""
    first = event_among(event, table.answers)
    rows, columns = (np.flatnonzero(table.counts.sum(axis=axis)).tolist() for axis in (1, 0))
    if min(len(rows), len(columns)) < 2:
        what = "one group" if len(rows) < 2 else f'one answer, "{table.answers[columns[0]]}"'
        raise ImpossibleError(
            f"There is {f'only {what}' if rows else 'no count above 0'}, so there is nothing to compare.",
            code=Code.ALL_EQUAL,
        )
    empty = [name for at, name in enumerate(table.groups) if at not in rows]
    empty += [name for at, name in enumerate(table.answers) if at not in columns]
    table = table.taken(rows, sorted(columns, key=lambda at: at != first))
    return table.telling(f"Left out, as nothing was counted there: {listed(empty)}.") if empty else table


def fisher_exact(
    table: Any,
    *,
    alternative: str = "two-sided",
    method: str = "auto",
    confidence: float = 0.95,
    event_is: Any = None,
    layout: str = "auto",
) -> FisherResult:
    """Fisher's exact test for a table of counts of any size, or for two columns of categories.

    "greater": the first group has the larger share of the event.
    """
    question = TestOptions(alternative, method, confidence)
    crosstab = _what_counts(read_crosstab(as_cells(table), options.choice("layout", layout, LAYOUTS)), event_is)
    margins = Margins(crosstab.counts)
    if question.alternative != "two-sided" and not margins.is_fourfold:
        rows, columns = crosstab.counts.shape
        raise InputError(f'A table of {rows} by {columns} has no direction, so the alternative must be "two-sided".')
    return FisherResult(
        data=crosstab.data,
        statistic=margins.chi_squared,
        p=margins.p_value(question.alternative, question.method),
        alternative=question.alternative,
        confidence=question.confidence,
        table=crosstab,
        margins=margins,
    )
