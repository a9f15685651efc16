"""The compiled part of the smoke model. Only this package imports Numba."""
