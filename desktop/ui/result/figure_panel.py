"""The fields that say how a figure is drawn and exported."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLayout, QWidget

from desktop.charts.settings import COMPARISONS, MARKS, Settings, settings_from
from desktop.document.entries import read_figure_number
from desktop.ui.forms.inputs import Entry, combo_field
from desktop.ui.widgets import captioned, check_box, row, stack
from nonparam_core.cells.values import cell_text


def figure_fields(
    current: Callable[[], Mapping[str, Any]],
    changed: Callable[[Mapping[str, Any]], object],
    *,
    has_groups: bool,
    has_dates: bool,
) -> QLayout:
    settings, default = settings_from(current()), Settings()

    def put(name: str, value: Any) -> None:
        others = {key: one for key, one in current().items() if key != name}
        changed(others if value in (None, getattr(default, name)) else {**others, name: value})

    def text(caption: str, name: str) -> QWidget:
        entry = Entry(getattr(settings, name), lambda typed: put(name, typed.strip()))
        entry.setPlaceholderText("Automatic")
        return captioned(caption, entry)

    def number(caption: str, name: str, kind: str = "number") -> QWidget:
        entry = Entry(
            cell_text(getattr(settings, name), kind),
            lambda typed: put(name, read_figure_number(typed, is_date=kind == "date")),
        )
        entry.setPlaceholderText("Automatic")
        return captioned(caption, entry)

    def choice(caption: str, name: str, words: Mapping[str, str]) -> QWidget:
        items = [(shown, value) for value, shown in words.items()]
        return captioned(caption, combo_field(caption, items, getattr(settings, name), partial(put, name)))

    across = "date" if has_dates else "number"
    groups = [row(choice("Show the values as", "marks", MARKS), choice("Comparisons", "comparisons", COMPARISONS))]
    return stack(
        row(text("Title", "title"), text("Horizontal title", "x_title"), text("Vertical title", "y_title")),
        row(
            number("Left", "x_low", across),
            number("Right", "x_high", across),
            number("Bottom", "y_low"),
            number("Top", "y_high"),
        ),
        *(groups if has_groups else []),
        row(number("Width (mm)", "width"), number("Height (mm)", "height"), number("Resolution (dpi)", "dpi")),
        row(
            check_box("Logarithmic axis", settings.log, partial(put, "log")),
            check_box("Black and white", settings.black_and_white, partial(put, "black_and_white")),
            None,
            spacing=20,
        ),
        margin=6,
    )
