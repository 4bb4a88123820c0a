"""A circuit in a device's native gates, and under its noise."""
