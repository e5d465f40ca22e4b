"""An answer for each series of a table."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np

from nonparam_core import options
from nonparam_core.cancelling import checkpoint
from nonparam_core.catalog import words
from nonparam_core.catalog.arguments import CONFIDENCE
from nonparam_core.catalog.checks import medians_in_words
from nonparam_core.catalog.concerns import by_harm, concern
from nonparam_core.catalog.model import AnyAnalysis, Change, Check, Grade, Output, Overview, Status, Style, Unit, Value
from nonparam_core.catalog.rows import Row, read_outputs
from nonparam_core.cells.table import Table
from nonparam_core.errors import Code, ImpossibleError, InputError, NonparamError
from nonparam_core.methods.common.adjusting import adjusted
from nonparam_core.methods.common.results import TestResult
from nonparam_core.methods.trends.series import read_series
from nonparam_core.requests.accounts import outside_the_series
from nonparam_core.requests.answering import answered
from nonparam_core.requests.lines import in_unit
from nonparam_core.requests.outcome import Listed, Outcome, aligned, short_warnings, started
from nonparam_core.requests.partitions import MOST_COMPARED, groups_compared
from nonparam_core.requests.preparing import Prepared, Preparer
from nonparam_core.requests.request import ACROSS, NONE, TIME, Request, value_arguments
from nonparam_core.requests.summing_up import names_by_grade, sentence_about, shared_warnings
from nonparam_core.tables.ledger import Ledger, added_up
from nonparam_core.tables.samples import Data
from nonparam_core.tables.splitting import Split

A = TypeVar("A")
T = TypeVar("T")
_AT_ONCE, _MOST_KEPT = 200, 2_000
_NO_UNIT = Unit()
_OF_THE_REQUEST = (Code.OTHER, Code.ERROR_VALUE, Code.NEEDS_ORDER, Code.NEEDS_DATES)
EACH_HEADING, ADJUSTED, REMARKS, MEDIANS = "Column", "Adjusted p-value", "Remarks", "Median answer"


@dataclass(eq=False, slots=True)
class Series:
    labels: tuple[str, ...]
    subject: str
    full: Outcome | Callable[[], Outcome] | None = None
    """Its outcome, or the way to it: those of very many series would fill the memory."""

    error: NonparamError | None = None
    rows: Sequence[Row] = ()
    """What stands for it in the table of all."""

    grade: Any = ""
    """As `Overview.grade` gives it."""

    pvalue: float | None = None
    warnings: Sequence[Check] = ()
    adjusted_pvalue: float | None = None
    ledger: Ledger | None = None
    medians: str = ""
    """Of answers on a scale, in its words."""

    over_time: Callable[[], Data] | None = None
    """For one without a result: the way to its values and their times, which can still be drawn."""

    @property
    def outcome(self) -> Outcome | None:
        return self.full() if callable(self.full) else self.full

    @property
    def remarks(self) -> str:
        return str(self.error) if self.error else " ".join(check.text for check in self.warnings)


def _tried(work: Callable[[A], T], given: A | NonparamError) -> T | NonparamError:
    if isinstance(given, NonparamError):
        return given
    try:
        return work(given)
    except NonparamError as error:
        return error.with_traceback(None)


def each_series(
    preparer: Preparer,
    answer: Callable[[Prepared], T],
    together: Callable[[list[Prepared]], Sequence[T | None]] | None = None,
    *,
    with_checks: bool = True,
) -> list[T | NonparamError]:
    """The answer of each of the preparer's series, or why it has none. A fault of the request itself is raised.

    `together` is offered many at once first, and answers those that it can.
    """
    splits, answers = preparer.splits, list[T | NonparamError]()
    if not splits:
        raise InputError("No row has both a label and a value.", code=Code.NO_NUMBERS)
    step, prepare = _AT_ONCE if together else 1, partial(preparer.prepare, with_checks=with_checks)
    for start in range(0, len(splits), step):
        batch = [_tried(prepare, split) for split in splits[start : start + step]]
        ready = [one for one in batch if isinstance(one, Prepared)]
        quick = dict(zip(map(id, ready), together(ready), strict=True)) if together else {}
        for one in batch:
            checkpoint(len(answers) / len(splits))
            answers.append(_tried(answer, one) if (found := quick.get(id(one))) is None else found)
    failures = [one for one in answers if isinstance(one, NonparamError)]
    general = [one for one in failures if isinstance(one, InputError) and one.code in _OF_THE_REQUEST]
    if len(failures) == len(splits) <= 2 * len(general) and len(set(map(str, general))) == 1:
        raise general[0]
    return answers


def adjusted_across(pvalues: Sequence[float | None], across: str) -> list[float | None]:
    """Over the series that have a p-value."""
    known = [pvalue for pvalue in pvalues if pvalue is not None]
    found = iter(adjusted(np.array(known), across).tolist() if known else ())
    return [None if pvalue is None else next(found) for pvalue in pvalues]


def overview_of(analysis: AnyAnalysis, result: Any) -> Overview[Any]:
    if analysis.overview:
        return analysis.overview
    test = (Output[Any]("p-value", lambda r: r.pvalue, Style.P), Output[Any]("p is", lambda r: r.p.basis, Style.TEXT))
    shown = (one for one in (*analysis.outputs, *analysis.later_outputs) if one.for_people and not one.detail)
    own = [one for one in shown if not (one.interval and one.style is Style.TEXT)]
    first = (*(test if isinstance(result, TestResult) else ()), *(one for one in own if not one.is_cited))
    return Overview(first, later_columns=tuple(one for one in own if one.is_cited))


def summed_up(outcome: Outcome) -> Series:
    overview = overview_of(outcome.analysis, outcome.result)
    rows, _ = read_outputs((*overview.columns, *overview.later_columns), outcome.result)
    grade = overview.grade(outcome.result) if overview.grade else ""
    result, pvalue = outcome.result, None
    if isinstance(result, TestResult):
        pvalue = words.RoughP.of(result.p, 1 - result.confidence)
        rows = [row._replace(value=pvalue) if row.style is Style.P and row.value == pvalue else row for row in rows]
    series = Series((), outcome.subject, outcome, None, rows, grade, pvalue, outcome.warnings, ledger=outcome.ledger)
    series.medians = medians_in_words(result)
    return series


def _together(overview: Overview[Any], batch: list[Prepared]) -> list[Series | None]:
    assert overview.together is not None
    found: list[Series | None] = []
    for prepared, brief in zip(batch, overview.together([one.given for one in batch]), strict=True):
        if brief is None or prepared.doubts or any(check.status is Status.WARNING for check in prepared.checks):
            found.append(None)
        else:
            rows = [
                Row(one.label, value, one.style, brief.unit if one.unit else _NO_UNIT, one.interval)
                for one, value in zip(overview.columns, brief.values, strict=True)
            ]
            ledger = prepared.account.ledger() if prepared.account else None
            found.append(Series((), prepared.subject, rows=rows, grade=brief.grade, pvalue=brief.pvalue, ledger=ledger))
    return found


def _over_time(preparer: Preparer, split: Split) -> Data:
    given = preparer.prepare(split, with_checks=False).given
    return read_series(given[value_arguments(preparer.analysis)[0].name], given.get(TIME)).data


def _unanswered(preparer: Preparer, split: Split, error: NonparamError) -> Series:
    series, overview = Series((), preparer.subject(split)[0], error=error), preparer.analysis.overview
    if overview and overview.unanswered and isinstance(error, ImpossibleError):
        with suppress(NonparamError):
            prepared = preparer.prepare(split, with_checks=False)
            known = overview.unanswered(prepared.given)
            series.rows = [
                Row(one.label, known.get(one.label), one.style, interval=one.interval) for one in overview.columns
            ]
            series.grade = known.get(overview.grade_title, "")
            series.ledger = prepared.account.ledger() if prepared.account else None
    if any(argument.name == TIME for argument in preparer.analysis.arguments):
        series.over_time = partial(_over_time, preparer, split)
    series.ledger = series.ledger or preparer.account(split).ledger(is_answered=False)
    return series


def _all_series(preparer: Preparer, answer: Callable[[Prepared], Series], *, with_checks: bool = True) -> list[Series]:
    """One for each of the preparer's splits, also where it has no result."""
    overview = preparer.analysis.overview
    together = partial(_together, overview) if overview and overview.together else None
    answers = each_series(preparer, answer, together, with_checks=with_checks)
    return [
        _unanswered(preparer, split, found) if isinstance(found, NonparamError) else found
        for found, split in zip(answers, preparer.splits, strict=True)
    ]


def graded_series(table: Table, request: Request) -> list[Series]:
    """No more than the grade and the p-value of each series, which take half the time of its whole row."""
    preparer = Preparer(table, request)
    overview = preparer.analysis.overview

    def answer(prepared: Prepared) -> Series:
        result = started(preparer.analysis, prepared.given).result
        grade = overview.grade(result) if overview and overview.grade else ""
        return Series(
            (), prepared.subject, grade=grade, pvalue=result.pvalue if isinstance(result, TestResult) else None
        )

    return _all_series(preparer, answer, with_checks=False)


def for_every_series(table: Table | None, request: Request) -> Outcomes:
    across, preparer = options.choice("adjustment", request.across, ACROSS), Preparer(table, request)
    analysis = preparer.analysis

    def answer(prepared: Prepared) -> Series:
        one = summed_up(answered(preparer, prepared))
        one.full = one.full if len(preparer.splits) <= _MOST_KEPT else None
        return one

    def again(split: Split) -> Outcome:
        return answered(preparer, preparer.prepare(split))

    overview, series = analysis.overview, _all_series(preparer, answer)
    for one, split in zip(series, preparer.splits, strict=True):
        one.labels, one.full = split.labels, None if one.error else one.full or partial(again, split)
    headings = [preparer.source.table.column(name).name for name in request.by] + (
        [EACH_HEADING] if request.each else []
    )
    confidence = request.options.get(CONFIDENCE.name) or CONFIDENCE.default
    outside = outside_the_series(preparer.source, preparer.value_names, [one.positions for one in preparer.splits])
    ledger = added_up([*(one.ledger for one in series if one.ledger), outside])
    confidence = confidence if isinstance(confidence, float) else 0.95
    for one, pvalue in zip(series, adjusted_across([one.pvalue for one in series], across), strict=True):
        one.adjusted_pvalue = pvalue
        if pvalue and isinstance(one.pvalue, words.RoughP):
            one.adjusted_pvalue = one.pvalue.adjusted(pvalue, 1 - confidence)
    compared = ""
    if overview and overview.compare and len(series) <= MOST_COMPARED:
        results = ((one.labels, outcome.result) for one in series if (outcome := one.outcome))
        compared = groups_compared(overview.compare, list(map(preparer.source.table.column, request.by)), results)
    checks = tuple(preparer.standards.checks())
    return Outcomes(analysis, tuple(headings), series, across, confidence, checks, ledger, compared=compared)


@dataclass(frozen=True, eq=False, repr=False)
class Outcomes:
    """The answers for all series. Going through it gives each as a row of the table, by heading."""

    analysis: AnyAnalysis
    by: tuple[str, ...]
    """The heading of each label."""

    series: Sequence[Series]
    across: str = NONE
    confidence: float = 0.95
    more_checks: tuple[Check, ...] = ()
    ledger: Ledger = field(default_factory=Ledger)
    """What became of each cell, over all series."""

    changes: tuple[Change, ...] | None = None
    """What newer data have changed, if there were earlier ones."""

    compared: str = ""
    """Whether the series differ from each other, for an analysis that asks it."""

    @property
    def about(self) -> str:
        return f"for each {' and '.join('column' if name == EACH_HEADING else name for name in self.by)}"

    @property
    def title(self) -> str:
        return f"{self.analysis.title} {self.about}"

    @cached_property
    def table(self) -> Listed:
        """A row for each series, with each number in the unit that people read that series in."""
        return self._listed(self.series)

    @cached_property
    def shown_table(self) -> Listed:
        """The same to read down the columns, which hold no slopes per day beside slopes per year."""
        units = {row.unit for one in self.series for row in one.rows}
        if not any(unit.among_longer for unit in units) or all(unit.factor == 1 for unit in units):
            return self._for_people(self.table)
        series = [replace(one, rows=list(map(_in_longer_unit, one.rows))) for one in self.series]
        return self._for_people(self._listed(series))

    def _for_people(self, table: Listed) -> Listed:
        """Programs find later columns after the remarks. People get the long remarks last, and the answers first."""
        places = {MEDIANS: 1, REMARKS: 3}
        order = sorted(
            range(len(table.columns)), key=lambda at: 0 if at < len(self.by) else places.get(table.columns[at][0], 2)
        )
        if order == sorted(order):
            return table
        return Listed(
            table.title, tuple(table.columns[at] for at in order), [[row[at] for at in order] for row in table.rows]
        )

    def _listed(self, series: Sequence[Series]) -> Listed:
        answered = [one.rows for one in series if one.rows]
        columns: list[tuple[str, Style, Callable[[Series], Value]]] = []
        overview = self.analysis.overview
        later = overview_of(self.analysis, None).later_columns
        first = answered[0][: len(answered[0]) - len(later)] if answered else ()
        for at, row in enumerate(first):
            columns.append((row.label, row.style, _reader(at, in_unit)))
            if row.style is Style.P and row.label == "p-value" and self.across != NONE:
                columns.append((ADJUSTED, Style.P, lambda one: one.adjusted_pvalue))
            if not row.interval and any(rows[at].unit.text for rows in answered):
                columns.append(
                    (
                        f"{row.label}, unit",
                        Style.TEXT,
                        _reader(at, lambda own: None if own.value is None else own.unit.text),
                    )
                )
        if overview and overview.grade_title:
            columns.append((overview.grade_title, Style.TEXT, lambda one: one.grade or None))
        columns.append((REMARKS, Style.TEXT, lambda one: one.remarks))
        columns += [(one.label, one.style, _reader(at, in_unit)) for at, one in enumerate(later, len(first))]
        if any(one.medians for one in series):
            columns.append((MEDIANS, Style.TEXT, lambda one: one.medians or None))
        taken = {label for label, _, _ in columns}
        headings = [(f"{name} (label)" if name in taken else name, Style.TEXT) for name in self.by]
        rows = [[*one.labels, *(read(one) for _, _, read in columns)] for one in series]
        return Listed("Each series", (*headings, *((label, style) for label, style, _ in columns)), rows)

    @property
    def _grades(self) -> tuple[Grade, ...]:
        return self.analysis.overview.grades if self.analysis.overview else ()

    @cached_property
    def sentence(self) -> str:
        text = sentence_about(self.series, self._grades, self.across, (1 - self.confidence) * (1 + 1e-12))
        return f"{text} {self.compared}".rstrip()

    @cached_property
    def counts(self) -> list[tuple[Grade, int]]:
        """Each grade that occurs, and how often."""
        names = names_by_grade(self.series)
        return [(grade, len(names[grade.name])) for grade in self._grades if grade.name in names]

    @property
    def counts_line(self) -> str:
        """A line breaks only between two counts."""
        counts = (f"{grade.sign} {grade.name.capitalize()}: {count:,}" for grade, count in self.counts)
        return ",  ".join(count.replace(" ", "\N{NO-BREAK SPACE}") for count in counts)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        caution = self.analysis.overview.caution if self.analysis.overview else ""
        notes = [Check("Note", Status.NOTE, caution)] if caution else []
        return *self.more_checks, *shared_warnings(self.series), *notes

    @property
    def warnings(self) -> list[Check]:
        """The most harmful first."""
        return by_harm(check for check in self.checks if check.status is Status.WARNING)

    def texts(self) -> list[list[str]]:
        """The table as people read it, under its headings. The remarks only name the warnings."""
        _, columns, rows = self.shown_table
        shown = [
            ["" if v is None else words.shown(v, style, 4) for v, (_, style) in zip(row, columns, strict=True)]
            for row in rows
        ]
        for row, one in zip(shown, self.series, strict=True):
            row[-1] = row[-1] if one.error else "; ".join(dict.fromkeys(map(concern, one.warnings)))
        return [[heading for heading, _ in columns], *shown]

    def __len__(self) -> int:
        return len(self.series)

    def __iter__(self) -> Iterator[dict[str, Value]]:
        _, columns, rows = self.table
        return (dict(zip((heading for heading, _ in columns), row, strict=True)) for row in rows)

    def to_pandas(self) -> Any:
        """The table as a DataFrame."""
        return importlib.import_module("pandas").DataFrame(list(self))  # only those who have it ask for this

    def __repr__(self) -> str:
        lines = aligned(self.texts()[:31]) + ([f"and {len(self) - 30:,} more"] if len(self) > 30 else [])
        return "\n".join([self.title, self.sentence, *short_warnings(self.warnings), self.ledger.line, *lines])

    def _repr_html_(self) -> str:
        return words.html_table(self.texts()[:201], f"{self.title}. {self.sentence}")


def _in_longer_unit(row: Row) -> Row:
    return row._replace(unit=Unit(*row.unit.among_longer)) if row.unit.among_longer else row


def _reader(at: int, read: Callable[[Row], Value]) -> Callable[[Series], Value]:
    return lambda one: read(one.rows[at]) if one.rows else None
