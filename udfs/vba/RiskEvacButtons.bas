Attribute VB_Name = "RiskEvacButtons"
' riskevac-xl: what a button does. Python never waits inside a call: it replies with what is to be done next.
' `riskevac link` writes this module again; do not edit it.
Option Explicit
Option Private Module

' The places in a reply, as riskevac_xl.apps.addin.tasks.Reply has them
Private Const AT_ACTION As Long = 0
Private Const AT_TASK As Long = 1
Private Const AT_TITLE As Long = 2
Private Const AT_MESSAGE As Long = 3
Private Const AT_TO_OPEN As Long = 4
Private Const AT_STATUS As Long = 5
Private Const USER_INTERRUPT As Long = 18

Private nextPoll As Date
Private isPolling As Boolean

Private Function Ask(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Ask = RbPython("riskevac_udfs.buttons", functionName, arguments)
End Function

' With mayReturn, long work goes on after this has returned. Without it, Esc stops the work.
Public Sub RbPress(ByVal key As String, ByVal book As Workbook, ByVal chosen As String, ByVal mayReturn As Boolean)
    Dim reply As Variant, excelVersion As String, task As String
    On Error GoTo failed
    RbTryAgain
    excelVersion = Application.Version & " (" & Application.Build & "), " & Application.OperatingSystem
    reply = RbPython("riskevac_udfs.buttons", "press", _
        Array(key, RbIsJapanese(), chosen, ThisWorkbook.Name, excelVersion), book)
    task = reply(AT_TASK)
    If Not mayReturn Then Application.EnableCancelKey = xlErrorHandler
    Do While reply(AT_ACTION) = "wait" And Not mayReturn
        Application.StatusBar = reply(AT_STATUS) & "  " & RbWord("esc_stops")
        reply = Ask("poll", Array(task, 0.5, RbIsJapanese()))
    Loop
    Follow reply
    Exit Sub
failed:
    If Err.Number = USER_INTERRUPT And task <> "" Then
        RbStop task
        Err.Raise USER_INTERRUPT  ' the macro that called must not go on as if there were results
    End If
    GiveUp Err.Description
End Sub

' Application.OnTime runs this, once Excel is idle.
Public Sub RbPoll()
    On Error GoTo failed
    isPolling = False
    Follow Ask("poll", Array("", 0, RbIsJapanese()))
    Exit Sub
failed:
    GiveUp Err.Description
End Sub

Private Sub RbStop(ByVal task As String)
    Follow Ask("stop", Array(task))
End Sub

Private Sub GiveUp(ByVal reason As String)
    Application.StatusBar = False
    MsgBox reason, vbCritical, "riskevac"
End Sub

Private Sub Follow(ByVal reply As Variant)
    Dim task As String
    task = reply(AT_TASK)
    KeepWatch reply(AT_STATUS)
    Select Case reply(AT_ACTION)
    Case "text"
        Follow Ask("answer", Array(task, TypedAnswer(reply(AT_MESSAGE), reply(AT_TITLE))))
    Case "folder"
        Follow Ask("answer", Array(task, RbChosenFolder(reply(AT_MESSAGE))))
    Case "confirm_stop"
        If MsgBox(reply(AT_MESSAGE), vbYesNo + vbQuestion + vbDefaultButton2, reply(AT_TITLE)) = vbYes Then RbStop task
    Case "failed"
        MsgBox reply(AT_MESSAGE), vbCritical, reply(AT_TITLE)
    Case "done"
        If reply(AT_MESSAGE) <> "" Then MsgBox reply(AT_MESSAGE), vbInformation, reply(AT_TITLE)
        If reply(AT_TO_OPEN) <> "" Then OpenResult reply(AT_TO_OPEN)
    End Select
End Sub

Private Sub KeepWatch(ByVal status As String)
    If status = "" Then
        Application.StatusBar = False
        RbStopPolling
    Else
        Application.StatusBar = status & "  " & RbWord("button_stops")
        If isPolling Then Exit Sub
        nextPoll = Now + TimeSerial(0, 0, 1)
        Application.OnTime nextPoll, RbMacro("RbPoll")
        isPolling = True
    End If
End Sub

' A timer that is left would open this workbook again after it is closed.
Public Sub RbStopPolling()
    If Not isPolling Then Exit Sub
    isPolling = False
    On Error Resume Next
    Application.StatusBar = False
    Application.OnTime nextPoll, RbMacro("RbPoll"), , False
End Sub

Private Function TypedAnswer(ByVal prompt As String, ByVal title As String) As String
    Dim typed As Variant
    typed = Application.InputBox(prompt, title)
    If VarType(typed) <> vbBoolean Then TypedAnswer = CStr(typed)
End Function

' Empty if the user cancels.
Public Function RbChosenFolder(ByVal title As String) As String
    #If Not Mac Then
        With Application.FileDialog(4)  ' msoFileDialogFolderPicker
            .Title = title
            If .Show Then RbChosenFolder = .SelectedItems(1)
        End With
    #End If
End Function

' A browser that Python started could end with Excel.
Private Sub OpenResult(ByVal path As String)
    On Error GoTo failed
    If LCase$(Right$(path, 5)) = ".html" Then
        ThisWorkbook.FollowHyperlink path
    Else
        Workbooks.Open path
    End If
    Exit Sub
failed:
    MsgBox RbWord("open_it") & " " & path, vbInformation, "riskevac"
End Sub
