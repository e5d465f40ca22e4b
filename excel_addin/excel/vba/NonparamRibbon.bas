' The buttons of the Nonparam tab. Excel starts the app itself, as a child of the server would end with Excel.
Option Explicit
Option Private Module

Public Sub NonparamButton(control As IRibbonControl)
    On Error GoTo failed
    Select Case control.Tag
        Case "doctor"
            Shell InQuotes(InstalledPath("Console")) & " -I -m excel_addin doctor --host excel --wait", vbNormalFocus
        Case "wizard"
            OpenApp control.Tag, SavedSelection()
        Case Else
            OpenApp control.Tag, ""
    End Select
    Exit Sub
failed:
    MsgBox Err.Description & vbLf & vbLf & "The Nonparam app also starts from the Start menu, and opens saved workbooks.", vbExclamation, "Nonparam"
End Sub

Private Sub OpenApp(ByVal page As String, ByVal filePath As String)
    Dim commandLine As String
    commandLine = InQuotes(InstalledPath("Python")) & " -I -m desktop --page " & page
    If filePath <> "" Then commandLine = commandLine & " " & InQuotes(filePath)
    Shell commandLine, vbNormalFocus
End Sub

' The path of a temporary workbook with the selected cells; empty when there are none.
Private Function SavedSelection() As String
    Dim chosen As Range, part As Range, blocks() As Variant, i As Long, saved As Variant
    If TypeName(Application.Selection) <> "Range" Then Exit Function
    Set chosen = Application.Selection
    On Error Resume Next ' a protected sheet refuses CurrentRegion
    If chosen.CountLarge = 1 Then Set chosen = chosen.CurrentRegion
    On Error GoTo 0
    ReDim blocks(0 To chosen.Areas.Count - 1)
    For i = 1 To chosen.Areas.Count
        Set part = UsedPart(chosen.Areas(i))
        ' Value tells which cells are dates, but rounds currency to four decimals.
        blocks(i - 1) = Array(part.Row, part.Column, part.Value, part.Value2)
    Next i
    saved = PythonServer().CallUDF("excel_addin.excel.handover", "save_selection", Array(chosen.Worksheet.Name, blocks))
    SavedSelection = CStr(saved)
End Function
