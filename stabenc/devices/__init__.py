"""Encoders synthesized on a device's own couplers, in its native gates."""
