"""Someone at the window, who finds things by the names that a screen reader would say and uses mouse and keys."""

import time

from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QLabel,
    QLineEdit,
    QListWidget,
    QMenu,
    QScrollArea,
    QWidget,
)


class User:
    def __init__(self, window):
        self.window = window

    @property
    def front(self):
        """The dialog that is open, or else the window."""
        return next((one for one in self.window.findChildren(QDialog)[::-1] if one.isVisible()), self.window)

    def visible(self, kind):
        return [one for one in self.front.findChildren(kind) if one.isVisible()]

    def find(self, name, kind=QWidget):
        def name_of(widget):
            return widget.accessibleName() or (widget.text() if isinstance(widget, QAbstractButton) else "")

        found = [one for one in self.visible(kind) if name_of(one).replace("&", "") == name]
        assert found, f"No {name!r} among {sorted({name_of(one) for one in self.visible(kind)})}"
        return found[-1]

    def wait(self, seconds=60):
        """Until no work is left."""
        deadline, quiet = time.monotonic() + seconds, 0
        queues = [self.window.jobs, *(page.jobs for page in [vars(self.window).get("nomograms")] if page)]
        while quiet < 2:
            assert time.monotonic() < deadline, "The app is still busy."
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            busy = any(jobs.wanted for jobs in queues) or self.window.workspace.result.plot.settling.isActive()
            quiet = 0 if busy else quiet + 1
            time.sleep(0.015 if busy else 0)

    def click(self, *names, wait=True):
        for name in names:
            target = self.find(name, QAbstractButton)
            assert target.isEnabled(), f"{name!r} is disabled."
            for area in self.visible(QScrollArea):
                if area.isAncestorOf(target):
                    area.ensureWidgetVisible(target)
            spot = target.rect().center()
            spot.setX(min(spot.x(), 10))
            QTest.mouseClick(target, Qt.MouseButton.LeftButton, pos=spot)
            self.wait() if wait else QApplication.processEvents()

    def pick(self, name, text):
        combo = self.find(name, QComboBox)
        items = [combo.itemText(at) for at in range(combo.count())]
        found = [at for at, item in enumerate(items) if item == text] or [
            at for at, item in enumerate(items) if item.startswith(text)
        ]
        assert found, f"No {text!r} among {items}"
        combo.setCurrentIndex(found[0])
        combo.activated.emit(found[0])
        self.wait()

    def tick(self, name, *texts):
        listing = self.find(name, QListWidget)
        for text in texts:
            listing.findItems(text, Qt.MatchFlag.MatchExactly)[0].setCheckState(Qt.CheckState.Checked)
        self.wait()

    def type(self, name, text):
        field = self.find(name, QLineEdit)
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, text)
        field.editingFinished.emit()
        self.wait()

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.keyClick(self.front.focusWidget() or self.front, key, modifier)
        self.wait()

    def type_cell(self, row, column, text):
        grid = self.window.workspace.grid
        cell = grid.model().index(row, column)
        grid.scrollTo(cell)
        QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(cell).center())
        QTest.keyClicks(grid, text[0])
        QTest.keyClicks(grid.indexWidget(cell), text[1:])
        QTest.keyClick(grid.indexWidget(cell), Qt.Key.Key_Return)
        self.wait()

    def menu(self, text):
        actions = [action for menu in self.window.findChildren(QMenu) for action in menu.actions()]
        action = min(
            (one for one in actions if one.text().replace("&", "").startswith(text)), key=lambda a: len(a.text())
        )
        assert action.isEnabled(), f"{text!r} is disabled."
        action.trigger()
        self.wait()

    def open(self, path):
        self.window.files.open(path)
        self.wait()

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.menu("Paste as a new table")

    def ask(self, title):
        """Go to an analysis by its name."""
        self.click("New analysis")
        search = self.find("Search for a test by name")
        search.insert(title)
        self.wait()
        self.click(title)

    @property
    def reads(self):
        """All the text in view."""
        return "\n".join(one.text() for one in self.visible(QLabel))

    @property
    def outcome(self):
        assert self.window.workspace.result.outcome is not None, self.reads
        return self.window.workspace.result.outcome
