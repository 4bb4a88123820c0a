"""Proving that a state circuit tolerates faults, and finding distances. It knows nothing of how circuits are built."""
