"""What a device is: its qubits, couplers, error rates and ways of measuring."""
