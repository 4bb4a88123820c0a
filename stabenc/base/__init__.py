"""Errors, limits, wording and the other small parts that every package uses."""
