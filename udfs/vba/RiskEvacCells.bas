Attribute VB_Name = "RiskEvacCells"
' riskevac-xl: loops over Excel's objects. From Python, each turn of one would be several calls across processes.
' `riskevac link` writes this module again; do not edit it.
Option Explicit
Option Private Module

' Each name, and then its formula.
Public Function RbNames(ByVal book As Workbook) As Variant
    Dim found() As Variant, defined As Name, place As Long
    If book.Names.Count = 0 Then Exit Function
    ReDim found(0 To 2 * book.Names.Count - 1)
    On Error Resume Next  ' a damaged name, which may well be none of ours, has no formula to give
    For Each defined In book.Names
        found(place) = defined.Name
        found(place + 1) = defined.RefersTo
        place = place + 2
    Next defined
    RbNames = found
End Function

Public Function RbSheets(ByVal book As Workbook) As Variant
    Dim found() As Variant, place As Long
    If book.Worksheets.Count = 0 Then Exit Function
    ReDim found(0 To book.Worksheets.Count - 1)
    For place = 0 To UBound(found)
        found(place) = book.Worksheets(place + 1).Name
    Next place
    RbSheets = found
End Function

' An answer for each address. The questions are those of riskevac_xl.apps.excel.ports.
Public Function RbLooks(ByVal sheet As Worksheet, ByVal question As String, ByVal addresses As Variant) As Variant
    Dim found() As Variant, place As Long
    ReDim found(LBound(addresses) To UBound(addresses))
    For place = LBound(addresses) To UBound(addresses)
        Select Case question
        Case "format"
            found(place) = sheet.Range(addresses(place)).NumberFormat
        Case "is_merged"
            found(place) = sheet.Range(addresses(place)).MergeCells
        Case "merged_area"
            found(place) = sheet.Range(addresses(place)).MergeArea.Address
        End Select
    Next place
    RbLooks = found
End Function

' One argument of a function, for riskevac_udfs.cells: what it is, its values, their formats and its merges.
Public Function RbPacked(Optional ByVal argument As Variant) As Variant
    If IsMissing(argument) Then
        RbPacked = Array("omitted", "", "")
    ElseIf TypeName(argument) <> "Range" Then
        RbPacked = Array("values", argument, "")
    ElseIf argument.Areas.Count > 1 Then
        RbPacked = Array("union", "", "")
    ElseIf argument.CountLarge > RB_MOST_CELLS Then
        RbPacked = Array("huge", "", "")
    Else
        RbPacked = Array("values", argument.Value2, FormatsOf(argument), UnderMerges(argument))  ' Value rounds a currency
    End If
End Function

' One code if all the cells have the same. Otherwise a code for each cell that holds a number.
Private Function FormatsOf(ByVal area As Range) As Variant
    Dim found() As Variant, values As Variant, down As Long, across As Long
    FormatsOf = area.NumberFormat
    If Not IsNull(area.NumberFormat) Then Exit Function
    values = area.Value2
    ReDim found(1 To UBound(values, 1), 1 To UBound(values, 2))
    For down = 1 To UBound(values, 1)
        For across = 1 To UBound(values, 2)
            If VarType(values(down, across)) = vbDouble Then found(down, across) = area.Cells(down, across).NumberFormat
        Next across
    Next down
    FormatsOf = found
End Function

' Four items for each merged cell: its row and column in the area, and the value and format that are seen there.
Private Function UnderMerges(ByVal area As Range) As Variant
    Dim found() As Variant, cell As Range, first As Range, place As Long
    If area.CountLarge = 1 Then Exit Function
    If Not IsNull(area.MergeCells) Then
        If Not area.MergeCells Then Exit Function
    End If
    ReDim found(0 To 4 * area.Count - 1)
    For Each cell In area.Cells
        If cell.MergeCells Then
            Set first = cell.MergeArea.Cells(1, 1)
            found(place) = cell.Row - area.Row
            found(place + 1) = cell.Column - area.Column
            found(place + 2) = first.Value2
            found(place + 3) = first.NumberFormat
            place = place + 4
        End If
    Next cell
    ReDim Preserve found(0 To place - 1)
    UnderMerges = found
End Function
