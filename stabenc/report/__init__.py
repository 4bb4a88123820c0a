"""The report on a batch: one HTML page, a CSV table, or a plot."""
