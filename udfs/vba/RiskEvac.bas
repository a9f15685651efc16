Attribute VB_Name = "RiskEvac"
' riskevac-xl: the RunSmoke button, and what the RB_ wrappers share.
' `riskevac link` writes this module again; do not edit it.
Option Explicit

Private reasons As Collection   ' why a cell's RB_ call failed, by the cell's address
Private lastReason As String

Public Sub RunSmoke()
    RunPython "import riskevac_udfs.macros as m; m.run_smoke()"
End Sub

' Any failure becomes a real error value. Text would rank above every number, and could pass a comparison.
Public Function RbCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim reason As String
    On Error GoTo failed
    #If Mac Then
        Err.Raise 1000, , "Excel for Mac cannot run the RB_ functions. Use: riskevac run FILE"
    #Else
        RbCall = XLPy.CallUDF("riskevac_udfs.functions", functionName, arguments, ThisWorkbook, Application.Caller)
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
    Dim key As String
    lastReason = reason
    On Error Resume Next
    If reasons Is Nothing Then Set reasons = New Collection
    key = Application.Caller.Cells(1, 1).Address(External:=True)
    reasons.Remove key
    reasons.Add reason, key
End Sub

Public Function RbReason(ByVal cell As Range, ByVal otherwise As String) As String
    Dim first As Range
    Dim ignored As Variant
    Set first = cell.Cells(1, 1)
    RbReason = otherwise
    If Not IsError(first.Value) Then Exit Function
    lastReason = ""
    On Error Resume Next
    lastReason = reasons.Item(first.Address(External:=True))
    ' Reasons are forgotten when the workbook closes, so ask the formula again.
    If lastReason = "" Then ignored = first.Worksheet.Evaluate(first.Formula)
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
