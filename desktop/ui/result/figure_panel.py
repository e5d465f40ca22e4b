"""The fields that say how a figure is drawn and exported."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QLayout, QWidget

from desktop.charts.settings import COLOURS, COMPARISONS, DIRECTIONS, MARKS, Settings, settings_from
from desktop.document.entries import read_figure_number
from desktop.ui.forms.inputs import TextInput, combo_field
from desktop.ui.widgets import Part, button, captioned, check_box, clear, fill, label, named, row, stack
from nonparam_core.cells.values import cell_text

Saved = Mapping[str, Any]
_MOST_GROUPS = 40
_SIZES = {"One column": (89, 70), "Two columns": (183, 110)}
"""Those of most journals, in millimetres."""


def _group_fields(names: Sequence[str], current: Callable[[], Saved], changed: Callable[[Saved], object]) -> QLayout:
    """A line for each group: its name in the figure, its colour, and its place."""
    lines = stack(spacing=2)
    arranged = settings_from(current()).arranged(names)
    order = [names[group.position] for group in arranged]
    shown = {names[at]: "" if name == names[at] else name for at, name, _ in arranged}
    colours = {names[at]: colour for at, _, colour in arranged}

    def report() -> None:
        lists = {"group_names": [shown[one] for one in order], "group_colours": [colours[one] for one in order]}
        changed({**current(), "groups": list(order), **lists})

    def put(values: dict[str, str], name: str, value: str) -> None:
        values[name] = value.strip()
        report()

    def move(name: str, step: int) -> None:
        at = order.index(name)
        order.insert(min(max(at + step, 0), len(order) - 1), order.pop(at))
        report()
        show()

    def line(name: str) -> Part:
        entry = named(TextInput(shown[name], partial(put, shown, name)), f"Name of {name}")
        entry.setPlaceholderText(name)
        items = [("Automatic colour", ""), *((word, colour) for colour, word in COLOURS.items())]
        colour = combo_field(f"Colour of {name}", items, colours[name], partial(put, colours, name))
        colour.setMinimumWidth(160)
        steps = (("Earlier", -1), ("Later", 1))
        return row(
            entry, colour, *(named(button(t, partial(move, name, by), "link"), f"{name}: {t}") for t, by in steps)
        )

    def show() -> None:
        clear(lines)
        fill(lines, [label("The groups: names, colours and order", "muted"), *map(line, order)])

    show()
    return lines


def figure_fields(
    current: Callable[[], Saved], changed: Callable[..., object], *, groups: Sequence[str] | None, has_dates: bool
) -> QLayout:
    """`groups` is None for a plot that has none. `changed` is told `anew` if the fields no longer show the settings."""
    settings, default = settings_from(current()), Settings()

    def put(name: str, value: Any) -> None:
        others = {key: one for key, one in current().items() if key != name}
        changed(others if value in (None, getattr(default, name)) else {**others, name: value})

    def text(caption: str, name: str) -> QWidget:
        entry = TextInput(getattr(settings, name), lambda typed: put(name, typed.strip()))
        entry.setPlaceholderText("Automatic")
        return captioned(caption, entry)

    def number(caption: str, name: str, kind: str = "number") -> QWidget:
        entry = TextInput(
            cell_text(getattr(settings, name), kind),
            lambda typed: put(name, read_figure_number(typed, is_date=kind == "date")),
        )
        entry.setPlaceholderText("Automatic")
        return captioned(caption, entry)

    def choice(caption: str, name: str, words: Mapping[str, str]) -> QWidget:
        items = [(shown, value) for value, shown in words.items()]
        return captioned(caption, combo_field(caption, items, getattr(settings, name), partial(put, name)))

    def switches(**captions: str) -> QLayout:
        boxes = (check_box(caption, getattr(settings, name), partial(put, name)) for name, caption in captions.items())
        return row(*boxes, None, spacing=20)

    def resize(width: int, height: int) -> None:
        changed({**current(), "width": width, "height": height}, anew=True)

    across = "date" if has_dates else "number"
    families = {"": "Automatic"} | {name: name for name in (*filter(None, [settings.font]), *QFontDatabase.families())}
    of_groups = [
        row(
            choice("Show the values as", "marks", MARKS),
            choice("Comparisons", "comparisons", COMPARISONS),
            choice("Direction of the chart", "direction", DIRECTIONS),
        ),
        switches(points_over="Points over boxes or bars", colour_groups="A colour for each group"),
        *([_group_fields(groups, current, changed)] if groups and 1 < len(groups) <= _MOST_GROUPS else []),
    ]
    lettering = row(choice("Font", "font", families), number("Font size (pt)", "font_size"))
    lettering.setStretch(0, 2)
    lettering.setStretch(1, 1)
    sizes = (button(name, partial(resize, *size), "link") for name, size in _SIZES.items())
    return stack(
        row(label("Size for a journal:", "muted", wrap=False), *sizes, None),
        row(number("Width (mm)", "width"), number("Height (mm)", "height"), number("Resolution (dpi)", "dpi")),
        row(text("Title", "title"), text("Horizontal title", "x_title"), text("Vertical title", "y_title")),
        row(
            number("Left", "x_low", across),
            number("Right", "x_high", across),
            number("Bottom", "y_low"),
            number("Top", "y_high"),
        ),
        lettering,
        switches(
            log="Logarithmic axis", black_and_white="Black and white", has_title="Show title", has_legend="Legend"
        ),
        *(of_groups if groups is not None else []),
        margin=6,
    )
