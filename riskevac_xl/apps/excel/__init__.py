"""Desktop Excel: the open workbook, and the checks of an installation."""
