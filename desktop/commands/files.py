"""The flags that say how a file is read."""

import argparse
from pathlib import Path

from nonparam_core import catalog
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.cells.table import Table
from nonparam_core.errors import InputError
from nonparam_core.requests.newer import with_roles_of
from nonparam_core.requests.request import Request, takes_standards
from nonparam_core.requests.standards import with_standards
from nonparam_core.requests.text.reading import MARK_WORDS, add_cell_flags, read_options, with_roles_given


def add_file_flags(parser: argparse.ArgumentParser) -> None:
    """All the flags for reading: those that only a file needs, and those for its cells."""
    add = parser.add_argument_group("reading the file (each is detected unless given)").add_argument
    add("--sheet", metavar="S", help="by name, or by position from 1")
    add("--table", type=_count, metavar="N", help="which table of the sheet; 0 joins those that belong together")
    add("--heading-row", type=_count, metavar="N", help="the last row of headings; 0 if there are none")
    add("--encoding", metavar="NAME", help="such as utf-8, utf-16 or cp1250")
    add(
        "--separator",
        type=lambda text: MARK_WORDS["separator"].get(text.lower(), text),
        metavar="MARK",
        help="comma, semicolon, tab, space, bar, none, or any one character",
    )
    add("--hidden-rows", choices=("include", "exclude"), help="what to do with hidden and filtered rows")
    add("--struck-out", choices=("include", "exclude"), help="what to do with cells that are struck out")
    add_cell_flags(parser)


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f'"{text}" is not 0, 1, 2, ...')
    return int(text)


def read(path: Path, given: argparse.Namespace, *, ask: bool, earlier: Table | None = None) -> Table:
    """A report gives the data that it saved, unless a flag says how to read its sheets.

    Newer data are read as the `earlier` were.
    """
    from desktop.files.newer import read_newer
    from desktop.files.reading import read_table
    from desktop.reports.workbook import is_report, open_report

    options = read_options(given)
    if not is_report(path) or options.sheet:
        table = read_newer(path, earlier, options) if earlier else read_table(path, options, ask=ask)
    elif options != ReadOptions():
        raise InputError(f"{path.name} is a report, whose data are read already. To read them anew, add --sheet Data.")
    elif (saved := open_report(path).table) is None:
        raise InputError(f"The report {path.name} holds no data.")
    else:
        table = saved
    return with_roles_given(with_roles_of(earlier, table), given)


def add_standards_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("standards").add_argument
    add(
        "--standards",
        type=Path,
        metavar="FILE",
        help="a table of names, upper standards, and perhaps lower ones and units",
    )
    add("--standards-sheet", metavar="S", help="which sheet of that file holds them")


def with_standards_given(request: Request, table: Table | None, given: argparse.Namespace) -> Request:
    from desktop.files.standards import read_standards

    if table is None or not getattr(given, "standards", None) or not takes_standards(catalog.find(request.analysis)):
        return request
    return with_standards(request, table, read_standards(given.standards, given.standards_sheet))
