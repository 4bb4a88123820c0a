"""Many codes at once: running them, and their results file."""
