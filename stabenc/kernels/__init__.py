"""Compiling functions with numba, and running them without it."""
