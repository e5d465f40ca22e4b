"""Regenerate the pictures in docs/images. On a machine without a screen, set QT_QPA_PLATFORM=offscreen."""

import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from desktop.document.examples import example_data
from desktop.document.suggest import suggest
from desktop.ui.menus import new_window
from desktop.ui.window import MainWindow
from nonparam_core import catalog
from nonparam_core.requests.request import example_request

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def settle(window: MainWindow) -> None:
    quiet = 0
    while quiet < 10:
        QApplication.processEvents()
        quiet = quiet + 1 if window.jobs.is_idle else 0
        time.sleep(0.03)


def save(window: MainWindow, name: str) -> None:
    settle(window)
    window.grab().save(str(IMAGES / f"{name}.png"), quality=0)


def _window() -> MainWindow:
    window = new_window()
    window.set_theme("light")
    window.resize(1280, 720)
    window.show()
    return window


def main() -> None:
    application = QApplication([])
    application.setFont(QFont(["Segoe UI", "Inter", "Noto Sans"], 9))
    IMAGES.mkdir(exist_ok=True)
    window = _window()
    window.ask()
    save(window, "wizard")
    rank_sum = catalog.find("wilcoxon")
    window.files.open_example(example_data(rank_sum))
    window.document.add(example_request(catalog.find("kruskal")))
    window.document.add(example_request(catalog.find("tolerance-n")))
    window.show_item(window.document.add(example_request(rank_sum)))
    save(window, "result")
    window = _window()
    window.files.open(IMAGES.parent / "data" / "invented-wells.csv")
    save(window, "understood")
    window.show_item(window.document.add(suggest(catalog.find("mann-kendall"), window.document.table)))
    save(window, "trends")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:  # so that your own settings neither show nor change
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        main()
