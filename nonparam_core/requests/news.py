"""What changed with newer data: the first thing that someone wants to know after a round."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import catalog
from nonparam_core.arrays import Flags, Floats
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Change, Check, Kind, Status
from nonparam_core.cells.amounts import amounts_of
from nonparam_core.cells.decimals import as_typed
from nonparam_core.cells.labels import cell_key
from nonparam_core.cells.table import Table
from nonparam_core.cells.text import BELOW
from nonparam_core.cells.units import converted, measure_of, split_heading
from nonparam_core.cells.values import counted, listed
from nonparam_core.errors import NonparamError
from nonparam_core.methods.common.results import TestResult
from nonparam_core.requests.newer import in_headings_of, lost_history, series_changes
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.performing import AnyOutcome, perform
from nonparam_core.requests.preparing import Preparer
from nonparam_core.requests.request import GROUPS, Request
from nonparam_core.requests.series import Series, graded_series
from nonparam_core.tables.appending import Appended

EXCEEDANCES, DETECTIONS, HIGHEST = "New exceedances", "First detections", "New highest values"
REGRADED, NOT_SAMPLED = "Changed classes and verdicts", "Not sampled"
Verdicts = Mapping[str, str]
"""The class or verdict of each series, or of each site within one, by its name."""


class _Record(NamedTuple):
    """The values of one series."""

    name: str
    unit: str
    times: Floats
    detected: Floats
    """NaN for a non-detect."""


def _by_name(grades: Iterable[tuple[str, Any]]) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, grade in grades:
        found |= (
            {f"{name} in {site}": own for site, own in grade.items()} if isinstance(grade, Mapping) else {name: grade}
        )
    return {name: grade for name, grade in found.items() if grade}


def _of_series(series: Iterable[Series], confidence: float) -> dict[str, str]:
    def significance(pvalue: float | None) -> str:
        return "" if pvalue is None else "significant" if pvalue <= 1 - confidence else "not significant"

    return _by_name((one.subject, one.grade or significance(one.pvalue)) for one in series)


def _verdicts_of(outcome: AnyOutcome) -> dict[str, str]:
    if not isinstance(outcome, Outcome):
        return _of_series(outcome.series, outcome.confidence)
    overview, result = outcome.analysis.overview, outcome.result
    if overview and overview.grade:
        return _by_name([(outcome.subject or result.data.names[0], overview.grade(result))])
    if isinstance(result, TestResult):
        return {outcome.about: "significant" if words.is_significant(result) else "not significant"}
    return {}


def _records(table: Table, request: Request) -> dict[tuple[object, ...], _Record]:
    """Each site is a series of its own here, also where one result judges several. There are none without a time."""
    kinds = {argument.name: argument.kind for argument in catalog.find(request.analysis).arguments}
    sites = [
        name
        for key, names in request.columns.items()
        if kinds.get(key) is Kind.LABELS and key != GROUPS
        for name in names
    ]
    found: dict[tuple[object, ...], _Record] = {}
    with suppress(NonparamError):
        preparer = Preparer(table, replace(request, by=(*request.by, *sites)))
        source = preparer.source
        for series in preparer.splits if source.calendar else ():
            with suppress(NonparamError):
                columns = preparer.values(series)
                amounts, times = (
                    amounts_of(columns[0].cells),
                    source.times[series.positions[source.is_kept[series.positions]]],
                )
                has_value = amounts.has_amount & ~np.isnan(times)
                if len(columns) == 1 and has_value.any():
                    name = preparer.subject(series)[0] or split_heading(columns[0].name)[0]
                    detected = np.where(amounts.marks == BELOW, np.nan, amounts.values)
                    key = tuple(cell_key(split_heading(label)[0]) for label in series.labels)
                    found[key] = _Record(name, columns[0].unit, times[has_value], detected[has_value])
    return found


def _highest(values: Floats) -> float | None:
    return None if np.isnan(values).all() else float(np.nanmax(values))


def _in_values(before: _Record, after: _Record, is_new: Flags) -> Iterator[tuple[str, str]]:
    old, new = _highest(before.detected), _highest(after.detected[is_new])
    if new is None or measure_of(before.unit).quantity != measure_of(after.unit).quantity:
        return
    amount = f"{new:.10g} {after.unit}".rstrip()
    if old is None:
        yield DETECTIONS, f"{after.name} ({amount})"
    elif new > (old := float(as_typed(converted(np.array([old]), before.unit, after.unit))[0])):
        yield HIGHEST, f"{after.name} ({amount}, before {old:.10g})"


def _changes_since(
    old: Table, old_request: Request, before: Verdicts, new: Table, request: Request, outcome: AnyOutcome
) -> tuple[Change, ...]:
    """`before` are the verdicts on the old table. Each kind of change that occurred, the gravest first."""
    found: dict[str, list[str]] = {title: [] for title in (EXCEEDANCES, DETECTIONS, HIGHEST, REGRADED, NOT_SAMPLED)}
    overview = outcome.analysis.overview
    alarming = {grade.name for grade in (overview.grades if overview else ()) if grade.is_exceedance}
    earlier = {cell_key(name): grade for name, grade in before.items()}
    for name, grade in _verdicts_of(outcome).items():
        if (was := earlier.get(cell_key(name))) != grade and grade in alarming:
            found[EXCEEDANCES].append(name)
        elif was not in (None, grade):
            found[REGRADED].append(f"{name} (from {was.lower()} to {grade.lower()})")
    old_records, records, has_round = _records(old, old_request), _records(new, request), False
    for key, record in old_records.items():
        is_new = ~np.isin(records[key].times, record.times) if key in records else np.zeros(0, bool)
        has_round |= bool(is_new.any())
        for title, text in _in_values(record, records[key], is_new) if is_new.any() else [(NOT_SAMPLED, record.name)]:
            found[title].append(text)
    found[NOT_SAMPLED] = found[NOT_SAMPLED] if has_round or records.keys() - old_records.keys() else []
    return tuple(Change(title, tuple(texts)) for title, texts in found.items() if texts)


def _about_the_round(added: Appended) -> Iterator[Check]:
    known = f", and {added.known:,} {'was' if added.known == 1 else 'were'} there already" if added.known else ""
    text = f"{counted(added.added, 'row')} {'was' if added.added == 1 else 'were'} added{known}."
    yield Check("The new round", Status.NOTE, text)
    if added.doubled:
        text = (
            f"Both an earlier and a new result were kept for {listed(added.doubled, 4)}. Nothing tells whether the new "
            "one is a duplicate or a correction. If it is a correction, delete the earlier row."
        )
        yield Check("Sent twice", Status.WARNING, text)


def with_news(
    outcome: AnyOutcome, request: Request, new: Table, old: Table, added: Appended | None = None
) -> AnyOutcome:
    """The outcome of a request to the `new` table, which replaced the `old` one or was made by adding to it."""
    checks = [*series_changes(request, old, new), *(_about_the_round(added) if added else ())]
    if added is None and (lost := lost_history(old, new)):
        advice = "To keep them, add it as a round: with Add a round in the app, or with --append."
        checks.append(Check("Earlier rounds", Status.WARNING, f"{lost} {advice}"))
    changes = None
    with suppress(NonparamError):  # an analysis of a column that is new has nothing to be compared with
        old_request, before = in_headings_of(request, new, old), dict[str, str]()
        with suppress(NonparamError):
            if isinstance(outcome, Outcome):
                before = _verdicts_of(perform(old, old_request))
            else:
                before = _of_series(graded_series(old, old_request), outcome.confidence)
        changes = _changes_since(old, old_request, before, new, request, outcome)
        changes += (Change("Issued again", added.reissued),) if added and added.reissued else ()
    if isinstance(outcome, Outcome):
        return replace(outcome, table_checks=(*checks, *outcome.table_checks), changes=changes).complete()
    return replace(outcome, more_checks=(*checks, *outcome.more_checks), changes=changes)
