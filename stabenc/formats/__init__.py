"""Readers of codes and of circuits, and the step from bytes to text. docs/formats.md has the rules."""
