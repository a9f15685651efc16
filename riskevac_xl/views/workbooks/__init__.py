"""Making a workbook of any kind, and one run on any `Book`."""
