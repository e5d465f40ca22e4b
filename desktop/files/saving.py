"""Saving a file whole or not at all."""

import datetime
import errno
import itertools
import os
import shutil
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from nonparam_core.errors import InputError


def place_for_old(path: Path) -> Path | None:
    """A free name beside `path` under which to keep what it holds now, or None if there is nothing to keep."""
    if not os.path.isfile(path):  # noqa: PTH113 (this one never raises)
        return None
    stem = f"{path.stem[:180]} (replaced {datetime.date.today()}"
    places = (path.with_name(f"{stem}{f', {n}' * (n > 1)}){path.suffix}") for n in itertools.count(1))
    return next(place for place in places if not os.path.lexists(place))


@contextmanager
def replacing(path: Path, keep_old_as: Path | None = None) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` once it is complete. Until then the old one stays as it is."""
    leftovers: list[Path] = []
    try:
        target = Path(os.path.realpath(path))
        _require_replaceable(target)
        draft = target.with_name(f".nonparam-{uuid.uuid4().hex[:12]}.tmp")
        leftovers.append(draft)
        with draft.open("xb") as file:
            yield file
            _write_through(file)
        with suppress(OSError):  # there is no old file, or the drive keeps no permissions
            shutil.copymode(target, draft)
        if keep_old_as:
            with target.open("rb") as old, keep_old_as.open("xb") as copy:
                leftovers.append(keep_old_as)
                shutil.copyfileobj(old, copy)
                _write_through(copy)
            with suppress(OSError):
                shutil.copystat(target, keep_old_as)
        draft.replace(target)
        leftovers.clear()
    except OSError as error:
        raise InputError(f"{path.name} was not saved: {_cause(error, path)} No file was changed.") from error
    finally:
        for leftover in leftovers:
            with suppress(OSError):
                leftover.unlink()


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
