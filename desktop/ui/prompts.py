"""Messages, file pickers and what the app remembers between runs."""

import traceback
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from desktop.document.results import explain
from desktop.files.saving import NotSaved
from nonparam_core.errors import NonparamError

MOST_RECENT = 8
A = TypeVar("A", bound=str)


def settings() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Nonparam", "Nonparam")


def theme_choice() -> str:
    return str(settings().value("theme", "system"))


def recent_files() -> list[Path]:
    return [Path(line) for line in str(settings().value("recent", "")).split("\n") if line]


def remember(path: Path, *, keep: bool = True) -> None:
    """Put a file first among the recent ones, or take it out."""
    path = path.absolute()
    paths = [path] * keep + [other for other in recent_files() if other != path]
    settings().setValue("recent", "\n".join(map(str, paths[:MOST_RECENT])))


def _folder() -> Path:
    return next((path.parent for path in recent_files()), Path.home())


def file_to_open(parent: QWidget) -> Path | None:
    from desktop.files.reading import SUFFIXES

    kinds = f"Workbooks and text ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"
    name, _ = QFileDialog.getOpenFileName(parent, "Open data or a report", str(_folder()), kinds)
    return Path(name) if name else None


def file_to_save(parent: QWidget, title: str, name: str, suffixes: Sequence[str]) -> Path | None:
    kinds = {f"{suffix[1:].upper()} file (*{suffix})": suffix for suffix in suffixes}
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(_folder() / name), ";;".join(kinds))
    if not chosen or Path(chosen).suffix.lower() in suffixes:
        return Path(chosen) if chosen else None
    path = Path(chosen + kinds.get(kind, suffixes[0]))
    # The picker asked about the name without its suffix, which is another file.
    if path.exists() and ask(parent, f"{path.name} already exists.", "Replace it?", "Replace") is None:
        return None
    return path


def _box(parent: QWidget | None, icon: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Nonparam", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{title}\n\n{text}".strip())
    return box


def ask(parent: QWidget, title: str, text: str, *answers: A) -> A | None:
    """The answer that was pressed, or None for Cancel. The first is the default."""
    box = _box(parent, QMessageBox.Icon.Question, title, text)
    roles = (QMessageBox.ButtonRole.AcceptRole, QMessageBox.ButtonRole.DestructiveRole)
    buttons = [box.addButton(answer, roles[min(index, 1)]) for index, answer in enumerate(answers)]
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next((answer for answer, one in zip(answers, buttons, strict=True) if one is box.clickedButton()), None)


def _hides_a_fault(error: BaseException) -> bool:
    """Whether a save was stopped by something that is neither the user's input nor the disk."""
    return isinstance(error, NotSaved) and not isinstance(error.__cause__, NonparamError | OSError)


def show_error(parent: QWidget | None, error: BaseException) -> None:
    text = explain(error)
    if parent is not None and any(box.isVisible() and box.text() == text for box in parent.findChildren(QMessageBox)):
        return  # a fault in painting would otherwise pile up boxes without end
    box = _box(parent, QMessageBox.Icon.Warning, text, "")
    if not isinstance(error, NonparamError) or _hides_a_fault(error):
        box.setDetailedText("".join(traceback.format_exception(error)))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
