"""Calculating users' formulas without Excel."""
