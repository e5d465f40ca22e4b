"""The outcome of one series, with each doubt about it put to the test."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from nonparam_core.catalog import words
from nonparam_core.catalog.model import Check, Status, Style
from nonparam_core.catalog.rows import Row
from nonparam_core.errors import NonparamError
from nonparam_core.methods.common.results import TestResult
from nonparam_core.requests.doubts import Doubt
from nonparam_core.requests.lines import lines_of
from nonparam_core.requests.outcome import Outcome, started
from nonparam_core.requests.preparing import Prepared, Preparer
from nonparam_core.tables.splitting import Split

_NOTABLE_SHARE = 0.2
"""Where a result has no interval, it has changed if its first number moves by more than this share of itself."""


class _Estimate(NamedTuple):
    row: Row
    low: float
    high: float


def answered(preparer: Preparer, prepared: Prepared) -> Outcome:
    outcome = started(preparer.analysis, prepared.given, prepared.checks, prepared.subject, prepared.account)
    tested = [_tested(preparer, prepared, doubt, outcome) for doubt in prepared.doubts]
    if not tested and prepared.standard is None:
        return outcome
    return replace(outcome, table_checks=(*outcome.table_checks, *tested), standard=prepared.standard)


def _tested(preparer: Preparer, prepared: Prepared, doubt: Doubt, outcome: Outcome) -> Check:
    """A warning with both answers if the other reading matters, and otherwise a note."""
    other = preparer.under(doubt.fix) if doubt.needs_fix else preparer
    answers: dict[str, Outcome] = {}
    for lead, positions in doubt.readings:
        try:
            ready = other.prepare(Split(prepared.labels, positions), with_checks=False)
            answers[lead] = started(other.analysis, ready.given)
        except NonparamError:
            continue
    if not answers:
        return Check(doubt.title, Status.WARNING, f"{doubt.text} Read the other way, they give no answer.", doubt.fix)
    # A part may be too small to show a significant effect, so one part that bears it out is enough.
    differing = [_differ(outcome, one) for one in answers.values()]
    matters = all(differing) if _verdict(outcome) is True else any(differing)
    if not matters:
        return Check(doubt.title, Status.NOTE, f"{doubt.text} That does not change the finding.", doubt.fix)
    others = ", and ".join(f"{lead} {_in_brief(one)}" for lead, one in answers.items())
    text = f"{doubt.text} As they were read, the data give {_in_brief(outcome)}. {others}."
    return Check(doubt.title, Status.WARNING, text, doubt.fix)


def _estimate(outcome: Outcome) -> _Estimate | None:
    """The first number that has an interval. Of a result that is no test, else simply its first number."""
    numbers = [row for row in outcome.rows if isinstance(row.value, float) and row.style is not Style.P]
    for row in (row for row in numbers if not row.interval):
        if len(ends := [one.value for one in outcome.rows if one.interval == row.label][:2]) == 2:
            low, high = (end if isinstance(end, float) else far for end, far in zip(ends, (-1e308, 1e308), strict=True))
            return _Estimate(row, low, high)
    first = next((row for row in numbers if row.style is Style.NUMBER), None)
    if first is None or isinstance(outcome.result, TestResult) or not isinstance(first.value, float):
        return None
    margin = abs(first.value) * _NOTABLE_SHARE
    return _Estimate(first, first.value - margin, first.value + margin)


def _verdict(outcome: Outcome) -> object:
    if isinstance(outcome.result, TestResult):
        return words.is_significant(outcome.result)
    overview = outcome.analysis.overview
    return overview.grade(outcome.result) if overview and overview.grade else None


def _differ(read: Outcome, other: Outcome) -> bool:
    """Whether the verdict changes, or the estimate leaves its interval."""
    if _verdict(read) != _verdict(other):
        return True
    if (estimate := _estimate(read)) is None:
        return False
    value = next((row.value for row in other.rows if row.label == estimate.row.label), None)
    if not isinstance(value, float):  # such as "below 5"
        return not isinstance(read.result, TestResult)
    # An interval around nothing is wide or narrow by chance, and nobody acts on that estimate.
    is_acted_on = _verdict(read) is not False
    return is_acted_on and not estimate.low <= value <= estimate.high


def _in_brief(outcome: Outcome) -> str:
    result, estimate = outcome.result, _estimate(outcome)
    lines = (line for line in lines_of(outcome.rows, result, digits=3) if estimate and line.rows == (estimate.row,))
    number = next((f"{line.name[0].lower()}{line.name[1:]} {line.text}" for line in lines), "")
    if not isinstance(result, TestResult):
        return number or f'"{outcome.sentence}"'
    p = words.p_equals(result.p, 1 - result.confidence)
    return f"{p} ({number})" if number else p
