"""Choosing which of a device's qubits hold a circuit, and what each choice costs."""
