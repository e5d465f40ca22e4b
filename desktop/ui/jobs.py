"""Long work, off the thread that draws the window.

Work that nobody waits for is abandoned: its result is dropped, and its thread stops at the next checkpoint.
"""

import gc
import sys
import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from nonparam_core.cancelling import Handle, checkpoint, watched_by

MOST_THREADS = 4
_WORKER = "Nonparam worker"
DRAWING = threading.Lock()
"""Held while a worker uses matplotlib, which is not made for two threads at once."""


@dataclass(eq=False)
class Job:
    title: str
    """Shown beside the progress bar. Work without a title is not shown, and Cancel leaves it be."""
    work: Callable[["Job"], Any]
    done: Callable[[Any], object] = lambda _: None
    failed: Callable[[Exception], object] = lambda _: None
    cancelled: Callable[[], object] = lambda: None
    handle: Handle = field(default_factory=Handle)
    result: Any = None
    error: Exception | None = None

    def progress(self, share: float) -> None:
        checkpoint(share)

    def run(self) -> None:
        try:
            with watched_by(self.handle):
                self.result = self.work(self)
        except Exception as error:
            self.error = error


class Jobs(QObject):
    """Runs one job per key. A newer job replaces the older, whose result is then never delivered."""

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.wanted: dict[Hashable, Job] = {}
        self._threads: dict[Job, threading.Thread] = {}
        self._timer = QTimer(self, interval=15)
        self._timer.timeout.connect(self._poll)

    @property
    def shown(self) -> list[Job]:
        return [job for job in self.wanted.values() if job.title]

    @property
    def is_idle(self) -> bool:
        """Whether even abandoned work has ended."""
        return not (self.wanted or self._threads)

    def start(self, key: Hashable, job: Job) -> None:
        self.drop(key)
        self.wanted[key] = job
        self._timer.start()

    def drop(self, key: Hashable) -> None:
        if job := self.wanted.pop(key, None):
            job.handle.cancelled = True

    def drop_all(self) -> None:
        for key in list(self.wanted):
            self.drop(key)

    def cancel(self) -> None:
        """What the Cancel button does."""
        for key, job in list(self.wanted.items()):
            if job.title:
                self.drop(key)
                job.cancelled()
        self.changed.emit()

    def _poll(self) -> None:
        ended = [job for job, thread in self._threads.items() if not thread.is_alive()]
        for job in ended:
            del self._threads[job]
        for key, job in list(self.wanted.items()):
            if job in ended and self.wanted.get(key) is job:
                del self.wanted[key]
                self._deliver(job)
        for job in self.wanted.values():
            if job not in self._threads and self._has_room():
                # A collection of garbage that a worker set off could destroy widgets on the wrong thread.
                gc.disable()
                # A daemon, so that quitting never waits for it.
                self._threads[job] = threading.Thread(target=job.run, name=_WORKER, daemon=True)
                self._threads[job].start()
        if self.is_idle:
            self._timer.stop()
        if not any(thread.name == _WORKER for thread in threading.enumerate()):
            gc.enable()
        self.changed.emit()

    def _has_room(self) -> bool:
        """However many abandoned threads run on, one job that is wanted always may."""
        return len(self._threads) < MOST_THREADS or all(job.handle.cancelled for job in self._threads)

    def _deliver(self, job: Job) -> None:
        try:
            if job.error is None:
                job.done(job.result)
            else:
                job.failed(job.error)
        except Exception as error:  # reported like any other, without losing the jobs that ended with this one
            sys.excepthook(type(error), error, error.__traceback__)
