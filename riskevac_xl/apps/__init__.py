"""The ways in: the command line, an open workbook in Excel, and the add-in's ribbon."""
