"""Reading a workbook file, and changing only the parts of it that must change."""
