"""GraphPad Prism's .pzfx. Each data table is a sheet, with one row of headings and a column for each subcolumn."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

from desktop.files.formats.grid import Details, Grid, require_size
from desktop.files.formats.markup import parsed_xml
from desktop.files.progress import Progress
from nonparam_core.cells.table import column_letter
from nonparam_core.errors import InputError

_SUMMARIES = {
    "SD": ("mean", "SD"),
    "SE": ("mean", "SEM"),
    "CV": ("mean", "%CV"),
    "SDN": ("mean", "SD", "N"),
    "SEN": ("mean", "SEM", "N"),
    "CVN": ("mean", "%CV", "N"),
    "low-high": ("mean", "plus error", "minus error"),
    "upper-lower-limits": ("mean", "upper limit", "lower limit"),
}
"""What the subcolumns hold, by the format of a table that has no single values."""
_OF_SINGLE_VALUES = ("replicates", "text", "")
_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d{1,3})?")
_SUMMARY = "was entered in Prism as a summary of replicates, and holds no single values. A rank test needs those."
_EVENTS = "holds the codes of a survival table (1 for an event, 0 for censored), which are no measurements."


class _Column(NamedTuple):
    name: str
    cells: list[Element]
    warning: str = ""
    is_text: bool = False


class Prism:
    def __init__(self, text: str, name: str, progress: Progress) -> None:
        try:
            root = parsed_xml(text, progress)
        except (ParseError, ValueError) as error:
            raise InputError(f"{name} is a Prism file, but damaged: {error}.") from error
        self._tables: dict[str, Element] = {}
        for table in (one for one in root if one.tag.rpartition("}")[2] in ("Table", "HugeTable")):
            title = _title(table) or "Data"
            self._tables[f"{title} ({len(self._tables) + 1})" if title in self._tables else title] = table
        self.sheets, self.hidden_sheets = list(self._tables), set[str]()

    def grid(self, sheet: str, progress: Progress) -> Grid:
        progress(0.0)
        table, details = self._tables[sheet], Details()
        columns = [one for one in (*_row_titles(table), *_x(table), *_ys(table)) if any(map(_text, one.cells))]
        height = max((len(column.cells) for column in columns), default=0)
        require_size(height + 1, len(columns))
        cells = []
        for at, column in enumerate(columns):
            values = [_text(cell) if column.is_text else _value(cell) for cell in column.cells]
            cells.append([column.name, *values, *[""] * (height - len(values))])
            details.struck |= {(row, at): "" for row, cell in enumerate(column.cells, 1) if cell.get("Excluded") == "1"}
            if column.warning:
                details.column_warnings[at] = f"{column.name} {column.warning}"
        return Grid(cells, sheet, details, shifted=True, is_one_table=True)


def is_prism(text: str) -> bool:
    return "<GraphPadPrismFile" in text[:2000]


def _text(element: Element | None) -> str:
    if element is None:
        return ""
    for line_break in element.iterfind(".//{*}BR"):
        line_break.text = " "
    return " ".join("".join(element.itertext()).split())


def _title(element: Element) -> str:
    return _text(element.find("{*}Title"))


def _value(cell: Element) -> float | str:
    """Prism writes the decimal mark of the computer, and never sets off thousands."""
    text = _text(cell)
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else text


def _subcolumns(column: Element | None) -> list[list[Element]]:
    return [] if column is None else [one.findall("{*}d") for one in column.iterfind("{*}Subcolumn")]


def _row_titles(table: Element) -> Iterator[_Column]:
    for cells in _subcolumns(table.find("{*}RowTitlesColumn"))[:1]:
        yield _Column("Row title", cells, is_text=True)


def _x(table: Element) -> Iterator[_Column]:
    """Dates stand in a column of their own; the plain one has the time that has passed since the first."""
    dates = table.find("{*}XAdvancedColumn") if table.get("XFormat") == "date" else None
    column = table.find("{*}XColumn") if dates is None else dates
    if column is not None:
        name = _title(column) or "X"
        for cells, part in zip(_subcolumns(column), ("", " error"), strict=False):
            yield _Column(name + part, cells, _SUMMARY if part else "", is_text=dates is not None)


def _ys(table: Element) -> Iterator[_Column]:
    layout = table.get("YFormat", "")
    warning = _EVENTS if table.get("TableType") == "Survival" else "" if layout in _OF_SINGLE_VALUES else _SUMMARY
    for at, column in enumerate(table.iterfind("{*}YColumn")):
        name, subcolumns = _title(column) or f"Data Set {column_letter(at)}", _subcolumns(column)
        parts = _SUMMARIES.get(layout) or _subcolumn_titles(table, at)
        for number, (cells, part) in enumerate(zip_longest(subcolumns, parts[: len(subcolumns)]), 1):
            is_alone = len(subcolumns) == 1 and not warning
            yield _Column(name if is_alone or warning == _EVENTS else f"{name} {part or number}", cells, warning)


def _subcolumn_titles(table: Element, column: int) -> tuple[str, ...]:
    """Such as the animals of a nested table. The columns share one set of titles, or each has its own."""
    titles = table.find("{*}SubColumnTitles")
    at = column if titles is not None and titles.get("OwnSet") == "1" else 0
    return tuple(_text(cells[at]) if at < len(cells) else "" for cells in _subcolumns(titles))
