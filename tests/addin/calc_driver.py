"""Runs in the Python that has LibreOffice's `uno`: carries out one JSON request per line on a running Calc."""

import contextlib
import json
import sys
import time
import traceback

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException


class Calc:
    def __init__(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
        for _ in range(600):
            try:
                self.context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                break
            except NoConnectException:
                time.sleep(0.2)
        self.desktop = self._service("com.sun.star.frame.Desktop")
        self.document = None
        self.open()

    def _service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(name, self.context)

    def _range(self, address):
        sheet, _, cells = address.rpartition("!")
        sheets = self.document.Sheets
        if sheet and not sheets.hasByName(sheet):
            sheets.insertNewByName(sheet, sheets.Count)
        return (sheets.getByName(sheet) if sheet else sheets.getByIndex(0)).getCellRangeByName(cells)

    def open(self, url="private:factory/scalc", way="Hidden"):
        """Another way is "ReadOnly". With none, the document is in view, as the menu needs it."""
        if self.document:
            self.document.close(True)
        ways = (PropertyValue(way, 0, True, 0),) if way else ()
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, ways)

    def save(self, url):
        kind = "Calc MS Excel 2007 XML" if url.endswith(".xlsx") else "calc8"
        self.document.storeToURL(url, (PropertyValue("FilterName", 0, kind, 0),))

    def dispatch(self, url):
        frame = self.document.CurrentController.Frame
        frame.activate()
        self._service("com.sun.star.frame.DispatchHelper").executeDispatch(frame, url, "", 0, ())

    def select(self, *addresses):
        cells = self.document.createInstance("com.sun.star.sheet.SheetCellRanges")
        cells.addRangeAddresses(tuple(self._range(address).RangeAddress for address in addresses), False)
        self.document.CurrentController.select(cells if addresses[1:] else self._range(addresses[0]))

    def act(self, expression):
        """Any other call on the document, in Python."""
        return eval(expression, {"document": self.document, "sheets": self.document.Sheets, "cells": self._range})

    def format(self, address, code):
        american = uno.createUnoStruct("com.sun.star.lang.Locale", "en", "US", "")
        self._range(address).NumberFormat = self.document.NumberFormats.addNewConverted(code, american, american)

    def put(self, address, rows):
        """Types rows of numbers, texts and formulas from that cell on."""
        first = self._range(address)
        top, left = first.RangeAddress.StartRow, first.RangeAddress.StartColumn
        cells = first.Spreadsheet.getCellRangeByPosition(left, top, left + len(rows[0]) - 1, top + len(rows) - 1)
        cells.setFormulaArray(tuple(tuple("" if cell is None else str(cell) for cell in row) for row in rows))

    def type(self, address, formula):
        """As the user would, with the locale's separators. Gives the number."""
        cell = self._range(address)
        cell.FormulaLocal = formula
        return cell.String if cell.getError() else cell.Value

    def everything(self):
        """The cells of each sheet, with None for an error."""
        found = {}
        for sheet in self.document.Sheets:
            cursor = sheet.createCursor()
            cursor.gotoStartOfUsedArea(False)
            cursor.gotoEndOfUsedArea(True)
            found[sheet.Name] = cursor.getDataArray()
        return found

    def put_array(self, address, formula):
        self._range(address).setArrayFormula(formula)

    def replace_all(self, old, new):
        """Edit > Find and Replace, on all sheets."""
        for sheet in self.document.Sheets:
            wanted = sheet.createReplaceDescriptor()
            wanted.SearchString, wanted.ReplaceString = old, new
            sheet.replaceAll(wanted)

    def count_from(self, year, month, day):
        self.document.NullDate = uno.createUnoStruct("com.sun.star.util.Date", day, month, year)

    def name(self, name, address):
        self.document.NamedRanges.addNewByName(name, address, self._range("A1").CellAddress, 0)

    def get(self, address):
        """Rows of values. An error is {"error": its text}, so that text cannot pass for one."""
        cells = self._range(address)
        return [
            [{"error": cells.getCellByPosition(x, y).String} if value is None else value for x, value in enumerate(row)]
            for y, row in enumerate(cells.getDataArray())
        ]

    def recalculate(self):
        """The seconds that it takes."""
        started = time.perf_counter()
        self.document.calculateAll()
        return time.perf_counter() - started

    def describe(self, name):
        found = {p.Name: p.Value for p in self._service("com.sun.star.sheet.FunctionDescriptions").getByName(name)}
        arguments = found["Arguments"] or ()
        return [found["Description"], [[a.Name, a.Description, a.IsOptional] for a in arguments]]

    def quit(self):
        self.document.close(True)
        with contextlib.suppress(DisposedException):  # Calc may be gone before it has answered
            self.desktop.terminate()


calc = Calc(sys.argv[1])
for line in sys.stdin:
    action, arguments = json.loads(line)
    try:
        outcome = getattr(calc, action)(*arguments), None
    except Exception:  # one failed test must not take the others with it
        outcome = None, traceback.format_exc()
    print(json.dumps(outcome), flush=True)
