"""Recalculating workbook files, and comparing them with what they have stored."""
