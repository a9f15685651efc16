"""What users see of a calculation: each kind's sheets and report, and the run that fills a workbook."""
