"""Bounds on a ship's fire risk (Kaneko, Japanese patent application 2002-288386)."""
