"""Stabilizer codes: their validation, and the catalogue of families."""
