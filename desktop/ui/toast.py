"""The note that floats at the bottom: short messages, and the progress of long work with its Cancel button."""

from PySide6.QtCore import QElapsedTimer, Qt, QTimer
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from desktop.ui.jobs import Jobs
from desktop.ui.widgets import button, label, named, row

_PATIENCE_MS = 250
"""Work that ends sooner never shows a bar, which would only flicker."""
_WIDEST_TEXT = 640


class Toast(QFrame):
    def __init__(self, window: QWidget, jobs: Jobs) -> None:
        super().__init__(window)
        self.setObjectName("toast")
        self._window, self._jobs, self._since = window, jobs, QElapsedTimer()
        self._message, self._showing = "", ("", False)
        self._fading = QTimer(self, singleShot=True, interval=5_000)
        self._fading.timeout.connect(lambda: self.say(""))
        self._text = label(wrap=False)
        self._bar = named(QProgressBar(textVisible=False), "Progress")
        self._bar.setFixedWidth(160)
        self._cancel = button("Cancel", jobs.cancel, "link")
        self._cancel.setShortcut(Qt.Key.Key_Escape)
        line = row(self._text, self._bar, self._cancel, spacing=14)
        line.setContentsMargins(16, 9, 16, 9)
        self.setLayout(line)
        self.hide()
        jobs.changed.connect(self.refresh)

    def say(self, text: str) -> None:
        self._message = text
        if text:
            self._fading.start()
        self.refresh()

    def refresh(self) -> None:
        shown = self._jobs.shown
        if not shown:
            self._since.invalidate()
        elif not self._since.isValid():
            self._since.start()
        busy = bool(shown) and self._since.hasExpired(_PATIENCE_MS)
        text = f"{shown[0].title}…" if busy else self._message
        if busy:
            self._bar.setMaximum(0 if shown[0].handle.share is None else 1000)
            self._bar.setValue(round((shown[0].handle.share or 0) * 1000))
        if (text, busy) != self._showing:
            self._showing = text, busy
            self._show(text, busy=busy)

    def _show(self, text: str, *, busy: bool) -> None:
        self._text.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, _WIDEST_TEXT))
        self._bar.setVisible(busy)
        self._cancel.setVisible(busy)
        self.setVisible(bool(text))
        self.adjustSize()
        self.keep_in_place()

    def keep_in_place(self) -> None:
        self.move((self._window.width() - self.width()) // 2, self._window.height() - self.height() - 16)
        self.raise_()
