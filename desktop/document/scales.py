"""The scales of the columns of grades that a request uses as values."""

from typing import NamedTuple

from desktop.document.profile import profile
from nonparam_core import catalog
from nonparam_core.catalog.model import Layout, Limits
from nonparam_core.cells.table import Column, Table
from nonparam_core.meaning.ordering import likely_order
from nonparam_core.requests.request import Request, value_arguments


class Scale(NamedTuple):
    columns: tuple[str, ...]
    grades: tuple[str, ...]
    """All that occur in those columns."""
    order: tuple[str, ...]
    """Lowest first, as far as that is known."""


def _grades_in(columns: list[Column]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(level for column in columns for level in profile(column).levels))


def _scale(request: Request, columns: list[Column]) -> Scale:
    grades = _grades_in(columns)
    saved = next((request.scales[column.name] for column in columns if column.name in request.scales), ())
    order = saved if set(grades) <= set(saved) else likely_order(grades) or saved
    return Scale(tuple(column.name for column in columns), grades, tuple(order))


def scales_in(request: Request, table: Table) -> list[Scale]:
    """Columns that are compared share one scale: an answer that one of them lacks must not shift its others."""
    analysis = catalog.find(request.analysis)
    graded = [one.name for one in value_arguments(analysis) if not one.categories]
    chosen = {*request.each, *(name for key in graded for name in request.columns.get(key, ()))}
    worded = [column for column in table.columns if column.name in chosen and column.kind == "text"]
    are_compared = analysis.layout is not Layout.PAIRED or analysis.limits in (Limits.TOGETHER, Limits.SIGNED)
    if len(worded) > 1 and ((are_compared and not request.each) or likely_order(_grades_in(worded))):
        return [_scale(request, worded)]
    return [_scale(request, [column]) for column in worded]
