"""Starting the app."""

import importlib
import sys
from pathlib import Path

from PySide6.QtCore import QByteArray, QTimer
from PySide6.QtWidgets import QApplication

from desktop.ui import prompts
from desktop.ui.jobs import DRAWING, Job
from desktop.ui.menus import new_window
from desktop.ui.recovery import left_behind
from desktop.ui.window import MainWindow
from nonparam_core.options import choice

PAGES = ("wizard", "nomograms", "functions")
_SETTLED_MS = 800
_RESTORE, _DELETE = "Restore", "Delete the copy"


def _load_charts(_: Job) -> None:
    """While the user reads the first page, so that the first plot need not wait for matplotlib."""
    with DRAWING:
        importlib.import_module("desktop.charts.plots")


def open_window(path: Path | None = None, page: str | None = None) -> MainWindow:
    page = None if page is None else choice("page", page, PAGES)
    window = new_window()
    saved = prompts.settings().value("geometry")
    if not (isinstance(saved, QByteArray) and window.restoreGeometry(saved)):
        room = window.screen().availableSize()
        window.resize(min(room.width(), 1400), min(room.height() - 32, 880))
    window.show()
    if page == "wizard":
        window.ask()
    elif page is not None:
        window.go(page)
    if path is not None:
        window.files.open(path, is_selection=page == "wizard")
    return window


def offer_recovery(window: MainWindow, *, is_free: bool) -> list[MainWindow]:
    """Ask about each copy that a crash left. Gives the further windows that it took to restore them."""
    others = []
    for copy in left_behind():
        title = "Nonparam did not close properly. Restore the work that was not saved?"
        text = f"The copy is from {copy.written:%Y-%m-%d %H:%M}. Cancel keeps it until the next start."
        answer = prompts.ask(window, title, text, _RESTORE, _DELETE)
        if answer == _RESTORE:
            others += [] if is_free else [open_window()]
            (window if is_free else others[-1]).files.restore(copy)
            is_free = False
        elif answer == _DELETE:
            copy.remove()
        else:
            copy.release()
    return others


def launch(path: Path | None = None, page: str | None = None) -> int:
    """Run the app until its window closes. `page` is one of PAGES; `path` is data or a report to open.

    With the page "wizard", `path` holds the cells that were selected in a spreadsheet.
    """
    application = QApplication.instance() or QApplication(sys.argv[:1])
    application.setApplicationName("Nonparam")
    # A worker that computes in Python then hands over quickly whenever the window needs drawing.
    sys.setswitchinterval(0.0002)
    window = open_window(path, page)
    sys.excepthook = lambda _kind, error, _trace: prompts.show_error(window, error)
    QTimer.singleShot(_SETTLED_MS, window, lambda: window.jobs.start("charts", Job("", _load_charts)))
    windows = [window]
    QTimer.singleShot(0, window, lambda: windows.extend(offer_recovery(window, is_free=path is None)))
    return application.exec()
