"""Fault-tolerant states that fit a device: rounds of checks to start from, and a walk towards the least error."""
