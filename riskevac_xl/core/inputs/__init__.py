"""Declaring inputs, and turning what people type into checked, frozen values."""
