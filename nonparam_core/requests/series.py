"""An answer for each series of a table."""

from __future__ import annotations

import importlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np

from nonparam_core import options
from nonparam_core.cancelling import checkpoint
from nonparam_core.catalog import words
from nonparam_core.catalog.arguments import CONFIDENCE
from nonparam_core.catalog.model import AnyAnalysis, Check, Output, Overview, Status, Style, Unit, Value
from nonparam_core.catalog.rows import Row, read_outputs
from nonparam_core.cells.table import Table
from nonparam_core.cells.values import counted, listed
from nonparam_core.errors import Code, ImpossibleError, InputError, NonparamError
from nonparam_core.methods.common.adjusting import ADJUSTMENT_NAMES, adjusted
from nonparam_core.methods.common.results import TestResult
from nonparam_core.requests.accounts import outside_the_series
from nonparam_core.requests.answering import answered
from nonparam_core.requests.lines import in_unit
from nonparam_core.requests.outcome import Listed, Outcome, aligned
from nonparam_core.requests.preparing import Prepared, Preparer
from nonparam_core.requests.request import ACROSS, NONE, Request
from nonparam_core.tables.ledger import Ledger, added_up
from nonparam_core.tables.splitting import Split

A = TypeVar("A")
T = TypeVar("T")
_AT_ONCE, _MOST_KEPT = 200, 2_000
_NO_UNIT = Unit()
_OF_THE_REQUEST = (Code.OTHER, Code.ERROR_VALUE, Code.NEEDS_ORDER, Code.NEEDS_DATES)
EACH_HEADING, ADJUSTED, REMARKS = "Column", "Adjusted p-value", "Remarks"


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
) -> list[T | NonparamError]:
    """The answer of each of the preparer's series, or why it has none. A fault of the request itself is raised.

    `together` is offered many at once first, and answers those that it can.
    """
    splits, answers = preparer.splits, list[T | NonparamError]()
    if not splits:
        raise InputError("No row has both a label and a value.", code=Code.NO_NUMBERS)
    step = _AT_ONCE if together else 1
    for start in range(0, len(splits), step):
        batch = [_tried(preparer.prepare, split) for split in splits[start : start + step]]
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
    own = (one for one in shown if not (one.interval and one.style is Style.TEXT))
    return Overview((*(test if isinstance(result, TestResult) else ()), *own))


def summed_up(outcome: Outcome) -> Series:
    overview = overview_of(outcome.analysis, outcome.result)
    rows, _ = read_outputs(overview.columns, outcome.result)
    grade = overview.grade(outcome.result) if overview.grade else ""
    result, pvalue = outcome.result, None
    if isinstance(result, TestResult):
        pvalue = words.RoughP.of(result.p, 1 - result.confidence)
        rows = [row._replace(value=pvalue) if row.style is Style.P and row.value == pvalue else row for row in rows]
    return Series((), outcome.subject, outcome, None, rows, grade, pvalue, outcome.warnings, ledger=outcome.ledger)


def _together(overview: Overview[Any], batch: list[Prepared]) -> list[Series | None]:
    assert overview.together is not None
    found: list[Series | None] = []
    for prepared, brief in zip(batch, overview.together([one.given for one in batch]), strict=True):
        if brief is None or prepared.checks or prepared.doubts:
            found.append(None)
        else:
            rows = [
                Row(one.label, value, one.style, brief.unit if one.unit else _NO_UNIT, one.interval)
                for one, value in zip(overview.columns, brief.values, strict=True)
            ]
            ledger = prepared.account.ledger() if prepared.account else None
            found.append(Series((), prepared.subject, rows=rows, grade=brief.grade, pvalue=brief.pvalue, ledger=ledger))
    return found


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
    series.ledger = series.ledger or preparer.account(split).ledger(is_answered=False)
    return series


def for_every_series(table: Table | None, request: Request) -> Outcomes:
    across, preparer = options.choice("adjustment", request.across, ACROSS), Preparer(table, request)
    analysis = preparer.analysis

    def answer(prepared: Prepared) -> Series:
        one = summed_up(answered(preparer, prepared))
        one.full = one.full if len(preparer.splits) <= _MOST_KEPT else None
        return one

    def again(split: Split) -> Outcome:
        return answered(preparer, preparer.prepare(split))

    overview = analysis.overview
    answers = each_series(preparer, answer, partial(_together, overview) if overview and overview.together else None)
    series = []
    for found, split in zip(answers, preparer.splits, strict=True):
        one = _unanswered(preparer, split, found) if isinstance(found, NonparamError) else found
        one.labels, one.full = split.labels, None if one.error else one.full or partial(again, split)
        series.append(one)
    for one, pvalue in zip(series, adjusted_across([one.pvalue for one in series], across), strict=True):
        one.adjusted_pvalue = pvalue
    headings = [preparer.source.table.column(name).name for name in request.by] + [EACH_HEADING] * bool(request.each)
    confidence = request.options.get(CONFIDENCE.name) or CONFIDENCE.default
    outside = outside_the_series(preparer.source, preparer.value_names, [one.positions for one in preparer.splits])
    ledger = added_up([*(one.ledger for one in series if one.ledger), outside])
    confidence = confidence if isinstance(confidence, float) else 0.95
    return Outcomes(analysis, tuple(headings), series, across, confidence, ledger=ledger)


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

    @property
    def about(self) -> str:
        return f"for each {' and '.join('column' if name == EACH_HEADING else name for name in self.by)}"

    @property
    def title(self) -> str:
        return f"{self.analysis.title} {self.about}"

    @cached_property
    def table(self) -> Listed:
        """A row for each series, with each number in the unit that people read it in."""
        answered = [one.rows for one in self.series if one.rows]
        columns: list[tuple[str, Style, Callable[[Series], Value]]] = []
        for at, row in enumerate(answered[0] if answered else ()):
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
        overview = self.analysis.overview
        if overview and overview.grade_title:
            columns.append((overview.grade_title, Style.TEXT, lambda one: one.grade or None))
        columns.append((REMARKS, Style.TEXT, lambda one: one.remarks))
        taken = {label for label, _, _ in columns}
        headings = [(f"{name} (label)" if name in taken else name, Style.TEXT) for name in self.by]
        rows = [[*one.labels, *(read(one) for _, _, read in columns)] for one in self.series]
        return Listed("Each series", (*headings, *((label, style) for label, style, _ in columns)), rows)

    @cached_property
    def sentence(self) -> str:
        grades = Counter[str]()
        for one in self.series:
            grades.update([one.grade] if isinstance(one.grade, str) else one.grade.values())
        known = self.analysis.overview.grades if self.analysis.overview else ()
        counts = "; ".join(
            f"{grade.name.capitalize()}: {grades[grade.name]:,}" for grade in known if grades[grade.name]
        )
        text = f"{len(self.series):,} series." + f" {counts}." * bool(counts)
        if lacking := sum(bool(one.error) and not one.grade for one in self.series):
            text += f" {lacking:,} could not be answered; {'their rows say' if lacking > 1 else 'its row says'} why."
        if tested := [one for one in self.series if one.pvalue is not None]:
            level = (1 - self.confidence) * (1 + 1e-12)
            text += f" Significant at {words.percent(level)}: {sum((one.pvalue or 1) <= level for one in tested):,}"
            if self.across != NONE:
                left = sum((one.adjusted_pvalue or 1) <= level for one in tested)
                text += f", and {left:,} after {ADJUSTMENT_NAMES[self.across]} adjustment"
                text += f" for {counted(len(tested), 'test')}"
            names = [one.subject for one in tested if (one.adjusted_pvalue or 1) <= level]
            text += f" ({listed(names)})." if names and not counts else "."
        return text

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """Each kind of warning once, with how many series have it, and the fix if one serves them all."""
        kinds: dict[str, list[tuple[Series, Check]]] = {}
        for series in self.series:
            for check in series.warnings:
                kinds.setdefault(check.title, []).append((series, check))
        found = list(self.more_checks)
        for title, cases in kinds.items():
            first, names = cases[0][1], list(dict.fromkeys(one.subject for one, _ in cases))
            text = (
                first.text if all(check.text == first.text for _, check in cases) else f"For {names[0]}: {first.text}"
            )
            fix = first.fix if all(check.fix == first.fix for _, check in cases) else None
            which = "Every series" if len(names) == len(self.series) > 1 else listed(names, 4)
            found.append(Check(title, Status.WARNING, f"{which}. {text}", fix))
        if self.analysis.overview and self.analysis.overview.caution:
            found.append(Check("Note", Status.NOTE, self.analysis.overview.caution))
        return tuple(found)

    @property
    def warnings(self) -> list[Check]:
        return [check for check in self.checks if check.status is Status.WARNING]

    def texts(self) -> list[list[str]]:
        """The table as people read it, under its headings."""
        _, columns, rows = self.table
        shown = [
            ["" if v is None else words.shown(v, style, 4) for v, (_, style) in zip(row, columns, strict=True)]
            for row in rows
        ]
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
        lines = aligned(self.texts()[:31]) + [f"and {len(self) - 30:,} more"] * (len(self) > 30)
        return "\n".join([self.title, self.sentence, self.ledger.line, *lines])

    def _repr_html_(self) -> str:
        return words.html_table(self.texts()[:201], f"{self.title}. {self.sentence}")


def _reader(at: int, read: Callable[[Row], Value]) -> Callable[[Series], Value]:
    return lambda one: read(one.rows[at]) if one.rows else None
