"""Drawing new workbooks with XlsxWriter."""
