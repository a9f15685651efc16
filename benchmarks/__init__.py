"""Validation and speed measurements. They need the `dev` extra, and are not part of the package."""

import os

# A test tool brings in defusedxml, which users do not get. It would slow openpyxl, and flatter our comparison with it.
os.environ["OPENPYXL_DEFUSEDXML"] = "False"
