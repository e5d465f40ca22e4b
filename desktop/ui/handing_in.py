"""A report's title and notes, and putting it on paper or in a PDF."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from desktop.document.document import Document
from desktop.document.state import report_parts
from desktop.ui import prompts
from desktop.ui.jobs import DRAWING, Job, Jobs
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


def _start(
    window: QWidget,
    document: Document,
    jobs: Jobs,
    title: str,
    put: Callable[[Contents, Job], str],
    said: Callable[[str], object],
) -> None:
    state, known = document.state, dict(document.results)

    def work(job: Job) -> str:
        parts = report_parts(state, known)
        with DRAWING:
            from desktop.reports.pages.report import Contents

            return put(Contents(*parts, state.about), job)

    jobs.start(title, Job(title, work, said, partial(prompts.show_error, window)))


def save_pdf(window: QWidget, document: Document, jobs: Jobs, said: Callable[[str], object]) -> None:
    name = Path(document.report or f"{Path(document.title).stem} report.xlsx").with_suffix(".pdf").name
    if not may_leave_out_failed(window, document) or not (
        path := prompts.file_to_save(window, "Save as PDF", name, (".pdf",))
    ):
        return

    def put(contents: Contents, job: Job) -> str:
        from desktop.printing import write_pdf

        write_pdf(path, contents, job.progress, overwrite=True)  # the picker has asked
        return f"Saved {path}"

    _start(window, document, jobs, f"Saving {path.name}", put, said)


def print_report(window: QWidget, document: Document, jobs: Jobs, said: Callable[[str], object]) -> None:
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    dialog = QPrintDialog(printer, window)
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
    if not may_leave_out_failed(window, document) or not dialog.exec():
        return

    def put(contents: Contents, job: Job) -> str:
        from desktop.printing import paint
        from desktop.reports.paper import paper_pages

        paint(printer, paper_pages(contents, job.progress), contents.about.get("title", ""))
        return "The report went to the printer."

    _start(window, document, jobs, "Printing", put, said)
