"""Encoders for other tools: Cirq, OpenQASM, Stim text and diagrams."""
