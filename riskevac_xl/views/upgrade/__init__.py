"""Bringing a workbook to the current layout. Our sheets are drawn again inside the user's own file."""
