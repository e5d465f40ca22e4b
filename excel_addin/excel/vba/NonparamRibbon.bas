' The buttons of the Nonparam tab. Excel starts the whole app itself, as a child of the server would end with Excel.
Option Explicit
Option Private Module

Public Sub NonparamButton(control As IRibbonControl)
    On Error GoTo failed
    Select Case control.Tag
        Case "doctor"
            Shell InQuotes(InstalledPath("Console")) & " -I -m excel_addin doctor --host excel --wait", vbNormalFocus
        Case "functions"
            Shell InQuotes(InstalledPath("Python")) & " -I -m desktop --page functions", vbNormalFocus
        Case Else
            OpenWindow control.Tag
    End Select
    Exit Sub
failed:
    MsgBox Err.Description & vbLf & vbLf & "The Nonparam app also starts from the Start menu, and opens saved workbooks.", vbExclamation, "Nonparam"
End Sub
