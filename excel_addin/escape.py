"""Lets Esc stop a long formula on Windows. The spreadsheet waits for our answer, so it cannot pass the key on."""

import ctypes
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from nonparam_core.cancelling import Handle, checkpoint, watched_by

_ESCAPE_KEY, _IS_DOWN = 0x1B, 0x8000
_SPREADSHEET_WINDOWS = ("XLMAIN", "SALFRAME")
_LOOK_EVERY = 0.02
_STAYS_STOPPED = 0.5
"""Seconds for which one press also stops the formulas that are next in line."""
_stopped_at = float("-inf")


def is_pressed() -> bool:
    """Esc in another program is not meant for us."""
    if sys.platform == "win32":
        windows, kind = ctypes.windll.user32, ctypes.create_unicode_buffer(32)
        if windows.GetAsyncKeyState(_ESCAPE_KEY) & _IS_DOWN:
            windows.GetClassNameW(windows.GetForegroundWindow(), kind, len(kind))
        return kind.value in _SPREADSHEET_WINDOWS
    return False


def _watch(handle: Handle, ended: Event) -> None:
    while not handle.cancelled and not ended.wait(_LOOK_EVERY):
        handle.cancelled = is_pressed()


@contextmanager
def stopped_by_escape() -> Iterator[None]:
    """Work inside raises Stopped at its next checkpoint."""
    global _stopped_at
    handle, ended = Handle(cancelled=time.monotonic() - _stopped_at < _STAYS_STOPPED), Event()
    Thread(target=_watch, args=(handle, ended), daemon=True).start()
    try:
        with watched_by(handle):
            checkpoint()
            yield
    finally:
        ended.set()
        if handle.cancelled:
            _stopped_at = time.monotonic()
