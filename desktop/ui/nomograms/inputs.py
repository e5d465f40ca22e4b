"""The fields beside a chart: the values of a reading, and the user's own sample."""

from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QLineEdit, QWidget

from desktop.charts.nomograms import NOMOGRAMS, NomogramQuestion
from desktop.charts.nomograms.model import Mode, Placing
from desktop.document.candidates import value_columns
from desktop.document.entries import number_text, read_number
from desktop.document.forms.options import number_field
from desktop.ui.forms.drawers import number_entry
from desktop.ui.forms.inputs import OrderList, TextInput, combo_field
from desktop.ui.widgets import Combo, button, check_box, clear, fill, label, named, row, stack, tip
from nonparam_core.catalog.model import Argument, Kind
from nonparam_core.cells.table import Table


class Inputs(QFrame):
    typing = Signal()
    edited = Signal()
    mode_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.fields: dict[str, QWidget] = {}
        self._mode: Mode | None = None
        self._form = QGridLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setColumnStretch(1, 1)

    def show_reading(self, reading: NomogramQuestion) -> None:
        """Fill the fields, without reporting that as an edit."""
        nomogram, values = NOMOGRAMS[reading.name], reading.values
        if nomogram.mode(values) is not self._mode:
            self._build(reading)
        for argument in nomogram.mode(values).arguments:
            field, value = self.fields[argument.name], values.get(argument.name)
            with QSignalBlocker(field):
                if isinstance(field, QCheckBox):
                    field.setChecked(bool(value))
                elif isinstance(field, Combo):
                    field.setCurrentIndex(field.values.index(value))
                elif isinstance(field, TextInput):
                    field.setText(number_text(value, argument.kind))
                    field.setCursorPosition(0)

    def values(self) -> dict[str, Any]:
        """What the fields hold, which may be text that is no number."""
        values: dict[str, Any] = {}
        for argument in self._mode.arguments if self._mode else ():
            field = self.fields[argument.name]
            if isinstance(field, TextInput):
                values[argument.name] = read_number(field.text(), argument.kind)
            else:
                values[argument.name] = field.value if isinstance(field, Combo) else field.property("checked")
        return values

    def _build(self, reading: NomogramQuestion) -> None:
        nomogram = NOMOGRAMS[reading.name]
        self._mode, was_choosing = nomogram.mode(reading.values), any(map(QWidget.hasFocus, self.fields.values()))
        with QSignalBlocker(self):  # a field that is hidden reports what was being typed in it
            clear(self._form)
        self.fields = {}
        if len(nomogram.modes) > 1:
            modes = [(mode.label, name) for name, mode in nomogram.modes.items()]
            chooser = combo_field("Find", modes, reading.values[nomogram.selector], self.mode_chosen.emit)
            self._add(nomogram.selector, "Find", chooser)
            if was_choosing:
                chooser.setFocus()
        for argument in self._mode.arguments:
            self._add(argument.name, argument.label, self._field(argument))

    def _add(self, name: str, caption: str, field: QWidget) -> None:
        line = len(self.fields)
        if isinstance(field, QCheckBox):
            self._form.addWidget(field, line, 0, 1, 2)
        else:
            self._form.addWidget(label(caption, "muted", wrap=False), line, 0)
            self._form.addWidget(field, line, 1)
        self.fields[name] = named(field, caption)

    def _field(self, argument: Argument) -> QWidget:
        def report(_: object) -> None:
            self.edited.emit()

        if argument.kind is Kind.SWITCH:
            field: QWidget = check_box(argument.label, False, report)
        elif argument.kind is Kind.CHOICE:
            wording = argument.wording or map(str.capitalize, argument.choices)
            field = combo_field(argument.label, list(zip(wording, argument.choices, strict=True)), None, report)
        else:
            field = number_entry(number_field(argument, None), report)
            field.textEdited.connect(lambda: self.typing.emit())
        field.setToolTip(tip(argument.help))
        return field


class OwnSample(QFrame):
    wanted = Signal(object, object, str)
    """The columns, the threshold and the tail."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[Table | None, Placing] | None = None
        self._body = stack(spacing=6)
        self.setLayout(self._body)

    def offer(self, table: Table | None, placing: Placing) -> None:
        if self._shown == (table, placing):
            return
        self._shown = table, placing
        clear(self._body)
        self._body.addWidget(label("Your own sample", "strong"))
        names = [column.name for column in table.columns if column.kind in ("number", "date")] if table else []
        if table is None or not names:
            self._body.addWidget(label("Open a file with numbers, and its columns can go on the chart.", "hint"))
            return
        self._body.addWidget(label(placing.hint, "hint"))
        measured = [column.name for column in value_columns(table) if column.name in names]
        self._ticked = likely = names if len(names) == 1 else measured
        items: list[tuple[str, str | None]] = [("Choose a column", None), *((name, name) for name in names)]
        self.columns = [Combo("Column", items, next(iter(likely[at:]), None)) for at in range(placing.columns or 0)]
        fill(self._body, self.columns or [OrderList("Columns", names, self._tick, likely)])
        self.tail = Combo("Tail", [("Above", "upper"), ("Below", "lower")])
        self.threshold = named(QLineEdit(placeholderText="Threshold"), "Threshold")
        self.threshold.returnPressed.connect(self._report)
        if placing.needs_threshold:
            self._body.addLayout(row(self.tail, self.threshold))
        self._body.addWidget(button("Put it on the chart", self._report))

    def _tick(self, names: Any) -> None:
        self._ticked = names

    def _report(self) -> None:
        for field in (field for field in self.columns if field.value is None):
            field.showPopup()
            return
        columns = [field.value for field in self.columns] or self._ticked
        self.wanted.emit(columns, read_number(self.threshold.text(), Kind.NUMBER), self.tail.value)
