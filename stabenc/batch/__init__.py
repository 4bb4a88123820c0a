"""Many codes at once: running them, the results file, and the report."""
