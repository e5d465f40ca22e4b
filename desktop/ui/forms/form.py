"""The form of one analysis: its columns, what they raise, its options and its row filter."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QWidget

from desktop.ui.data.editing import EMPTY
from desktop.ui.data.profile import profile
from desktop.ui.forms import cleaning, fields, suggest
from desktop.ui.forms.arrangement import (
    GROUPS,
    Arrangement,
    arrangement_of,
    compares_groups,
    data_arguments,
    depends_on_order,
    still_needed,
)
from desktop.ui.forms.pictures import Sketch
from desktop.ui.widgets import (
    Part,
    PictureButton,
    button,
    captioned,
    check_box,
    clear,
    fill,
    frame,
    label,
    order_tabs,
    row,
    stack,
    tip,
)
from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Argument, Kind, Layout
from nonparam_core.catalog.questions import Picture
from nonparam_core.cells.values import cell_text
from nonparam_core.requests.request import COUNTS, LABEL_KINDS, Request, can_tie_limits
from nonparam_core.tables.table import Column, Table

_EITHER = (Kind.COLUMN_OR_NUMBER, Kind.LABELS_OR_NUMBER)
_A_NUMBER = object()
_MOST_GRADES = 40


class RequestForm(QWidget):
    edited = Signal(Request)

    def __init__(self, *, brief: bool = False) -> None:
        """A `brief` form for data folds away the options that stand at their default."""
        super().__init__()
        self._brief = brief
        self.table, self.request = EMPTY, Request("")
        self._layouts, self._columns, self._raised, self._options = (stack(spacing=10) for _ in range(4))
        self.setLayout(stack(self._layouts, self._columns, self._raised, self._options, spacing=10))

    @property
    def analysis(self) -> AnyAnalysis:
        return catalog.find(self.request.analysis)

    def load(self, table: Table, request: Request) -> None:
        self.table, self.request = table, request
        for section in (self._layouts, self._columns, self._raised, self._options):
            clear(section)
        if compares_groups(self.analysis):
            fill(self._layouts, [self._arrangement_choice()])
        self._show_columns()
        fill(self._options, self._option_parts())
        order_tabs(self)

    def flush(self) -> None:
        """Take in what is still being typed."""
        for entry in self.findChildren(fields.Entry):
            entry.flush()

    def problem(self) -> str | None:
        """What stands in the way of a first result."""
        names = [name for names in self.request.columns.values() for name in names]
        if twice := [name for name in names if names.count(name) > 1]:
            return f"{twice[0]} is chosen twice. Choose different columns."
        worded = any(column.kind == "text" for column in self._chosen(GROUPS))
        if worded and depends_on_order(self.analysis) and "order" not in self.request.options:
            return "Put the groups in order, or confirm them as they stand."
        return still_needed(self.request)

    def _set(self, **changes: Any) -> None:
        self.request = replace(self.request, **changes)
        self.edited.emit(self.request)

    def _set_option(self, name: str, value: Any) -> None:
        self._set(options={key: one for key, one in {**self.request.options, name: value}.items() if one is not None})

    # Which columns

    def _chosen(self, argument: str) -> list[Column]:
        by_name = {column.name: column for column in self.table.columns}
        return [by_name[name] for name in self.request.columns.get(argument, ()) if name in by_name]

    def _arrangement_choice(self) -> Part:
        wide = Picture.APART if self.analysis.layout is Layout.TWO_SAMPLES else Picture.GROUPS
        choices = [
            PictureButton(one, Sketch(picture, 88, 60), partial(self._arrange, one))
            for one, picture in zip(Arrangement, (wide, Picture.LABELLED, Picture.COUNTED), strict=True)
        ]
        group = QButtonGroup(choices[0])
        for choice in choices:
            group.addButton(choice)
        choices[list(Arrangement).index(arrangement_of(self.request))].setChecked(True)
        return row(*choices, spacing=6)

    def _arrange(self, arrangement: Arrangement) -> None:
        if arrangement is not arrangement_of(self.request):
            self.request = suggest.arranged(self.request, self.table, arrangement)
            self._show_columns()
            self._set()

    def _show_columns(self) -> None:
        clear(self._columns)
        fill(self._columns, map(self._column_field, data_arguments(self.request)))
        one_list = not compares_groups(self.analysis) or arrangement_of(self.request) is Arrangement.LABELLED
        if one_list and self.analysis.layout is not Layout.NONE:
            self._counted = check_box("My rows are a frequency table", COUNTS in self.request.columns, self._count)
            self._counted.setToolTip(tip("Each row stands for several observations, and a column says how many."))
            self._columns.addWidget(self._counted)
        self._show_raised()

    def _count(self, counted: bool) -> None:
        columns = {name: names for name, names in self.request.columns.items() if name != COUNTS}
        counts = {COUNTS: suggest.counts_column(self.table, self.request)} if counted else {}
        self.request = replace(self.request, columns=columns | counts)
        self._show_columns()
        self._counted.setFocus()
        self._set()

    def _column_field(self, argument: Argument) -> QWidget:
        chosen = [column.name for column in self._chosen(argument.name)]
        if argument.kind is Kind.COLUMNS or len(chosen) > 1:
            others = [c.name for c in self.table.columns if c.name not in chosen and c.kind != "empty"]
            ticks = fields.OrderList(argument.label, chosen + others, partial(self._set_columns, argument), chosen)
            return captioned(argument.label, ticks, label(argument.help, "hint"))
        items = fields.column_items(self.table, "Choose a column…" if argument.required else "None")
        given = self.request.options.get(argument.name)
        more: list[QWidget] = []
        if argument.kind in _EITHER:
            items.insert(1, ("One fixed number", _A_NUMBER))
            more = [fields.number_field(argument, given, partial(self._set_option, argument.name))]
            more[0].setAccessibleName(f"{argument.label}: the number")
            if given is None:
                more[0].hide()

        def choose(value: Any) -> None:
            options = {name: one for name, one in self.request.options.items() if name != argument.name}
            for entry in more:
                entry.setVisible(value is _A_NUMBER)
                if value is _A_NUMBER and isinstance(entry, fields.Entry) and entry.text():
                    options[argument.name] = fields.read_number(entry.text(), argument.kind)
            self.request = replace(self.request, options=options)
            self._set_columns(argument, [value] if isinstance(value, str) else [])

        combo = fields.combo_field(
            argument.label, items, _A_NUMBER if given is not None else next(iter(chosen), None), choose
        )
        combo.setToolTip(tip(argument.help))
        return captioned(argument.label, combo, *more, *([] if argument.required else [label(argument.help, "hint")]))

    def _set_columns(self, argument: Argument, names: Sequence[str]) -> None:
        self.request = replace(self.request, columns={**self.request.columns, argument.name: tuple(names)})
        if argument.name == GROUPS or argument.kind is Kind.COLUMNS:
            options = {name: value for name, value in self.request.options.items() if name != "order"}
            for column in self._chosen(argument.name) if argument.name == GROUPS else ():
                options |= {"order": order} if (order := suggest.group_order(self.analysis, column)) else {}
            self.request = replace(self.request, options=options)
        self.request = suggest.with_scales(self.request, self.table)
        self._show_raised()
        self._set()

    # What the chosen columns raise

    def _show_raised(self) -> None:
        clear(self._raised)
        values = [
            c for one in data_arguments(self.request) if one.kind not in LABEL_KINDS for c in self._chosen(one.name)
        ]
        for column in self._chosen(GROUPS):
            fill(self._raised, self._group_parts(column))
        for column in values:
            if column.kind == "text" and 0 < len(profile(column).levels) <= _MOST_GRADES:
                self._raised.addWidget(self._scale_field(column))
        fill(self._raised, self._text_parts(values))
        order_tabs(self)

    def _group_parts(self, column: Column) -> list[Part]:
        levels, order = profile(column).levels, self.request.options.get("order")
        if not levels:
            return []
        if self.analysis.layout is Layout.TWO_SAMPLES:
            return [self._two_groups(levels, [cell_text(one) for one in order or levels[:2]])]
        if not depends_on_order(self.analysis) or (column.kind == "number" and not order):
            return []
        caption = "Order of the groups, lowest first"
        return [captioned(caption, fields.order_field(caption, levels, order, partial(self._set_option, "order")))]

    def _two_groups(self, levels: list[str], order: list[str]) -> Part:
        def choose(_: object) -> None:
            self._set_option("order", [combo.value for combo in combos])

        items = [(level, level) for level in dict.fromkeys(levels + order)]
        captions = ("First group", "Second group")
        combos = [fields.combo_field(text, items, one, choose) for text, one in zip(captions, order * 2, strict=False)]
        return row(*map(captioned, captions, combos))

    def _scale_field(self, column: Column) -> QWidget:
        def choose(grades: list[str]) -> None:
            self._set(scales={**self.request.scales, column.name: tuple(grades)})

        caption = f"Grades of {column.name}, lowest first"
        saved = self.request.scales.get(column.name)
        return captioned(caption, fields.order_field(caption, profile(column).levels, saved, choose))

    def _text_parts(self, values: list[Column]) -> list[Part]:
        limits, others = cleaning.unreadable_texts(values)
        parts: list[Part] = []
        if can_tie_limits(self.analysis) and (limits or self.request.tie_limits):
            parts.append(cleaning.limits_card(limits, self.request.tie_limits, lambda tied: self._set(tie_limits=tied)))
        elif limits:
            parts.append(cleaning.limits_card(limits, None, lambda _: None))
            others += limits
        if others:
            parts.append(cleaning.MeaningsCard(others, self.request.meanings, lambda given: self._set(meanings=given)))
        return parts

    # Options

    def _option_field(self, argument: Argument) -> QWidget:
        value = self.request.options.get(argument.name)
        field = fields.option_field(argument, value, partial(self._set_option, argument.name))
        field.setAccessibleDescription(argument.help)
        return captioned(argument.label, field, label(argument.help, "hint"))

    def _option_parts(self) -> list[Part]:
        options = [argument for argument in self.analysis.arguments if not argument.kind.is_range]
        has_data = self.analysis.layout is not Layout.NONE
        untouched = [one for one in options if one.default is not None and one.name not in self.request.options]
        folded = untouched if self._brief and has_data else []
        parts: list[Part] = [self._option_field(one) for one in options if one not in folded]
        if has_data:
            parts.append(cleaning.Filters(self.table, self.request.filters, lambda rules: self._set(filters=rules)))
        if folded:
            more = frame(stack(*map(self._option_field, folded), spacing=10))
            more.hide()
            parts += [row(button("+ More options", lambda: more.setVisible(more.isHidden()), "link"), None), more]
        return parts
