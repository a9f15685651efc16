"""The workbook of the kind `floor`."""
