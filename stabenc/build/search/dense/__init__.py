"""Circuits for dense codes, with about log n entries cleared by each gate. docs/optimizing.md has the method."""
