"""The spreadsheet's end of its line to Nonparam's window. Excel's server uses it too.

One line of JSON goes each way in turn. The spreadsheet opens with a snapshot of the workbook, and the window answers
with a plan. If the workbook is still the same, the plan is written, and the reply says how that went. Otherwise the
reply is a new snapshot.
"""

from __future__ import annotations

import contextlib
import json
import queue
import subprocess
import threading
from collections.abc import Callable
from typing import Any

from .link import worker_environment

WAITING, ASKING, ENDED = "waiting", "asking", "ended"
NO_WINDOW = "Nonparam's window did not open, or ended by a fault. Choose Check installation."


class Exchange:
    def __init__(
        self, command: list[str], snapshot: dict[str, Any], heard: Callable[[], object] = lambda: None
    ) -> None:
        """`heard` is called, on another thread, whenever the state is no longer WAITING."""
        self.state, self.has_failed = WAITING, False
        self._snapshot, self._heard = snapshot, heard
        self._plan: list[list[Any]] = []
        self._replies: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
        self._replies.put(snapshot)
        threading.Thread(target=self._attend, args=(command,), daemon=True).start()

    def plan_for(self, snapshot: dict[str, Any]) -> list[list[Any]]:
        """The steps to write, after which `report` is due. There are none if the workbook does not allow them."""
        if self._plan and snapshot == self._snapshot and not snapshot.get("problem"):
            return self._plan
        self._snapshot = snapshot
        self._reply(snapshot)
        return []

    def report(self, failure: str) -> None:
        self._reply({"failure": failure})

    def _reply(self, reply: dict[str, Any]) -> None:
        self.state = WAITING
        self._replies.put(reply)

    def _attend(self, command: list[str]) -> None:
        self.has_failed = True
        with contextlib.suppress(OSError, ValueError):
            window = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=worker_environment(),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            with window:
                self._converse(window)
            self.has_failed = window.returncode != 0
        self.state = ENDED
        self._heard()

    def _converse(self, window: subprocess.Popen[bytes]) -> None:
        assert window.stdin and window.stdout
        while True:
            window.stdin.write(json.dumps(self._replies.get()).encode() + b"\n")
            window.stdin.flush()
            line = window.stdout.readline()
            if not line:
                return
            self._plan, self.state = json.loads(line), ASKING
            self._heard()
