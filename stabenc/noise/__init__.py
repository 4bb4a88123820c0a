"""Noise models, and the one pass that applies them to a circuit."""
