' Holds the cells that a command is about, and describes them to Python.
Option Explicit
Option Private Module

Public HeldBook As Workbook
Public HeldData As Range
Public HeldResult As Worksheet
Private heldCommand As String
Private pieces As String

Public Sub HoldCells(ByVal commandName As String)
    heldCommand = commandName
    pieces = ""
    Set HeldBook = ActiveWorkbook
    Set HeldData = Nothing
    Set HeldResult = Nothing
    If HeldBook Is Nothing Then Err.Raise 1000, "Nonparam", "Open a workbook first, and allow editing."
    If IsAboutResult() Then
        HoldResult
    ElseIf TypeName(Application.Selection) = "Range" Then
        HoldSelection Application.Selection
    End If
End Sub

Private Function IsAboutResult() As Boolean
    IsAboutResult = (heldCommand = "edit" Or heldCommand = "refresh")
End Function

' The sheet in view, or else the only one that holds a result.
Private Sub HoldResult()
    Dim sheet As Worksheet, found As Long
    For Each sheet In HeldBook.Worksheets
        If Not OwnName(sheet, "Nonparam_result") Is Nothing Then
            Set HeldResult = sheet
            If sheet.Name = HeldBook.ActiveSheet.Name Then Exit Sub
            found = found + 1
        End If
    Next sheet
    If found > 1 Then Set HeldResult = Nothing
End Sub

Private Function OwnName(ByVal sheet As Worksheet, ByVal wanted As String) As Name
    Dim one As Name
    For Each one In sheet.Names
        If one.Name Like "*!" & wanted Then Set OwnName = one
    Next one
End Function

' One cell stands for the table around it, and several areas for the rectangle around them.
Private Sub HoldSelection(ByVal chosen As Range)
    Dim area As Range, around As Range
    On Error Resume Next ' a protected sheet refuses CurrentRegion
    If chosen.Address = chosen.Cells(1, 1).MergeArea.Address Then Set chosen = chosen.CurrentRegion
    On Error GoTo 0
    Set around = chosen.Areas(1)
    For Each area In chosen.Areas
        Set around = chosen.Worksheet.Range(around, area)
        pieces = pieces & " " & area.Address
    Next area
    Set HeldData = UsedPart(around)
End Sub

Public Function Snapshot() As Variant
    Dim trouble As String, sheetNames As String, sheet As Object, ofData As Variant, ofResult As Variant
    trouble = WhatIsGone()
    If trouble = "" Then
        For Each sheet In HeldBook.Sheets
            sheetNames = sheetNames & sheet.Name & vbLf
        Next sheet
        If Not HeldData Is Nothing Then ofData = Described(HeldData)
        If Not HeldResult Is Nothing Then
            ofResult = Array(HeldResult.Name, HeldResult.UsedRange.Address, HeldResult.UsedRange.Formula)
            If HeldResult.ProtectContents Then trouble = "result protected"
        End If
        If HeldBook.ProtectStructure Then trouble = "protected"
    End If
    Snapshot = Array(heldCommand, trouble, sheetNames, ofData, ofResult)
End Function

' Cells that have been deleted raise an error, which leaves the word that was set last.
Private Function WhatIsGone() As String
    Dim ofData As Name
    On Error GoTo finished
    WhatIsGone = "closed"
    If Not IsAmong(HeldBook, Workbooks) Then Exit Function
    If IsAboutResult() Then
        WhatIsGone = "no result"
        If HeldResult Is Nothing Then Exit Function
        WhatIsGone = "result deleted"
        If Not IsAmong(HeldResult, HeldBook.Worksheets) Then Exit Function
        Set ofData = OwnName(HeldResult, "Nonparam_data")
    End If
    WhatIsGone = "deleted"
    If Not ofData Is Nothing Then Set HeldData = ofData.RefersToRange
    If Not HeldData Is Nothing Then
        If Not IsAmong(HeldData.Worksheet, HeldBook.Worksheets) Then Exit Function
    End If
    WhatIsGone = ""
finished:
End Function

Private Function IsAmong(ByVal wanted As Object, ByVal others As Object) As Boolean
    Dim one As Object
    For Each one In others
        If one Is wanted Then IsAmong = True
    Next one
End Function

' With the rows below, of which Python may offer to take some in.
Private Function Described(ByVal data As Range) As Variant
    Dim used As Range, whole As Range, i As Long, hiddenRows As String, hiddenColumns As String
    Set used = data.Worksheet.UsedRange
    Set whole = data
    If used.Row + used.Rows.Count > data.Row + data.Rows.Count Then Set whole = data.Resize(used.Row + used.Rows.Count - data.Row)
    For i = whole.Row To whole.Row + whole.Rows.Count - 1
        If data.Worksheet.Rows(i).Hidden Then hiddenRows = hiddenRows & " " & i
    Next i
    For i = whole.Column To whole.Column + whole.Columns.Count - 1
        If data.Worksheet.Columns(i).Hidden Then hiddenColumns = hiddenColumns & " " & i
    Next i
    Described = Array(data.Worksheet.Name, whole.Address, whole.Value2, data.Rows.Count, Looks(whole), hiddenRows, hiddenColumns, pieces, DayShift(data))
End Function

' A line for each area that looks alike. Excel gives Null for an area that does not, which is then cut in two.
Private Function Looks(ByVal area As Range) As String
    Dim struck As Variant, merged As Variant, mergedArea As String, half As Long
    struck = area.Font.Strikethrough
    merged = area.MergeCells
    If IsNull(merged) Then merged = True
    If area.CountLarge = 1 Or Not (IsNull(area.NumberFormat) Or IsNull(struck) Or merged) Then
        If IsNull(struck) Then struck = True ' a part of its text is
        If merged Then mergedArea = area.MergeArea.Address
        Looks = area.Address & vbTab & IIf(struck, "1", "0") & vbTab & mergedArea & vbTab & Replace(Replace(area.NumberFormat, vbLf, " "), vbTab, " ") & vbLf
    ElseIf area.Columns.Count > 1 Then
        half = area.Columns.Count \ 2
        Looks = Looks(area.Resize(, half)) & Looks(PartOf(area, 1, half + 1))
    Else
        half = area.Rows.Count \ 2
        Looks = Looks(area.Resize(half)) & Looks(PartOf(area, half + 1, 1))
    End If
End Function

' From that row and column of an area to its end. Offset would jump over merged cells.
Private Function PartOf(ByVal area As Range, ByVal down As Long, ByVal across As Long) As Range
    Set PartOf = area.Cells(down, across).Resize(area.Rows.Count - down + 1, area.Columns.Count - across + 1)
End Function
