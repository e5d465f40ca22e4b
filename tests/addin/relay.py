"""Puts the window that a spreadsheet opens into the test's own process, where a user can work it."""

import json
import os
import time

from PySide6.QtWidgets import QApplication

from desktop.in_workbook.connection import HostConnection
from desktop.ui import prompts
from desktop.ui.compact import PUT, CompactWindow
from tests.desktop.app.user import User

_SCRIPT = """
[ -p "$0/to window" ] || exec "$@"
exec 3<&0
cat <&3 >"$0/to window" &
cat "$0/from window"
"""


class WorkbookUser(User):
    def __init__(self, window, answers, meanwhile):
        super().__init__(window)
        self.answers, self.questions, self._meanwhile = list(answers), [], meanwhile

    def wait(self, seconds=60):
        deadline = time.monotonic() + seconds
        for _ in range(2):
            QApplication.processEvents()
            while self.window.jobs.wanted:
                assert time.monotonic() < deadline, "The window is still busy."
                self._meanwhile()
                time.sleep(0.015)
                QApplication.processEvents()
        super().wait()

    def answer(self, _parent, title, _text, *offered):
        self.questions.append(title)
        assert self.answers and self.answers[0] in (*offered, None), title
        return self.answers.pop(0)

    def choose(self, title):
        """An analysis by its name, with the columns that are suggested."""
        self.find("Search for a test by name").insert(title)
        self.wait()
        self.click(title, "Show the result")

    def put(self):
        self.click(PUT)
        assert self.is_done, self.says

    @property
    def is_done(self):
        return not self.window.isVisible()

    @property
    def says(self):
        return self.reads.replace("\n", " ")


class Relay:
    def __init__(self, folder):
        self._folder, self._windows = folder, []

    def command(self, real=()):
        """It starts the real window, unless a test is attending."""
        return ["sh", "-c", _SCRIPT, str(self._folder), *real]

    def stand_in_for_calc(self, profile):
        for path in profile.rglob("nonparam_calc/settings.json"):
            settings = json.loads(path.read_text())
            settings["menu_commands"]["window"] = self.command(settings["menu_commands"]["window"])
            path.write_text(json.dumps(settings))

    def line_after(self, press):
        """`press` gives the spreadsheet's command."""
        pipes = self._folder / "to window", self._folder / "from window"
        for pipe in pipes:
            os.mkfifo(pipe)
        try:
            press()
            return HostConnection(os.open(pipes[0], os.O_RDONLY), os.open(pipes[1], os.O_WRONLY))
        finally:
            for pipe in pipes:
                pipe.unlink()

    def attend(self, scratch, monkeypatch, press, *answers, meanwhile=lambda: None):
        """`answers` are for the window's questions."""
        line = self.line_after(press)
        (folder := scratch / f"window {len(self._windows)}").mkdir()
        self._windows.append(window := CompactWindow(line, folder))
        user = WorkbookUser(window, answers, meanwhile)
        monkeypatch.setattr(prompts, "ask", user.answer)
        window.show()
        user.wait()
        return user

    def close_windows(self, qtbot):
        while self._windows:
            window = self._windows.pop()
            window.close()
            qtbot.waitUntil(lambda window=window: window.jobs.is_idle, timeout=30_000)
            for part in (window, window.workspace, window.wizard):
                part.deleteLater()
