"""Builds Nonparam.xlam from the catalog, on any system."""

import tempfile
from importlib import resources
from itertools import groupby
from pathlib import Path
from xml.sax.saxutils import quoteattr

from excel_addin import archive
from excel_addin.buttons import COMMANDS
from excel_addin.entries import NO_ADD_IN, RECORD_SHEET
from excel_addin.excel import wrappers
from excel_addin.excel.server import SERVER_ARGUMENTS, xlwings_version
from excel_addin.incoming import CALL_TAG, RANGE_TAG, SHIFT_TAG

FILE_NAME = wrappers.FILE_NAME

_MODULES = ("Server", "Bridge", "Ribbon", "Workbooks", "Results", "Looking", "Writing")
_RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_LINK = (
    '<Relationship Id="ribbon" Type="http://schemas.microsoft.com/office/2007/relationships/ui/extensibility" '
    f'Target="{_RIBBON_PART}"/></Relationships>'
)


def _source(name: str) -> str:
    text = (resources.files("excel_addin.excel") / "vba" / name).read_text(encoding="ascii")
    for mark, value in (
        ("xlwings", xlwings_version()),
        ("server_arguments", SERVER_ARGUMENTS),
        ("range_tag", RANGE_TAG),
        ("shift_tag", SHIFT_TAG),
        ("record_sheet", RECORD_SHEET),
        ("call_tag", CALL_TAG),
        ("no_add_in", NO_ADD_IN),
    ):
        text = text.replace("{{" + mark + "}}", value)
    return text


def _with_code() -> dict[str, bytes]:
    from pyopenvba import ExcelFile  # type: ignore[import-untyped]

    modules = {f"Nonparam{name}": _source(f"Nonparam{name}.bas") for name in _MODULES}
    modules |= {"NonparamFunctions": wrappers.functions_module(), "NonparamHelp": wrappers.help_module()}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, FILE_NAME)
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            for name, text in modules.items():
                project.add_module(name, text.replace("\n", "\r\n"))
            project.delete_module("Module1")
            book.set_module("ThisWorkbook", _source("ThisWorkbook.cls").replace("\n", "\r\n"))
            book.save()
        return archive.unpack(path.read_bytes())


def _ribbon() -> str:
    groups = ""
    for group, commands in groupby(COMMANDS, lambda command: command.group):
        buttons = "".join(
            f'<button id="Nonparam{one.name.title()}" tag="{one.name}" label="{one.label}" size="large" '
            f'imageMso="{one.icon}" onAction="NonparamButton" supertip={quoteattr(one.tip)}/>'
            for one in commands
        )
        groups += f'<group id="Nonparam{group}Group" label="{group}">{buttons}</group>'
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        '<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">'
        f'<ribbon><tabs><tab id="NonparamTab" label="Nonparam">{groups}</tab></tabs></ribbon></customUI>\n'
    )


def parts() -> dict[str, bytes]:
    found = _with_code()
    found["_rels/.rels"] = found["_rels/.rels"].replace(b"</Relationships>", _RIBBON_LINK.encode())
    return found | {_RIBBON_PART: _ribbon().encode(), "docProps/core.xml": archive.CORE_PROPERTIES}


def build() -> bytes:
    return archive.pack(parts())
