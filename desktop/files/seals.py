"""A seal inside each file that Nonparam writes, which shows later whether anyone has changed it."""

import hashlib
import io
import re
import struct
import zlib
from pathlib import Path
from zipfile import BadZipFile, ZipFile

_SEAL = re.compile(rb"Nonparam output [0-9a-f]{64}")
_END = 1024  # a seal lies within so many bytes of the end
_CONTENT = ("xl/worksheets/", "xl/sharedStrings", "xl/drawings/", "xl/media/", "word/document.xml", "word/media/")
"""SharePoint adds parts of its own to every Office file that it stores, and rewrites the lists of parts."""
_EVERY_PART = ("",)  # as version 1.1 sealed a report


def seal_of_archive(archive: ZipFile, parts: tuple[str, ...] = _CONTENT) -> bytes:
    """For its comment, which an office suite drops when it saves the file again."""
    own = (member for member in archive.infolist() if member.filename.startswith(parts))
    members = sorted((member.filename, member.CRC, member.file_size) for member in own)
    return f"Nonparam report {hashlib.sha256(repr(members).encode()).hexdigest()}".encode()


def _framed(seal: bytes, content: bytes) -> tuple[bytes, int] | None:
    """The seal as a comment of the file's own format, and where that belongs. Plain text has no place for one."""
    if content.startswith(b"\x89PNG"):
        chunk = b"tEXtComment\0" + seal
        return struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)), len(content) - 12
    if content.startswith(b"%PDF"):
        return b"%" + seal + b"\n", content.rfind(b"startxref")
    if content.startswith(b"<?xml"):
        return b"<!-- " + seal + b" -->\n", len(content)
    return None


def sealed(content: bytes) -> bytes:
    if content.startswith(b"PK"):
        with ZipFile(held := io.BytesIO(content), "a") as archive:
            archive.comment = seal_of_archive(archive)
        return held.getvalue()
    framed = _framed(f"Nonparam output {hashlib.sha256(content).hexdigest()}".encode(), content)
    if framed is None:
        return content
    comment, place = framed
    return content[:place] + comment + content[place:]


def is_untouched(path: Path) -> bool:
    """Whether a file is as Nonparam saved it."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            if file.read(2) == b"PK":
                with ZipFile(file) as archive:
                    return archive.comment in (seal_of_archive(archive), seal_of_archive(archive, _EVERY_PART))
            file.seek(max(path.stat().st_size - _END, 0))
            found = _SEAL.search(file.read())
        if found is None:
            return False
        content = path.read_bytes()
    except (OSError, BadZipFile, ValueError, NotImplementedError):
        return False
    framed = _framed(found[0], content)
    return framed is not None and sealed(content.replace(framed[0], b"")) == content


def fingerprint(path: Path) -> str | None:
    """Differs once the file's content does. None if there is no file to read."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
