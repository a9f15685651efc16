"""Each kind of workbook: its sheets, and the cells that a run fills."""
