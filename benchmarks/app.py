"""How soon the window appears, and how quickly a million rows scroll. Needs a screen, or xvfb-run."""

import statistics
import subprocess
import sys
import time

import numpy as np
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.ui.menus import new_window
from desktop.ui.window import MainWindow
from nonparam_core.cells.table import Column, Table, column_letter

# The real command, which reports its processor time once the first page has been painted.
_START = """
import os, time
from desktop.cli import main
from desktop.ui.pages.welcome import Welcome
from PySide6.QtCore import QTimer
Welcome.paintEvent = lambda *_: QTimer.singleShot(0, lambda: (print(time.process_time(), flush=True), os._exit(0)))
main([])
"""


def start_up() -> tuple[float, float]:
    began = time.perf_counter()
    run = subprocess.run([sys.executable, "-c", _START], capture_output=True, text=True, check=True)
    return time.perf_counter() - began, float(run.stdout)


def million_rows() -> MainWindow:
    random, height = np.random.default_rng(1), 1_000_000
    columns = tuple(Column(f"x{at}", column_letter(at), random.normal(size=height).round(3)) for at in range(10))
    window = new_window()
    window.resize(1280, 720)
    window.document.start(Table(columns, np.arange(height) + 2), None)
    window.go("data")
    window.show()
    QTest.qWaitForWindowExposed(window)
    return window


def scrolling(window: MainWindow, rows: int, steps: int = 100) -> float:
    """Processor milliseconds for each step of so many rows."""
    began = time.process_time()
    for step in range(steps):
        window.workspace.grid.verticalScrollBar().setValue(step * rows)
        QApplication.processEvents()
    return (time.process_time() - began) / steps * 1000


if __name__ == "__main__":
    clock, processor = map(statistics.median, zip(*(start_up() for _ in range(5)), strict=True))
    print(f"Start to first page: {clock:.2f} s ({processor:.2f} s of processor time), median of 5")
    application, window = QApplication([]), million_rows()
    print(f"In 1,000,000 x 10 cells, a turn of the wheel: {scrolling(window, 3):.0f} ms")
    print(f"In 1,000,000 x 10 cells, a jump of the scroll bar: {scrolling(window, 10_000):.0f} ms")
