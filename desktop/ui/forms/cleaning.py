"""The parts of a form that say which rows count, and what text among the numbers means."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QBoxLayout, QFrame, QWidget

from desktop.document.entries import filter_text, read_filter
from desktop.document.forms.fields import Filters, Meanings
from desktop.ui.forms.inputs import Changed, TextInput, combo_field
from desktop.ui.widgets import Combo, button, label, order_tabs, row, stack
from nonparam_core.cells.values import cell_from_text, cell_text, counted
from nonparam_core.tables.filters import OPERATORS, Filter

MOST_LISTED = 12


class MeaningsCard(QFrame):
    """For each text among the numbers: leave it out, or count it as a number."""

    def __init__(self, field: Meanings, changed: Changed) -> None:
        super().__init__()
        self.setProperty("role", "alert")
        self._meanings, self._changed = dict(field.value), changed
        texts = field.counts
        self._choices: list[Combo] = []
        body = stack(label(field.caption, "strong"), margin=14)
        for text, count in list(texts.items())[:MOST_LISTED]:
            body.addLayout(self._line(text, count))
        if len(texts) > MOST_LISTED:
            body.addWidget(label(f"And {len(texts) - MOST_LISTED:,} other texts.", "hint"))
        if len(texts) > 2:
            body.addWidget(button("Take them all as missing", lambda: self._all_missing(texts)))
        self.setLayout(body)

    def _line(self, text: str, count: int) -> QBoxLayout:
        def choose(_: object = None) -> None:
            number.setVisible(choice.value == "number")
            value = cell_from_text(number.text())
            self._meanings.pop(text, None)
            if choice.value == "missing":
                self._meanings[text] = None
            elif choice.value == "number" and isinstance(value, float):
                self._meanings[text] = value
            self._changed(dict(self._meanings))

        now = None if text not in self._meanings else "missing" if self._meanings[text] is None else "number"
        items = [("Choose…", None), ("Missing", "missing"), ("The number", "number")]
        choice = combo_field(f"Meaning of {text}", items, now, choose)
        number = TextInput(cell_text(self._meanings.get(text)), choose)
        number.setAccessibleName(f"Number for {text}")
        number.setMaximumWidth(90)
        if now != "number":
            number.hide()
        self._choices.append(choice)
        return stack(label(f'"{text[:60]}" in {counted(count, "cell")}'), row(choice, number), spacing=3)

    def _all_missing(self, texts: Mapping[str, int]) -> None:
        self._meanings |= dict.fromkeys(texts)
        for choice in self._choices:
            choice.setCurrentIndex(choice.values.index("missing"))
        self._changed(dict(self._meanings))


class _FilterLine(QFrame):
    def __init__(self, field: Filters, rule: Filter | None, changed: Callable[[], object]) -> None:
        super().__init__()
        self._field, self._changed = field, changed
        self.column = combo_field("Filter column", field.columns, rule.column if rule else None, self._choose_column)
        comparisons = [(words, sign) for sign, words in OPERATORS.items()]
        self.operator = combo_field("Comparison", comparisons, rule.operator if rule else "=", lambda _: changed())
        self.value = Combo("Filter value")
        self.value.setEditable(True)
        self.value.setInsertPolicy(Combo.InsertPolicy.NoInsert)
        self.value.setLineEdit(TextInput("", lambda _: changed()))
        self.value.setToolTip("To choose several values, separate them with semicolons.")
        self._offer_values(filter_text(rule) if rule else "")
        self.value.activated.connect(lambda: changed())
        self.remove = button("Remove", lambda: None, "link")
        top = row(self.column, self.remove, spacing=4)
        top.setStretch(0, 1)
        self.setLayout(stack(label(field.lead, "muted"), top, row(self.operator, self.value), spacing=4))

    def _offer_values(self, text: str) -> None:
        self.value.offer((text, text) for text in self._field.labels_of(self.column.value))
        self.value.setEditText(text)

    def _choose_column(self, _: object) -> None:
        self._offer_values("")
        self._changed()

    @property
    def rule(self) -> Filter | None:
        return read_filter(self.column.value, self.operator.value, self.value.currentText(), self.value.values)


class FilterLines(QWidget):
    def __init__(self, field: Filters, changed: Changed) -> None:
        super().__init__()
        self._field, self._changed = field, changed
        self._lines: list[_FilterLine] = []
        self._body = stack(spacing=10)
        add = button(f"+ {field.caption}", lambda: self._add(None).column.setFocus(), "link")
        self.setLayout(stack(self._body, row(add, None), spacing=2))
        for rule in field.value:
            self._add(rule)

    def _add(self, rule: Filter | None) -> _FilterLine:
        line = _FilterLine(self._field, rule, self._report)
        line.remove.clicked.connect(lambda: self._remove(line))
        self._lines.append(line)
        self._body.addWidget(line)
        order_tabs(self)
        return line

    def _remove(self, line: _FilterLine) -> None:
        self._lines.remove(line)
        line.hide()
        line.deleteLater()
        self._report()

    def _report(self) -> None:
        self._changed(tuple(rule for line in self._lines if (rule := line.rule)))
