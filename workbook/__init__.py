"""The reference workbooks, and the command that writes them."""
