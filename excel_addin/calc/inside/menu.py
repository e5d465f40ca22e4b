"""The commands of the Nonparam menu and toolbar. Calc stays usable while Nonparam's window is open."""

from __future__ import annotations

import subprocess
import threading
from collections.abc import Callable
from typing import Any

import uno  # type: ignore[import-not-found]
import unohelper  # type: ignore[import-not-found]
from com.sun.star.awt import XCallback  # type: ignore[import-not-found]
from com.sun.star.task import XJobExecutor  # type: ignore[import-not-found]

from .exchange import ASKING, NO_WINDOW, Exchange
from .link import worker_environment
from .looking import Workbook
from .replaying import replay


class _Later(unohelper.Base, XCallback):  # type: ignore[misc]
    def __init__(self, work: Callable[[], object]) -> None:
        self._work = work

    def notify(self, _: Any) -> None:
        self._work()


class Menu(unohelper.Base, XJobExecutor):  # type: ignore[misc]
    def __init__(self, context: Any, commands: dict[str, list[str]]) -> None:
        """`commands` start the "window", the "functions" and the "doctor"."""
        self._context, self._commands = context, commands

    def _service(self, name: str) -> Any:
        return self._context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", self._context)

    def _later(self, work: Callable[[], object]) -> None:
        """From any thread, to the one that may touch documents."""
        self._service("awt.AsyncCallback").addCallback(_Later(work), None)

    def trigger(self, command: str) -> None:
        if command in ("functions", "doctor"):
            threading.Thread(target=self._run, args=(command,), daemon=True).start()
            return
        document = self._service("frame.Desktop").CurrentComponent
        self._finish_typing(document)
        book = Workbook(document, command)
        exchange: Exchange = Exchange(
            self._commands["window"], book.snapshot(), lambda: self._later(lambda: self._answer(book, exchange))
        )

    def _finish_typing(self, document: Any) -> None:
        """Or a half-typed entry would land on the new sheet."""
        try:
            frame = document.CurrentController.Frame
        except Exception:  # it has been closed, as the snapshot will say
            return
        self._service("frame.DispatchHelper").executeDispatch(frame, ".uno:AcceptFormula", "", 0, ())

    def _answer(self, book: Workbook, exchange: Exchange) -> None:
        if exchange.state != ASKING:
            if exchange.has_failed:
                self._tell(NO_WINDOW)
            return
        try:
            self._finish_typing(book.document)
            plan = exchange.plan_for(book.snapshot())
            if plan:
                replay(self._context, book, plan)
                exchange.report("")
        except Exception as error:  # the window must hear of it, or it would wait for ever
            exchange.report(f"{error} ({type(error).__name__}). Nothing was written.")

    def _run(self, command: str) -> None:
        try:
            done = subprocess.run(
                self._commands[command],
                input=b"",
                capture_output=True,
                env=worker_environment(),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            said = (
                (done.stdout + done.stderr).decode(errors="replace") if command == "doctor" or done.returncode else ""
            )
        except OSError:
            said = f"Nonparam's Python ({self._commands[command][0]}) does not start. Install Nonparam again."
        if said:
            self._later(lambda: self._tell(said))

    def _tell(self, text: str) -> None:
        frame = self._service("frame.Desktop").CurrentFrame
        kind, ok = uno.Enum("com.sun.star.awt.MessageBoxType", "INFOBOX"), 1
        toolkit = self._service("awt.Toolkit")
        toolkit.createMessageBox(frame and frame.ContainerWindow, kind, ok, "Nonparam", text).execute()
