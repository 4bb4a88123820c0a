"""Circuits as gate arrays, their counts, and the Encoder that users get."""
