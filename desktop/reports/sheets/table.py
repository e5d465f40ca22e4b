"""A sheet that is one table, with a filter on its headings."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from typing import Any

from openpyxl.cell import WriteOnlyCell
from openpyxl.worksheet.cell_range import CellRange

from desktop.reports.pages.page import Layout
from desktop.reports.sheets import cells
from desktop.reports.sheets.page import set_up_printing, text_height
from nonparam_core.cancelling import stoppable
from nonparam_core.catalog.model import Style
from nonparam_core.cells.table import column_letter
from nonparam_core.requests.outcome import Listed


def write_table(sheet: Any, layout: Layout, table: Listed, notes: Sequence[str]) -> None:
    for at, width in enumerate(layout.widths):
        sheet.column_dimensions[column_letter(at)].width = width
    sheet.freeze_panes, sheet.print_title_rows = "B2", "1:1"
    sheet.auto_filter.ref = f"A1:{column_letter(len(table.columns) - 1)}{len(table.rows) + 1}"
    set_up_printing(sheet, len(table.columns), len(table.rows) + 1 + (len(notes) + 1 if notes else 0), landscape=True)
    sheet.row_dimensions[1].height = 42
    sides = ["left" if style is Style.TEXT else "center" for _, style in table.columns]
    headings = (cells.text_cell(sheet, heading) for heading, _ in table.columns)
    sheet.append([cells.dressed(cell, cells.HEADING, side) for cell, side in zip(headings, sides, strict=True)])
    looks: dict[tuple[str, str, bool], Any] = {}

    def cell_of(value: Any, style: Style, side: str) -> Any:
        """Dressing a cell is slow, so each look is made once."""
        is_text = isinstance(value, str)
        cell: Any = (
            cells.text_cell(sheet, value) if is_text and value else WriteOnlyCell(sheet, None if is_text else value)
        )
        shape = cells.number_format(value, style) if isinstance(value, int | float) else "General"
        key = shape, side, is_text and value.startswith(cells.FORMULA_STARTS)
        if key not in looks:
            cell.number_format, kind, cell.data_type = shape, cell.data_type, "s" if shape == "General" else "n"
            looks[key], cell.data_type = cells.dressed(cell, cells.RULED, side)._style, kind
        cell._style = copy(looks[key])
        return cell

    for number, row in enumerate(stoppable(table.rows), 2):
        if isinstance(row[-1], str) and row[-1]:
            sheet.row_dimensions[number].height = min(text_height(row[-1], layout.widths[-1], cells.RULED) + 3, 400)
        sheet.append(
            [cell_of(value, style, side) for value, (_, style), side in zip(row, table.columns, sides, strict=True)]
        )
    sheet.append([])
    for number, note in enumerate(notes, len(table.rows) + 3):
        sheet.row_dimensions[number].height = min(text_height(note, sum(layout.widths), cells.SMALL) + 3, 400)
        sheet.merged_cells.ranges.add(CellRange(min_col=1, min_row=number, max_col=len(table.columns), max_row=number))
        sheet.append([cells.dressed(cells.text_cell(sheet, note), cells.SMALL)])
