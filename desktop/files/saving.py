"""Saving a file whole or not at all, and the one rule for the file that it replaces."""

import datetime
import errno
import itertools
import os
import shutil
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from pathlib import Path
from typing import BinaryIO

from desktop.files.seals import fingerprint, is_untouched, sealed
from nonparam_core.errors import InputError, NonparamError

_DRAFTS = ".nonparam-" + "[0-9a-f]" * 12 + ".tmp"


class Old(Enum):
    """What becomes of a file that is in the way."""

    KEEP_UNLESS_OURS = auto()
    """It is kept beside the new one, unless it is Nonparam's own untouched output."""

    KEEP = auto()
    REPLACE = auto()


class NotSaved(InputError):
    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"{path.name} was not saved: {cause} No file was changed.")


def save(path: Path, write: Callable[[BinaryIO], object], old: Old = Old.KEEP_UNLESS_OURS) -> Path | None:
    """All that Nonparam writes for the user goes through here. Gives where the old file was kept, if it was."""
    before, kept = fingerprint(path), None

    def keep_as(draft: Path) -> Path | None:
        nonlocal kept
        now = fingerprint(path)
        is_foreign = old is Old.KEEP_UNLESS_OURS and not is_untouched(path) and now != fingerprint(draft)
        # What someone else saved while this file was being written is kept in any case.
        if old is Old.KEEP or is_foreign or now != before:
            kept = _place_for_old(path)
        return kept

    try:
        with replacing(path, keep_as) as file:
            write(file)
    except NotSaved:
        raise
    except NonparamError as error:
        raise NotSaved(path, str(error)) from error
    return kept


def save_made(path: Path, make: Callable[[], bytes], old: Old = Old.KEEP_UNLESS_OURS) -> Path | None:
    """For a file that is made in memory, and gets its seal here."""
    return save(path, lambda file: file.write(sealed(make())), old)


def _place_for_old(path: Path) -> Path | None:
    """A free name beside `path` under which to keep what it holds now, or None if there is nothing to keep."""
    if not os.path.isfile(path):  # noqa: PTH113 (this one never raises)
        return None
    stem = f"{path.stem[:180]} (replaced {datetime.date.today()}"
    places = (path.with_name(f"{stem}{f', {n}' if n > 1 else ''}){path.suffix}") for n in itertools.count(1))
    return next(place for place in places if not os.path.lexists(place))


@contextmanager
def replacing(path: Path, keep_as: Callable[[Path], Path | None] = lambda _: None) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` once it is complete. Until then the old one stays as it is.

    `keep_as` is shown the complete draft, and says under which name to keep the old file.
    """
    leftovers: list[Path] = []
    try:
        target = Path(os.path.realpath(path))
        _require_replaceable(target)
        clear_drafts(target.parent)
        draft = target.with_name(f".nonparam-{uuid.uuid4().hex[:12]}.tmp")
        leftovers.append(draft)
        with draft.open("xb") as file:
            _claim(file)
            yield file
            _write_through(file)
            if kept := keep_as(draft):
                with target.open("rb") as old, kept.open("xb") as copy:
                    leftovers.append(kept)
                    shutil.copyfileobj(old, copy)
                    _write_through(copy)
                with suppress(OSError):
                    shutil.copystat(target, kept)
            with suppress(OSError):  # there is no old file, or the drive keeps no permissions
                shutil.copymode(target, draft)
        draft.replace(target)
        leftovers.clear()
    except OSError as error:
        raise NotSaved(path, _cause(error, path)) from error
    finally:
        for leftover in leftovers:
            with suppress(OSError):
                leftover.unlink()


def _claim(draft: BinaryIO) -> bool:
    """Mark a draft as in use until it is closed, or its process ends. Windows never deletes an open file anyway."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(draft, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            return False
    return True


def clear_drafts(folder: Path) -> None:
    """Remove the half-written files that a crash left behind, but none that is still being written."""
    with suppress(OSError):
        for draft in filter(Path.is_file, folder.glob(_DRAFTS)):
            with suppress(OSError):
                with draft.open("r+b") as file:
                    is_abandoned = _claim(file)
                if is_abandoned:
                    draft.unlink()


def _write_through(file: BinaryIO) -> None:
    """So that a power cut cannot leave a name without its content."""
    file.flush()
    os.fsync(file.fileno())


def _require_replaceable(path: Path) -> None:
    if not path.exists():
        return
    if not path.is_file():
        raise InputError(f"{path} is a folder or a device. Give the name of a file.")
    if not os.access(path, os.W_OK):
        raise InputError(f"{path.name} is read-only. Choose another name.")
    # Windows refuses to replace an open workbook. Elsewhere only the lock file beside it tells.
    for lock in () if sys.platform == "win32" else (f"~${path.name}", f".~lock.{path.name}#"):
        if os.path.lexists(path.with_name(lock)):
            raise InputError(
                f"{path.name} is open in Excel or LibreOffice, as the file {lock} shows. "
                "Close it there, or choose another name."
            )


def _cause(error: OSError, path: Path) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "the disk is full. Make room, or save on another drive."
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return f"there is no folder {path.parent}."
    if isinstance(error, PermissionError):
        return "it is open in Excel or another program, or you may not write there. Close it, or choose another name."
    return f"{error.strerror or error}."
