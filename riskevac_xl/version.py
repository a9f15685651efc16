"""The versions of the program and of the workbooks that it writes."""

VERSION = "0.2.0"
FORMAT_VERSION = 3
