"""Writes a plan, as desktop/in_workbook/plan.py describes it, as one step of the undo history."""

from __future__ import annotations

import base64
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import uno  # type: ignore[import-not-found]
import unohelper  # type: ignore[import-not-found]
from com.sun.star.document import XUndoAction  # type: ignore[import-not-found]

from .looking import Workbook

_PICTURE = "Nonparam figure"
_Picture = Any
"""Its graphic, position, size and description."""
_POINT, _CHARACTER = 2540 / 72, 190  # in hundredths of a millimetre
_CONTENTS_AND_LOOK = 1 | 2 | 4 | 16 | 32 | 64 | 256  # all but comments and drawings
_CENTRED, _BOLD, _NORMAL, _THIN = 2, 150.0, 100.0, 18


def _struct(name: str, *values: Any, **named: Any) -> Any:
    return uno.createUnoStruct(f"com.sun.star.{name}", *values) if not named else _filled(_struct(name), named)


def _filled(struct: Any, fields: dict[str, Any]) -> Any:
    for field, value in fields.items():
        setattr(struct, field, value)
    return struct


@contextmanager
def _unrecorded(document: Any) -> Iterator[None]:
    document.UndoManager.lock()
    try:
        yield
    finally:
        document.UndoManager.unlock()


def replay(context: Any, book: Workbook, plan: list[list[Any]]) -> None:
    """If a step fails, those before it are taken back."""
    document, history = book.document, book.document.UndoManager
    writer = _Writer(context, book)
    history.enterUndoContext("Nonparam")
    document.lockControllers()
    document.addActionLock()
    is_whole = False
    try:
        for step, places, *arguments in plan:
            getattr(writer, f"do_{step}")(places, *arguments)
        pictures = _PictureSwap(document, writer.sheet.DrawPage, writer.pictures)
        pictures.swap()
        if plan[0][0] != "add":  # a new sheet takes its pictures along when it goes and comes
            history.addUndoAction(pictures)
        is_whole = True
    finally:
        document.removeActionLock()
        document.unlockControllers()
        history.leaveUndoContext()
        if not is_whole and writer.has_begun:
            history.undo()
            history.clearRedo()
    document.CurrentController.setActiveSheet(writer.sheet)


class _Writer:
    def __init__(self, context: Any, book: Workbook) -> None:
        self._context, self._document = context, book.document
        self._data, self.sheet = book.data, book.result
        self.has_begun = False
        self.pictures: list[_Picture] = []

    def _areas(self, places: str) -> list[Any]:
        return [self.sheet.getCellRangeByName(place) for place in places.split(",")]

    def _all(self, places: str) -> Any:
        cells = self._document.createInstance("com.sun.star.sheet.SheetCellRanges")
        cells.addRangeAddresses(tuple(area.RangeAddress for area in self._areas(places)), False)
        return cells

    def do_add(self, _: str, name: str) -> None:
        sheets = self._document.Sheets
        sheets.insertNewByName(name, sheets.Count)
        self.sheet, self.has_begun = sheets.getByName(name), True

    def do_clear(self, places: str) -> None:
        (area,) = self._areas(places)
        area.Rows.IsVisible, self.has_begun = True, True
        area.merge(False)
        area.clearContents(_CONTENTS_AND_LOOK)

    def do_values(self, places: str, rows: list[list[Any]]) -> None:
        values = _ValueSwap(self._document, self.sheet.RangeAddress.Sheet, places, tuple(map(tuple, rows)))
        values.swap()
        self._document.UndoManager.addUndoAction(values)

    def do_look(self, places: str, font: str, size: float, bold: bool, *rest: Any) -> None:
        ink, fill, rule, side, wraps = rest
        look = {
            "CellBackColor": fill,
            "CharColor": ink,
            "CharFontName": font,
            "CharHeight": float(size),
            "CharWeight": _BOLD if bold else _NORMAL,
            "HoriJustify": uno.Enum("com.sun.star.table.CellHoriJustify", side.upper()),
            "IsTextWrapped": wraps,
            "ShrinkToFit": not wraps,
            "VertJustify": _CENTRED,
        }
        if rule >= 0:
            look["BottomBorder"] = _struct("table.BorderLine2", Color=rule, LineWidth=_THIN, OuterLineWidth=_THIN)
        self._all(places).setPropertyValues(tuple(sorted(look)), tuple(look[name] for name in sorted(look)))

    def do_format(self, places: str, code: str) -> None:
        american, own = _struct("lang.Locale", "en", "US", ""), _struct("lang.Locale")
        self._all(places).NumberFormat = self._document.NumberFormats.addNewConverted(code, american, own)

    def do_merge(self, places: str) -> None:
        for area in self._areas(places):
            area.merge(True)

    def do_hide(self, places: str) -> None:
        for area in self._areas(places):
            area.Rows.IsVisible = False

    def do_width(self, places: str, characters: float) -> None:
        for area in self._areas(places):
            area.Columns.Width = round(characters * _CHARACTER)

    def do_height(self, places: str, points: float) -> None:
        for area in self._areas(places):
            area.Rows.Height = round(points * _POINT)

    def do_name(self, places: str, name: str) -> None:
        self._define(name, self._data.Spreadsheet.getCellRangeByName(places))

    def do_mark(self, places: str, name: str) -> None:
        self._define(name, self._areas(places)[0])

    def _define(self, name: str, cells: Any) -> None:
        names = self.sheet.NamedRanges
        if not names.hasByName(name):
            names.addNewByName(name, cells.AbsoluteName, self.sheet.getCellByPosition(0, 0).CellAddress, 0)
        elif names.getByName(name).Content != cells.AbsoluteName:
            names.getByName(name).Content = cells.AbsoluteName

    def do_formula(self, places: str, text: str) -> None:
        self._areas(places)[0].getCellByPosition(0, 0).Formula = text

    def do_array(self, places: str, text: str) -> None:
        self._areas(places)[0].ArrayFormula = text

    def do_keep(self, places: str, source: str) -> None:
        self.do_values(places, self._areas(source)[0].DataArray)

    def do_print(self, places: str, landscape: bool) -> None:
        styles, name = self._document.StyleFamilies.getByName("PageStyles"), f"Nonparam{' wide' if landscape else ''}"
        if not styles.hasByName(name):
            styles.insertByName(name, self._document.createInstance("com.sun.star.style.PageStyle"))
            style = styles.getByName(name)
            short, long = sorted((style.Width, style.Height))
            style.IsLandscape, (style.Width, style.Height) = landscape, (long, short) if landscape else (short, long)
            style.ScaleToPagesX, style.ScaleToPagesY = 1, 0
        self.sheet.PageStyle = name

    def do_picture(self, places: str, png: str, width: float, height: float, description: str) -> None:
        make = self._context.ServiceManager
        stream = make.createInstanceWithArguments(
            "com.sun.star.io.SequenceInputStream", (uno.ByteSequence(base64.b64decode(png)),)
        )
        source = (_struct("beans.PropertyValue", Name="InputStream", Value=stream),)
        graphic = make.createInstance("com.sun.star.graphic.GraphicProvider").queryGraphic(source)
        size = _struct("awt.Size", round(width * _POINT), round(height * _POINT))
        self.pictures.append((graphic, self._areas(places)[0].Position, size, description))


class _ValueSwap(unohelper.Base, XUndoAction):  # type: ignore[misc]
    """Calc's own undo of a block of values leaves them in cells that were empty, and its redo recalculates nothing."""

    Title = "Nonparam"

    def __init__(self, document: Any, sheet: int, place: str, rows: tuple[tuple[Any, ...], ...]) -> None:
        """The sheet goes by its number, as a new one is made anew by each redo."""
        self._document, self._sheet, self._place, self._others = document, sheet, place, rows

    def swap(self) -> None:
        """Puts the values that it holds in the cells, and holds those that were there."""
        cells = self._document.Sheets.getByIndex(self._sheet).getCellRangeByName(self._place)
        present = cells.DataArray
        with _unrecorded(self._document):
            cells.setDataArray(self._others)
        self._others = present

    undo = redo = swap


class _PictureSwap(unohelper.Base, XUndoAction):  # type: ignore[misc]
    """Calc's own history lacks added pictures, and records their names in a way after which undo can crash it."""

    Title = "Nonparam"

    def __init__(self, document: Any, page: Any, pictures: list[_Picture]) -> None:
        self._document, self._page, self._others = document, page, pictures

    def swap(self) -> None:
        """Puts the pictures that it holds on the page, and holds those that were there."""
        shapes = [shape for shape in self._page if shape.Name.startswith(_PICTURE)]
        present = [(shape.Graphic, shape.Position, shape.Size, shape.Description) for shape in shapes]
        with _unrecorded(self._document):
            for shape in shapes:
                self._page.remove(shape)
            for graphic, position, size, description in self._others:
                shape = self._document.createInstance("com.sun.star.drawing.GraphicObjectShape")
                shape.Graphic, shape.Position, shape.Size = graphic, position, size
                self._page.add(shape)
                shape.Name, shape.Description = _PICTURE, description
        self._others = present

    undo = redo = swap
