"""Runs the VBA of the built add-in in pyOpenVBA. Only what leaves VBA (DLLs, the registry, Shell) is stood in for."""

import re
from decimal import Decimal
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, VBAArray, VBADate, VBAErrorValue, VBAInt

from tests.addin.xlwings_server import error_cell

SETTINGS = {"Python": r"C:\A b\pythonw.exe", "Console": r"C:\A b\python.exe", "Libraries": r"C:\A b"}
_OUTSIDE = """
Public Windows As Object
Public PictureText, PaperOrientation, PaperZoom, PaperFitToPagesWide, PaperFitToPagesTall
Public Sub Attach(outside): Set Windows = outside: End Sub
Public Function StrPtr(text): StrPtr = text: End Function
Public Function LoadLibraryW(path): LoadLibraryW = Windows.Load(path): End Function
Public Function GetSetting(app, section, key, default): GetSetting = Windows.Setting(app, section, key): End Function
Public Sub Shell(commandLine, style): Windows.Start commandLine: End Sub
Public Function AllowSetForegroundWindow(process): End Function
Public Sub OnTime(moment, macro, Optional latest, Optional isWanted = True): Windows.Schedule macro, isWanted: End Sub
Public Function AddPicture(sheet, path, isLinked, isSaved, x, y, wide, high)
    Windows.ReadPicture path
    Set AddPicture = sheet.Shapes.AddShape(1, x, y, wide, high)
End Function
Public Function XLPyDLLActivateAuto(result, commandLine, mode)
    XLPyDLLActivateAuto = Windows.Activate(commandLine, mode)
    If XLPyDLLActivateAuto = 0 Then Set result = Windows Else result = "Access is denied."
End Function
"""


def read_modules(path):
    with ExcelFile(path) as book:
        return {name: book.get_module(name) for name in book.module_names()}


def _to_python(value):
    """What pywin32 makes of a VARIANT."""
    if isinstance(value, VBAArray):
        if value.dimensions == 1:
            return tuple(map(_to_python, value.elements()))
        rows, columns = (range(low, high + 1) for low, high in value.bounds)
        return tuple(tuple(_to_python(value.get([row, column])) for column in columns) for row in rows)
    if isinstance(value, VBAErrorValue):
        return error_cell(value.number)
    if isinstance(value, VBADate):
        return value.to_datetime()
    assert value is EMPTY or isinstance(value, bool | VBAInt | float | str | Decimal), f"{value!r} must not cross COM"
    return None if value is EMPTY else int(value) if isinstance(value, VBAInt) else value


def _to_vba(value):
    if not isinstance(value, list):
        return value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=value)
    by_column = [entry for column in zip(*value, strict=True) for entry in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)


class Windows(VBAObject):
    def __init__(self, server):
        self.server, self.settings, self.refuses = server, dict(SETTINGS), False
        self.counts_from_1904, self.due, self.pictures = False, None, {}
        self.loaded, self.activated, self.started, self.sent = [], [], [], []

    @method
    def Setting(self, app, section, key):
        return self.settings.get(key, "") if (app, section) == ("Nonparam", "Addin") else ""

    @method
    def From1904(self):
        return self.counts_from_1904

    @method
    def Schedule(self, macro, is_wanted):
        self.due = macro if is_wanted else None

    @method
    def ReadPicture(self, path):
        self.pictures[path] = Path(path).read_bytes()

    @method
    def Load(self, path):
        self.loaded.append(path)
        return 1.0

    @method
    def Activate(self, command, mode):
        self.activated.append((command, mode))
        return float(self.refuses)

    @method
    def Start(self, command):
        self.started.append(command)

    @method
    def CallUDF(self, module, name, values):
        self.sent.append(_to_python(values))
        return _to_vba(self.server.call(name, *self.sent[-1], module=module))


def _lacking_in_the_interpreter(text):
    """Members of Excel's objects that pyOpenVBA does not have go to `Windows` instead."""
    text = re.sub(r"[\w.]+\.Date1904", "Windows.From1904", text)
    text = text.replace("target.Shapes.AddPicture(", "AddPicture(target, ").replace("Application.OnTime", "OnTime")
    text = text.replace("target.PageSetup.", "Paper").replace("figure.AlternativeText", "PictureText")
    return text.replace("Application.ThisCell", "ActiveCell")


class Button(VBAObject):
    def __init__(self, tag):
        self.tag = tag

    @method
    def Tag(self):
        return self.tag


class SimulatedExcel(ExcelApplication):
    def __init__(self, modules, server):
        super().__init__()
        self.add_workbook()
        self.windows = Windows(server)
        self.add_module(_OUTSIDE, name="Outside")
        for name, text in modules.items():
            if name.startswith("Nonparam"):
                self.add_module(_lacking_in_the_interpreter(re.sub(r".* Declare .*", "", text)), name=name)
        self.run("Attach", self.windows)

    def pass_a_second(self):
        """Runs the macro that OnTime has made due, if there is one."""
        if macro := self.windows.due:
            self.windows.due = None
            self.run(macro.removeprefix("'Nonparam.xlam'!"))

    def count_from_1904(self):
        self.windows.counts_from_1904 = True

    def put(self, rows, top=1, left=1):
        for row, line in enumerate(rows, start=top):
            for column, value in enumerate(line, start=left):
                if value is not None:
                    self.sheet(1).set_value(self.evaluate(f"Cells({row}, {column}).Address"), value)

    def execute(self, statement):
        name = f"Statement{len(self.interpreter.modules)}"
        self.add_module(f"Sub Run{name}()\n{statement}\nEnd Sub", name=name)
        self.run(f"Run{name}")
