"""The scales of the columns of grades that a request uses as values."""

from typing import NamedTuple

from desktop.document.profile import profile
from nonparam_core import catalog
from nonparam_core.catalog.model import Layout, Limits
from nonparam_core.cells.table import Column, Table, plain_heading
from nonparam_core.meaning.answers import is_no_answer
from nonparam_core.meaning.ordering import likely_order
from nonparam_core.requests.request import Request, value_arguments
from nonparam_core.tables.scales import scales_of


class Scale(NamedTuple):
    columns: tuple[str, ...]
    grades: tuple[str, ...]
    """All that occur in those columns, or belong to their usual scale."""
    order: tuple[str, ...]
    """Lowest first, as far as that is known."""


def _grades_in(columns: list[Column]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(level for c in columns for level in profile(c).levels if not is_no_answer(level)))


def _scale(request: Request, columns: list[Column]) -> Scale:
    grades = _grades_in(columns)
    saved = next((request.scales[column.name] for column in columns if column.name in request.scales), ())
    order = saved if set(grades) <= set(saved) else likely_order(grades) or saved
    return Scale(tuple(column.name for column in columns), grades, tuple(order))


def _usual(request: Request, table: Table, columns: list[Column]) -> list[Scale]:
    """The usual scales among the columns, each whole, also where an answer was never given."""
    sharing: dict[tuple[str, ...], list[str]] = {}
    found = scales_of(columns, table.columns, {})
    for name, grades in found.items():
        sharing.setdefault(tuple(map(plain_heading, grades)), []).append(name)
    scales = []
    for names in sharing.values():
        grades = found[names[0]]
        saved = (request.scales[name] for name in names if set(request.scales.get(name, ())) == set(grades))
        scales.append(Scale(tuple(names), grades, tuple(next(saved, grades))))
    return scales


def scales_in(request: Request, table: Table) -> list[Scale]:
    """Columns that are compared share one scale: an answer that one of them lacks must not shift its others."""
    analysis = catalog.find(request.analysis)
    graded = [one.name for one in value_arguments(analysis) if not one.categories]
    chosen = {*request.each, *(name for key in graded for name in request.columns.get(key, ()))}
    worded = [column for column in table.columns if column.name in chosen and column.kind == "text"]
    are_compared = analysis.layout is not Layout.PAIRED or analysis.limits in (Limits.TOGETHER, Limits.SIGNED)
    are_compared = are_compared and not request.each and analysis.limits is not Limits.APART
    usual = _usual(request, table, worded)
    left = [column for column in worded if not any(column.name in scale.columns for scale in usual)]
    if not left and (len(usual) == 1 or not are_compared):
        return usual
    if len(worded) > 1 and (are_compared or likely_order(_grades_in(worded))):
        return [_scale(request, worded)]
    return [*usual, *(_scale(request, [column]) for column in left)]
