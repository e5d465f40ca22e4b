"""A report as a document to hand in, in the format that its name asks for."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from desktop.files.progress import Progress, no_progress
from desktop.files.saving import Old, save_made
from nonparam_core.errors import InputError

if TYPE_CHECKING:
    from desktop.reports.pages.report import Contents

DOCUMENTS = {".pdf": "PDF", ".docx": "Word document"}


def _made(suffix: str, contents: Contents, progress: Progress) -> bytes:
    if suffix == ".docx":
        from desktop.reports.word import word_of

        return word_of(contents, progress)
    try:
        from desktop.printing import pdf_of
    except ImportError as error:
        raise InputError(f"A PDF needs the app's libraries: {error}. The README names them.") from error
    return pdf_of(contents, progress)


def write_document(
    path: Path, contents: Contents, progress: Progress = no_progress, old: Old = Old.KEEP_UNLESS_OURS
) -> Path | None:
    """Gives where the file that was in its place is kept, if it is."""
    return save_made(path, lambda: _made(path.suffix.lower(), contents, progress), old)
