"""What stands for one trend among many: its row, and its class in the grid."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.catalog.lines.slopes import SLOPE_OUTPUTS, unit_per
from nonparam_core.catalog.model import Brief, Grade, Output, Overview, Style, Value
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.values import packed
from nonparam_core.errors import NonparamError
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


def _plain(cells: Cells | None) -> Floats | None:
    """The numbers of one short column, if that is all there is to it."""
    if (
        cells is None
        or cells.warnings
        or len(cells.columns) > 1
        or not together.FEWEST <= cells.height <= together.MOST
    ):
        return None
    column = cells.columns[0] if isinstance(cells.columns[0], np.ndarray) else packed(list(cells.columns[0]))
    return column if isinstance(column, np.ndarray) and np.isfinite(column).all() else None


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
    alike: dict[int, list[tuple[int, Floats, Floats]]] = {}
    for at, given in enumerate(batch):
        y, time = _plain(given.get("y")), _plain(given.get("time"))
        if y is not None and time is not None and given["y"].about and not (any(given["time"].dates) and time[0] < 1):
            alike.setdefault(len(y), []).append((at, y, time))
    for n, members in alike.items():
        places, values, times = zip(*members, strict=True)
        for at, own, one in zip(
            places, times, together.quick_trends(np.array(values), np.array(times), question), strict=True
        ):
            if one is not None:
                y_cells, time_cells = batch[at]["y"], batch[at]["time"]
                days = float(own[-1] - own[0]) if time_cells.dates[0] else None
                unit = unit_per(y_cells.units[0], time_cells.names[0], time_cells.units[0], days)
                row = n, 1.0, one.latest, one.s, one.pvalue, "exact", one.slope, one.low, one.high
                found[at] = Brief(row, unit, one.trend_class, one.pvalue)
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
        Grade(method.INCREASING, "▲", 2),
        Grade(method.PROBABLY_INCREASING, "△", 1),
        Grade(method.NO_TREND, "~"),
        Grade(method.STABLE, "="),
        Grade(method.PROBABLY_DECREASING, "▽", -1),
        Grade(method.DECREASING, "▼", -2),
        Grade(method.NOT_DETECTED, "<"),
        Grade(method.TOO_FEW, "?"),
    ),
    grade=lambda r: r.trend_class,
    grade_title=CLASS.label,
    unanswered=_without_test,
    together=_together,
    caution="The classes come from one-sided p-values that are not adjusted, so of series without any trend, up to "
    "10% are called increasing or decreasing, and as many probably so.",
)
