"""A copy of the unsaved work that outlives a crash. Each window has a folder for it, which it keeps locked."""

import datetime
import os
import shutil
import threading
import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from desktop.document.document import Document
from desktop.document.state import State
from desktop.files.saving import replacing
from desktop.reports.record import NomogramReading, SavedWork, from_json, to_json
from desktop.ui import prompts
from desktop.ui.jobs import Job, Jobs
from nonparam_core.errors import InputError
from nonparam_core.requests.request import Request

DELAY_MS = 2000


def _beside_settings() -> Path:
    return Path(prompts.settings().fileName()).parent / "recovery"


def _home() -> Path:
    """A company's Windows copies the folder of settings to its server, and data must stay on this computer."""
    roaming, local = os.environ.get("APPDATA"), os.environ.get("LOCALAPPDATA")
    if roaming and local and _beside_settings().is_relative_to(roaming):
        return Path(local, _beside_settings().relative_to(roaming))
    return _beside_settings()


class Copy:
    def __init__(self, folder: Path) -> None:
        self._folder, self.path = folder, folder / "work.jsonl"
        self._lock = QLockFile(f"{folder}.lock")
        self._lock.setStaleLockTime(0)  # a lock is void only once its process has ended
        self._writing = threading.Lock()

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    @property
    def written(self) -> datetime.datetime:
        return datetime.datetime.fromtimestamp(self.path.stat().st_mtime)

    def write(self, state: State, job: Job) -> None:
        """A line for the analyses and one for each column: encoding all at once would stall the window."""
        items, table = state.items.values(), state.table
        requests = tuple(item for item in items if isinstance(item, Request))
        readings = tuple(NomogramReading(item.name, item.values) for item in items if not isinstance(item, Request))
        parts = [SavedWork(None, requests, readings, state.about)]
        parts += [SavedWork(replace(table, columns=(column,)), ()) for column in table.columns]
        with self._writing:
            job.progress(0)
            self._folder.parent.mkdir(0o700, parents=True, exist_ok=True)
            self.claim()
            self._folder.mkdir(0o700, exist_ok=True)
            with replacing(self.path) as file:
                for at, part in enumerate(parts, 1):
                    file.write(to_json(part).encode() + b"\n")
                    job.progress(at / len(parts))

    def read(self) -> SavedWork:
        try:
            with self.path.open(encoding="ascii") as lines:
                work, *parts = (from_json(line, self.path.name) for line in lines)
        except (ValueError, OSError) as error:
            raise InputError(f"The recovery copy cannot be read. It stays at {self.path}.") from error
        tables = [part.table for part in parts if part.table]
        return replace(work, table=replace(tables[0], columns=tuple(t.columns[0] for t in tables)) if tables else None)

    def remove(self) -> None:
        with self._writing:
            shutil.rmtree(self._folder, ignore_errors=True)
            self.release()


def left_behind() -> list[Copy]:
    """The copies of windows that did not close, newest first. Each is claimed, so that no other start offers it."""
    found = []
    with suppress(OSError):
        homes = {_home(), _beside_settings()}  # where version 1.1 kept them
        for copy in (Copy(folder) for home in homes for folder in home.glob("*") if folder.is_dir()):
            if copy.claim():
                found.append(copy) if copy.path.is_file() else copy.remove()
    return sorted(found, key=lambda copy: copy.written, reverse=True)


class Recovery(QObject):
    """Keeps the copy of one window up to date for as long as its work is unsaved."""

    said = Signal(str)

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(jobs)
        self._document, self._jobs = document, jobs
        self._copy = Copy(_home() / uuid.uuid4().hex)
        self._copied: State | None = None
        self._has_failed = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._write)
        document.changed.connect(self._follow)

    def restore(self, copy: Copy, take: Callable[[SavedWork], object], fail: Callable[[Exception], object]) -> None:
        """The copy becomes this window's own, so that it lasts until the work is saved or given up."""

        def done(work: SavedWork) -> None:
            take(work)
            self.discard()
            self._copy, self._copied = copy, self._document.state

        self._jobs.start((self, copy), Job("Restoring your work", lambda _: copy.read(), done, fail, copy.release))

    def discard(self) -> None:
        self._timer.stop()
        self._jobs.drop(self)
        self._copy.remove()
        self._copied = None

    def _follow(self) -> None:
        if not self._document.is_unsaved:
            self.discard()
        elif self._document.state is not self._copied and not self._timer.isActive() and self not in self._jobs.wanted:
            self._timer.start()

    def _write(self) -> None:
        self._copied = self._document.state
        self._jobs.start(self, Job("", partial(self._copy.write, self._copied), lambda _: self._follow(), self._fail))

    def _fail(self, error: Exception) -> None:
        if not self._has_failed:
            self.said.emit(f"No recovery copy could be kept in {_home()}, so save your work often.")
        self._has_failed = True
