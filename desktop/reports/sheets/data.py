"""The sheets of data: the whole table, and the cells of an analysis as it used them."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, zip_longest
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

import numpy as np
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment

from desktop.files.progress import Progress
from desktop.reports.formulas import are_adjacent, reference
from desktop.reports.record import DATA_SHEET, MOST_COLUMNS, MOST_ROWS
from desktop.reports.sheets import cells
from desktop.reports.sheets.page import set_up_printing, shown_width, text_height
from nonparam_core.arrays import Ints
from nonparam_core.cells.amounts import Amounts
from nonparam_core.cells.table import Column, Table, column_letter
from nonparam_core.cells.values import as_moment, cell_text, is_blank
from nonparam_core.requests.parts import Part
from nonparam_core.requests.preparing import Prepared

_UPRIGHT_WIDTH, _LEGIBLE_WIDTH = 100, 210  # characters across a printed page
_FIRST_SURE_DAY = 61  # before March 1900, Excel's calendar is a day off or has no dates at all
_CENTRED = Alignment("center")  # text at the left would touch the numbers before it


class _Styles(NamedTuple):
    """The numbers that the workbook gives to the looks of a column's cells."""

    text: int
    quoted: int
    """For text that looks like a formula."""
    date: int
    date_format: str


def _source_rows(rows: Ints) -> Column:
    return Column("Row in source", "", rows.astype(float))


def whole_table(table: Table) -> list[Column]:
    return [_source_rows(table.rows), *table.columns][:MOST_COLUMNS]


def ranges_in_table(table: Table, prepared: Prepared) -> dict[str, str] | None:
    """Each argument's range on the sheet of the whole table, if it stands there as it was used, and is printed."""
    columns = whole_table(table)
    printed = list(enumerate(columns[: _printed(_widths(columns))]))
    ranges = {}
    for argument, part in prepared.parts.items():
        own = [next((column_letter(at) for at, one in printed if _is_same(column, one)), "") for column in part.columns]
        if not all(own) or not are_adjacent(own):
            return None
        ranges[argument] = reference(DATA_SHEET, own, 2, len(part.rows) + 1)
    return ranges


def _is_same(used: Column, original: Column) -> bool:
    if isinstance(used.cells, Amounts) and used.name == original.name and used.as_in_source:
        return list(used.cells) == list(original.cells)
    return used.cells is original.cells


def as_used(sheet_name: str, prepared: Prepared) -> tuple[list[Column], dict[str, str]]:
    """The columns for a sheet of the analysis's own, and each argument's range there."""
    columns: list[Column] = []
    ranges = {}
    previous: Part | None = None
    for argument, part in prepared.parts.items():
        if previous is None or not np.array_equal(previous.rows, part.rows):
            columns.append(_source_rows(part.rows))
        letters = [column_letter(len(columns) + at) for at in range(len(part.columns))]
        ranges[argument] = reference(sheet_name, letters, 2, len(part.rows) + 1)
        columns += part.columns
        previous = part
    return columns, ranges


def write_columns(sheet: Any, columns: Sequence[Column], progress: Progress) -> Iterator[str]:
    """Sets the sheet up with its headings, and gives the XML of the other rows: openpyxl is too slow for those."""
    widths = _widths(columns)
    printed, height = _printed(widths), min(max(len(column.cells) for column in columns), MOST_ROWS)
    for index, width in enumerate(widths):
        sheet.column_dimensions[column_letter(index)].width = width
    sheet.freeze_panes = "B2"
    set_up_printing(sheet, printed, height + 1, landscape=sum(widths[:printed]) > _UPRIGHT_WIDTH)
    sheet.print_title_rows = "1:1"
    heights = (text_height(c.name, width, cells.HEADING) for c, width in zip(columns, widths, strict=True))
    sheet.row_dimensions[1].height = min(max(heights), 120) + 3
    if printed < len(columns):
        sheet.oddFooter.center.text = f"The first {printed - 1} of {len(columns) - 1:,} columns"
    sheet.append(
        [
            cells.dressed(cells.text_cell(sheet, c.name), cells.HEADING, "center" if c.kind == "text" else "right")
            for c in columns
        ]
    )
    return _rows(columns, [_styles(sheet, column) for column in columns], height, progress)


def _styles(sheet: Any, column: Column) -> _Styles:
    text, quoted, date = cells.text_cell(sheet, "text"), cells.text_cell(sheet, "=text"), WriteOnlyCell(sheet)
    text.alignment = quoted.alignment = _CENTRED
    date_format = _date_format(column)
    date.number_format = date_format or "General"
    return _Styles(text.style_id, quoted.style_id, date.style_id, date_format)


def _rows(columns: Sequence[Column], styles: Sequence[_Styles], height: int, progress: Progress) -> Iterator[str]:
    step = max(20_000 // len(columns), 1)
    for start in range(0, height, step):
        progress(start / height)
        stop = min(start + step, height)
        numbers = list(map(str, range(start + 2, stop + 2)))
        batch = [[f'<row r="{number}">' for number in numbers]]
        for at, (column, style) in enumerate(zip(columns, styles, strict=True)):
            values, letter = np.asarray(column.cells[start:stop], object).tolist(), column_letter(at)
            filled = zip(numbers, values, strict=False)
            batch.append(["" if is_blank(v) else f'<c r="{letter}{n}"{_content(v, style)}</c>' for n, v in filled])
        yield "".join(f"{''.join(row)}</row>" for row in zip_longest(*batch, fillvalue=""))


def _widths(columns: Sequence[Column]) -> list[int]:
    widths = []
    for column in columns:
        sample = column.cells[:: max(len(column.cells) // 300, 1)]
        longest = max((shown_width(cell_text(cell, column.kind)) for cell in sample), default=0)
        word = max(map(shown_width, column.name.split()), default=0)
        needed = max(len(_date_format(column)), min(longest, 12 if column.kind == "number" else 45), min(word, 25), 7)
        widths.append(max(needed, min(len(column.name) // 2, 25)) + 2)
    return widths


def _printed(widths: Sequence[int]) -> int:
    """How many columns fit across a page and stay legible."""
    return sum(total <= _LEGIBLE_WIDTH for total in accumulate(widths))


def _date_format(column: Column) -> str:
    if column.kind != "date":
        return ""
    days = np.array([cell for cell in column.cells if isinstance(cell, float) and cell == cell])
    return (
        "[hh]:mm:ss"
        if (abs(days) < _FIRST_SURE_DAY).all()
        else "yyyy-mm-dd hh:mm:ss"
        if (days % 1).any()
        else "yyyy-mm-dd"
    )


def _content(value: Any, styles: _Styles) -> str:
    """The XML of a cell after its address."""
    if isinstance(value, str):
        style = styles.quoted if value.startswith(cells.FORMULA_STARTS) else styles.text
        return f' s="{style}" t="inlineStr"><is><t xml:space="preserve">{escape(cells.storable(value))}</t></is>'
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v>'
    if not styles.date_format or as_moment(value) is None:
        return f"><v>{value:.15g}</v>"
    if value < (_FIRST_SURE_DAY if styles.date_format.startswith("y") else 0):
        return _content(cell_text(value, "date"), styles)
    return f' s="{styles.date}"><v>{value:.15g}</v>'
