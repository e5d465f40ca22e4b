' Mends the workbooks that Excel opens. A failure here must never disturb the user.
Option Explicit
Option Private Module

' A saved workbook names the add-in by its path, which differs from user to user.
Public Sub MendLinks(ByVal book As Object, ByVal ownPath As String)
    Dim sources As Variant, source As Variant
    On Error GoTo finished
    sources = book.LinkSources(xlExcelLinks)
    If Not IsArray(sources) Then Exit Sub
    For Each source In sources
        If LCase$(source) Like "*[\/]nonparam.xlam" And LCase$(source) <> LCase$(ownPath) Then
            book.ChangeLink source, ownPath, xlLinkTypeExcelLinks
        End If
    Next source
finished:
End Sub

' Nonparam writes its functions by their bare names, which Excel may bind only when they are entered again.
Public Sub MendFormulas(ByVal book As Object)
    Dim sheet As Object, wasSaved As Boolean
    On Error GoTo finished
    If Not IsByNonparam(book) Then Exit Sub
    wasSaved = book.Saved
    For Each sheet In book.Worksheets
        MendSheet sheet
    Next sheet
    book.Saved = wasSaved
finished:
End Sub

' A report may have the user's name as its author, but it always has the sheet with its record.
Private Function IsByNonparam(ByVal book As Object) As Boolean
    Dim sheet As Object
    For Each sheet In book.Worksheets
        If sheet.Name = "{{record_sheet}}" Then IsByNonparam = True
    Next sheet
    If Not IsByNonparam Then IsByNonparam = book.BuiltinDocumentProperties("Author").Value Like "Nonparam*"
End Function

' SpecialCells fails on a sheet without formulas.
Private Sub MendSheet(ByVal sheet As Object)
    Dim cell As Object
    On Error GoTo finished
    For Each cell In sheet.Cells.SpecialCells(xlCellTypeFormulas)
        If LooksUnbound(cell.Value2) Then EnterAgain cell
    Next cell
finished:
End Sub

' A report's formulas show a text of their own in place of #NAME?.
Private Function LooksUnbound(ByVal shown As Variant) As Boolean
    If IsError(shown) Then
        LooksUnbound = (CLng(shown) = xlErrName)
    Else
        LooksUnbound = IsEmpty(shown) Or CStr(shown) = "{{no_add_in}}"
    End If
End Function

Private Sub EnterAgain(ByVal cell As Object)
    On Error GoTo finished
    If Not CallsNonparam(cell.Formula) Then Exit Sub
    If Not cell.HasArray Then
        cell.Formula = cell.Formula
    ElseIf cell.Address = cell.CurrentArray.Cells(1, 1).Address Then
        cell.CurrentArray.FormulaArray = cell.FormulaArray
    End If
finished:
End Sub

Private Function CallsNonparam(ByVal formulaText As String) As Boolean
    Dim functionName As Variant
    For Each functionName In Split(FunctionNames())
        If UCase$(formulaText) Like "*[!A-Z0-9_.]" & functionName & "(*" Then
            CallsNonparam = True
            Exit Function
        End If
    Next functionName
End Function
