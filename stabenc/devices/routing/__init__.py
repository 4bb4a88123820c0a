"""Carrying out gates between qubits that are not neighbours."""
