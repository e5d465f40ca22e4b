"""A widget for each kind of field."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QButtonGroup, QWidget

from desktop.document.entries import number_text, read_number
from desktop.document.forms import fields
from desktop.ui.forms.cleaning import FilterLines, MeaningsCard
from desktop.ui.forms.inputs import Changed, OrderList, TextInput, combo_field, order_field
from desktop.ui.forms.pictures import Sketch
from desktop.ui.forms.standards import StandardsButtons
from desktop.ui.widgets import PictureButton, card, check_box, frame, label, named, row, stack, tip


def _dressed(field: fields.Field, widget: QWidget, *, has_caption: bool = True) -> QWidget:
    """Under its caption, and above its hint."""
    widget.setAccessibleName(field.caption)
    widget.setAccessibleDescription(field.hint or field.tip)
    widget.setToolTip(tip(field.tip) if field.tip else "")
    above = [label(field.caption, "muted")] if has_caption and not field.continues else []
    below = [label(field.hint, "hint")] if field.hint else []
    return frame(stack(*above, widget, *below, spacing=4))


def _choice(field: fields.Choice, changed: Changed) -> QWidget:
    return _dressed(field, combo_field(field.caption, field.items, field.value, changed))


def number_entry(field: fields.Number, changed: Changed) -> TextInput:
    text = number_text(field.default if field.value is None else field.value, field.kind, is_date=field.is_date)
    entry = TextInput(text, lambda typed: changed(read_number(typed, field.kind)))
    entry.setPlaceholderText(field.placeholder)
    entry.editingFinished.connect(
        lambda: entry.setText(number_text(read_number(entry.text(), field.kind), field.kind, is_date=field.is_date))
    )
    return entry


def _number(field: fields.Number, changed: Changed) -> QWidget:
    return _dressed(field, number_entry(field, changed))


def _switch(field: fields.Switch, changed: Changed) -> QWidget:
    return _dressed(field, check_box(field.text or field.caption, field.value, changed), has_caption=bool(field.text))


def _ticks(field: fields.Ticks, changed: Changed) -> QWidget:
    first = field.value if field.is_ordered else ()
    names = [*first, *(name for name in field.names if name not in first)]
    return _dressed(field, OrderList(field.caption, names, changed, field.value, movable=field.is_ordered))


def _order(field: fields.Order, changed: Changed) -> QWidget:
    return _dressed(field, order_field(field.caption, field.names, field.value, changed))


def _levels(field: fields.Levels, changed: Changed) -> QWidget:
    def report(_: str) -> None:
        changed(tuple(tuple(entry.text().strip() for entry in own) for own in entries))

    entries = [[TextInput(level, report) for level in own] for own in field.value]
    lines = []
    for name, *pair in zip(field.names, *entries, strict=False):
        for entry, factor in zip(pair, ("First factor", "Second factor"), strict=True):
            named(entry, f"{factor} of {name}").setPlaceholderText(factor)
            entry.setCursorPosition(0)
        lines.append(stack(label(name, "hint"), row(*pair, spacing=6), spacing=2))
    return _dressed(field, frame(stack(*lines, spacing=6)))


def _pictures(field: fields.Pictures, changed: Changed) -> QWidget:
    choices = [PictureButton(one, Sketch(picture, 88, 60), partial(changed, one)) for one, picture in field.items]
    group = QButtonGroup(choices[0])
    for choice, (one, _) in zip(choices, field.items, strict=True):
        group.addButton(choice)
        choice.setChecked(one == field.value)
    return named(frame(row(*choices, spacing=6)), field.caption)


def _alert(field: fields.Alert, _: Changed) -> QWidget:
    return card("", label(field.caption, "strong"), label(field.value), role="alert")


DRAWERS: dict[type[fields.Field], Callable[[Any, Changed], QWidget]] = {
    fields.Choice: _choice,
    fields.Number: _number,
    fields.Switch: _switch,
    fields.Ticks: _ticks,
    fields.Order: _order,
    fields.Levels: _levels,
    fields.Pictures: _pictures,
    fields.Filters: FilterLines,
    fields.Meanings: MeaningsCard,
    fields.StandardsTable: lambda field, changed: _dressed(field, StandardsButtons(field, changed)),
    fields.Alert: _alert,
}


def draw(field: fields.Field, changed: Changed) -> QWidget:
    widget = DRAWERS[type(field)](field, changed)
    widget.setEnabled(field.is_enabled)
    return widget
