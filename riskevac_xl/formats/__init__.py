"""Files as they are on disk: workbooks, their macros, tables, drawings and CFAST input."""
