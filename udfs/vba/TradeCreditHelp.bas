Option Explicit
Option Private Module

Private described As Boolean

' Excel refuses MacroOptions until a workbook is showing, so this is tried until it works.
Public Sub DescribeOnce()
    If described Then Exit Sub
    On Error GoTo later
    DescribeFormulas
    described = True
    ThisWorkbook.Saved = True
later:
End Sub

Public Sub Describe(ByVal formulaName As String, ByVal summary As String, hints() As String)
    Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!" & formulaName, _
        Description:=summary, Category:=FORMULA_CATEGORY, ArgumentDescriptions:=hints
End Sub
