' Carries a formula's arguments to Python, and its answer back.
Option Explicit
Option Private Module

Private Const UDFS As String = "excel_addin.udfs"
Private Const TRIM_ABOVE As Long = 4096
Private Const SHORT_TEXT As Long = 255

Private explaining As Boolean
Private explanation As String

Public Function Packed(Optional given As Variant) As Variant
    If IsMissing(given) Then
        Packed = Empty
    ElseIf TypeName(given) = "Range" Then
        Packed = Dated(given, Array("{{range_tag}}", UsedPart(given.Areas(1)).Value2, given.Rows.Count, given.Columns.Count, given.Row, given.Areas.Count))
    ElseIf IsArray(given) Then
        Packed = Dated(CallingCell(), given)
    Else
        Packed = given
    End If
End Function

Private Function Dated(ByVal place As Object, ByVal content As Variant) As Variant
    Dated = content
    If DayShift(place) <> 0 Then Dated = Array("{{shift_tag}}", DayShift(place), content)
End Function

' A workbook may count its days from 1904, and its dates are then smaller numbers.
Public Function DayShift(ByVal place As Object) As Long
    If place Is Nothing Then Exit Function
    If place.Worksheet.Parent.Date1904 Then DayShift = 1462
End Function

' Nothing, when a macro calls the function.
Private Function CallingCell() As Object
    On Error Resume Next
    Set CallingCell = Application.ThisCell
    Err.Clear
End Function

' Only the end is trimmed, so that paired columns stay aligned.
Public Function UsedPart(ByVal area As Range) As Range
    Dim used As Range, rowCount As Long, columnCount As Long
    Set UsedPart = area
    If area.CountLarge <= TRIM_ABOVE Then Exit Function
    Set used = area.Worksheet.UsedRange
    rowCount = Clamped(used.Row + used.Rows.Count - area.Row, area.Rows.Count)
    columnCount = Clamped(used.Column + used.Columns.Count - area.Column, area.Columns.Count)
    Set UsedPart = area.Resize(rowCount, columnCount)
End Function

Private Function Clamped(ByVal wanted As Long, ByVal most As Long) As Long
    Clamped = wanted
    If wanted > most Then Clamped = most
    If wanted < 1 Then Clamped = 1
End Function

Public Function NonparamCall(ByVal functionName As String, ByVal given As Variant) As Variant
    On Error GoTo failed
    If explaining And explanation = "" Then
        explanation = PythonServer().CallUDF(UDFS, "NONPARAM_WHY", Array(Array("{{call_tag}}", functionName, given)))
    End If
    NonparamCall = ForSheet(PythonServer().CallUDF(UDFS, functionName, given))
    Exit Function
failed:
    If explanation = "" Then explanation = Unreachable(Err.Description)
    NonparamCall = CVErr(xlErrValue)
End Function

Public Function Unreachable(ByVal cause As String) As String
    Unreachable = "Nonparam's Python does not answer: click Check installation on the Nonparam tab. " & cause
End Function

' xlwings returns one value as such, one row as a 1-D array, and anything else as a 2-D array.
Private Function ForSheet(ByVal answer As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(answer) Then
        answer = ForCell(answer)
    ElseIf HasTwoDimensions(answer) Then
        For i = LBound(answer, 1) To UBound(answer, 1)
            For j = LBound(answer, 2) To UBound(answer, 2)
                answer(i, j) = ForTable(answer(i, j))
            Next j
        Next i
    Else
        For i = LBound(answer) To UBound(answer)
            answer(i) = ForTable(answer(i))
        Next i
    End If
    ForSheet = answer
End Function

Private Function HasTwoDimensions(ByRef answer As Variant) As Boolean
    On Error Resume Next
    HasTwoDimensions = (UBound(answer, 2) >= LBound(answer, 2))
    Err.Clear
End Function

' Python cannot return an error value over COM, so it returns the error's name.
Private Function ForCell(ByVal entry As Variant) As Variant
    ForCell = entry
    If VarType(entry) <> vbString Then Exit Function
    Select Case entry
        Case "#N/A"
            ForCell = CVErr(xlErrNA)
        Case "#NUM!"
            ForCell = CVErr(xlErrNum)
        Case "#VALUE!"
            ForCell = CVErr(xlErrValue)
    End Select
End Function

' Excel may refuse a whole table over one longer text. A text by itself can have any length.
Private Function ForTable(ByVal entry As Variant) As Variant
    ForTable = ForCell(entry)
    If VarType(entry) <> vbString Then Exit Function
    If Len(entry) > SHORT_TEXT Then ForTable = Left$(entry, SHORT_TEXT - 3) & "..."
End Function

' Evaluates the cell's formula again, so that the order of recalculation does not matter.
Public Function ReasonFor(ByVal given As Variant) As Variant
    Dim source As Range
    If TypeName(given) <> "Range" Then
        ReasonFor = NonparamCall("NONPARAM_WHY", Array(given))
    ElseIf explaining Or Not IsError(given.Cells(1, 1).Value2) Then
        ReasonFor = "That cell holds no error."
    Else
        Set source = FormulaCell(given.Cells(1, 1))
        ReasonFor = Explained(source)
    End If
End Function

' Only the first cell of a spilled table holds its formula. Older Excel has no SpillParent.
Private Function FormulaCell(ByVal cell As Object) As Range
    Set FormulaCell = cell
    On Error Resume Next
    If Not cell.HasFormula Then Set FormulaCell = cell.SpillParent
    If FormulaCell Is Nothing Then Set FormulaCell = cell
    Err.Clear
End Function

Private Function Explained(ByVal source As Range) As String
    ' Evaluate takes no long formula, and has no row of its own for a table's [@column].
    If Len(source.Formula) > SHORT_TEXT Or InStr(source.Formula, "@") > 0 Or InStr(source.Formula, "[#This Row]") > 0 Then
        Explained = "That formula cannot be tried again. " & NonparamCall("NONPARAM_WHY", Array(source.Value2))
        Exit Function
    End If
    explanation = ""
    explaining = True
    On Error Resume Next
    If source.HasFormula Then source.Worksheet.Evaluate source.Formula
    On Error GoTo 0
    explaining = False
    Explained = explanation
    If Explained = "" Then Explained = "No Nonparam function failed there. Check that every needed argument is given, and that a table has room to spill."
End Function
