"""The buttons that bring a table of standards into a form."""

from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from desktop.document.forms.fields import StandardsTable
from desktop.files.standards import read_standards
from desktop.ui import prompts
from desktop.ui.forms.inputs import Changed
from desktop.ui.widgets import button, named, row
from nonparam_core.cells.choices import AmbiguousFile
from nonparam_core.errors import NonparamError


class StandardsButtons(QWidget):
    def __init__(self, field: StandardsTable, changed: Changed) -> None:
        super().__init__()
        self._field, self._changed = field, changed
        remove = [named(button("Remove", lambda: changed(())), "Remove the standards")] if field.value else []
        paste = named(button("Paste", lambda: self._take(QApplication.clipboard().text())), "Paste the standards")
        self.setLayout(row(named(button("Open…", self._open), "Open the standards"), paste, *remove, None))

    def _open(self) -> None:
        if path := prompts.file_to_open(self):
            self._take(path)

    def _take(self, content: Path | str, sheet: str | None = None) -> None:
        try:
            self._changed(self._field.read(read_standards(content, sheet)))
        except NonparamError as error:
            if not isinstance(error, AmbiguousFile) or sheet or error.field != "standards_sheet":
                prompts.show_error(self, error)
                return
            sheets = {choice.label: choice.value for choice in error.choices}
            if answer := prompts.ask(self, error.question, "", *sheets):
                self._take(content, sheets[answer])
