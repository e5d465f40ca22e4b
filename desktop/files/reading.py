"""From a file, or pasted text, to a table."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from desktop.files.finding.block import Block
from desktop.files.finding.blocks import find_blocks, main_block
from desktop.files.finding.building import build_table
from desktop.files.finding.gathering import used_columns
from desktop.files.finding.marks import BLANK, VALUE, WORDS, mark_cells
from desktop.files.finding.names import name_columns, title_of
from desktop.files.formats.archives import File
from desktop.files.formats.delimited import read_delimited
from desktop.files.formats.grid import Grid
from desktop.files.formats.source import TABLE_SUFFIXES, WORKBOOK_SUFFIXES, FileContent, Text, files_in, source_of
from desktop.files.progress import Progress, no_progress, part_of
from nonparam_core.cells.choices import AmbiguousFile, Choice, ReadOptions
from nonparam_core.cells.table import Table, column_letter, plain_heading
from nonparam_core.cells.values import listed
from nonparam_core.errors import InputError

SUFFIXES = (*TABLE_SUFFIXES, ".htm", ".html", ".mht", ".xml", ".zip", ".gz")
"""What a file dialog should offer. The format itself is told from the content."""
_MOST_CHOICES = 8  # files of an archive; the list of tables has all


class Found(NamedTuple):
    """A table in a file. `sheet` and `table` are the ReadOptions that read it."""

    sheet: str | None
    table: int
    cells: str
    """Such as "A5:F13"."""
    headings: tuple[str, ...]
    height: int
    title: str = ""


def read_table(
    path: Path, options: ReadOptions | None = None, progress: Progress = no_progress, *, ask: bool = True
) -> Table:
    """The first table with data, unless the options name another. The file is only read.

    Raises AmbiguousFile where the file has two readings. Without `ask`, a question that concerns
    single columns waits in their `doubt` until one of them is used.
    """
    options = options or ReadOptions()
    progress(0.0)
    files = files_in(path)
    file, sheet = _chosen_file(files, path.name, options.sheet)
    source = source_of(file, options.encoding, part_of(progress, 0, 0.1))
    table = _read(source, file.name, replace(options, sheet=sheet), part_of(progress, 0.1, 1))
    if table.read_as.separator and file.name.lower().endswith(WORKBOOK_SUFFIXES) and _is_prose(table):
        raise InputError(f"{file.name} is not a workbook, despite its name, and holds no table as text either.")
    if file.name != path.name:
        sheet = _sheet_in(files, file, table.sheet)
        notes = (f"{file.name} was unpacked from the archive.", *table.notes)
        read_as, chosen = replace(table.read_as, sheet=sheet), replace(table.chosen, sheet=options.sheet)
        table = replace(table, source=path.name, sheet=sheet or "", notes=notes, read_as=read_as, chosen=chosen)
    return _settled(table) if ask else table


def read_pasted(text: str, options: ReadOptions | None = None) -> Table:
    """The table in text from the clipboard."""
    return _settled(_read(Text(text), "the clipboard", options or ReadOptions(), no_progress))


def list_tables(path: Path, options: ReadOptions | None = None, progress: Progress = no_progress) -> list[Found]:
    """Every table on every sheet of a file."""
    anywhere = replace(options or ReadOptions(), sheet=None, table=None, heading_row=None)
    files, found = files_in(path), list[Found]()
    for at, file in enumerate(files):
        # In an archive, a file that cannot be read must not hide the others.
        with suppress(InputError) if len(files) > 1 else nullcontext():
            tables = _tables_of(file, anywhere, part_of(progress, at / len(files), (at + 1) / len(files)))
            found += [one._replace(sheet=_sheet_in(files, file, one.sheet)) for one in tables]
    return found


def _tables_of(file: File, options: ReadOptions, progress: Progress) -> Iterator[Found]:
    source = source_of(file, options.encoding, lambda _: progress(0.0))
    sheets = source.sheets if not isinstance(source, Text) else [""]
    for at, sheet in enumerate(sheets):
        blocks = _blocks(source, sheet, options, part_of(progress, at / len(sheets), (at + 1) / len(sheets)))
        for number, block in enumerate(blocks, 1):
            names = tuple(named.name for named in name_columns(block, used_columns(block)))
            yield Found(sheet, number, _address(block), names, block.height, title_of(block))


def _sheet_in(files: list[File], file: File, sheet: str | None) -> str | None:
    """In an archive of several files each counts as a sheet, and a workbook's own go by "book.xlsx/North"."""
    return "/".join(filter(None, (file.name if len(files) > 1 else "", sheet))) or None


def _chosen_file(files: list[File], name: str, sheet: str | None) -> tuple[File, str | None]:
    """The file that `sheet` names, and the sheet that it names in that file."""
    for depth in (str, lambda path: path.rpartition("/")[2]):  # its folder may be left out
        named = [(file, depth(file.name)) for file in files]
        matches = [(file, path) for file, path in named if f"{sheet}/".casefold().startswith(f"{path}/".casefold())]
        if sheet and len(matches) == 1 and (len(files) > 1 or matches[0][0].name != name):
            return matches[0][0], sheet[len(matches[0][1]) + 1 :] or None
    if len(files) == 1:
        return files[0], sheet
    names = [file.name for file in files]
    if sheet is None:
        question = f"{name} holds several files: {listed(names, 20)}. Which is to be read?"
        raise AmbiguousFile("sheet", question, tuple(Choice(one, one) for one in names[:_MOST_CHOICES]))
    if sheet.isdecimal() and 1 <= int(sheet) <= len(files):
        return files[int(sheet) - 1], None
    raise InputError(f'{name} has no file "{sheet}". Its files are: {listed(names, 20)}.')


def _settled(table: Table) -> Table:
    for column in table.columns:
        if column.doubt:
            raise column.doubt
    return table


def _is_prose(table: Table) -> bool:
    return all(column.kind in ("text", "empty") and not column.doubt for column in table.columns)


def _address(block: Block) -> str:
    first, *_, last = [column_letter(block.strip.left + at) for at in used_columns(block)] * 2
    return f"{first}{block.first_row + 1}:{last}{block.end}"


def _described(block: Block) -> str:
    return f'{_address(block)}, "{title}"' if (title := title_of(block)) else _address(block)


def grid_of_sheet(source: FileContent, sheet: str, options: ReadOptions, progress: Progress) -> Grid:
    if isinstance(source, Text):
        return read_delimited(source.text, options.separator, progress)
    return source.grid(sheet, progress)


def _blocks(source: FileContent, sheet: str, options: ReadOptions, progress: Progress) -> list[Block]:
    grid = grid_of_sheet(source, sheet, options, part_of(progress, 0, 0.8))
    return find_blocks(grid, mark_cells(grid, part_of(progress, 0.8, 1)), options)


def sheets_to_try(source: FileContent, name: str, wanted: str | None) -> Sequence[str]:
    if isinstance(source, Text):
        if wanted not in (None, "1"):
            raise InputError(f'{name} is text, and has no sheet "{wanted}".')
        return [""]
    if wanted is None:
        return sorted(source.sheets, key=source.hidden_sheets.__contains__)
    by_position = {str(at): sheet for at, sheet in enumerate(source.sheets, 1)}
    by_name = {plain_heading(sheet): sheet for sheet in source.sheets}
    sheet = wanted if wanted in source.sheets else (by_position | by_name).get(plain_heading(wanted))
    if sheet is None:
        raise InputError(f'{name} has no sheet "{wanted}". Its sheets are: {listed(source.sheets, 20)}.')
    return [sheet]


def _tried(
    source: FileContent, sheets: Sequence[str], options: ReadOptions, progress: Progress
) -> Iterator[list[Block]]:
    for at, sheet in enumerate(sheets):
        try:
            yield _blocks(source, sheet, options, part_of(progress, 1 - 0.5**at, 1) if at else progress)
        except InputError:
            if not options.heading_row or at == len(sheets) - 1:  # a cover may be too short for that row
                raise


def _is_data(blocks: list[Block]) -> bool:
    """A cover or a list of contents has few numbers, and those among words."""
    for block in blocks:
        marks = block.strip.marks[block.start : block.end, block.body.numeric]
        entries = int(((marks != BLANK) & (marks != WORDS)).sum())
        if block.height >= 3 and entries >= max(0.8 * block.height, 3 if block.heading else 6):
            return True
    return False


@contextmanager
def _no_garbage_search() -> Iterator[None]:
    """Python would search a million fresh rows for cycles again and again, which doubles the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_no_garbage_search()
def _read(source: FileContent, name: str, options: ReadOptions, progress: Progress) -> Table:
    sheets = sheets_to_try(source, name, options.sheet)
    blocks: list[Block] = []
    for found in _tried(source, sheets, options, part_of(progress, 0, 0.6)):
        blocks = found if _is_data(found) else max(blocks, found, key=_weight)
        if _is_data(found):
            break
    if not blocks:
        where = f'the sheet "{sheets[0]}" of {name}' if options.sheet and sheets[0] else name
        raise InputError(f"There are no rows of data in {where}.")
    if not 0 <= (options.table or 0) <= len(blocks):
        raise InputError(f"There is no table {options.table}; found were: {listed([_address(b) for b in blocks])}.")
    at = options.table - 1 if options.table else main_block(blocks)
    table = build_table(blocks[at], options, part_of(progress, 0.6, 1))
    notes = list(source.notes) if isinstance(source, Text) else []
    if others := [sheet for sheet in sheets if sheet != table.sheet]:
        notes.append(f'The sheet "{table.sheet}" was read; the workbook also has {listed(others)}.')
    if len(blocks) > 1:
        rest = [f"table {number} ({_described(one)})" for number, one in enumerate(blocks, 1) if number != at + 1]
        notes.append(f"Table {at + 1} ({_described(blocks[at])}) was read, and not {listed(rest)}.")
    if options.table is None and sum(b.heading_texts == blocks[at].heading_texts != [] for b in blocks) > 1:
        text = f"Another table has the same headings, but only {_address(blocks[at])} was used. Choose, or join them."
        table = replace(table, columns=tuple(replace(c, warnings=(*c.warnings, text)) for c in table.columns))
    if beside := _columns_beside(blocks):
        notes.append(f"The numbers beside the table, in column {listed(beside)}, were not read.")
    encoding = source.encoding if isinstance(source, Text) else None
    read_as = replace(
        table.read_as,
        sheet=table.sheet or None,
        table=options.table if options.table == 0 else at + 1,
        encoding=encoding,
    )
    return replace(table, source=name, notes=(*notes, *table.notes), read_as=read_as)


def _columns_beside(blocks: list[Block]) -> list[str]:
    """Those with numbers that belong to no table."""
    has_values = (blocks[0].strip.all_marks[min(block.start for block in blocks) :] == VALUE).any(axis=0)
    for block in blocks:
        has_values[block.strip.left : block.strip.right] = False
    return [column_letter(at) for at in np.flatnonzero(has_values).tolist()]


def _weight(blocks: list[Block]) -> tuple[int, int]:
    return sum(block.value_count for block in blocks), sum(int(b.strip.filled[b.start : b.end].sum()) for b in blocks)
