Attribute VB_Name = "RiskEvacSettings"
' riskevac-xl: the add-in's settings for xlwings. Only its own sheet counts, and no xlwings.conf of the user's.
Option Explicit
Option Private Module

Public Function GetConfig(configKey As String, Optional default As String = "") As Variant
    Dim sheet As Worksheet, down As Long
    Set sheet = ThisWorkbook.Worksheets("xlwings.conf")
    GetConfig = default
    down = 1
    Do Until IsEmpty(sheet.Cells(down, 1).Value)
        If UCase$(sheet.Cells(down, 1).Value) = configKey Then GetConfig = CStr(sheet.Cells(down, 2).Value)
        down = down + 1
    Loop
End Function
