"""Takes the snapshots of a document that Nonparam's window works from."""

from __future__ import annotations

import contextlib
from typing import Any

from .values import day_shift, plain_rows

DATA, RESULT = "Nonparam_data", "Nonparam_result"
_DATE, _TIME = 2, 4
_NOT_STRUCK = (0, 3)  # none, and unknown


class Gone(Exception):
    """Its text is the window's word for what is gone."""


class Held:
    """Cells that are followed while the user works on."""

    def __init__(self, cells: Any, problem: str) -> None:
        self._cells, self._page, self._problem = cells, cells.Spreadsheet.DrawPage, problem

    def cells(self) -> Any:
        """When their sheet is deleted, they silently become those of the next sheet."""
        with contextlib.suppress(Exception):  # UNO's own classes exist only at run time
            if self._cells.Spreadsheet.DrawPage == self._page:
                return self._cells
        raise Gone(self._problem)


def _corners(address: Any) -> list[int]:
    return [address.StartRow, address.StartColumn, address.EndRow, address.EndColumn]


def _between(sheet: Any, top: int, left: int, bottom: int, right: int) -> Any:
    return sheet.getCellRangeByPosition(left, top, max(right, left), max(bottom, top))


def _used(sheet: Any) -> list[int]:
    cursor = sheet.createCursor()
    cursor.gotoStartOfUsedArea(False)
    cursor.gotoEndOfUsedArea(True)
    return _corners(cursor.RangeAddress)


class Workbook:
    """A document, with the data and the result that a command is about."""

    def __init__(self, document: Any, command: str) -> None:
        self.document, self._command = document, command
        self._selected: Held | None = None
        self._result: Held | None = None
        self._pieces: list[list[int]] = []
        self._is_about_result = command in ("edit", "refresh")
        if self._is_about_result:
            self._find_result()
        else:
            self._find_selection()

    def _find_result(self) -> None:
        """The sheet in view, or else the only one that holds a result."""
        active = self.document.CurrentController.ActiveSheet
        sheets = [active] if active.NamedRanges.hasByName(RESULT) else self.document.Sheets
        found = [sheet for sheet in sheets if sheet.NamedRanges.hasByName(RESULT)]
        if len(found) == 1:
            self._result = Held(found[0].getCellRangeByPosition(0, 0, 0, 1_048_575), "result deleted")

    def _find_selection(self) -> None:
        """One cell stands for the table around it."""
        selection, sheet = self.document.CurrentSelection, self.document.CurrentController.ActiveSheet
        if hasattr(selection, "getRangeAddresses"):
            pieces = [_corners(one) for one in selection.RangeAddresses if one.Sheet == sheet.RangeAddress.Sheet]
        elif hasattr(selection, "getRangeAddress"):
            cursor = sheet.createCursorByRange(selection)
            if hasattr(selection, "getCellAddress") or selection.IsMerged:
                cursor.collapseToCurrentRegion()
            pieces = [_corners(cursor.RangeAddress)]
        else:
            return
        tops, lefts, bottoms, rights = zip(*pieces)  # noqa: B905  (LibreOffice's Python may be too old for strict)
        _, _, last_row, last_column = _used(sheet)
        around = _between(sheet, min(tops), min(lefts), min(max(bottoms), last_row), min(max(rights), last_column))
        self._selected, self._pieces = Held(around, "deleted"), self._with_hidden_rows(sheet, pieces)

    @staticmethod
    def _with_hidden_rows(sheet: Any, pieces: list[list[int]]) -> list[list[int]]:
        """A selection over filtered rows arrives in pieces. Whether those rows count is for the user to say."""
        joined: list[list[int]] = []
        for top, left, bottom, right in sorted(pieces, key=lambda piece: (piece[1], piece[0])):
            last = joined[-1] if joined else None
            between = _between(sheet, last[2] + 1, left, top - 1, right) if last and last[2] + 1 < top else None
            if last and between and last[1::2] == [left, right] and not between.queryVisibleCells().Count:
                last[2] = bottom
            else:
                joined.append([top, left, bottom, right])
        return joined if len(joined) > 1 else []

    @property
    def result(self) -> Any:
        return self._result and self._result.cells().Spreadsheet

    @property
    def data(self) -> Any:
        if not self.result:
            return self._selected and self._selected.cells()
        if not self.result.NamedRanges.hasByName(DATA):
            return None
        name = self.result.NamedRanges.getByName(DATA)
        if "#REF!" in name.Content or name.ReferredCells is None:
            raise Gone("deleted")
        return name.ReferredCells

    def snapshot(self) -> dict[str, Any]:
        known = {"command": self._command, "is_calc": True}
        try:
            sheets = list(self.document.Sheets.ElementNames) if self.document.CurrentController else []
        except Exception:
            sheets = []
        if not sheets:
            return {**known, "problem": "closed"}
        try:
            data, result = self.data, self.result
        except Gone as gone:
            return {**known, "problem": str(gone)}
        parts = {"data": data and self._of_data(data), "result": result and _of_result(result)}
        return {**known, "problem": self._problem(), "sheets": sheets, **parts}

    def _problem(self) -> str:
        """Calc would let an extension write all the same."""
        if self._is_about_result and not self.result:
            return "no result"
        if self.document.isReadonly():
            return "read-only"
        if self.document.isProtected():
            return "protected"
        return "result protected" if self.result and self.result.isProtected() else ""

    def _of_data(self, data: Any) -> dict[str, Any]:
        sheet, (top, left, bottom, right) = data.Spreadsheet, _corners(data.RangeAddress)
        last = max(bottom, _used(sheet)[2])
        cells = _between(sheet, top, left, last, right)
        visible = [_corners(one) for one in cells.queryVisibleCells().RangeAddresses]
        rows = {row for first, _, end, _ in visible for row in range(first, end + 1)}
        columns = {column for _, first, _, end in visible for column in range(first, end + 1)}
        looks, merged = [], []
        for alike in cells.getUniqueCellFormatRanges():
            look = [self._format(alike.NumberFormat), alike.CharStrikeout not in _NOT_STRUCK]
            looks += [[*_corners(one), *look] for one in alike.RangeAddresses]
            if alike.getByIndex(0).getCellByPosition(0, 0).IsMerged:
                merged += [_merged_area(sheet, one) for one in alike.RangeAddresses for one in _places(one)]
        return {
            "sheet": sheet.Name,
            "top": top,
            "left": left,
            "values": plain_rows(cells.getDataArray()),
            "height": bottom - top + 1,
            "looks": sorted(looks),
            "merged": sorted(merged),
            "hidden_rows": [row for row in range(top, last + 1) if row not in rows],
            "hidden_columns": [column for column in range(left, right + 1) if rows and column not in columns],
            "pieces": self._pieces,
            "day_shift": day_shift(self.document),
        }

    def _format(self, key: int) -> str:
        """As Excel would write it, as far as that tells what a cell means. Calc gives it in the locale's letters."""
        found = self.document.NumberFormats.getByKey(key)
        if found.Type & _DATE:
            return "yyyy-mm-dd"
        if found.Type & _TIME:
            return "[h]:mm:ss" if any(mark in found.FormatString for mark in ("[H", "[M", "[S")) else "h:mm:ss"
        shows_limit = any(sign in found.FormatString for sign in '<>≤≥"')
        return found.FormatString.replace("Standard", "General") if shows_limit else "General"


def _places(address: Any) -> list[tuple[int, int]]:
    top, left, bottom, right = _corners(address)
    return [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]


def _merged_area(sheet: Any, place: tuple[int, int]) -> list[int]:
    cursor = sheet.createCursorByRange(_between(sheet, *place, *place))
    cursor.collapseToMergedArea()
    return _corners(cursor.RangeAddress)


def _of_result(sheet: Any) -> dict[str, Any]:
    used = _used(sheet)
    formulas = plain_rows(_between(sheet, *used).getFormulaArray())
    return {"sheet": sheet.Name, "top": used[0], "left": used[1], "values": formulas}
