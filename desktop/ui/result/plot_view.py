"""A result's plots. They are drawn on a worker thread, as one of a million points takes a while."""

import math
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QButtonGroup, QFrame, QMenu, QWidget

from desktop.charts.settings import least_height, settings_for, settings_from
from desktop.ui import prompts, theme
from desktop.ui.jobs import DRAWING, Job, Jobs
from desktop.ui.result.figure_panel import figure_fields
from desktop.ui.saving import ask_about_old, saving_job
from desktop.ui.widgets import button, clear, label, order_tabs, row, stack
from nonparam_core.catalog.model import Plot
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.series import Outcomes

_DPI = 96
_LOWEST, _HIGHEST = 370, 520
_ACROSS, _DOWN = 3, 3
Choice = Plot | int
"""One of a result's plots, or a page of the small charts of many series."""


def _render(
    outcome: AnyOutcome, choice: Choice, saved: Mapping[str, Any], size: tuple[int, int], scale: float, *, dark: bool
) -> QImage:
    with DRAWING:
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        from desktop.charts import many, plots

        figure = Figure((size[0] / _DPI, size[1] / _DPI), _DPI * scale, layout="constrained")
        if isinstance(outcome, Outcome) and isinstance(choice, Plot):
            settings = settings_for(saved, is_main=(choice,) == plots.available(outcome, most=1))
            plots.draw(figure, outcome, choice, dark=dark, settings=settings)
        elif isinstance(outcome, Outcomes) and isinstance(choice, int):
            page = outcome.series[choice * _ACROSS * _DOWN :][: _ACROSS * _DOWN]
            across, down = (2, 2) if len(outcome) <= 4 else (_ACROSS, _DOWN)
            many.draw_many(figure, page, settings_from(saved), across, down, dark=dark)
        pixels, (width, height) = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    return QImage(pixels, width, height, QImage.Format.Format_RGBA8888).copy()


class _Canvas(QWidget):
    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.image: QImage | None = None
        self.message = ""
        self.setFixedHeight(_LOWEST)
        self.shape, self.least = 0.56, 0

    def display(self, image: QImage | None, message: str = "") -> None:
        self.image, self.message = image, message
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.fit()
            self.resized.emit()

    def fit(self) -> None:
        self.setFixedHeight(max(min(round(self.width() * self.shape), _HIGHEST), _LOWEST, self.least))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.image is None:
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message)
            else:
                painter.setOpacity(1 if self.isEnabled() else 0.3)
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(QRectF(self.rect()), self.image)


class PlotView(QFrame):
    figure_changed = Signal(dict)
    said = Signal(str)

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._jobs = jobs
        self._outcome: AnyOutcome | None = None
        self._saved: Mapping[str, Any] = {}
        self.plots: tuple[Plot, ...] = ()
        self.plot: Plot | None = None
        self._page = 0
        self.canvas, self._tabs, self.tabs, self._panel = _Canvas(), row(spacing=2), QButtonGroup(self), stack()
        export, menu = button("Export", lambda: None, "link"), QMenu(self)
        menu.addAction("Copy picture", self.copy)
        menu.addAction("Save picture…", self.save)
        export.setMenu(menu)
        export.setStyleSheet("QPushButton::menu-indicator { width: 0 }")
        self._log = button(
            "Try a logarithmic axis", lambda: self._change({**self._saved, "log": True}, anew=True), "link"
        )
        self._log.hide()
        tools = row(self._tabs, None, self._log, button("Edit figure", self._toggle_panel, "link"), export, spacing=0)
        self.setLayout(stack(tools, self.canvas, self._panel, spacing=2, margin=10))
        self.settling = QTimer(self, singleShot=True, interval=50)
        self.settling.timeout.connect(self.redraw)
        self.canvas.resized.connect(self.settling.start)
        self.hide()

    def show_outcome(self, outcome: AnyOutcome | None) -> None:
        if outcome is self._outcome:
            return
        self._outcome, self._page = outcome, 0
        self.canvas.shape = 0.85 if isinstance(outcome, Outcomes) else 0.56
        heights = (
            [least_height(outcome, plot) for plot in outcome.analysis.plots] if isinstance(outcome, Outcome) else []
        )
        self.canvas.least = round(_DPI * max(heights, default=0))
        self.canvas.fit()
        self.canvas.display(None, "Drawing…")
        self.setVisible(outcome is not None and bool(outcome.analysis.plots))
        if outcome is None:
            clear(self._panel)
        self._jobs.drop(self)
        self.settling.start()  # by then the page is laid out, and the plot's size known

    def show_settings(self, saved: Mapping[str, Any], *, anew: bool = True) -> None:
        """The fields are made `anew` unless the change came from them."""
        if saved != self._saved:
            self._saved = saved
            self.settling.start()
            if anew and self._panel.count():
                clear(self._panel)
                self._toggle_panel()

    def _change(self, saved: Mapping[str, Any], *, anew: bool = False) -> None:
        self.show_settings(saved, anew=anew)
        self.figure_changed.emit(dict(saved))

    def _toggle_panel(self) -> None:
        if self._panel.count() or self._outcome is None:
            clear(self._panel)
            return
        samples = self._outcome.result.data.samples if isinstance(self._outcome, Outcome) else ()
        has_groups, has_dates = Plot.GROUPS in self._outcome.analysis.plots, any(one.is_date for one in samples)
        self._panel.addLayout(
            figure_fields(lambda: self._saved, self._change, has_groups=has_groups, has_dates=has_dates)
        )
        order_tabs(self)

    def redraw(self) -> None:
        outcome, wanted, page, saved = self._outcome, self.plot, self._page, self._saved
        if outcome is None or not outcome.analysis.plots:
            self._jobs.drop(self)
            return
        size, scale, dark = (
            (max(self.canvas.width(), 300), self.canvas.height()),
            self.devicePixelRatio(),
            theme.is_dark(),
        )

        def work(job: Job) -> tuple[tuple[Plot, ...], Plot | None, QImage | None, bool]:
            if isinstance(outcome, Outcomes):
                return (), None, _render(outcome, page, saved, size, scale, dark=dark), False
            with DRAWING:
                from desktop.charts.plots import available, suits_log
            plots = available(outcome)
            plot = wanted if wanted in plots else next(iter(plots), None)
            job.progress(0)  # a picture that nobody waits for any more is not drawn
            image = None if plot is None else _render(outcome, plot, saved, size, scale, dark=dark)
            return plots, plot, image, suits_log(outcome) and not saved.get("log")

        self._jobs.start(self, Job("", work, lambda drawn: self._show(*drawn), self._fail))

    def _show(self, plots: tuple[Plot, ...], plot: Plot | None, image: QImage | None, offers_log: bool) -> None:
        if isinstance(self._outcome, Outcomes):
            self._show_pages(len(self._outcome))
        elif plots != self.plots:
            from desktop.charts.plots import title

            clear(self._tabs)
            for index, one in enumerate(plots):
                tab = button(title(one), self._choose, "tab")
                tab.setCheckable(True)
                self.tabs.addButton(tab, index)
                self._tabs.addWidget(tab)
            order_tabs(self)
        self.plots, self.plot = plots, plot
        self.setVisible(image is not None)
        self._log.setVisible(offers_log)
        if plot is not None:
            self._tabs.itemAt(plots.index(plot)).widget().setChecked(True)  # type: ignore[union-attr]
        self.canvas.setAccessibleName(f"Plot: {plot or 'a chart of each series'}")
        self.canvas.display(image)

    def _show_pages(self, count: int) -> None:
        def turn(step: int) -> None:
            self._page = (self._page + step) % math.ceil(count / each)
            self.redraw()

        each = _ACROSS * _DOWN
        clear(self._tabs)
        self._tabs.addWidget(
            label(
                f"Charts {self._page * each + 1:,} to {min(self._page * each + each, count):,} of {count:,}",
                "muted",
                wrap=False,
            )
        )
        for text, step in (("‹ Previous", -1), ("Next ›", 1)) if count > each else ():
            self._tabs.addWidget(button(text, partial(turn, step), "link"))
        order_tabs(self)

    def _choose(self) -> None:
        self.plot = self.plots[self.tabs.checkedId()]
        self.redraw()

    def _fail(self, error: Exception) -> None:
        self.canvas.display(None, f"This plot could not be drawn: {error}")

    def copy(self) -> None:
        outcome, plot, saved = self._outcome, self.plot, self._saved
        if outcome is None:
            return

        def work(_: Job) -> bytes:
            with DRAWING:
                from desktop.charts.export import figure_bytes

                return figure_bytes(outcome, plot, saved, ".png")

        def done(png: bytes) -> None:
            QApplication.clipboard().setImage(QImage.fromData(png))
            self.said.emit("Copied the picture.")

        self._jobs.start(object(), Job("Drawing the picture", work, done, partial(prompts.show_error, self)))

    def save(self) -> None:
        outcome, plot, saved = self._outcome, self.plot, self._saved
        if outcome is None:
            return
        path = prompts.file_to_save(self, "Save picture", f"{outcome.analysis.name}.png", (".png", ".svg", ".pdf"))
        if path is None or (old := ask_about_old(self, path)) is None:
            return

        def write(_: Job) -> Path | None:
            from desktop.charts.export import save_figure

            return save_figure(path, outcome, plot, saved, old)

        self._jobs.start(path, saving_job(self, path, write, self.said.emit))
