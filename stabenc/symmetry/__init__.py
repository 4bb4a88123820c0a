"""Relabellings of qubits that take one stabilizer group to another, or to itself."""
