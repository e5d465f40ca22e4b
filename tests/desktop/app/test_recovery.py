"""Unsaved work outlives a process that is killed."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest

from desktop.charts.nomograms import NomogramQuestion
from desktop.ui import prompts, recovery
from desktop.ui.app import offer_recovery
from tests.desktop.files.support import values

PATIENCE = 45
# A window with unsaved work. It says "ready" once that is copied, or while it writes a second copy or a report.
OTHER_PROCESS = """
import os, sys, time
from pathlib import Path
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from desktop.charts.nomograms import NomogramQuestion
from desktop.ui import recovery
from desktop.ui.menus import new_window
from nonparam_core.requests.request import Request
from nonparam_core.cells.table import from_columns
from tests.desktop.app.user import User

folder, moment = Path(sys.argv[1]), sys.argv[2]
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder / "settings"))
application, recovery.DELAY_MS = QApplication([]), 0
window = new_window()
window.document.set_table("typing", from_columns({"A": [1, 2, 3], "B": [4, "<5", 6]}))
window.document.add(Request("sign", {"x": ("A",)}))
window.document.add(NomogramQuestion("tolerance", {"n": 59}))
window.document.set_about({"title": "Wells of 2024"})
User(window).wait()

def stall(*_):
    print("ready", flush=True)
    time.sleep(60)

os.fsync = stall
if moment == "copying":
    window.document.set_table("typing", from_columns({"A": [7, 8, 9]}))
elif moment == "saving":
    window.files._save_to(folder / "report.xlsx", lambda: None)
else:
    stall()
application.exec()
"""


@pytest.fixture
def other_window(tmp_path):
    started = []

    def start(moment="idle"):
        command = [sys.executable, "-c", OTHER_PROCESS, tmp_path, moment]
        started.append(subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parents[3]))
        # A process that never gets ready is ended, so that the test fails and does not wait for ever.
        deadline = threading.Timer(PATIENCE, started[-1].kill)
        deadline.start()
        said = started[-1].stdout.readline()
        deadline.cancel()
        assert said == "ready\n"
        return started[-1]

    yield start
    for process in started:
        kill(process)


def kill(process):
    process.kill()
    process.wait()
    process.stdout.close()


def copies(tmp_path):
    return list((tmp_path / "settings").rglob("*.jsonl"))


@pytest.mark.parametrize("moment", ["idle", "copying", "saving"])
def test_work_is_restored_after_a_kill(user, unpainted, other_window, monkeypatch, tmp_path, moment):
    kill(other_window(moment))
    monkeypatch.setattr(prompts, "ask", lambda *_: "Restore")
    offer_recovery(user.window, is_free=True)
    user.wait()
    assert values(user.window.document.table) == {"A": [1, 2, 3], "B": [4, "<5", 6]}
    assert user.outcome.result.pvalue == 0.25
    assert user.window.document.state.about == {"title": "Wells of 2024"}
    assert list(user.window.document.state.items.values())[1:] == [NomogramQuestion("tolerance", {"n": 59})]
    assert user.window.document.is_unsaved and len(copies(tmp_path)) == 1
    assert not (tmp_path / "report.xlsx").exists()
    monkeypatch.setattr(prompts, "ask", lambda *_: "Don't save")
    user.window.close()
    user.wait()
    assert not list((tmp_path / "settings").rglob("recovery/*"))


def test_windows_leave_each_other_alone(user, other_window, monkeypatch, tmp_path, qtbot):
    process = other_window()
    user.paste("A\n1\n2\n3")
    user.type_cell(0, 0, "5")
    qtbot.waitUntil(lambda: len(copies(tmp_path)) == 2, timeout=10_000)
    assert recovery.left_behind() == []
    user.menu("Undo")
    assert len(copies(tmp_path)) == 1
    kill(process)
    for answer, left in ((None, 1), ("Delete the copy", 0)):
        monkeypatch.setattr(prompts, "ask", lambda *_, answer=answer: answer)
        offer_recovery(user.window, is_free=False)
        assert len(copies(tmp_path)) == left


def test_a_damaged_copy_is_named_and_kept(user, monkeypatch, tmp_path):
    path = Path(prompts.settings().fileName()).parent / "recovery" / "old" / "work.jsonl"
    path.parent.mkdir(parents=True)
    path.write_text('{"format": 2, "requ')
    monkeypatch.setattr(prompts, "ask", lambda *_: "Restore")
    offer_recovery(user.window, is_free=True)
    user.wait()
    assert "The recovery copy cannot be read" in user.reads and path.exists()
