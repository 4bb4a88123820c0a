"""Cat states, the smallest that need checks."""

from stabenc import StabilizerCode


def cat(n):
    return StabilizerCode(["X" * n, *(f"Z{qubit}*Z{qubit + 1}" for qubit in range(n - 1))])
