"""A result's plots. They are drawn on a worker thread, as one of a million points takes a while."""

import math
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QButtonGroup, QFrame, QMenu, QWidget

from desktop.ui import prompts, theme
from desktop.ui.jobs import DRAWING, Job, Jobs
from desktop.ui.result.figure_panel import figure_fields
from desktop.ui.saving import ask_about_old, saving_job
from desktop.ui.widgets import button, check_box, clear, label, order_tabs, row, stack
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import NonparamError
from nonparam_core.requests.choosing import chosen, only_these
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.series import Outcomes
from nonparam_core.tables.samples import Data

_DPI = 96
_WAITING_HEIGHT = 370
_ON_A_PAGE = 9
_OF_GROUPS = {Plot.GROUPS, Plot.BOXES, Plot.PAIRED_LINES, Plot.RANK_PROFILES}


class _Drawn(NamedTuple):
    image: QImage | None
    caption: str = ""
    plots: tuple[Plot, ...] = ()
    plot: Plot | None = None
    in_report: tuple[Plot, ...] = ()
    offers_log: bool = False


def _render(
    outcome: AnyOutcome, plot: Plot | None, saved: Mapping[str, Any], scale: float, *, dark: bool
) -> tuple[QImage, str]:
    """The very figure that is exported, at its size on paper."""
    with DRAWING:
        from desktop.charts.export import drawn

        figure, caption = drawn(outcome, plot, saved, dark=dark)
        figure.set_dpi(_DPI * scale)
        pixels, (width, height) = figure.canvas.print_to_buffer()  # type: ignore[attr-defined]
    image = QImage(pixels, width, height, QImage.Format.Format_RGBA8888).copy()
    image.setDevicePixelRatio(scale)
    return image, caption


class _Canvas(QWidget):
    """Shows a picture at its own size, or smaller if that is too wide."""

    def __init__(self) -> None:
        super().__init__()
        self.image: QImage | None = None
        self.message = ""
        self.is_framed = False
        self.setFixedHeight(_WAITING_HEIGHT)

    def display(self, image: QImage | None, message: str = "") -> None:
        self.image, self.message = image, message
        self._fit()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _place(self, image: QImage) -> QRectF:
        size = image.deviceIndependentSize()
        size *= min(1, (self.width() - 2) / size.width())
        return QRectF((self.width() - size.width()) // 2, 1, size.width(), size.height())

    def _fit(self) -> None:
        if self.image is not None:
            self.setFixedHeight(math.ceil(self._place(self.image).height()) + 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.image is None:
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message)
                return
            painter.setOpacity(1 if self.isEnabled() else 0.3)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(self._place(self.image), self.image)
            if self.is_framed:
                painter.setPen(Qt.GlobalColor.lightGray)
                painter.drawRect(self._place(self.image).adjusted(-1, -1, 0, 0))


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
        self._page = self._count = 0
        self.canvas, self._tabs, self.tabs, self._panel = _Canvas(), row(spacing=2), QButtonGroup(self), stack()
        export, menu = button("Export", lambda: None, "link"), QMenu(self)
        menu.addAction("Copy picture", self.copy)
        menu.addAction("Save picture…", self.save)
        menu.addAction("Copy caption", self.copy_caption)
        self.caption = label(role="hint", selectable=True)
        self._reported: tuple[Plot, ...] = ()
        self._in_report = check_box("In the report", False)
        self._in_report.clicked.connect(self._choose_for_report)
        export.setMenu(menu)
        export.setStyleSheet("QPushButton::menu-indicator { width: 0 }")
        self._log = button(
            "Try a logarithmic axis", lambda: self._change({**self._saved, "log": True}, anew=True), "link"
        )
        self._log.hide()
        tools = row(self._tabs, None, self._log, button("Edit figure", self._toggle_panel, "link"), export, spacing=0)
        under = row(self.caption, self._in_report, spacing=12)
        under.setStretch(0, 1)
        self.setLayout(stack(tools, self.canvas, under, self._panel, spacing=2, margin=10))
        self.settling = QTimer(self, singleShot=True, interval=50)
        self.settling.timeout.connect(self.redraw)
        self.hide()

    def show_outcome(self, outcome: AnyOutcome | None) -> None:
        if outcome is self._outcome:
            return
        self._outcome, self._page = outcome, 0
        self.caption.clear()
        self.canvas.display(None, "Drawing…")
        self.setVisible(outcome is not None and bool(outcome.analysis.plots))
        if outcome is None:
            clear(self._panel)
        self._jobs.drop(self)
        self.settling.start()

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

    def put(self, name: str, value: Any) -> None:
        """Change one setting. An empty value is the usual one."""
        others = {key: one for key, one in self._saved.items() if key != name}
        self._page = 0
        self._change({**others, name: value} if value else others)

    def _choose_for_report(self, is_wanted: bool) -> None:
        self._reported = tuple(one for one in self.plots if (is_wanted if one is self.plot else one in self._reported))
        self._change({**self._saved, "plots": [plot.value for plot in self._reported]})

    def _toggle_panel(self) -> None:
        self.settling.start()
        if self._panel.count() or self._outcome is None:
            clear(self._panel)
            return
        data = self._outcome.result.data if isinstance(self._outcome, Outcome) else Data()
        groups = data.names if _OF_GROUPS.intersection(self._outcome.analysis.plots) else None
        has_dates = any(one.is_date for one in data.samples)
        self._panel.addLayout(figure_fields(lambda: self._saved, self._change, groups=groups, has_dates=has_dates))
        order_tabs(self)

    def _in_view(self) -> AnyOutcome | None:
        """Of many series: those on the present page of small charts."""
        if not isinstance(self._outcome, Outcomes):
            return self._outcome
        positions = chosen(self._outcome, self._saved)
        self._count, self._page = len(positions), min(self._page, max(len(positions) - 1, 0) // _ON_A_PAGE)
        return only_these(self._outcome, positions[self._page * _ON_A_PAGE :][:_ON_A_PAGE])

    def redraw(self) -> None:
        outcome, wanted, saved = self._in_view(), self.plot, self._saved
        if outcome is None or not outcome.analysis.plots:
            self._jobs.drop(self)
            return
        # While it is edited, a figure is shown as it will be on paper.
        self.canvas.is_framed = bool(self._panel.count())
        scale, dark = self.devicePixelRatio(), theme.is_dark() and not self.canvas.is_framed

        def work(job: Job) -> _Drawn:
            if isinstance(outcome, Outcomes):
                return _Drawn(*_render(outcome, None, saved, scale, dark=dark))
            with DRAWING:
                from desktop.charts.plots import available, in_report, suits_log
            if not (plots := available(outcome)):
                return _Drawn(None)
            plot = wanted if wanted in plots else plots[0]
            job.progress(0)  # a picture that nobody waits for any more is not drawn
            image, caption = _render(outcome, plot, saved, scale, dark=dark)
            offers_log = suits_log(outcome) and not saved.get("log")
            return _Drawn(image, caption, plots, plot, in_report(outcome, saved), offers_log)

        self._jobs.start(self, Job("", work, self._show, self._fail))

    def _show(self, drawn: _Drawn) -> None:
        image, caption, plots, plot, self._reported, offers_log = drawn
        self.caption.setText(caption)
        self._in_report.setVisible(plot is not None)
        self._in_report.setChecked(plot in self._reported)
        if isinstance(self._outcome, Outcomes):
            self._show_pages(self._count)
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

        each = _ON_A_PAGE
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
        self.canvas.display(
            None, str(error) if isinstance(error, NonparamError) else f"This plot could not be drawn: {error}"
        )

    def copy_caption(self) -> None:
        QApplication.clipboard().setText(self.caption.text())
        self.said.emit("Copied the caption.")

    def copy(self) -> None:
        outcome, plot, saved = self._in_view(), self.plot, self._saved
        if outcome is None:
            return

        def work(_: Job) -> bytes:
            with DRAWING:
                from desktop.charts.export import figure_file

                return figure_file(outcome, plot, saved, ".png")[0]

        def done(png: bytes) -> None:
            QApplication.clipboard().setImage(QImage.fromData(png))
            self.said.emit("Copied the picture.")

        self._jobs.start(object(), Job("Drawing the picture", work, done, partial(prompts.show_error, self)))

    def save(self) -> None:
        outcome, plot, saved = self._in_view(), self.plot, self._saved
        if outcome is None:
            return
        path = prompts.file_to_save(self, "Save picture", f"{outcome.analysis.name}.png", (".png", ".svg", ".pdf"))
        if path is None or (old := ask_about_old(self, path)) is None:
            return

        def write(_: Job) -> Path | None:
            from desktop.charts.export import save_figure

            return save_figure(path, outcome, plot, saved, old)[0]

        self._jobs.start(path, saving_job(self, path, write, self.said.emit))
