"""The VBA project of a workbook or of the add-in, and a workbook's link to the add-in."""
