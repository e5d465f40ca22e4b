"""The files inside a .zip or a .gz."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from desktop.files.formats.grid import MAX_FILE_BYTES
from desktop.files.progress import Progress
from nonparam_core.errors import InputError, TooLargeError

GZIP_MARK = b"\x1f\x8b"
_CHUNK = 4_000_000
_OF_A_DOCUMENT = re.compile(r"\[Content_Types\]\.xml|mimetype|content\.xml|_rels/\.rels|(?:xl|word|ppt)/.*")
_NO_DATA = re.compile(
    r"(?i)(?:^|/)(?:__MACOSX/|\.[^./]|~\$)"
    r"|(?<![a-z])(?:read[ _-]?me|lies[ _-]?mich|lisez[ _-]?moi|leesmij)(?![a-z])[^/]*$"
    r"|(?:^|/)(?:l[eé][ae]me|licen[cs]e|citation|manifest)(?:\.txt)?$"
)


class File(NamedTuple):
    name: str
    read: Callable[[Progress], bytes]


def gzipped_file(data: bytes, name: str) -> File:
    inner = name[:-3] if name.lower().endswith(".gz") else name
    return File(inner, partial(_unpacked, lambda packed: gzip.GzipFile(fileobj=packed), data, name))


def zipped_files(data: bytes, name: str, suffixes: tuple[str, ...]) -> list[File] | None:
    """The members that may hold a table. None if the data are no plain archive, but a workbook or the like."""
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        if name.lower().endswith(".zip"):
            raise _damaged(name) from None
        return None
    by_name = {member.filename.replace("\\", "/"): member for member in members}
    if any(map(_OF_A_DOCUMENT.fullmatch, by_name)):
        return None
    if "document.json" in by_name and any(path.startswith("data/tables/") for path in by_name):
        raise InputError(f"{name} is in Prism's newer format. In Prism, save a copy as .pzfx.")
    paths = [path for path in by_name if not path.endswith("/") and not _NO_DATA.search(path)]
    tables = [path for path in paths if PurePosixPath(path).suffix.lower() in suffixes]
    if not tables and len(paths) != 1:
        raise InputError(f"{name} holds no workbook or delimited text.")
    return [
        File(path, partial(_unpacked, partial(_member, by_name[path], name), data, name)) for path in tables or paths
    ]


def _member(member: zipfile.ZipInfo, name: str, packed: IO[bytes]) -> IO[bytes]:
    if member.flag_bits & 1:
        raise InputError(f"{name} is protected by a password. Unpack it first.")
    if member.file_size > MAX_FILE_BYTES:
        raise _too_large(name)
    # The other methods unpack a piece whole, however large it becomes.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(f"{name} is packed by a method that Nonparam does not read. Unpack it first.")
    return zipfile.ZipFile(packed).open(member)


def _unpacked(
    opener: Callable[[IO[bytes]], IO[bytes] | gzip.GzipFile], data: bytes, name: str, progress: Progress
) -> bytes:
    """Piece by piece, because the size that an archive states may be false."""
    packed, unpacked = io.BytesIO(data), io.BytesIO()
    try:
        with opener(packed) as stream:
            while chunk := stream.read(_CHUNK):
                if unpacked.tell() + len(chunk) > MAX_FILE_BYTES:
                    raise _too_large(name)
                unpacked.write(chunk)
                progress(packed.tell() / len(data))
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError):
        raise _damaged(name) from None
    return unpacked.getvalue()


def _too_large(name: str) -> TooLargeError:
    return TooLargeError(
        f"{name} unpacks to a file larger than the {MAX_FILE_BYTES / 1e6:,.0f} MB that Nonparam reads."
    )


def _damaged(name: str) -> InputError:
    return InputError(f"{name} is damaged or incomplete, and cannot be unpacked.")
