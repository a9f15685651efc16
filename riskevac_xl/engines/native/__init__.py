"""Kernels as machine code: Numba compiles each once, and later runs load it without Numba."""
