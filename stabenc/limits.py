"""Sizes past which input is refused before anything is allocated for it."""

from dataclasses import dataclass

from stabenc.errors import LimitError

ANGLE_TOLERANCE = 5e-6  # Radians between a gate and the Clifford gate it is taken for. It admits 1.5708 for pi/2.
MOST_WORK = 10**10  # Steps, of some 10 ns each, that a check of faults may take.
MOST_DISTANCE_WORK = 2 * 10**9
_QUBITS_IN_LIGHTEST_ROW = 2048  # A shorter row costs about as much to hold.
_CHARACTERS_PER_QUBIT = 64  # numpy.savetxt takes 50.


@dataclass(frozen=True)
class Limits:
    """The most qubits in a code, bytes in a file (unpacked), and gates in a circuit (unrolled)."""

    max_qubits: int = 20_000
    max_bytes: int = 256 * 2**20
    max_gates: int = 50_000_000

    def check_qubits(self, qubits: int, line: int | None = None) -> None:
        if qubits > self.max_qubits:
            raise LimitError(f"{qubits:,} qubits is past the limit of {self.max_qubits:,}{_hint('qubits')}", line)

    def check_rows(self, rows: int, qubits: int, line: int | None = None) -> None:
        self.check_qubits(qubits, line)
        most = self.most_rows(qubits)
        if rows > most:
            raise LimitError(f"{rows:,} rows on {qubits:,} qubits is past the limit of {most:,}{_hint('qubits')}", line)

    def most_rows(self, qubits: int) -> int:
        """Redundant lists may be long, but take no more memory than twice the largest code allowed."""
        return 2 * max(self.max_qubits, Limits.max_qubits) ** 2 // max(qubits, _QUBITS_IN_LIGHTEST_ROW)

    @property
    def longest_row(self) -> int:
        """The most characters in one row of text."""
        return _CHARACTERS_PER_QUBIT * self.max_qubits

    def too_many_rows(self, qubits: int, line: int) -> LimitError:
        """The error for rows that were counted only as far as `line`. `qubits` is 0 where it is not known."""
        rows = f"rows on {qubits:,} qubits" if qubits else "rows"
        return LimitError(f"by here the {rows} are past the limit of {self.most_rows(qubits):,}{_hint('qubits')}", line)

    def too_wide(self, line: int) -> LimitError:
        return LimitError(f"this row is too long for the limit of {self.max_qubits:,} qubits{_hint('qubits')}", line)

    def check_measurements(self, count: int) -> None:
        """The proof spends a qubit on each measurement, and on each reset of a qubit in use."""
        if count > self.max_qubits:
            raise LimitError(f"there are more than {self.max_qubits:,} measurements and resets{_hint('qubits')}")

    def check_bytes(self, size: int) -> None:
        if size > self.max_bytes:
            raise LimitError(f"the content is larger than the limit of {self.max_bytes:,} bytes{_hint('bytes')}")

    def check_gates(self, gates: int, line: int | None = None) -> None:
        if gates > self.max_gates:
            raise LimitError(f"the circuit unrolls past the limit of {self.max_gates:,} gates{_hint('gates')}", line)


def _hint(what: str) -> str:
    return f"; raise it with --max-{what} (in Python, Limits(max_{what}=...))"


DEFAULT_LIMITS = Limits()
# For circuits of our own, whose code has passed the user's limits.
NO_LIMITS = Limits(max_qubits=2**40, max_bytes=2**62, max_gates=2**62)
