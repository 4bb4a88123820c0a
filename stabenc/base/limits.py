"""Sizes past which input is refused before anything is allocated for it."""

import math
from dataclasses import dataclass

from stabenc.base.arguments import as_number, as_whole_number, check_type
from stabenc.base.errors import LimitError, text_of
from stabenc.base.options import option

ANGLE_TOLERANCE = 5e-6  # Radians between a gate and the Clifford gate it is taken for. It admits 1.5708 for pi/2.
MOST_WORK = 10**10  # Steps, of some 10 ns each, that a check of faults may take.
MOST_DISTANCE_WORK = MOST_SYMMETRY_WORK = 2 * 10**9
USUAL_IDLE = 0.1  # The error of a layer of waiting against that of a gate, as on superconducting chips.
_QUBITS_IN_LIGHTEST_ROW = 2048  # A shorter row costs about as much to hold.
_CHARACTERS_PER_QUBIT = 64  # numpy.savetxt takes 50.
_ENDLESS = {"max_qubits": 2**40, "max_bytes": 2**62, "max_gates": 2**62}  # What stands for infinity.


@dataclass(frozen=True)
class Limits:
    """Sizes past which input is refused, with a `StabencError`, before anything is allocated for it.

    Attributes:
        max_qubits: The most qubits in a code.
        max_bytes: The most bytes in a file, once it is unpacked.
        max_gates: The most gates in a circuit, once it is unrolled.

    Examples:
        >>> import stabenc
        >>> stabenc.named_code("surface:11", limits=stabenc.Limits(max_qubits=100))
        Traceback (most recent call last):
        stabenc.base.errors.LimitError: surface:11: 121 qubits is past the limit of 100; raise it with ...
    """

    max_qubits: int = 20_000
    max_bytes: int = 256 * 2**20
    max_gates: int = 50_000_000

    def __post_init__(self) -> None:
        for field, endless in _ENDLESS.items():
            value = getattr(self, field)
            if type(value) is not int or value < 0:  # Sizes are worked out from these, so 1e6 becomes an int.
                number = as_number(field, value, "a number from 0")
                object.__setattr__(self, field, endless if number == math.inf else int(number))

    def check_qubits(self, qubits: int, line: int | None = None) -> None:
        """Refuses more than `max_qubits` qubits.

        Args:
            qubits: How many there are.
            line: The line of the file to name in the message, if there is one.

        Examples:
            >>> import stabenc
            >>> stabenc.Limits(max_qubits=100).check_qubits(101, line=3)
            Traceback (most recent call last):
            stabenc.base.errors.LimitError: line 3: 101 qubits is past the limit of 100; raise it with ...
        """
        if _size("qubits", qubits, line) > self.max_qubits:
            cause = f"{_in_digits(qubits)} qubits is past the limit of {self.max_qubits:,}"
            raise LimitError(cause + _hint("qubits"), line)

    def check_rows(self, rows: int, qubits: int, line: int | None = None) -> None:
        """Refuses a list of operators that is too wide, or too long to hold.

        Args:
            rows: How many operators there are.
            qubits: How many qubits each is on.
            line: The line of the file to name in the message, if there is one.

        Examples:
            >>> import stabenc
            >>> stabenc.Limits().check_rows(10**6, 7)
            Traceback (most recent call last):
            stabenc.base.errors.LimitError: 1,000,000 rows on 7 qubits is past the limit of 390,625; raise it with ...
        """
        self.check_qubits(qubits, line)
        most = most_rows(self, qubits)
        if _size("rows", rows) > most:
            cause = f"{_in_digits(rows)} rows on {qubits:,} qubits is past the limit of {most:,}"
            raise LimitError(cause + _hint("qubits"), line)

    def check_measurements(self, count: int) -> None:
        """Refuses more than `max_qubits` measurements and resets.

        The proof spends a qubit on each measurement, and on each reset of a qubit in use.

        Args:
            count: How many there are of the two together.

        Examples:
            >>> import stabenc
            >>> stabenc.Limits(max_qubits=100).check_measurements(101)
            Traceback (most recent call last):
            stabenc.base.errors.LimitError: there are more than 100 measurements and resets; raise it with ...
        """
        if _size("count", count) > self.max_qubits:
            raise LimitError(f"there are more than {self.max_qubits:,} measurements and resets{_hint('qubits')}")

    def check_bytes(self, size: int) -> None:
        """Refuses more than `max_bytes` bytes.

        Args:
            size: The size of the content, unpacked.

        Examples:
            >>> import stabenc
            >>> stabenc.Limits(max_bytes=1000).check_bytes(1001)
            Traceback (most recent call last):
            stabenc.base.errors.LimitError: the content is larger than the limit of 1,000 bytes; raise it with ...
        """
        if _size("size", size) > self.max_bytes:
            raise LimitError(f"the content is larger than the limit of {self.max_bytes:,} bytes{_hint('bytes')}")

    def check_gates(self, gates: int, line: int | None = None) -> None:
        """Refuses more than `max_gates` gates.

        Args:
            gates: How many the circuit has, unrolled.
            line: The line of the file to name in the message, if there is one.

        Examples:
            >>> import stabenc
            >>> stabenc.Limits(max_gates=1000).check_gates(1001)
            Traceback (most recent call last):
            stabenc.base.errors.LimitError: the circuit unrolls past the limit of 1,000 gates; raise it with ...
        """
        if _size("gates", gates, line) > self.max_gates:
            raise LimitError(f"the circuit unrolls past the limit of {self.max_gates:,} gates{_hint('gates')}", line)


def check_limits(limits: object) -> None:
    """Refuses what is no `Limits`."""
    check_type("limits", limits, Limits, "a stabenc.Limits, such as Limits(max_qubits=50_000)")


def _size(argument: str, size: int, line: int | None = None) -> float:
    """The size to hold against a limit. Readers ask for each gate, so Python's own ints pass at once."""
    if line is not None and (type(line) is not int or line < 0):
        as_whole_number("line", line)
    return size if type(size) is int and size >= 0 else as_number(argument, size, "a number from 0")


def most_rows(limits: Limits, qubits: int) -> int:
    """Returns how long a list of operators on so many qubits may be. Lowering `max_qubits` does not lower this.

    Redundant lists may be long, but take no more memory than twice the largest code allowed.
    """
    return 2 * max(limits.max_qubits, Limits.max_qubits) ** 2 // max(qubits, _QUBITS_IN_LIGHTEST_ROW)


def longest_row(limits: Limits) -> int:
    """The most characters in one row of text."""
    return _CHARACTERS_PER_QUBIT * limits.max_qubits


def too_many_rows(limits: Limits, qubits: int, line: int) -> LimitError:
    """Returns the error for rows that were counted only as far as this line. `qubits` is 0 where it is not known."""
    rows = f"rows on {qubits:,} qubits" if qubits else "rows"
    return LimitError(f"by here the {rows} are past the limit of {most_rows(limits, qubits):,}{_hint('qubits')}", line)


def too_wide(limits: Limits, line: int) -> LimitError:
    """Returns the error for a row of text that is longer than `longest_row`."""
    return LimitError(f"this row is too long for the limit of {limits.max_qubits:,} qubits{_hint('qubits')}", line)


def _in_digits(count: int) -> str:
    return text_of(count, "{:,}".format)


def _hint(what: str) -> str:
    return f"; raise it with {option(f'max_{what}')}"


DEFAULT_LIMITS = Limits()
# For circuits of our own, whose code has passed the user's limits.
NO_LIMITS = Limits(**_ENDLESS)
