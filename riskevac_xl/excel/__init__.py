"""Desktop Excel: the macro workbook, the open workbook and the checks of an installation."""
