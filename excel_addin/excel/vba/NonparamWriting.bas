' Writes the steps of a plan, as desktop/in_workbook/plan.py describes them.
Option Explicit
Option Private Module

Private Const PICTURE_NAME As String = "Nonparam figure"

Private target As Worksheet
Private isNew As Boolean

' Gives what went wrong, if anything.
Public Function Replayed(ByVal stepCount As Long) As String
    Dim i As Long
    On Error GoTo failed
    Set target = HeldResult
    isNew = False
    Application.ScreenUpdating = False
    For i = 1 To stepCount
        Replay AskResults("next_step", Array())
    Next i
    Application.ScreenUpdating = True
    ShowTarget
    Exit Function
failed:
    Replayed = Err.Description & IIf(isNew, " Nothing was written.", " The result's sheet may be incomplete.")
    Application.ScreenUpdating = True
    If isNew Then RemoveTarget
End Function

Private Sub Replay(ByVal order As Variant)
    Dim place As Range, area As Range
    If order(0) = "add" Then
        Set target = HeldBook.Worksheets.Add(, HeldBook.Sheets(HeldBook.Sheets.Count))
        isNew = True
        target.Name = order(2)
        Exit Sub
    End If
    Set place = target.Range(order(1))
    Select Case order(0)
        Case "clear": ClearPage place
        Case "values": place.Value2 = AskResults("step_values", Array())
        Case "look": Dress place, order
        Case "format": place.NumberFormat = order(2)
        Case "merge", "hide", "width", "height"
            For Each area In place.Areas
                LayOut area, order
            Next area
        Case "name": Define order(2), HeldData.Worksheet.Range(order(1))
        Case "mark": Define order(2), place
        Case "formula": place.Formula = order(2)
        Case "array": place.FormulaArray = order(2)
        Case "keep"
            target.Range(order(2)).Calculate
            place.Value2 = target.Range(order(2)).Value2
        Case "picture": PlacePicture place, order
        Case "print": FitToPaper order(2) <> 0
    End Select
End Sub

Private Sub LayOut(ByVal area As Range, ByVal order As Variant)
    Select Case order(0)
        Case "merge": area.Merge
        Case "hide": area.EntireRow.Hidden = True
        Case "width": area.EntireColumn.ColumnWidth = order(2)
        Case "height": area.EntireRow.RowHeight = order(2)
    End Select
End Sub

Private Sub ClearPage(ByVal place As Range)
    Dim i As Long
    place.EntireRow.Hidden = False
    place.UnMerge
    place.ClearContents
    place.ClearFormats
    For i = target.Shapes.Count To 1 Step -1
        If target.Shapes(i).Name Like PICTURE_NAME & "*" Then target.Shapes(i).Delete
    Next i
End Sub

Private Sub Dress(ByVal place As Range, ByVal order As Variant)
    Dim area As Range
    place.Font.Name = order(2)
    place.Font.Size = order(3)
    place.Font.Bold = (order(4) <> 0)
    place.Font.Color = order(5)
    place.Interior.Color = order(6)
    place.HorizontalAlignment = order(8)
    place.VerticalAlignment = xlCenter
    place.WrapText = (order(9) <> 0)
    place.ShrinkToFit = (order(9) = 0)
    If order(7) < 0 Then Exit Sub
    For Each area In place.Areas
        area.Borders(xlEdgeBottom).Color = order(7)
        If area.Rows.Count > 1 Then area.Borders(xlInsideHorizontal).Color = order(7)
    Next area
End Sub

Private Sub Define(ByVal newName As String, ByVal place As Range)
    target.Names.Add newName, "='" & Replace(place.Worksheet.Name, "'", "''") & "'!" & place.Address
End Sub

Private Sub PlacePicture(ByVal place As Range, ByVal order As Variant)
    Dim figure As Object
    Set figure = target.Shapes.AddPicture(order(2), False, True, place.Left, place.Top, order(3), order(4))
    figure.Name = PICTURE_NAME
    figure.AlternativeText = order(5)
End Sub

' Without a printer, Excel refuses these.
Private Sub FitToPaper(ByVal isWide As Boolean)
    On Error Resume Next
    target.PageSetup.Orientation = IIf(isWide, xlLandscape, xlPortrait)
    target.PageSetup.Zoom = False
    target.PageSetup.FitToPagesWide = 1
    target.PageSetup.FitToPagesTall = False
    Err.Clear
End Sub

Private Sub ShowTarget()
    On Error Resume Next
    HeldBook.Activate
    target.Activate
    Err.Clear
End Sub

Private Sub RemoveTarget()
    On Error Resume Next
    Application.DisplayAlerts = False
    target.Delete
    Application.DisplayAlerts = True
End Sub
