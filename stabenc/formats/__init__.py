"""From bytes to text, and below it the readers of codes and of circuits. docs/formats.md has the rules."""
