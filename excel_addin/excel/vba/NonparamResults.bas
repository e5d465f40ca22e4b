' Analyse, Edit and Refresh. Python decides what to write. This module opens its window, and asks every second
' whether there is a plan, so that Excel stays usable meanwhile.
Option Explicit
Option Private Module

Private Const POLLER As String = "'Nonparam.xlam'!PollWindow"

Private isWaiting As Boolean
Private nextPoll As Date

Public Function AskResults(ByVal functionName As String, ByVal given As Variant) As Variant
    AskResults = PythonServer().CallUDF("excel_addin.excel.results", functionName, given)
End Function

Public Sub OpenWindow(ByVal commandName As String)
    If isWaiting Then
        MsgBox "A Nonparam window is still open. Finish or close it first.", vbInformation, "Nonparam"
        Exit Sub
    End If
    HoldCells commandName
    LetWindowComeForward
    AskResults "open_window", Array(Snapshot())
    PollLater
End Sub

Private Sub PollLater()
    nextPoll = Now + TimeSerial(0, 0, 1)
    Application.OnTime nextPoll, POLLER
    isWaiting = True
End Sub

' A call that is still due would make Excel open the add-in again.
Public Sub StopPolling()
    On Error Resume Next
    If isWaiting Then Application.OnTime nextPoll, POLLER, , False
    isWaiting = False
End Sub

' Excel runs this only when it is ready, so never while a cell is being edited.
Public Sub PollWindow()
    Dim state As String
    On Error GoTo failed
    isWaiting = False
    state = AskResults("window_state", Array())
    If state = "asking" Then AnswerWindow
    If state = "asking" Or state = "waiting" Then
        PollLater
    ElseIf state <> "ended" Then
        MsgBox state, vbExclamation, "Nonparam"
    End If
    Exit Sub
failed:
    MsgBox Unreachable(Err.Description), vbExclamation, "Nonparam"
End Sub

Private Sub AnswerWindow()
    Dim stepCount As Long
    On Error GoTo failed
    stepCount = AskResults("count_steps", Array(Snapshot()))
    If stepCount > 0 Then AskResults "report", Array(Replayed(stepCount))
    Exit Sub
failed:
    AskResults "report", Array(Err.Description & " Nothing was written.")
End Sub
