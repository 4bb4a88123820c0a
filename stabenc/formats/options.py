"""What a code file cannot say about itself."""

from dataclasses import dataclass

from stabenc.errors import StabencError, check_choice
from stabenc.limits import DEFAULT_LIMITS, Limits

FORMATS = ("paulis", "matrix", "table", "json", "jsonl", "npy", "npz", "alist", "mtx")


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    qubits: int | None = None
    one_based: bool = False
    qiskit_order: bool = False
    interleaved: bool = False
    y_is_xz: bool = False
    limits: Limits = DEFAULT_LIMITS

    def __post_init__(self) -> None:
        check_choice("format", self.format, (None, *FORMATS))
        if self.qubits is not None:
            if not isinstance(self.qubits, int) or self.qubits < 1:
                raise StabencError(f"qubits must be a whole number from 1, not {self.qubits!r}")
            self.limits.check_qubits(self.qubits)
