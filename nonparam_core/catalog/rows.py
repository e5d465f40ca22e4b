"""Reading a result as its declaration says: its rows and its checks."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from nonparam_core.catalog.checks import cells_check, doubts_check, grades_check, size_check
from nonparam_core.catalog.model import AnyAnalysis, Check, Family, Output, Style, Unit, Value
from nonparam_core.distributions.engines.null import SMALLEST_P
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.results import Result, TestResult


class Row(NamedTuple):
    label: str
    value: Value
    style: Style
    unit: Unit = Unit()
    interval: str = ""
    for_people: bool = True
    detail: bool = False
    """These four are as in Output."""


def plain(value: Any) -> Value:
    """A value that any host can take: text, a finite Python number, or None."""
    if value is None or isinstance(value, str | int):
        return value
    return float(value) if math.isfinite(value) else None


def read_outputs(outputs: Sequence[Output[Any]], result: Result) -> tuple[list[Row], list[str]]:
    """A row for each output, and the reasons why any of them is empty."""
    rows, reasons = [], []
    for output in outputs:
        try:
            value = plain(output.read(result))
        except ImpossibleError as error:
            value = None
            reasons.append(str(error))
        unit, is_shown = (
            output.unit(result) if output.unit else Unit(),
            output.for_people and (value is not None or not output.if_any),
        )
        rows.append(Row(output.label, value, output.style, unit, output.interval, is_shown, output.detail))
    return rows, list(dict.fromkeys(reasons))


def read_rows(analysis: AnyAnalysis, result: Result) -> tuple[list[Row], list[str]]:
    """All the rows of a result, and the reasons why any of them is empty."""
    rows, reasons = read_outputs((*analysis.outputs, *analysis.later_outputs), result)
    if isinstance(result, TestResult):
        rows[:0] = Row("p-value", result.pvalue, Style.P), Row("Method", result.method, Style.TEXT)
    return rows, reasons


def p_notes(result: Result) -> list[str]:
    if not isinstance(result, TestResult):
        return []
    if result.p.seed is not None:
        return [f"The simulated p-value has standard error {result.p.standard_error:.2g} (seed {result.p.seed})."]
    return [f"The p-value is below {SMALLEST_P}."] if result.pvalue <= SMALLEST_P else []


def run_checks(analysis: AnyAnalysis, result: Result) -> list[Check]:
    found = [doubts_check(result), cells_check(result), *(check(result) for check in analysis.checks)]
    if not analysis.says_medians and analysis.family is not Family.ASSOCIATION:
        found.append(grades_check(result))
    if isinstance(result, TestResult):
        found.append(size_check(result))
    return [check for check in found if check is not None]
