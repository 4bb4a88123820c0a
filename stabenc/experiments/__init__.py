"""Closing the loop: measuring the generators, correcting, and running the encoder backwards."""
