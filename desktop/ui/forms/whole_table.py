"""The parts of a form that say what the series of a table are, and how its rows become values."""

from __future__ import annotations

import calendar
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtWidgets import QWidget

from desktop.document.suggest import time_axes
from desktop.ui.forms import fields
from desktop.ui.widgets import Part, captioned, check_box, clear, fill, folded, label, order_tabs, row, stack
from nonparam_core import catalog
from nonparam_core.cells.labels import EXACT, IGNORE_CASE
from nonparam_core.cells.table import Table
from nonparam_core.meaning.roles import Role, traits
from nonparam_core.requests.request import NONE, TIME, Request, can_tie_limits

Set = Callable[..., object]
"""Takes new values for fields of the request, by keyword."""

_PERIODS = (
    ("Use every row", ""),
    ("Time (replicates)", "time"),
    ("Month", "month"),
    ("Quarter", "quarter"),
    ("Year", "year"),
)
_TAKES = (
    ("The median", "median"),
    ("The mean", "mean"),
    ("The highest", "max"),
    ("The lowest", "min"),
    ("The sum", "sum"),
)
_ACROSS = (("Benjamini and Hochberg", "bh"), ("Holm", "holm"), ("Not at all", NONE))
_LABELS = (("Ignore them, but warn", ""), ("Ignore them", IGNORE_CASE), ("Rr and rr differ", EXACT))


class ForEach(QWidget):
    """As many lists of columns as are chosen, and one more."""

    def __init__(self, table: Table, chosen: Sequence[str], set_request: Set) -> None:
        super().__init__()
        self._set, self._body = set_request, stack(spacing=4)
        columns = sorted(table.columns, key=lambda column: traits(column).role not in (Role.LABEL, Role.IDENTIFIER))
        self._items = [fields.column_item(column) for column in columns if column.kind != "empty"]
        self.setLayout(stack(label("For each", "muted"), self._body, spacing=4))
        self._show(list(chosen))

    def _show(self, chosen: list[str]) -> None:
        clear(self._body)
        for at, name in enumerate([*chosen, None][:4]):
            nothing = "Remove this one" if name else "…and for each" if at else "One result for all rows"
            items = [(nothing, None), *(item for item in self._items if item[1] == name or item[1] not in chosen)]

            def choose(value: str | None, at: int = at) -> None:
                names = [*chosen[:at], *filter(None, [value]), *chosen[at + 1 :]]
                self._show(names)
                order_tabs(self)
                self._set(by=tuple(names))

            self._body.addWidget(fields.combo_field("For each" + " and each" * at, items, name, choose))


def _choice(caption: str, items: Sequence[tuple[str, Any]], request: Request, name: str, set_request: Set) -> QWidget:
    return captioned(
        caption, fields.combo_field(caption, items, getattr(request, name), lambda value: set_request(**{name: value}))
    )


def period_part(table: Table, current: Callable[[], Request], set_request: Set) -> Part:
    request, details = current(), stack(spacing=8)
    has_own_time = any(argument.name == TIME for argument in catalog.find(request.analysis).arguments)

    def set_time(name: str | None) -> None:
        columns = {key: names for key, names in current().columns.items() if key != TIME}
        set_request(columns=columns | ({TIME: (name,)} if name else {}))

    def show() -> None:
        clear(details)
        now = current()
        if now.per:
            months = [(calendar.month_name[month], month) for month in range(1, 13)]
            starts = [_choice("Years start in", months, now, "year_start", set_request)] * (
                now.per in ("year", "quarter")
            )
            fill(details, [row(_choice("Take", _TAKES, now, "take", set_request), *starts)])
            if not has_own_time:
                items, chosen = (
                    fields.column_items(table, "Found by itself"),
                    next(iter(now.columns.get(TIME, ())), None),
                )
                details.addWidget(captioned("Dates", fields.combo_field("Dates", items, chosen, set_time)))
            text = "Leave out periods with too few values"
            details.addWidget(check_box(text, now.complete_only, lambda on: set_request(complete_only=on)))

    def choose(**changes: Any) -> None:
        set_request(**changes)
        if not has_own_time and not changes["per"]:
            set_time(None)
        show()

    show()
    whole = stack(_choice("One value per", _PERIODS, request, "per", choose), details)
    return (
        folded("+ One value per month or year", whole, is_open=bool(request.per))
        if time_axes(table) or request.per
        else stack()
    )


def reading_parts(table: Table, request: Request, set_request: Set) -> list[Part]:
    """What Nonparam finds by itself, and few need to change."""
    columns = [("Found by itself", ""), ("None", NONE), *map(fields.column_item, table.columns)]
    parts: list[Part] = [
        _choice("Adjust p-values across the series", _ACROSS, request, "across", set_request),
        _choice("Column of units", columns, request, "unit", set_request),
        _choice("Column that marks detection limits", columns, request, "qualifier", set_request),
        _choice("Capitals in labels", _LABELS, request, "labels", set_request),
    ]
    if can_tie_limits(catalog.find(request.analysis)):
        parts.append(
            check_box("Tie all under the highest limit", request.tie_limits, lambda on: set_request(tie_limits=on))
        )
    return parts
