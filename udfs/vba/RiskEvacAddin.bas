Attribute VB_Name = "RiskEvacAddin"
' riskevac-xl: the add-in's ribbon, and what it does as workbooks open.
Option Explicit

Private watcher As RiskEvacEvents
Private hasHelp As Boolean

Public Sub Auto_Open()
    Dim book As Workbook
    Set watcher = New RiskEvacEvents
    watcher.Watch
    For Each book In Application.Workbooks
        RbWelcome book
    Next book
End Sub

Public Sub Auto_Close()
    RbStopPython
End Sub

' Excel saves the add-in's whole path with a formula, and a colleague's path is not ours.
Public Sub RbWelcome(ByVal book As Workbook)
    Dim links As Variant, link As Variant
    Dim ending As String, wasSaved As Boolean
    If Not hasHelp And Not ActiveWorkbook Is Nothing Then  ' Excel takes no help while no workbook is open
        hasHelp = True
        RbRegisterHelp
    End If
    On Error Resume Next
    links = book.LinkSources(1)
    If Not IsArray(links) Then Exit Sub
    wasSaved = book.Saved
    ending = "\" & LCase$(ThisWorkbook.Name)
    For Each link In links
        If Right$("\" & LCase$(Replace(link, "/", "\")), Len(ending)) = ending Then
            If LCase$(link) <> LCase$(ThisWorkbook.FullName) Then book.ChangeLink link, ThisWorkbook.FullName, 1
        End If
    Next link
    book.Saved = wasSaved
End Sub

Public Sub RbRibbonLabel(control As Object, ByRef label As Variant)
    label = RbWord(control.ID & ".label")
End Sub

Public Sub RbRibbonTip(control As Object, ByRef tip As Variant)
    tip = RbWord(control.ID & ".tip")
End Sub

' False if the user cancels.
Private Function Chosen(ByVal key As String) As Variant
    Dim title As String
    title = RbWord(key & ".label")
    Chosen = ""
    Select Case RbWord(key & ".asks")
    Case "workbook"
        If ActiveWorkbook Is Nothing Then Chosen = Refused("no_workbook", title)  ' as it is in Protected View
    Case "reason"
        If ActiveWorkbook Is Nothing Then
            Chosen = Refused("no_workbook", title)
        ElseIf TypeName(ActiveSheet) <> "Worksheet" Then  ' ActiveCell fails on a chart sheet
            Chosen = Refused("no_cell", title)
        Else
            Chosen = RB_WHY(ActiveCell)
        End If
    Case "new_file"
        Chosen = Application.GetSaveAsFilename(Mid$(key, 5) & ".xlsx", "Excel (*.xlsx),*.xlsx", 1, title)
    Case "file"
        Chosen = Application.GetOpenFilename("Excel (*.xlsx;*.xlsm),*.xlsx;*.xlsm", 1, title)
    Case "drawing"
        Chosen = Application.GetOpenFilename("IFC / DXF (*.ifc;*.ifczip;*.zip;*.dxf),*.ifc;*.ifczip;*.zip;*.dxf", 1, title)
    Case "folder"
        Chosen = RbChosenFolder(title)
        If Chosen = "" Then Chosen = False
    End Select
End Function

Private Function Refused(ByVal word As String, ByVal title As String) As Boolean
    MsgBox RbWord(word), vbExclamation, title
    Refused = False
End Function

Public Sub RbRibbonPress(control As Object)
    Dim key As String, answer As Variant
    key = control.ID
    On Error GoTo failed
    answer = Chosen(key)
    If VarType(answer) = vbBoolean Then Exit Sub
    If RbWord(key & ".asks") = "workbook" Then
        RbPress key, ActiveWorkbook, "", True
    Else
        RbPress key, ThisWorkbook, answer, True
    End If
    Exit Sub
failed:
    MsgBox Err.Description, vbCritical, RbWord(key & ".label")
End Sub
