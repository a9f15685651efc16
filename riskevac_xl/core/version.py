"""The versions of the program and of the workbooks that it writes."""

VERSION = "0.3.0.dev0"
FORMAT_VERSION = 3
