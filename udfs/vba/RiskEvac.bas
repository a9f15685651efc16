Attribute VB_Name = "RiskEvac"
' riskevac-xl: the RunSmoke button, and what the RB_ wrappers share.
' `riskevac link` writes this module again; do not edit it.
Option Explicit

Private reasons As Collection   ' by a cell's address: its formula, and why an RB_ call in it failed
Private lastReason As String
Private callCount As Long
Private startFailure As String  ' a Python that cannot start takes two minutes to say so, and is tried only once

Public Sub RunSmoke()
    On Error GoTo failed
    startFailure = ""
    RunPython "import riskevac_udfs.macros as m; m.run_smoke()"
    Exit Sub
failed:
    NoteStartFailure Err.Description
    MsgBox startFailure, vbCritical, "RunSmoke"
End Sub

Private Sub NoteStartFailure(ByVal detail As String)
    startFailure = RbCure() & " (" & detail & ")"
End Sub

' Left running, this workbook's Python would go on answering with the old code after an upgrade.
Public Sub RbStopPython()
    On Error Resume Next
    startFailure = ""
    #If Not Mac Then
        KillPy
    #End If
End Sub

Private Function Server() As Object
    If startFailure = "" Then
        On Error Resume Next
        Set Server = XLPy
        If Err.Number <> 0 Then NoteStartFailure Err.Description
        On Error GoTo 0
    End If
    If startFailure <> "" Then Err.Raise 1000, , startFailure
End Function

' For a press of a button, which is worth another wait.
Public Function RbServerAgain() As Object
    startFailure = ""
    Set RbServerAgain = Server()
End Function

' Any failure becomes a real error value. Text would rank above every number, and could pass a comparison.
Public Function RbCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim reason As String
    callCount = (callCount + 1) Mod 1000000
    On Error GoTo failed
    #If Mac Then
        Err.Raise 1000, , "Excel for Mac cannot run the RB_ functions. Use: riskevac run FILE"
    #Else
        RbCall = Server().CallUDF("riskevac_udfs.functions", functionName, arguments, ThisWorkbook, Application.Caller)
    #End If
    Exit Function
failed:
    reason = Err.Description
    If Left$(reason, 4) = "#N/A" Then
        RbCall = CVErr(xlErrNA)
    Else
        RbCall = CVErr(xlErrValue)
    End If
    Remember reason
End Function

Private Sub Remember(ByVal reason As String)
    Dim first As Range
    lastReason = reason
    On Error Resume Next
    If reasons Is Nothing Then Set reasons = New Collection
    Set first = Application.Caller.Cells(1, 1)
    reasons.Remove first.Address(External:=True)
    reasons.Add Array(first.Formula, reason), first.Address(External:=True)
End Sub

Public Function RbReason(ByVal cell As Range, ByVal otherwise As String) As String
    Dim first As Range
    Dim ignored As Variant, remembered As Variant
    Dim callsBefore As Long
    Set first = cell.Cells(1, 1)
    RbReason = otherwise
    If Not IsError(first.Value) Then Exit Function
    lastReason = ""
    callsBefore = callCount
    On Error Resume Next
    ' Ask the formula again, since it or its arguments may have changed. Excel cannot if it is over 255 characters.
    ignored = first.Worksheet.Evaluate(first.Formula)
    If callCount = callsBefore Then
        remembered = reasons.Item(first.Address(External:=True))
        If IsArray(remembered) Then
            If remembered(0) = first.Formula Then lastReason = remembered(1)
        End If
    End If
    If lastReason <> "" Then RbReason = lastReason
End Function

' Help in the function wizard is a convenience: it must never stop a workbook from opening, or mark it as changed.
Public Sub RbDescribe(ByVal functionName As String, ByVal summary As String, ByVal hints As Variant)
    Dim wasSaved As Boolean
    wasSaved = ThisWorkbook.Saved
    On Error Resume Next
    #If Not Mac Then
        Application.MacroOptions Macro:="'" & Replace(ThisWorkbook.Name, "'", "''") & "'!" & functionName, _
            Description:=summary, Category:="riskevac", ArgumentDescriptions:=hints
    #End If
    ThisWorkbook.Saved = wasSaved
End Sub

' VBA source cannot hold Japanese on every PC, so text comes as four hex digits to a character.
Public Function RbText(ByVal digits As String) As String
    Dim position As Long
    Dim result As String
    For position = 1 To Len(digits) Step 4
        result = result & ChrW(CLng("&H" & Mid$(digits, position, 4)))
    Next position
    RbText = result
End Function
