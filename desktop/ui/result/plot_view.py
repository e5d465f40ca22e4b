"""A result's plots. They are drawn on a worker thread, as one of a million points takes a while."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QButtonGroup, QFrame, QMenu, QWidget

from desktop.files.saving import replacing
from desktop.ui import prompts, theme
from desktop.ui.jobs import DRAWING, Job, Jobs
from desktop.ui.widgets import button, clear, order_tabs, row, stack
from nonparam_core.catalog.model import Plot
from nonparam_core.requests.outcome import Outcome

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DPI = 96
_LOWEST, _HIGHEST = 370, 520
_PAGE = (720, 430)  # the size of a picture that is copied or saved


def _figure(outcome: Outcome, plot: Plot, size: tuple[int, int], scale: float, *, dark: bool) -> "Figure":
    from matplotlib.figure import Figure

    from desktop.charts.plots import draw

    figure = Figure((size[0] / _DPI, size[1] / _DPI), _DPI * scale, layout="constrained")
    draw(figure, outcome, plot, dark=dark)
    return figure


def _render(outcome: Outcome, plot: Plot, size: tuple[int, int], scale: float, *, dark: bool) -> QImage:
    with DRAWING:
        from matplotlib.backends.backend_agg import FigureCanvasAgg

        canvas = FigureCanvasAgg(_figure(outcome, plot, size, scale, dark=dark))
        pixels, (width, height) = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    return QImage(pixels, width, height, QImage.Format.Format_RGBA8888).copy()


class _Canvas(QWidget):
    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.image: QImage | None = None
        self.message = ""
        self.setFixedHeight(_LOWEST)

    def display(self, image: QImage | None, message: str = "") -> None:
        self.image, self.message = image, message
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.setFixedHeight(min(max(round(self.width() * 0.56), _LOWEST), _HIGHEST))
            self.resized.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.image is None:
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message)
            else:
                painter.setOpacity(1 if self.isEnabled() else 0.3)
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(QRectF(self.rect()), self.image)


class PlotView(QFrame):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._jobs = jobs
        self._outcome: Outcome | None = None
        self.plots: tuple[Plot, ...] = ()
        self.plot: Plot | None = None
        self.canvas, self._tabs, self.tabs = _Canvas(), row(spacing=2), QButtonGroup(self)
        export, menu = button("Export", lambda: None, "link"), QMenu(self)
        menu.addAction("Copy picture", self.copy)
        menu.addAction("Save picture…", self.save)
        export.setMenu(menu)
        export.setStyleSheet("QPushButton::menu-indicator { width: 0 }")
        self.setLayout(stack(row(self._tabs, None, export), self.canvas, spacing=2, margin=10))
        self.settling = QTimer(self, singleShot=True, interval=50)
        self.settling.timeout.connect(self.redraw)
        self.canvas.resized.connect(self.settling.start)
        self.hide()

    def show_outcome(self, outcome: Outcome | None) -> None:
        if outcome is self._outcome:
            return
        self._outcome = outcome
        self.canvas.display(None, "Drawing…")
        self.setVisible(outcome is not None and bool(outcome.analysis.plots))
        self._jobs.drop(self)
        self.settling.start()  # by then the page is laid out, and the plot's size known

    def redraw(self) -> None:
        outcome, wanted = self._outcome, self.plot
        if outcome is None or not outcome.analysis.plots:
            self._jobs.drop(self)
            return
        size, scale, dark = (
            (max(self.canvas.width(), 300), self.canvas.height()),
            self.devicePixelRatio(),
            theme.is_dark(),
        )

        def work(job: Job) -> tuple[tuple[Plot, ...], Plot | None, QImage | None]:
            with DRAWING:
                from desktop.charts.plots import available
            plots = available(outcome)
            plot = wanted if wanted in plots else next(iter(plots), None)
            job.progress(0)  # a picture that nobody waits for any more is not drawn
            return plots, plot, None if plot is None else _render(outcome, plot, size, scale, dark=dark)

        self._jobs.start(self, Job("", work, lambda drawn: self._show(*drawn), self._fail))

    def _show(self, plots: tuple[Plot, ...], plot: Plot | None, image: QImage | None) -> None:
        if plots != self.plots:
            from desktop.charts.plots import title

            clear(self._tabs)
            for index, one in enumerate(plots):
                tab = button(title(one), self._choose, "tab")
                tab.setCheckable(True)
                self.tabs.addButton(tab, index)
                self._tabs.addWidget(tab)
            order_tabs(self)
        self.plots, self.plot = plots, plot
        self.setVisible(plot is not None)
        if plot is not None:
            self._tabs.itemAt(plots.index(plot)).widget().setChecked(True)  # type: ignore[union-attr]
            self.canvas.setAccessibleName(f"Plot: {plot}")
        self.canvas.display(image)

    def _choose(self) -> None:
        self.plot = self.plots[self.tabs.checkedId()]
        self.redraw()

    def _fail(self, error: Exception) -> None:
        self.canvas.display(None, f"This plot could not be drawn: {error}")

    def copy(self) -> None:
        if (outcome := self._outcome) and (plot := self.plot):
            self._export(lambda: _render(outcome, plot, _PAGE, 2, dark=False))

    def save(self) -> None:
        outcome, plot = self._outcome, self.plot
        if outcome is None or plot is None:
            return
        path = prompts.file_to_save(self, "Save picture", f"{outcome.analysis.name}.png", (".png", ".svg", ".pdf"))
        if path:
            self._export(lambda: _write(outcome, plot, path))

    def _export(self, make: Callable[[], QImage | None]) -> None:
        def done(image: QImage | None) -> None:
            if image is not None:
                QApplication.clipboard().setImage(image)

        job = Job("Drawing the picture", lambda _: make(), done, lambda error: prompts.show_error(self, error))
        self._jobs.start(object(), job)


def _write(outcome: Outcome, plot: Plot, path: Path) -> None:
    with DRAWING, replacing(path) as file:
        _figure(outcome, plot, _PAGE, 3, dark=False).savefig(file, format=path.suffix[1:].lower())
