"""Sampling a workbook's uncertain inputs, and writing its runs."""
