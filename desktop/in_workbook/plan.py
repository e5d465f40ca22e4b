"""A page as a plan: the steps that a spreadsheet replays to write it.

A step is its name, its cells and its arguments. The cells are addresses on the result's sheet, with commas between.

    add      name                      a new sheet, on which the other steps work
    clear                              empties the cells, and removes Nonparam's pictures
    values   rows                      text stays text
    look     font, size, bold, ink, fill, rule below, side, wraps;  a colour is 0xRRGGBB, or -1 for none
    format   code                      in its US form
    merge, hide
    width    characters
    height   points
    name     name                      a name of the result's sheet for these cells of the *data's* sheet
    mark     name                      a name of the result's sheet for its own cells
    formula  text;  array  text
    keep     address                   takes over the values that the formulas there have now
    picture  PNG in base 64, width and height in points, description
    print    whether landscape         one page wide
"""

from __future__ import annotations

import base64
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate, groupby
from typing import Any, NamedTuple

from desktop.charts.export import Picture
from desktop.files.formats.grid import Area
from desktop.in_workbook.snapshot import address
from desktop.reports.pages.page import Entry, Layout, Page
from desktop.reports.sheets import cells
from desktop.reports.sheets.page import text_height
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Style

Step = list[Any]
_WHITE, _NONE = 0xFFFFFF, -1
_PROSE_WIDTH = 100  # characters; a table may be wider than the paragraphs above it
_LINE, _TALLEST_ROW, _PICTURE_ROW = 12.5, 400, 40
_FOR_ANY_VALUE = {Style.P: "[<0.001]0.00E+00;0.0000", Style.COUNT: "#,##0", Style.PERCENT: "0.0#%"}


class Live(NamedTuple):
    """A formula as the value of an entry, with the text for which its cell must have room."""

    formula: str
    longest: str = ""


def rectangles(places: Iterable[tuple[int, int]]) -> list[Area]:
    """Few areas that cover these rows and columns, and nothing else."""
    rows_of: dict[tuple[int, int], list[int]] = defaultdict(list)
    for row, own in groupby(sorted(places), lambda place: place[0]):
        for run in _runs([column for _, column in own]):
            rows_of[run].append(row)
    return [Area(top, left, bottom, right) for (left, right), rows in rows_of.items() for top, bottom in _runs(rows)]


def _runs(numbers: Sequence[int]) -> list[tuple[int, int]]:
    runs = (list(run) for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return [(run[0][1], run[-1][1]) for run in runs]


def _addresses(areas: Iterable[Area]) -> str:
    return ",".join(map(address, areas))


def _look(entry: Entry, wraps: bool) -> tuple[Any, ...]:
    font, fill, border = entry.look
    rule = border.bottom.color if border.bottom else None
    ink, behind, below = (
        int(str(colour.rgb), 16) & _WHITE if colour else otherwise
        for colour, otherwise in ((font.color, 0), (fill.fill_type and fill.fgColor, _WHITE), (rule, _NONE))
    )
    return font.name, font.size, bool(font.bold), ink, behind, below, entry.align, wraps


def _format(entry: Entry, *, is_live: bool) -> str:
    """The format of a live number must be true also of the values that it will have later."""
    if is_live and entry.style in _FOR_ANY_VALUE:
        return _FOR_ANY_VALUE[entry.style]
    if not isinstance(entry.value, int | float) or (is_live and float(f"{entry.value:.3g}") == entry.value):
        return ""
    return cells.number_format(entry.value, entry.style)


class PlanPage(Page):
    def __init__(self, layout: Layout) -> None:
        self._widths = layout.widths
        self._values: dict[tuple[int, int], Any] = {}
        self._dress: dict[tuple[Any, ...], list[tuple[int, int]]] = defaultdict(list)
        """The cells of each step that gives a look or a format."""
        self._heights: list[float] = []
        """A hidden row has none."""
        self._merged: list[Area] = []
        self._formulas: list[tuple[str, Area, str]] = []
        self._pictures: list[Step] = []
        prose = 1 + sum(width < _PROSE_WIDTH for width in accumulate(layout.widths))
        super().__init__(layout._replace(widths=layout.widths[:prose]))

    @property
    def next_row(self) -> int:
        return len(self._heights) + 1

    @property
    def filled(self) -> list[Area]:
        return [*rectangles(self._values), *(area for _, area, _ in self._formulas)]

    @property
    def area(self) -> Area:
        last = max(len(self._widths) - 1, *(one.right for one in self.filled))
        return Area(0, 0, len(self._heights) - 1, last)

    def row(self, *entries: Entry, padding: float = 3, is_live: bool = False) -> None:
        """The cells of a live row are left for an array formula to fill."""
        row, column, height = len(self._heights), 0, _LINE
        for entry in entries:
            value = words.NOT_AVAILABLE if entry.value is None else entry.value
            if isinstance(value, Live):
                self._formulas.append(("formula", Area(row, column, row, column), value.formula))
                value = value.longest
            elif value != "" and not is_live:
                self._values[row, column] = value if isinstance(value, str) else float(value)
            end, is_text = column + entry.span, isinstance(value, str) and value != ""
            room = sum(self._widths[column:end])
            if is_text and (len(value) > 0.6 * room or "\n" in value or entry.span > 1):
                height = max(height, text_height(value, room, entry.look))
            self._dress["look", *_look(entry, is_text)] += [(row, at) for at in range(column, end)]
            if entry.format_like is not None:
                entry = Entry(entry.format_like, style=entry.style)
            if code := _format(entry, is_live=is_live):
                self._dress["format", code].append((row, column))
            if entry.span > 1:
                self._merged.append(Area(row, column, row, end - 1))
            column = end
        self._heights.append(min(height + padding, _TALLEST_ROW))

    def table(self, entries: Sequence[Sequence[Entry]], labels: int = 1, key: str = "") -> None:
        """A sheet is as wide as any table."""
        if key:
            self.paragraph(key, cells.SMALL)
        self.spilled(entries)

    def spilled(self, rows: Sequence[Sequence[Entry]], formula: str = "") -> None:
        """With a formula, the entries only say what it gives at present."""
        top = len(self._heights)
        for entries in rows:
            self.row(*entries, is_live=bool(formula))
        if formula:
            self._formulas.append(("array", Area(top, 0, top + len(rows) - 1, len(rows[0]) - 1), formula))

    def hidden_row(self, *contents: str | float | Live) -> Area:
        """Its formulas are array formulas."""
        row = len(self._heights)
        for column, content in enumerate(contents):
            if isinstance(content, Live):
                self._formulas.append(("array", Area(row, column, row, column), content.formula))
            elif content != "":
                self._values[row, column] = content
        self._heights.append(0)
        return Area(row, 0, row, max(len(contents) - 1, 0))

    def gap(self) -> None:
        self._heights.append(7)

    def picture(self, picture: Picture, description: str = "") -> None:
        png, width, height, caption = picture
        self._pictures.append(
            ["picture", f"A{self.next_row}", base64.b64encode(png).decode(), width, height, description]
        )
        rows = math.ceil(height / _PICTURE_ROW)
        self._heights += [(height + 8) / rows] * rows
        if caption:
            self.paragraph(caption, cells.CAPTION)

    def goes_on_unprinted(self) -> bool:
        return True

    def finish(self) -> None:
        pass

    def cell_steps(self) -> list[Step]:
        """All but the formulas. White behind the page hides the sheet's grid."""
        area = self.area
        values = [[self._values.get((row, at), "") for at in range(area.right + 1)] for row in range(area.bottom + 1)]
        sizes: dict[tuple[Any, ...], list[tuple[int, int]]] = defaultdict(list)
        for column, width in enumerate(self._widths):
            sizes["width", width].append((0, column))
        for row, height in enumerate(self._heights):
            sizes[("height", math.ceil(height)) if height else ("hide",)].append((row, 0))
        return [
            ["values", address(area), values],
            ["look", address(area), *_look(Entry("", look=cells.PLAIN), False)],
            *([name, _addresses(rectangles(at)), *rest] for (name, *rest), at in (self._dress | sizes).items()),
            ["merge", _addresses(self._merged)],
            ["print", address(area), self.layout.landscape],
            *self._pictures,
        ]

    def formula_steps(self) -> list[Step]:
        return [[name, address(area), text] for name, area, text in self._formulas]
