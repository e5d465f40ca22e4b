"""What stands for one trend among many: its row, and its class in the grid."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from nonparam_core.arrays import Flags, Floats
from nonparam_core.catalog.lines.slopes import SLOPE_OUTPUTS, unit_per
from nonparam_core.catalog.model import Brief, Grade, Output, Overview, Style, Value
from nonparam_core.catalog.rows import plain
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.text import BELOW, read_text
from nonparam_core.errors import NonparamError
from nonparam_core.meaning.times import are_days_in_a_formula, can_be_days
from nonparam_core.methods.common.results import TestOptions
from nonparam_core.methods.trends import mann_kendall as method
from nonparam_core.methods.trends import together
from nonparam_core.methods.trends.mann_kendall import TrendResult
from nonparam_core.methods.trends.series import read_series

S = Output[TrendResult]("S", lambda r: r.statistic, Style.COUNT)
N = Output[TrendResult]("n", lambda r: len(r.data.samples[0]), Style.COUNT)
DETECTED = Output[TrendResult]("Share detected", lambda r: r.share_detected, Style.PERCENT, detail=True)
LATEST = Output[TrendResult]("Latest value", lambda r: r.latest, detail=True)
CLASS = Output[TrendResult]("Class", lambda r: r.trend_class, Style.TEXT)


def _without_test(given: Mapping[str, Any]) -> dict[str, Value]:
    y, time = read_series(given["y"], given.get("time")).data.samples
    return {
        N.label: len(y),
        DETECTED.label: method.share_detected(y),
        LATEST.label: method.latest(y, time),
        CLASS.label: method.trend_class(given["y"], given.get("time")),
    }


def _stated_limit(cell: Any) -> float:
    """The 5 of "<5", and NaN for any other cell."""
    found = read_text(cell) if isinstance(cell, str) else None
    return found.value if found and found.mark == BELOW and not found.inclusive else math.nan


def _plain(cells: Cells | None) -> tuple[Floats, Flags] | None:
    """The numbers of one short column and which of them are non-detects, if that is all there is to it."""
    if cells is None or cells.warnings or len(cells.columns) > 1:
        return None
    column = cells.columns[0]
    if not together.FEWEST <= len(column) <= together.MOST:
        return None
    if isinstance(column, np.ndarray) and column.dtype == np.float64:
        values, hidden = column, np.zeros(len(column), bool)
    else:
        hidden = np.array([type(cell) not in (float, int) for cell in column])
        values = np.array([cell if type(cell) in (float, int) else _stated_limit(cell) for cell in column], np.float64)
    return (values, hidden) if np.isfinite(values).all() else None


def _brief(one: together.QuickTrend, given: Mapping[str, Any], time: Floats) -> Brief:
    y_cells, time_cells, n = given["y"], given["time"], len(time)
    days = float(time.max() - time.min()) if time_cells.dates[0] else None
    unit = unit_per(y_cells.units[0], time_cells.names[0], time_cells.units[0], days)
    row = n, one.detected / n, one.latest, one.s, one.pvalue, "exact", one.slope, plain(one.low), plain(one.high)
    return Brief(row, unit, one.trend_class, one.pvalue)


def _together(batch: Sequence[Mapping[str, Any]]) -> list[Brief | None]:
    found: list[Brief | None] = [None] * len(batch)
    options = {name: value for name, value in batch[0].items() if name not in ("y", "time")} if batch else {}
    try:
        question = TestOptions(
            options.pop("alternative", "two-sided"), options.pop("method", "auto"), options.pop("confidence", 0.95)
        )
    except NonparamError:
        return found
    if question.method not in ("auto", "exact") or options not in ({}, {"serial": "none"}):
        return found
    alike: dict[int, list[tuple[int, Floats, Flags, Floats, bool]]] = {}
    for at, given in enumerate(batch):
        y, time = _plain(given.get("y")), _plain(given.get("time"))
        if y is None or time is None or time[1].any() or not given["y"].about:
            continue
        are_days = are_days_in_a_formula(time[0])
        if are_days or not given["time"].dates[0] or can_be_days(time[0]):
            alike.setdefault(len(time[0]), []).append((at, *y, time[0], are_days or given["time"].dates[0]))
    for members in alike.values():
        places, values, hidden, times, are_dates = map(np.array, zip(*members, strict=True))
        trends = together.quick_trends(values, hidden, times, are_dates, question)
        for at, own, one in zip(places.tolist(), times, trends, strict=True):
            found[at] = one and _brief(one, batch[at], own)
    return found


OVERVIEW = Overview[TrendResult](
    columns=(
        N,
        DETECTED,
        LATEST,
        S,
        Output("p-value", lambda r: r.pvalue, Style.P),
        Output("p is", lambda r: r.p.basis, Style.TEXT),
        *SLOPE_OUTPUTS[:1],
        *SLOPE_OUTPUTS[2:4],
    ),
    grades=(
        Grade(method.INCREASING, "▲", 2, ("is increasing", "are increasing")),
        Grade(method.PROBABLY_INCREASING, "△", 1),
        Grade(method.NO_TREND, "~"),
        Grade(method.STABLE, "="),
        Grade(method.PROBABLY_DECREASING, "▽", -1),
        Grade(method.DECREASING, "▼", -2, ("is decreasing", "are decreasing")),
        Grade(method.NOT_DETECTED, "<"),
        Grade(method.TOO_FEW, "?"),
    ),
    grade=lambda r: r.trend_class,
    grade_title=CLASS.label,
    unanswered=_without_test,
    together=_together,
    caution="The classes go by one-sided p-values, about half of the two-sided ones, and without adjustment. So of "
    "series without any trend, up to 10% are called increasing or decreasing, and as many probably so.",
)
