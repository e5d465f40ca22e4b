"""Zip files that come out the same on every build."""

import io
import zipfile
from collections.abc import Mapping
from typing import TYPE_CHECKING

from nonparam_core.version import __version__

if TYPE_CHECKING:
    from openpyxl import Workbook

CORE_PROPERTIES = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    '<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Nonparam</dc:title><dc:creator>Nonparam</dc:creator>'
    f"<dc:description>Exact distribution-free statistics</dc:description><cp:version>{__version__}</cp:version>"
    "</cp:coreProperties>"
).encode()
"""An Office file's docProps/core.xml, without the dates and the author that a template would leave in it."""


def pack(parts: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in parts.items():
            member = zipfile.ZipInfo(name)  # dated 1980
            member.create_system, member.external_attr = 3, 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def workbook_bytes(book: "Workbook") -> bytes:
    """Its author is Nonparam, by which the Excel add-in knows to bind its formulas."""
    buffer = io.BytesIO()
    book.save(buffer)
    return pack(unpack(buffer.getvalue()) | {"docProps/core.xml": CORE_PROPERTIES})


def unpack(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
