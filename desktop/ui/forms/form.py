"""The form of one analysis: its columns, what they raise, its options and its row filter."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QWidget

from desktop.document import suggest
from desktop.document.arrangement import (
    Arrangement,
    arrangement_of,
    arrangements,
    compares_groups,
    data_arguments,
    depends_on_order,
    needs_subject,
    still_needed,
    takes_two_groups,
)
from desktop.document.editing import EMPTY
from desktop.document.profile import profile
from desktop.ui.forms import cleaning, fields, whole_table
from desktop.ui.forms.pictures import Sketch
from desktop.ui.widgets import (
    Part,
    PictureButton,
    captioned,
    check_box,
    clear,
    fill,
    folded,
    label,
    order_tabs,
    row,
    stack,
    tip,
)
from nonparam_core import catalog
from nonparam_core.catalog.arguments import METHOD
from nonparam_core.catalog.model import AnyAnalysis, Argument, Kind, Layout, Limits
from nonparam_core.catalog.questions import Picture
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import cell_text
from nonparam_core.meaning.roles import Role, with_role
from nonparam_core.requests.request import COUNTS, GROUPS, LABEL_KINDS, ORDER, Request

_EITHER = (Kind.COLUMN_OR_NUMBER, Kind.LABELS_OR_NUMBER)
_A_NUMBER, _EACH = object(), object()
_MOST_GRADES = 40


class _Word(NamedTuple):
    """A choice that stands in the place of a column."""

    word: Any


def _names_labels(argument: Argument) -> bool:
    return argument.kind is Kind.LABEL or (argument.kind is Kind.ORDER and argument.name != ORDER)


class RequestForm(QWidget):
    edited = Signal(Request)

    def __init__(self) -> None:
        super().__init__()
        self.table, self.request = EMPTY, Request("")
        self._sections = [stack(spacing=10) for _ in range(5)]
        self._layouts, self._columns, self._raised, self._rows, self._options = self._sections
        self.setLayout(stack(*self._sections, spacing=10))

    @property
    def analysis(self) -> AnyAnalysis:
        return catalog.find(self.request.analysis)

    def load(self, table: Table, request: Request) -> None:
        self.table, self.request = table, request
        for section in self._sections:
            clear(section)
        if len(arrangements(self.analysis)) > 1:
            fill(self._layouts, [self._arrangement_choice()])
        self._show_columns()
        if self.analysis.layout is not Layout.NONE:
            filters = cleaning.Filters(table, request.filters, lambda rules: self._set(filters=rules))
            periods = whole_table.period_part(table, lambda: self.request, self._set)
            fill(self._rows, [whole_table.ForEach(table, request.by, self._set), stack(filters, periods, spacing=0)])
        fill(self._options, self._option_parts())
        order_tabs(self)

    def flush(self) -> None:
        """Take in what is still being typed."""
        for entry in self.findChildren(fields.Entry):
            entry.flush()

    def problem(self) -> str | None:
        """What stands in the way of a first result."""
        names = [name for names in (*self.request.columns.values(), self.request.by) for name in names]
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
        wide = {Layout.TWO_SAMPLES: Picture.APART, Layout.PAIRED: Picture.PAIRS, Layout.BLOCKS: Picture.BLOCKS}
        pictures = (wide.get(self.analysis.layout, Picture.GROUPS), Picture.LABELLED, Picture.COUNTED)
        choices = [
            PictureButton(one, Sketch(picture, 88, 60), partial(self._arrange, one))
            for one, picture in zip(arrangements(self.analysis), pictures, strict=False)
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
        for at, argument in enumerate(data_arguments(self.request)):
            self._columns.addWidget(
                (self._each_field if self.request.each and not at else self._column_field)(argument)
            )
        if needs_subject(self.request):
            items, caption = fields.column_items(self.table, "Choose a column…"), "Subjects"
            subjects = fields.combo_field(
                caption, items, self.request.subject, lambda name: self._set(subject=name or "")
            )
            self._columns.addWidget(captioned(caption, subjects, label("Rows of one subject belong together.", "hint")))
        self._show_raised()

    def _each_field(self, argument: Argument) -> QWidget:
        def choose(names: Sequence[str]) -> None:
            self._set(each=tuple(names))
            if not names:
                self._show_columns()

        others = [c.name for c in self.table.columns if c.name not in self.request.each and c.kind == "number"]
        ticks = fields.OrderList(argument.label, [*self.request.each, *others], choose, self.request.each)
        return captioned(f"{argument.label}: one result for each", ticks)

    def _use_each(self, argument: Argument) -> None:
        columns = {name: names for name, names in self.request.columns.items() if name != argument.name}
        used = {*self.request.by, *(name for names in columns.values() for name in names)}
        each = tuple(column.name for column in with_role(self.table, Role.MEASUREMENT) if column.name not in used)
        self.request = replace(self.request, columns=columns if each else self.request.columns, each=each)
        self._show_columns()
        self._set()

    def _count(self, counted: bool) -> None:
        columns = {name: names for name, names in self.request.columns.items() if name != COUNTS}
        counts = {COUNTS: suggest.counts_column(self.table, self.request)} if counted else {}
        self.request = replace(self.request, columns=columns | counts)
        self._show_columns()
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
            items[1:1] = [
                *((text, _Word(word)) for text, word in fields.choice_items(argument)),
                ("One fixed number", _A_NUMBER),
            ]
            is_word = given in argument.choices
            more = [fields.number_field(argument, None if is_word else given, partial(self._set_option, argument.name))]
            more[0].setAccessibleName(f"{argument.label}: the number")
            if given is None or is_word:
                more[0].hide()
        if argument == data_arguments(self.request)[0]:
            items += [("Each of several columns…", _EACH)] * (len(with_role(self.table, Role.MEASUREMENT)) > 1)

        def choose(value: Any) -> None:
            if value is _EACH:
                self._use_each(argument)
                return
            options = {name: one for name, one in self.request.options.items() if name != argument.name}
            options |= {argument.name: value.word} if isinstance(value, _Word) else {}
            for entry in more:
                entry.setVisible(value is _A_NUMBER)
                if value is _A_NUMBER and isinstance(entry, fields.Entry) and entry.text():
                    options[argument.name] = fields.read_number(entry.text(), argument.kind)
            self.request = replace(self.request, options=options)
            self._set_columns(argument, [value] if isinstance(value, str) else [])

        now = (
            _Word(given) if given in argument.choices else _A_NUMBER if given is not None else next(iter(chosen), None)
        )
        combo = fields.combo_field(argument.label, items, now, choose)
        combo.setToolTip(tip(argument.help))
        needs_hint = not argument.required and not chosen and not argument.choices
        return captioned(argument.label, combo, *more, *([label(argument.help, "hint")] if needs_hint else []))

    def _set_columns(self, argument: Argument, names: Sequence[str]) -> None:
        self.request = replace(self.request, columns={**self.request.columns, argument.name: tuple(names)})
        if argument.name == GROUPS or argument.kind is Kind.COLUMNS:
            options = {name: value for name, value in self.request.options.items() if name != "order"}
            for column in self._chosen(argument.name) if argument.name == GROUPS else ():
                options |= {"order": order} if (order := suggest.group_order(self.analysis, column)) else {}
            self.request = replace(self.request, options=options)
        self.request = suggest.completed(self.request, self.table)
        self._show_raised()
        self._set()

    # What the chosen columns raise

    def _show_raised(self) -> None:
        clear(self._raised)
        measured = [one for one in data_arguments(self.request) if one.kind not in LABEL_KINDS and not one.categories]
        values = [column for one in measured for column in self._chosen(one.name)]
        values += [column for column in self.table.columns if column.name in self.request.each]
        fill(self._raised, [self._label_field(one) for one in self.analysis.arguments if _names_labels(one)])
        for column in self._chosen(GROUPS):
            fill(self._raised, self._group_parts(column))
        for column in values:
            if column.kind == "text" and 0 < len(profile(column).levels) <= _MOST_GRADES:
                self._raised.addWidget(self._scale_field(column))
        fill(self._raised, self._text_parts(values))
        order_tabs(self)

    def _label_field(self, argument: Argument) -> QWidget:
        """One or some of the labels in use, such as the control group or the background wells."""
        arguments = data_arguments(self.request)
        labelled = [c for one in arguments if one.kind is Kind.LABELS for c in self._chosen(one.name)]
        labelled = labelled or [c for one in arguments if one.categories for c in self._chosen(one.name)]
        levels = list(dict.fromkeys(level for column in labelled for level in profile(column).levels))
        levels = levels or [
            name for one in arguments if one.kind is Kind.COLUMNS for name in self.request.columns.get(one.name, ())
        ]
        given, changed = self.request.options.get(argument.name), partial(self._set_option, argument.name)
        if argument.kind is Kind.LABEL:
            items: list[tuple[str, Any]] = [
                ("None" if not any(one.categories for one in arguments) else "Found by itself", None)
            ]
            items += [(level, level) for level in dict.fromkeys([*levels, *filter(None, [given])])]
            field: QWidget = fields.combo_field(argument.label, items, given, changed)
        else:
            field = fields.OrderList(argument.label, levels, changed, list(map(cell_text, given or ())), movable=False)
        return captioned(argument.label, field, label(argument.help, "hint"))

    def _group_parts(self, column: Column) -> list[Part]:
        levels, order = profile(column).levels, self.request.options.get("order")
        if not levels:
            return []
        if takes_two_groups(self.analysis):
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
        if limits and self.analysis.limits is Limits.REFUSED:
            parts.append(cleaning.limits_refused(limits))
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
        """What is seldom needed is folded away, until it has been changed."""
        request, has_data = self.request, self.analysis.layout is not Layout.NONE
        options = [
            one for one in self.analysis.arguments if not one.kind.is_data and one.kind not in (Kind.LABEL, Kind.ORDER)
        ]
        hidden = [
            one
            for one in options
            if (one.rare or (has_data and one.name == METHOD.name)) and one.name not in request.options
        ]
        more: list[Part] = [self._option_field(one) for one in hidden]
        if has_data:
            if not compares_groups(self.analysis) or arrangement_of(request) is not Arrangement.COUNTED:
                counted = check_box("My rows are a frequency table", COUNTS in request.columns, self._count)
                counted.setToolTip(tip("Each row stands for several observations, and a column says how many."))
                more.append(counted)
            more += whole_table.reading_parts(self.table, request, self._set)
        is_open = bool(request.tie_limits or request.labels or request.unit or request.qualifier)
        link = [folded("+ More options", stack(*more, spacing=10), is_open=is_open)] if more else []
        return [*(self._option_field(one) for one in options if one not in hidden), *link]
