"""What the add-in does when Excel loads it or opens a workbook. The test raises Excel's events itself."""

import re

import pytest
from pyopenvba.apps.excel import ExcelApplication

HERE = r"C:\Users\b\XLSTART\Nonparam.xlam"
BOOK = """
Public IsAddin, Saved, FullName, Links, Changed, Value, Formulas, IsProtected, Name
Public Function LinkSources(kind)
    If IsProtected Then Err.Raise 1004
    LinkSources = Links
End Function
Public Function BuiltinDocumentProperties(name): Set BuiltinDocumentProperties = Me: End Function
Public Function Worksheets(): Worksheets = Array(Me): End Function
Public Function Cells(): Set Cells = Me: End Function
Public Function SpecialCells(kind): SpecialCells = Formulas: End Function
Public Sub ChangeLink(old, fresh, kind): Changed = Changed & old & ">" & fresh & ";": End Sub
"""
CELL = """
Public Value2, Text, HasArray, Address
Public Property Get Formula(): Formula = Text: End Property
Public Property Let Formula(fresh): Entered = Entered & fresh & " ": End Property
Public Property Get FormulaArray(): FormulaArray = Text: End Property
Public Property Let FormulaArray(fresh): Entered = Entered & "{" & fresh & "} ": End Property
Public Function CurrentArray(): Set CurrentArray = Me: End Function
Public Function Cells(down, across): Set Cells = Me: End Function
"""
SURROUNDINGS = f"""
Public Own, Tries, Entered
Public Sub Start()
    Set Own = New Book
    Own.IsAddin = True: Own.FullName = "{HERE}"
    Workbook_Open
End Sub
Public Sub Activate(): host_WorkbookActivate Own: End Sub
Public Sub DescribeFunctions()
    Tries = Tries & IIf(Own.IsAddin, "hidden ", "shown ")
    If REFUSED Then Err.Raise 1004
End Sub
Public Function State(): State = Array(Trim(Tries), Own.IsAddin, Own.Saved): End Function
Public Function Opened(links)
    Dim other
    Set other = New Book
    other.Links = links
    host_WorkbookOpen other
    Opened = other.Changed & ""
End Function
Public Function LeftProtectedView(links)
    Dim other
    Set other = New Book
    other.Links = links: other.IsProtected = True: other.FullName = "Mailed"
    host_WorkbookOpen other
    other.IsProtected = False
    host_WorkbookActivate other
    LeftProtectedView = other.Changed & ""
End Function
Public Function ActivatedTwice(author, text, shown, isArray, Optional sheetName = "Data")
    Dim other, one
    Set other = New Book: Set one = New Cell
    one.Text = text: one.Value2 = shown: one.HasArray = isArray
    other.Value = author: other.Formulas = Array(one): other.FullName = "Report": other.Name = sheetName
    host_WorkbookOpen other
    host_WorkbookActivate other
    host_WorkbookActivate other
    ActivatedTwice = Trim(Entered)
End Function
"""


def loaded(modules, refused="False"):
    code = re.sub(r"Attribute .*\n|WithEvents | As Workbook", "", modules["ThisWorkbook"])
    excel = ExcelApplication()
    excel.add_module(BOOK, name="Book", kind="class")
    excel.add_module(CELL, name="Cell", kind="class")
    excel.add_module(modules["NonparamWorkbooks"], name="NonparamWorkbooks")
    excel.add_module(
        re.search(r"(?s)Public Function FunctionNames.*?End Function", modules["NonparamHelp"])[0], name="Names"
    )
    excel.add_module(code.replace("Private Sub", "Sub").replace("ThisWorkbook", "Own"), name="Events")
    excel.add_module(SURROUNDINGS.replace("REFUSED", refused), name="Surroundings")
    excel.run("Start")
    return excel


@pytest.mark.parametrize(
    ("refused", "tries"),
    [
        ("False", "hidden"),
        ('Tries = "hidden "', "hidden hidden"),
        ("Own.IsAddin", "hidden hidden shown"),
        ("True", "hidden hidden shown"),
    ],
)
def test_help_is_registered_once_and_the_add_in_ends_up_hidden_and_saved(modules, refused, tries):
    excel = loaded(modules, refused)
    excel.run("Activate")
    excel.run("Activate")
    assert excel.evaluate("State()") == [tries, True, True]


def test_another_users_formulas_are_pointed_at_this_users_add_in(modules):
    excel, theirs = loaded(modules), r"C:\Users\a\XLSTART\NONPARAM.xlam"
    assert excel.evaluate(rf'Opened(Array("{theirs}", "{HERE}", "D:\MyNonparam.xlam"))') == f"{theirs}>{HERE};"
    assert excel.evaluate("Opened(Empty)") == ""
    assert excel.evaluate(f'LeftProtectedView(Array("{theirs}"))') == f"{theirs}>{HERE};"


@pytest.mark.parametrize(
    ("given", "entered"),
    [
        ('"Nonparam", "=KENDALL_P(A:A,B:B)", CVErr(2029), False', "=KENDALL_P(A:A,B:B)"),
        ('"Nonparam 1.0.0", "=IF(1,NONPARAM_BY(A1))", "no add-in", True', "{=IF(1,NONPARAM_BY(A1))}"),
        ('"Nonparam", "=KENDALL_P(A:A,B:B)", 0.5, False', ""),
        ('"Nonparam", "=KENDALL_P(A:A,B:B)", CVErr(2042), False', ""),
        ('"Nonparam", "=MY_KENDALL_P(A:A)+B1", CVErr(2029), False', ""),
        ('"Someone else", "=KENDALL_P(A:A,B:B)", CVErr(2029), False, "Nonparam record"', "=KENDALL_P(A:A,B:B)"),
        ('"Someone else", "=KENDALL_P(A:A,B:B)", CVErr(2029), False', ""),
    ],
)
def test_only_nonparams_own_unbound_formulas_are_entered_again_and_once(modules, given, entered):
    assert loaded(modules).evaluate(f"ActivatedTwice({given})") == entered
