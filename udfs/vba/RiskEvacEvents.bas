' riskevac-xl: a class, through which the add-in hears of each workbook.
Option Explicit

Private WithEvents Host As Application

Public Sub Watch()
    Set Host = Application
End Sub

Private Sub Host_WorkbookOpen(ByVal Wb As Workbook)
    RbWelcome Wb
End Sub

Private Sub Host_WorkbookActivate(ByVal Wb As Workbook)
    RbWelcome Wb
End Sub
