' Starts Nonparam's Python through xlwings' DLL. Both paths come from the user's settings, which
' "nonparam addin install" writes; no workbook has a say in them.
Option Explicit
Option Private Module

#If Win64 Then
    Private Const DLL_NAME As String = "xlwings64-{{xlwings}}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{{xlwings}}.dll" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
#Else
    Private Const DLL_NAME As String = "xlwings32-{{xlwings}}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{{xlwings}}.dll" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal lpLibFileName As LongPtr) As LongPtr
Private Declare PtrSafe Function AllowSetForegroundWindow Lib "user32" (ByVal dwProcessId As Long) As Long

Private Const ANY_PROCESS As Long = -1
Private Const PAUSE_SECONDS As Long = 10

Private startCommand As String
Private failure As String
Private failedAt As Single

Public Function InstalledPath(ByVal key As String) As String
    InstalledPath = GetSetting("Nonparam", "Addin", key, "")
    If InstalledPath = "" Then Err.Raise 1000, "Nonparam", "Nonparam is not set up for this user. Run its installer."
End Function

Public Function InQuotes(ByVal word As String) As String
    InQuotes = """" & word & """"
End Function

' Or the window that the server opens would stay behind Excel.
Public Sub LetWindowComeForward()
    AllowSetForegroundWindow ANY_PROCESS
End Sub

Private Sub LoadServerLibrary()
    Dim dllPath As String
    dllPath = InstalledPath("Libraries") & "\" & DLL_NAME
    If LoadLibraryW(StrPtr(dllPath)) = 0 Then Err.Raise 1000, "Nonparam", dllPath & " cannot be loaded."
    startCommand = InQuotes(InstalledPath("Python")) & " {{server_arguments}}"
End Sub

' The DLL starts the server on first use and after a crash, and ends it with Excel.
Public Function PythonServer() As Object
    Dim activated As Variant
    ' After a failed start, a sheet full of formulas must not wait for one more try each.
    If failure <> "" And Abs(Timer - failedAt) < PAUSE_SECONDS Then Err.Raise 1000, "Nonparam", failure
    If startCommand = "" Then LoadServerLibrary
    If XLPyDLLActivateAuto(activated, startCommand, 1) <> 0 Then
        failure = CStr(activated)
        failedAt = Timer
        Err.Raise 1000, "Nonparam", failure
    End If
    failure = ""
    Set PythonServer = activated
End Function
