"""Circuits in memory: anyone's circuit, chunks, gate arrays, counts, bounds and diagrams."""
