"""Yes or no, asked of the same subjects two or more times."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.labels import label_key
from nonparam_core.cells.ranges import Cells, as_cells
from nonparam_core.cells.values import listed
from nonparam_core.distributions.counts.cochran import YesNoRows
from nonparam_core.distributions.engines.null import PValue, Tails, p_value
from nonparam_core.errors import Code, ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.common.adjusting import adjusted
from nonparam_core.methods.common.results import Interval, TestOptions, TestResult
from nonparam_core.methods.counts.shares import Share, difference_paired, shares_of
from nonparam_core.methods.one_sample.paired import sign
from nonparam_core.methods.one_sample.quantiles import fraction_ci
from nonparam_core.tables.categories import (
    event_among,
    padded,
    polarity,
    read_yes_no,
    side_by_side,
    unfolded,
    with_headings,
)
from nonparam_core.tables.crosstab import holds_counts, read_crosstab
from nonparam_core.tables.samples import Data, Sample

MOST_TREATMENTS = 50


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MatchedResult(TestResult):
    shares_per_group = 1

    @property
    def event(self) -> str:
        return self.data.samples[0].categories[0]

    @cached_property
    def answers(self) -> Ints:
        """A row per subject, with 1 for the event."""
        return _events(self.data)

    @property
    def n(self) -> int:
        return len(self.answers)

    @property
    def changing(self) -> int:
        """How many subjects did not give the same answer throughout."""
        return int(np.count_nonzero(np.ptp(self.answers, axis=1)))

    @cached_property
    def shares(self) -> tuple[Share, ...]:
        hits = self.answers.sum(axis=0)
        return shares_of(np.column_stack((hits, self.n - hits)), self.data.names, (self.event, ""), self.confidence)


def _events(data: Data) -> Ints:
    return (np.column_stack(data.values) == 0).astype(np.int64)


def _changes(answers: Ints, first: int, second: int) -> tuple[int, int]:
    """How many have the event only in the first column, and how many only in the second."""
    steps = answers[:, first] - answers[:, second]
    return int((steps > 0).sum()), int((steps < 0).sum())


def _p_of_changes(first_only: int, second_only: int, alternative: str, method: str) -> PValue:
    if not first_only + second_only:
        return PValue(1.0, "exact")
    return sign(np.repeat([1.0, -1.0], [first_only, second_only]), alternative=alternative, method=method).p


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class McNemarResult(MatchedResult):
    statistic_name = "Chi-squared"
    first_only: int
    second_only: int

    @property
    def both(self) -> int:
        return int(self.answers.all(axis=1).sum())

    @cached_property
    def difference(self) -> Interval:
        return difference_paired(self.first_only, self.second_only, self.n, self.confidence)

    @property
    def interval(self) -> Interval:
        return self.difference

    @cached_property
    def odds_ratio(self) -> Interval:
        """Of the changes one way to those the other way."""
        if not self.changing:
            raise ImpossibleError("An odds ratio needs a subject whose two answers differ.")
        share = fraction_ci(self.first_only, self.changing, confidence=self.confidence)
        low, high = (one / (1 - one) if one < 1 else math.inf for one in share[1:3])
        return Interval(self.first_only / self.second_only if self.second_only else math.inf, low, high, *share[3:])

    @property
    def smallest_pvalue(self) -> float:
        return min(1.0, 0.5**self.changing * (2 if self.alternative == "two-sided" else 1))


def _from_fourfold(cells: Cells, event: Any) -> Data:
    """The rows are the first answer and the columns the second, in the same order unless their labels say otherwise."""
    table = read_crosstab(cells)
    if table.counts.shape != (2, 2):
        raise InputError(
            "Give two columns with two answers, such as yes and no, or a 2 by 2 table of counts. "
            f"These are {len(table.groups):,} by {len(table.answers)} numbers."
        )
    if not table.counts.any():
        raise InputError("Every count in the table is 0.")
    if [label_key(name) for name in table.groups] == [label_key(name) for name in table.answers[::-1]] or (
        [polarity(name) for name in table.groups] == [polarity(name) for name in table.answers[::-1]] != [None, None]
    ):
        table = table.taken([1, 0], [0, 1])
    names = table.answers if table.answers[0] != "Column 1" else ("the first answer", "the second answer")
    if event_among(event, names):
        table, names = table.taken([1, 0], [1, 0]), names[::-1]
    rows = np.repeat(np.repeat(table.data.samples[0].rows[:2], 2), table.counts.ravel())
    samples = [
        Sample(name, np.repeat(codes, table.counts.ravel()), rows, categories=names)
        for name, codes in (("Rows", [0.0, 0, 1, 1]), ("Columns", [0.0, 1, 0, 1]))
    ]
    note = "The counts were read as a 2 by 2 table, with the first answers in its rows and the second in its columns."
    return replace(table.telling(note).data, samples=tuple(samples))


def mcnemar(
    x: Any,
    y: Any = None,
    *,
    alternative: str = "two-sided",
    method: str = "auto",
    confidence: float = 0.95,
    event_is: Any = None,
) -> McNemarResult:
    """McNemar's test for two columns of yes and no, or for their 2 x 2 table of counts.

    "greater": the event is more frequent in x, or in the rows of the table.
    """
    question = TestOptions(alternative, method, confidence)
    cells = padded(as_cells(x) if y is None else side_by_side(x=x, y=y))
    if cells.height and holds_counts(cells):
        data = _from_fourfold(cells, event_is)
    elif len(cells.columns) == 2:
        data = read_yes_no(with_headings(cells, "xy"), event_is)
    else:
        raise InputError("Give two columns with the answers of the same subjects, or a 2 by 2 table of counts.")
    first_only, second_only = _changes(_events(data), 0, 1)
    return McNemarResult(
        data=data,
        statistic=(first_only - second_only) ** 2 / max(first_only + second_only, 1),
        p=_p_of_changes(first_only, second_only, question.alternative, question.method),
        alternative=question.alternative,
        confidence=question.confidence,
        first_only=first_only,
        second_only=second_only,
    )


class SharePair(NamedTuple):
    first: str
    second: str
    difference: Interval
    pvalue: float
    adjusted_pvalue: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CochranResult(MatchedResult):
    statistic_name = "Q"
    null: YesNoRows

    @cached_property
    def pairs(self) -> tuple[SharePair, ...]:
        """McNemar's exact test for every two columns, adjusted by Holm's method."""
        names, places = self.data.names, list(combinations(range(len(self.data.samples)), 2))
        changes = [_changes(self.answers, *pair) for pair in places]
        plain = [_p_of_changes(*one, "two-sided", "auto").value for one in changes]
        return tuple(
            SharePair(names[first], names[second], difference_paired(*one, self.n, self.confidence), p, float(holm))
            for (first, second), one, p, holm in zip(
                places, changes, plain, adjusted(np.array(plain), "holm"), strict=True
            )
        )

    @cached_property
    def smallest_pvalue(self) -> float | None:
        return self.null.smallest_p(self.alternative, enough=1 - self.confidence)


def _answer_columns(cells: Cells) -> Cells:
    """Without a first column that names the subjects, and with the rows repeated that a last column counts."""
    keys = [{key for cell in set(column) if (key := label_key(cell)) is not None} for column in cells.columns]
    if len(keys) > 2 and len(keys[0]) == cells.height > 2 >= len(keys[1]):
        note = f"{cells.names[0]} was taken as the names of the subjects."
        return _answer_columns(
            replace(cells, columns=cells.columns[1:], names=cells.names[1:], notes=(*cells.notes, note))
        )
    answers = set().union(*keys[:-1])
    are_patterns = len(keys) > 2 and len(set(zip(*cells.columns[:-1], strict=True))) == cells.height
    if not (
        are_patterns and len(answers) <= 2 and any(isinstance(key, float) and key > 1 for key in keys[-1] - answers)
    ):
        return cells
    warning = f"{cells.names[-1]} was read as how many subjects gave the answers of each row."
    is_plain = any(isinstance(key, str) for key in answers) or len(keys[-1]) > 3
    notes, warnings = (
        cells.notes + ((warning,) if is_plain else ()),
        cells.warnings + ((warning,) if not is_plain else ()),
    )
    return replace(unfolded(cells), notes=notes, warnings=warnings)


def cochran_q(table: Any, *, method: str = "auto", confidence: float = 0.95, event_is: Any = None) -> CochranResult:
    """Cochran's Q: a row of yes and no for each subject, a column for each treatment."""
    question = TestOptions("two-sided", method, confidence)
    cells = _answer_columns(with_headings(as_cells(table)))
    if len(cells.columns) < 2:
        raise ImpossibleError("There is only one column. Give a column of answers for each treatment.")
    if len(cells.columns) > MOST_TREATMENTS:
        raise TooLargeError(
            f"Cochran's Q takes up to {MOST_TREATMENTS} treatments, and there are {len(cells.columns):,}."
        )
    data = read_yes_no(cells, event_is)
    if not np.ptp(answers := _events(data), axis=1).any():
        raise ImpossibleError(
            f"Every subject gives the same answer for {listed(data.names)}, so there is nothing to compare.",
            code=Code.ALL_EQUAL,
        )
    null = YesNoRows(answers)
    return CochranResult(
        data=data,
        statistic=(null.treatments - 1) * null.observed / null.mean,
        p=p_value(null, Tails.at_least(null.observed), question.method),
        confidence=question.confidence,
        null=null,
    )
