"""What the app asks before it writes a file, and what it says afterwards."""

from collections.abc import Callable
from enum import StrEnum
from pathlib import Path

from PySide6.QtWidgets import QWidget

from desktop.document.results import explain
from desktop.files.saving import NotSaved, Old
from desktop.files.seals import is_untouched
from desktop.ui import prompts
from desktop.ui.jobs import DRAWING, Job


class OldFile(StrEnum):
    KEEP = "Save, and keep the old file beside it"
    REPLACE = "Replace it"


def ask_about_old(window: QWidget, path: Path, *, has_changed: bool = False) -> Old | None:
    """None for Cancel. `has_changed` says that the file is no longer the one that this window opened or saved."""
    if has_changed:
        title = f"{path.name} has changed since you opened or saved it here."
        text = "Another window or another person has saved it. Replacing it would destroy that work."
    elif path.is_file() and not is_untouched(path):
        title = f"{path.name} holds work that would be lost."
        text = "It was not made by Nonparam, or it was changed after Nonparam saved it."
    else:
        return Old.KEEP_UNLESS_OURS
    answer = prompts.ask(window, title, text, *OldFile)
    return None if answer is None else Old.KEEP if answer == OldFile.KEEP else Old.REPLACE


def saving_job(
    window: QWidget,
    path: Path,
    write: Callable[[Job], Path | None],
    said: Callable[[str], object],
    then: Callable[[], object] = lambda: None,
) -> Job:
    """`write` gives where the old file was kept. Whatever stops it, the user is told that nothing was saved."""

    def work(job: Job) -> Path | None:
        with DRAWING:
            return write(job)

    def done(kept: Path | None) -> None:
        said(f"Saved {path}" + (f". The old file is now {kept.name}" if kept else ""))
        then()

    def fail(error: Exception) -> None:
        told = error if isinstance(error, NotSaved) else NotSaved(path, explain(error))
        if told is not error:
            told.__cause__ = error
        prompts.show_error(window, told)

    return Job(f"Saving {path.name}", work, done, fail, lambda: said(f"Cancelled. {path.name} was not saved."))
