"""Reading codes and circuits: one module a format, and recognising which. docs/formats.md has the rules."""
