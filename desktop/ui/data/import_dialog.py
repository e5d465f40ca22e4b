"""How a file or pasted text is read: the questions it raises, its options, and a preview that follows them."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QLineEdit, QProgressBar, QSpinBox, QWidget

from desktop.document.captions import size_line
from desktop.document.editing import EMPTY
from desktop.document.profile import profiled
from desktop.document.results import explain
from desktop.files.progress import Progress
from desktop.ui.data.grid import CellView
from desktop.ui.jobs import Job, Jobs
from desktop.ui.widgets import Combo, Dialog, Sheet, button, captioned, card, check_box, label, named, row, stack
from nonparam_core.cells.choices import AmbiguousFile, ReadOptions
from nonparam_core.cells.table import Table

if TYPE_CHECKING:
    from desktop.files.reading import Found

_CHOICES = {
    "separator": (
        "Separator",
        {"Comma": ",", "Semicolon": ";", "Tab": "\t", "Spaces": " ", "Bar": "|", "None": "none"},
    ),
    "decimal": ("Decimal sign", {"Point: 1.5": ".", "Comma: 1,5": ","}),
    "date_order": ("Dates", {"Day first: 31/12": "day-first", "Month first: 12/31": "month-first"}),
    "hidden_rows": ("Hidden rows", {"Include them": "include", "Leave them out": "exclude"}),
    "encoding": (
        "Encoding",
        {
            "Unicode (UTF-8)": "utf-8",
            "Unicode (UTF-16)": "utf-16",
            "Western": "cp1252",
            "Central European": "cp1250",
            "Cyrillic": "cp1251",
            "Greek": "cp1253",
            "Turkish": "cp1254",
            "Japanese": "cp932",
            "Chinese": "gb18030",
        },
    ),
}


def read(source: Path | str, options: ReadOptions, progress: Progress) -> Table:
    from desktop.files.reading import read_pasted, read_table

    table = read_table(source, options, progress) if isinstance(source, Path) else read_pasted(source, options)
    return profiled(table)


def tables_in(source: Path | str, options: ReadOptions, progress: Progress) -> "list[Found]":
    from desktop.files.reading import list_tables

    return list_tables(source, replace(options, sheet=None, table=None), progress) if isinstance(source, Path) else []


class ImportDialog(Dialog):
    settled = Signal(Table, ReadOptions)
    """The table that the preview showed, and what read it."""

    def __init__(self, parent: QWidget, jobs: Jobs, source: Path | str, options: ReadOptions, name: str = "") -> None:
        name = name or (source.name if isinstance(source, Path) else "the pasted cells")
        super().__init__(parent, f"Reading {name}", "Check the preview. The file itself is never changed.", "Open")
        self.resize(1040, 640)
        self._jobs, self._source, self.options = jobs, source, options
        self.table: Table | None = None
        self._unanswered: set[str] = set()
        self._asked: dict[str, QWidget] = {}
        self._questions = stack()
        self.preview, self.summary = CellView("Preview"), label(role="muted")
        self._bar = named(QProgressBar(maximum=0, textVisible=False), "Reading")
        self.tables = Combo("Table")
        self._tables_field = captioned("This file holds several tables. Which one?", self.tables)
        self._tables_field.hide()
        self.tables.activated.connect(self._choose_table)
        side = Sheet(margin=0, spacing=8)
        side.setFixedWidth(230)
        side.show_parts(*self._fields(), None)
        view = stack(self._tables_field, self._questions, self.preview, self._bar, self.summary)
        view.setStretch(2, 1)
        self.body.addLayout(row(view, side, spacing=16))
        self.finished.connect(self._stop)
        self.accepted.connect(lambda: self.settled.emit(self.table, self.options))
        self._read()
        jobs.start((self, "list"), Job("", lambda job: tables_in(source, options, job.progress), self._list))

    def _fields(self) -> list[QWidget]:
        self.missing = QLineEdit("; ".join(self.options.missing), placeholderText="such as -999; 9999")
        self.missing.textEdited.connect(
            lambda text: self._set(missing=tuple(code.strip() for code in text.split(";") if code.strip()))
        )
        self.heading = QSpinBox(minimum=-1, maximum=1_048_576)
        self.heading.setSpecialValueText("Automatic")
        self.heading.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        self.heading.setValue(-1 if self.options.heading_row is None else self.options.heading_row)
        self.heading.valueChanged.connect(lambda number: self._set(heading_row=None if number < 0 else number))
        self.totals = check_box(
            "Keep rows of totals", self.options.keep_totals, lambda keep: self._set(keep_totals=keep)
        )
        self.choices: dict[str, Combo] = {}
        self._choice_fields: dict[str, QWidget] = {}
        for field, (caption, values) in _CHOICES.items():
            given = getattr(self.options, field)
            other = [(given, given)] if given not in (None, *values.values()) else []
            combo = self.choices[field] = Combo(caption, [("Automatic", None), *values.items(), *other], given)
            combo.activated.connect(lambda _, field=field: self._set(**{field: self.choices[field].value}))
            self._choice_fields[field] = captioned(caption, combo)
        return [
            captioned("Codes that mean missing", self.missing),
            captioned("Row of headings (0: none)", self.heading),
            *self._choice_fields.values(),
            self.totals,
        ]

    def _set(self, **changes: Any) -> None:
        self.options = replace(self.options, **changes)
        self._read()

    def _read(self) -> None:
        source, options = self._source, self.options
        self.table = None
        self.go.setEnabled(False)
        self.preview.setEnabled(False)
        self._bar.show()
        self._jobs.start(self, Job("", lambda job: read(source, options, job.progress), self._show, self._fail))

    def _stop(self) -> None:
        self._jobs.drop(self)
        self._jobs.drop((self, "list"))

    def _show(self, table: Table) -> None:
        self.table = table
        self._bar.hide()
        self.preview.setEnabled(True)
        self.preview.show_table(table)
        warnings = dict.fromkeys(warning for column in table.columns for warning in column.warnings)
        text = " ".join((f"{size_line(table)}.", *table.warnings, *warnings, *table.notes))
        self.summary.setText(text if len(text) < 420 else f"{text[:420]}…")
        self.go.setEnabled(not self._unanswered)
        for field, part in self._choice_fields.items():
            applies = field not in (("hidden_rows",) if table.read_as.separator else ("separator", "encoding"))
            part.setVisible(applies and field not in self._asked)
        self._point_at_table()

    def _fail(self, error: Exception) -> None:
        if isinstance(error, AmbiguousFile) and error.field not in self._asked:
            self._ask(error)
            return
        self._bar.hide()
        self.preview.show_table(EMPTY)
        self.summary.setText(explain(error))

    def _ask(self, error: AmbiguousFile) -> None:
        """The preview shows the first choice, but only a press counts as an answer."""
        answers = []
        group = QButtonGroup(self)
        for choice in error.choices:
            answers.append(button(choice.label, lambda value=choice.value: self._answer(error.field, value)))  # type: ignore[misc]
            answers[-1].setCheckable(True)
            group.addButton(answers[-1])
        side_by_side = sum(len(choice.label) for choice in error.choices) < 80
        choices = row(*answers, None) if side_by_side else row(stack(*answers, spacing=4), None)
        self._asked[error.field] = card("", label(error.question, "strong"), choices, role="alert")
        self._questions.addWidget(self._asked[error.field])
        self._unanswered.add(error.field)
        if error.field in self._choice_fields:
            self._choice_fields[error.field].hide()
        self.explanation.setText("The file does not settle this. Press an answer, and check it in the preview.")
        self._set(**{error.field: error.choices[0].value})

    def _answer(self, field: str, value: str) -> None:
        self._unanswered.discard(field)
        self._set(**{field: value})

    def _list(self, found: "list[Found]") -> None:
        self.tables.offer((_described(one), (one.sheet, one.table)) for one in found)
        self._tables_field.setVisible(len(found) > 1)
        self._point_at_table()

    def _point_at_table(self) -> None:
        read_as = self.table.read_as if self.table else self.options
        place = (read_as.sheet, read_as.table or 1)
        self.tables.setCurrentIndex(self.tables.values.index(place) if place in self.tables.values else -1)

    def _choose_table(self) -> None:
        """Answers about one table say nothing of another."""
        sheet, number = self.tables.value
        for field, question in self._asked.items():
            question.hide()
            question.deleteLater()
            if field in self._choice_fields:
                self._choice_fields[field].show()
        forgotten: dict[str, Any] = dict.fromkeys(self._asked) | {"sheet": sheet, "table": number, "heading_row": None}
        self._asked, self._unanswered = {}, set()
        self.heading.setValue(-1)
        self._set(**forgotten)


def _described(found: "Found") -> str:
    headings = ", ".join(found.headings[:4]) + (", …" if found.headings[4:] else "")
    return f"{', '.join(filter(None, (found.sheet, found.cells, found.title)))}: {headings[:90]}"
