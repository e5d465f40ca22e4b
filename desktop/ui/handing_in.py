"""A report's title and notes, and putting it on paper, in a PDF or in a Word document."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from desktop.document.document import Document
from desktop.document.state import report_parts
from desktop.documents import DOCUMENTS, write_document
from desktop.ui import prompts
from desktop.ui.jobs import DRAWING, Job, Jobs
from desktop.ui.saving import ask_about_old, saving_job
from desktop.ui.widgets import Dialog, captioned

if TYPE_CHECKING:
    from desktop.reports.pages.report import Contents


def may_leave_out_failed(window: QWidget, document: Document) -> bool:
    failed = document.failures
    title = "One analysis has no result." if len(failed) == 1 else f"{len(failed)} analyses have no result."
    return not failed or bool(prompts.ask(window, title, "A report holds only those that have one.", "Save the rest"))


def edit_about(window: QWidget, document: Document) -> None:
    about = document.state.about
    dialog = Dialog(window, "Title, author and notes", "They open the report, and are saved with your work.", "Keep")
    title, author = (QLineEdit(about.get(name, "")) for name in ("title", "author"))
    notes = QPlainTextEdit(about.get("notes", ""), tabChangesFocus=True)
    for caption, field in (("Title", title), ("Author", author), ("Notes", notes)):
        dialog.body.addWidget(captioned(caption, field))

    def keep() -> None:
        texts = {"title": title.text(), "author": author.text(), "notes": notes.toPlainText()}
        document.set_about({name: text.strip() for name, text in texts.items() if text.strip()})

    dialog.accepted.connect(keep)
    dialog.open()


def _contents_later(document: Document) -> Callable[[], Contents]:
    """The work as it is now, for a worker to gather."""
    state, known = document.state, dict(document.results)

    def contents() -> Contents:
        from desktop.reports.pages.report import Contents

        return Contents(*report_parts(state, known), state.about)

    return contents


def save_document(window: QWidget, document: Document, jobs: Jobs, said: Callable[[str], object], suffix: str) -> None:
    name = Path(document.report or f"{Path(document.title).stem} report.xlsx").with_suffix(suffix).name
    if not may_leave_out_failed(window, document):
        return
    path = prompts.file_to_save(window, f"Save as {DOCUMENTS[suffix]}", name, (suffix,))
    if path and (old := ask_about_old(window, path)):
        contents = _contents_later(document)
        jobs.start(
            path, saving_job(window, path, lambda job: write_document(path, contents(), job.progress, old), said)
        )


def print_report(window: QWidget, document: Document, jobs: Jobs, said: Callable[[str], object]) -> None:
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    dialog = QPrintDialog(printer, window)
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
    if not may_leave_out_failed(window, document) or not dialog.exec():
        return

    contents = _contents_later(document)

    def work(job: Job) -> str:
        with DRAWING:
            from desktop.printing import paint

            paint(printer, contents(), job.progress)
        return "The report went to the printer."

    jobs.start("Printing", Job("Printing", work, said, partial(prompts.show_error, window)))
