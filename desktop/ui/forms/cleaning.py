"""The parts of a form that say which rows count, and what text among the numbers means."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from PySide6.QtWidgets import QBoxLayout, QFrame, QWidget

from desktop.document.profile import profile
from desktop.ui.forms.fields import Entry, column_items, combo_field
from desktop.ui.widgets import Combo, button, card, label, order_tabs, row, stack
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import cell_from_text, cell_text, counted, listed
from nonparam_core.tables.filters import OPERATORS, Filter

MOST_LISTED = 12
_BLANK = "(blank)"
Meanings = dict[str, float | None]


def unreadable_texts(columns: Sequence[Column]) -> tuple[Counter[str], Counter[str]]:
    """How often each detection limit occurs, and each other text."""
    limits, others = Counter[str](), Counter[str]()
    for column in columns:
        limits.update(cell.text for cell in profile(column).limits.values())
        others.update(cell.text for cell in profile(column).unreadable.values())
    return limits, others


def limits_refused(limits: Counter[str]) -> QFrame:
    text = "This analysis needs measured values, and leaving these out would bias it. A rank test can use them."
    return card("", label(f"Detection limits: {listed(list(limits), 4)}", "strong"), label(text), role="alert")


class MeaningsCard(QFrame):
    """For each text among the numbers: leave it out, or count it as a number."""

    def __init__(
        self, texts: Counter[str], meanings: Mapping[str, float | None], changed: Callable[[Meanings], object]
    ):
        super().__init__()
        self.setProperty("role", "alert")
        self._meanings, self._changed = dict(meanings), changed
        self._choices: list[Combo] = []
        body = stack(label("What does this text among the numbers mean?", "strong"), margin=14)
        for text, count in texts.most_common(MOST_LISTED):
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
        number = Entry(cell_text(self._meanings.get(text)), choose)
        number.setAccessibleName(f"Number for {text}")
        number.setMaximumWidth(90)
        if now != "number":
            number.hide()
        self._choices.append(choice)
        return stack(label(f'"{text[:60]}" in {counted(count, "cell")}'), row(choice, number), spacing=3)

    def _all_missing(self, texts: Counter[str]) -> None:
        self._meanings |= dict.fromkeys(texts)
        for choice in self._choices:
            choice.setCurrentIndex(choice.values.index("missing"))
        self._changed(dict(self._meanings))


class _FilterLine(QFrame):
    def __init__(self, table: Table, rule: Filter | None, changed: Callable[[], object]) -> None:
        super().__init__()
        self._table, self._changed = table, changed
        items = column_items(table, "Choose a column…")
        if rule and rule.column not in [name for _, name in items]:
            items.append((f"{rule.column}  (deleted)", rule.column))
        self.column = combo_field("Filter column", items, rule.column if rule else None, self._choose_column)
        comparisons = [(words, sign) for sign, words in OPERATORS.items()]
        self.operator = combo_field("Comparison", comparisons, rule.operator if rule else "=", lambda _: changed())
        self.value = Combo("Filter value")
        self.value.setEditable(True)
        self.value.setInsertPolicy(Combo.InsertPolicy.NoInsert)
        self.value.setLineEdit(Entry("", lambda _: changed()))
        self.value.setToolTip("Part several values with a semicolon.")
        self._offer_values("; ".join(value or _BLANK for value in rule.values) if rule else "")
        self.value.activated.connect(lambda: changed())
        self.remove = button("Remove", lambda: None, "link")
        top = row(self.column, self.remove, spacing=4)
        top.setStretch(0, 1)
        self.setLayout(stack(label("Only the rows where", "muted"), top, row(self.operator, self.value), spacing=4))

    def _offer_values(self, text: str) -> None:
        levels = [one for c in self._table.columns if c.name == self.column.value for one in profile(c).levels]
        self.value.offer((level, level) for level in (*levels, _BLANK))
        self.value.setEditText(text)

    def _choose_column(self, _: object) -> None:
        self._offer_values("")
        self._changed()

    @property
    def rule(self) -> Filter | None:
        """None until it is filled in."""
        text = self.value.currentText().strip()
        values = [text] if text in self.value.values else [part.strip() for part in text.split(";") if part.strip()]
        if self.column.value is None or not values:
            return None
        return Filter(self.column.value, self.operator.value, tuple("" if one == _BLANK else one for one in values))


class Filters(QWidget):
    def __init__(self, table: Table, rules: Sequence[Filter], changed: Callable[[tuple[Filter, ...]], object]) -> None:
        super().__init__()
        self._table, self._changed = table, changed
        self._lines: list[_FilterLine] = []
        self._body = stack(spacing=10)
        add = button("+ Use only some rows", lambda: self._add(None).column.setFocus(), "link")
        self.setLayout(stack(self._body, row(add, None), spacing=2))
        for rule in rules:
            self._add(rule)

    def _add(self, rule: Filter | None) -> _FilterLine:
        line = _FilterLine(self._table, rule, self._report)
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
