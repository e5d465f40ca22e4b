import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog

from desktop.ui import prompts
from desktop.ui.menus import new_window
from tests.desktop.app.user import User


@pytest.fixture(autouse=True)
def own_settings(tmp_path):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))


@pytest.fixture
def user(qtbot, request):
    window = new_window()
    window.setUpdatesEnabled("unpainted" not in request.fixturenames)
    window.resize(1280, 720)
    window.show()
    qtbot.waitExposed(window)
    yield User(window)
    window.jobs.drop_all()
    qtbot.waitUntil(lambda: window.jobs.is_idle, timeout=30_000)
    window.hide()
    for part in (window, window.workspace, window.wizard):  # pages that were never shown have no parent
        part.deleteLater()


@pytest.fixture
def file_picker(monkeypatch):
    """Says which file the system's own picker returns next."""

    def choose(path):
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
        return path

    return choose


@pytest.fixture
def unpainted(monkeypatch):
    """For tests that do not look at the pixels, which are most of their cost."""
    monkeypatch.setattr("desktop.charts.plots.draw", lambda *_, **__: "")
    monkeypatch.setattr("desktop.ui.result.plot_view.PlotView.redraw", lambda _: None)


@pytest.fixture
def discards(monkeypatch):
    monkeypatch.setattr(prompts, "ask", lambda *_: "Don't save")
