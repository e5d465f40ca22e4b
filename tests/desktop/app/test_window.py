import itertools
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QToolButton,
    QWidget,
)

from desktop.ui import theme
from desktop.ui.jobs import Job, Jobs
from nonparam_core.cancelling import checkpoint, stoppable

pytestmark = pytest.mark.usefixtures("unpainted")
TOURS = {
    "welcome": (),
    "data": ("Pigeons on three diets",),
    "question": ("New analysis",),
    "form": (
        "Pigeons on three diets",
        "Ask a question",
        "Do two methods, or judges, agree?",
        "Three or more judges, with a row each",
    ),
    "result": ("Pigeons on three diets", "Show it worked out", "+ Use only some rows"),
    "functions": ("Functions",),
    "nomograms": ("Nomograms",),
}


def controls(user):
    """Without the parts that Qt builds its own widgets from."""
    return [
        widget
        for widget in user.visible(QWidget)
        if isinstance(widget, QAbstractButton | QLineEdit | QComboBox | QAbstractItemView)
        and not isinstance(widget, QHeaderView | QToolButton)
        and not isinstance(widget.parent(), QComboBox | QAbstractItemView)
    ]


@pytest.mark.parametrize("page", TOURS)
def test_every_page_fits_a_small_screen_and_its_controls_are_named_and_reached_by_tab(user, page):
    user.click(*TOURS[page])
    assert user.window.size().toTuple() == (1280, 720)
    assert [one for one in controls(user) if not (one.accessibleName() or one.property("text"))] == []
    reached = set()
    for _ in range(len(controls(user)) + 10):
        user.window.focusNextChild()
        reached.add(user.window.focusWidget())
    # Of a group of choices Tab reaches one, and the arrow keys the others.
    groups = {one.group() for one in reached if isinstance(one, QAbstractButton)} - {None}
    missed = [one for one in controls(user) if one not in reached and getattr(one, "group", list)() not in [*groups]]
    assert [one.accessibleName() for one in missed] == []


def test_delete_in_the_grid_clears_a_cell_and_in_the_list_removes_an_analysis(user):
    user.click("Pigeons on three diets", "Show it worked out")
    user.window.workspace.tabs.setCurrentIndex(1)
    user.window.workspace.grid.setFocus()
    user.press(Qt.Key.Key_Delete)
    assert len(user.outcome.result.data.samples[0]) == 7
    user.window.sidebar.items.setFocus()
    user.press(Qt.Key.Key_Delete)
    assert user.window.sidebar.items.count() == 0


def test_the_theme_is_switched(user):
    user.window.setUpdatesEnabled(True)
    for name, colours in (("Dark", theme.DARK), ("Light", theme.LIGHT)):
        user.menu(name)
        assert user.window.grab().toImage().pixelColor(1270, 710).name() == colours.window


def luminance(name):
    """As the Web Content Accessibility Guidelines define it."""
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in QColor(name).getRgbF()[:3]]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK])
def test_text_stands_out_from_its_ground(colours):
    for ink in (colours.text, colours.muted, colours.accent, colours.warning, colours.fine):
        for ground in (colours.window, colours.card, colours.tint, colours.warning_tint):
            low, high = sorted((luminance(ink), luminance(ground)))
            assert (high + 0.05) / (low + 0.05) >= 4.5, (ink, ground)


def test_cancel_stops_a_computation_at_its_next_checkpoint(qtbot):
    def endless(_):
        for _ in stoppable(itertools.count()):
            checkpoint(0)

    jobs, heard = Jobs(), []
    job = Job("Computing", endless, heard.append, heard.append, lambda: heard.append("cancelled"))
    jobs.start("key", job)
    qtbot.waitUntil(lambda: job.handle.share == 0)
    jobs.cancel()
    qtbot.waitUntil(lambda: jobs.is_idle)
    assert heard == ["cancelled"]


def test_the_app_starts_without_the_slow_libraries_and_survives_a_fault(tmp_path):
    script = """
import sys
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox
from desktop.ui.app import launch

def report():
    print([one.text() for one in application.topLevelWidgets() if isinstance(one, QMessageBox)])
    application.exit(0)

application = QApplication([])
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
QTimer.singleShot(0, lambda: print({"matplotlib", "openpyxl", "scipy.special", "xlwings"} & set(sys.modules)))
QTimer.singleShot(0, lambda: 1 / 0)
QTimer.singleShot(0, report)
launch()
"""
    run = subprocess.run(
        [sys.executable, "-c", script, tmp_path], capture_output=True, text=True, check=True, timeout=90
    )
    loaded, messages = run.stdout.splitlines()
    assert loaded == "set()"
    assert "Your data and analyses are still here" in messages
