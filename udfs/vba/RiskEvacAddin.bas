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

Private Function IsJapanese() As Boolean
    Dim settings As Object
    Set settings = Application.LanguageSettings
    IsJapanese = (settings.LanguageID(2) = 1041)  ' msoLanguageIDUI
End Function

Public Function RbSay(ByVal japanese As String, ByVal english As String) As String
    RbSay = IIf(IsJapanese(), japanese, english)
End Function

Public Sub RbRibbonLabel(control As Object, ByRef label As Variant)
    label = RbLabel(control.ID)
End Sub

Public Sub RbRibbonTip(control As Object, ByRef tip As Variant)
    tip = RbTip(control.ID)
End Sub

' False if the user cancels.
Private Function RbAsk(ByVal key As String) As Variant
    RbAsk = ""
    Select Case RbAsks(key)
    Case "workbook", "reason"
        If ActiveWorkbook Is Nothing Then
            MsgBox RbLabel("no_workbook"), vbExclamation, RbLabel(key)
            RbAsk = False
        ElseIf RbAsks(key) = "reason" Then
            RbAsk = RB_WHY(ActiveCell)
        End If
    Case "new_file"
        RbAsk = Application.GetSaveAsFilename(Mid$(key, 5) & ".xlsx", "Excel (*.xlsx),*.xlsx", 1, RbLabel(key))
    Case "file"
        RbAsk = Application.GetOpenFilename("Excel (*.xlsx;*.xlsm),*.xlsx;*.xlsm", 1, RbLabel(key))
    Case "drawing"
        RbAsk = Application.GetOpenFilename("IFC, DXF,*.ifc;*.ifczip;*.zip;*.dxf", 1, RbLabel(key))
    Case "folder"
        With Application.FileDialog(4)  ' msoFileDialogFolderPicker
            If .Show Then RbAsk = .SelectedItems(1) Else RbAsk = False
        End With
    End Select
End Function

Public Sub RbRibbonPress(control As Object)
    Dim key As String
    Dim chosen As Variant, toOpen As Variant
    Dim book As Workbook
    key = control.ID
    On Error GoTo failed
    chosen = RbAsk(key)
    If VarType(chosen) = vbBoolean Then Exit Sub
    Set book = ThisWorkbook
    If RbAsks(key) = "workbook" Then Set book = ActiveWorkbook
    toOpen = RbServerAgain().CallUDF("riskevac_udfs.ribbon", "press", Array(key, IsJapanese(), chosen), book, _
        Application.Caller)
    If toOpen <> "" Then Workbooks.Open toOpen
    Exit Sub
failed:
    MsgBox Err.Description, vbCritical, RbLabel(key)
End Sub
