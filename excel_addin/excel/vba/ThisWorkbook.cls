' What is done on loading is a convenience: no failure in it may keep the functions from working.
Option Explicit

Private WithEvents host As Application
Private described As Boolean
Private mended As String

Private Sub Workbook_Open()
    Set host = Application
    described = TryToDescribe()
End Sub

Private Sub Workbook_BeforeClose(Cancel As Boolean)
    StopPolling
End Sub

' Excel refuses MacroOptions while no workbook is visible, and for some users while the add-in itself is hidden.
Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    MendOnce Wb
    If described Then Exit Sub
    described = True
    If TryToDescribe() Then Exit Sub
    On Error Resume Next
    ThisWorkbook.IsAddin = False
    TryToDescribe
    ThisWorkbook.IsAddin = True
    ThisWorkbook.Saved = True
End Sub

Private Function TryToDescribe() As Boolean
    On Error Resume Next
    DescribeFunctions
    TryToDescribe = (Err.Number = 0)
    ThisWorkbook.Saved = True
End Function

' On leaving Protected View, calls may fail in this event. They are repeated once the workbook is active.
Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    On Error Resume Next
    MendLinks Wb, ThisWorkbook.FullName
    mended = Replace(mended, "<" & Wb.FullName & ">", "")
End Sub

Private Sub MendOnce(ByVal Wb As Workbook)
    On Error GoTo finished
    If InStr(mended, "<" & Wb.FullName & ">") > 0 Then Exit Sub
    mended = mended & "<" & Wb.FullName & ">"
    MendLinks Wb, ThisWorkbook.FullName
    MendFormulas Wb
finished:
End Sub
