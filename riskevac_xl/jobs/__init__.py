"""Whole pieces of work on files. The commands, the ribbon and the Python functions all call these."""
