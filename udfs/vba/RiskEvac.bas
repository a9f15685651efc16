Attribute VB_Name = "RiskEvac"
' riskevac-xl: RunSmoke, the link to Python, our words, and what the RB_ wrappers share.
' `riskevac link` writes this module again; do not edit it.
Option Explicit

Private reasons As Collection   ' by a cell's address: its formula, and why an RB_ call in it failed
Private lastReason As String
Private callCount As Long
Private python As Object        ' kept, because finding it again reads every setting
Private startFailure As String  ' a Python that cannot start takes two minutes to say so, and is tried only once
Private words As Collection

Public Sub RunSmoke()
    #If Mac Then
        On Error GoTo failed
        RunPython "import riskevac_udfs.macros as m; m.run_smoke()"
        Exit Sub
failed:
        MsgBox RbCure() & " (" & Err.Description & ")", vbCritical, "RunSmoke"
    #Else
        RbPress "run_smoke", ThisWorkbook, "", IsPressedOnASheet()
    #End If
End Sub

' Otherwise a macro has called RunSmoke, and its next line expects the results.
Private Function IsPressedOnASheet() As Boolean
    On Error Resume Next
    If TypeName(Application.Caller) <> "String" Then Exit Function
    IsPressedOnASheet = (Right$("!" & ActiveSheet.Shapes(Application.Caller).OnAction, 9) = "!RunSmoke")
End Function

' Left running, this workbook's Python would go on answering with the old code after an upgrade.
Public Sub RbStopPython()
    On Error Resume Next
    RbStopPolling
    startFailure = ""
    Set python = Nothing
    #If Not Mac Then
        KillPy
    #End If
End Sub

Private Function Server() As Object
    If python Is Nothing And startFailure = "" Then
        On Error Resume Next
        Set python = XLPy
        If Err.Number <> 0 Then startFailure = "(" & Err.Description & ")"
        On Error GoTo 0
    End If
    If startFailure <> "" Then Err.Raise 1000, , RbCure() & " " & startFailure
    Set Server = python
End Function

' For a press of a button, which is worth another wait.
Public Sub RbTryAgain()
    startFailure = ""
End Sub

Private Function IsDisconnection(ByVal number As Long) As Boolean
    Select Case number
    Case 462, &H800706BA, &H800706BE, &H80010108, &H80010012
        IsDisconnection = True
    End Select
End Function

Private Function CallOnce(ByVal moduleName As String, ByVal functionName As String, ByVal arguments As Variant, _
        ByVal book As Workbook) As Variant
    If book Is Nothing Then  ' xlwings asks Excel about any object that it is given
        CallOnce = Server().CallUDF(moduleName, functionName, arguments)
    Else
        CallOnce = Server().CallUDF(moduleName, functionName, arguments, book)
    End If
End Function

' The Python that was kept may have ended. Then another is started, once.
Public Function RbPython(ByVal moduleName As String, ByVal functionName As String, ByVal arguments As Variant, _
        Optional ByVal book As Workbook) As Variant
    Dim number As Long, reason As String
    On Error Resume Next
    RbPython = CallOnce(moduleName, functionName, arguments, book)
    number = Err.Number
    reason = Err.Description
    On Error GoTo 0
    If IsDisconnection(number) Then
        Set python = Nothing
        RbPython = CallOnce(moduleName, functionName, arguments, book)
    ElseIf number <> 0 Then
        Err.Raise number, , reason
    End If
End Function

' Any failure becomes a real error value. Text would rank above every number, and could pass a comparison.
Public Function RbCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim reason As String, packed() As Variant, place As Long
    callCount = (callCount + 1) Mod 1000000
    On Error GoTo failed
    #If Mac Then
        Err.Raise 1000, , "Excel for Mac cannot run the RB_ functions. Use: riskevac run FILE"
    #Else
        ReDim packed(0 To UBound(arguments))
        For place = 0 To UBound(arguments)
            packed(place) = RbPacked(arguments(place))
        Next place
        RbCall = RbPython("riskevac_udfs.cells", "call", Array(functionName, packed))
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
Public Sub RbDescribe(ByVal functionName As String, ByVal argumentCount As Long)
    Dim wasSaved As Boolean, hints() As String, place As Long
    wasSaved = ThisWorkbook.Saved
    On Error Resume Next
    ReDim hints(0 To argumentCount - 1)
    For place = 1 To argumentCount
        hints(place - 1) = RbWord(functionName & "." & place)
    Next place
    #If Not Mac Then
        Application.MacroOptions Macro:=RbMacro(functionName), Description:=RbWord(functionName & ".0"), _
            Category:="riskevac", ArgumentDescriptions:=hints
    #End If
    ThisWorkbook.Saved = wasSaved
End Sub

' With this file's name, since the add-in and any number of workbooks may each have one.
Public Function RbMacro(ByVal procedure As String) As String
    RbMacro = "'" & Replace(ThisWorkbook.Name, "'", "''") & "'!" & procedure
End Function

Public Function RbIsJapanese() As Boolean
    Dim settings As Object
    On Error Resume Next
    #If Not Mac Then
        Set settings = Application.LanguageSettings
        RbIsJapanese = (settings.LanguageID(2) = 1041)  ' msoLanguageIDUI
    #End If
End Function

' VBA source cannot hold Japanese on every PC, so the words are on the hidden sheet, under the settings.
Public Function RbWord(ByVal key As String) As String
    Dim table As Variant, down As Long
    On Error Resume Next
    If words Is Nothing Then
        table = ThisWorkbook.Worksheets("xlwings.conf").Range("A101:B1100").Value2
        If Not IsArray(table) Then Exit Function
        Set words = New Collection
        For down = 1 To UBound(table, 1)
            If IsEmpty(table(down, 1)) Then Exit For
            words.Add CStr(table(down, 2)), CStr(table(down, 1))
        Next down
    End If
    RbWord = words.Item(IIf(RbIsJapanese(), "ja:", "en:") & key)
End Function

Public Function RbCure() As String
    RbCure = RbWord("cure")
    If RbCure = "" Then RbCure = "Python could not be started. Close this workbook, and use: riskevac link FILE."
End Function
