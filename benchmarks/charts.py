"""How long a nomogram takes to follow the mouse, and a plot of a million points to be drawn.

Run `python benchmarks/charts.py`. It fails if a nomogram's moves take 50 ms or more of the window's thread at the
95th percentile. The time by the clock stands beside that; it is longer where other programs want the processor.
"""

import os
import sys
import time

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desktop.charts import export, plots
from desktop.charts.nomograms import NOMOGRAMS, NomogramQuestion
from desktop.ui import theme
from desktop.ui.nomograms import NomogramPage
from nonparam_core import catalog
from nonparam_core.requests.outcome import run

LIMIT_MS = 50
MOVES = 60


def opened(page: NomogramPage, reading: NomogramQuestion) -> float:
    start = time.perf_counter()
    page.show_reading(reading)
    while not page.is_settled:
        QApplication.processEvents()
        time.sleep(0.002)
    page.repaint()
    return time.perf_counter() - start


def drag(page: NomogramPage) -> list[tuple[float, float]]:
    """From each mouse move until the whole page is painted, along the chart's diagonal. Idle moves do not count."""
    canvas, times = page.canvas, []
    QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=canvas.pixel(canvas.scene.marks.handles[0].at).toPoint())
    for place in np.linspace(0.1, 0.9, MOVES):
        before, busy, start = page.reading, time.thread_time(), time.perf_counter()
        QTest.mouseMove(canvas, canvas.pixel((place, place)).toPoint())
        QApplication.processEvents()
        if page.reading != before:
            times.append((1000 * (time.thread_time() - busy), 1000 * (time.perf_counter() - start)))
    QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton)
    return times


def nomograms() -> float:
    page, slowest = NomogramPage(), 0.0
    page.resize(1280, 800)
    page.show()
    readings = [NomogramQuestion(name, {one.selector: mode}) for name, one in NOMOGRAMS.items() for mode in one.modes]
    readings += [
        NomogramQuestion("tolerance", {"unknown": mode, "lot_size": 5000}) for mode in NOMOGRAMS["tolerance"].modes
    ]
    readings += [NomogramQuestion("exceedance", {"unknown": "chance", "hyperbolas": True})]
    readings += [NomogramQuestion("power", {"unknown": "n", "distribution": "uniform"})]
    print(f"{'Nomogram':<46}{'opens, s':>9}{'median, ms':>12}{'95%, ms':>9}{'median by the clock':>21}")
    for reading in readings:
        seconds = opened(page, reading)
        (median, by_clock), (high, _) = np.percentile(drag(page), [50, 95], axis=0)
        name = " ".join(map(str, [reading.name, *reading.values.values()]))
        slowest = max(slowest, high)
        print(f"{name:<46}{seconds:9.2f}{median:12.0f}{high:9.0f}{by_clock:21.0f}")
    return slowest


def million_points() -> None:
    x, noise = np.random.default_rng(1).normal(size=(2, 1_000_000))
    print(f"\n{'A million rows':<46}{'busy, s':>9}")
    for name in ("kendall", "wilcoxon", "smirnov", "sign"):
        outcome = run(catalog.find(name), {"x": x, "y": x + noise})
        for plot in plots.available(outcome):
            start = time.process_time()
            export.plot_picture(outcome, plot, {})
            print(f"{f'{name}: {plot}':<46}{time.process_time() - start:9.2f}")


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    theme.apply("light")
    slowest_ms = nomograms()
    million_points()
    sys.exit(f"Too slow: {slowest_ms:.0f} ms for a move." if slowest_ms >= LIMIT_MS else 0)
