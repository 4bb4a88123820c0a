"""Experiments on circuits: syndromes, decoders, sampling, and memory experiments."""
