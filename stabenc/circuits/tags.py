"""Tags on gates. Stim and Cirq pass over them, but extensions of Stim spell non-Clifford gates so: S[T] is a T gate."""

import re

from stabenc.base.errors import NonCliffordError, shorten

MOST_DOUBTS = 5
_NON_CLIFFORD = re.compile(
    r"\s*(T|T_?DAG|TDG|TPP(_DAG)?|CC[XZ]|CS|CH|R_?[XYZ]{1,2}|R_PAULI|U3)(?![A-Za-z0-9])|.*\b(theta|angle)\s*=",
    re.DOTALL,
)


def is_non_clifford(tag: str) -> bool:
    """Whether the tag is known to make its gate a non-Clifford one."""
    return _NON_CLIFFORD.match(tag) is not None


def doubt_about(gate: str, tag: str, line: int | None = None) -> str:
    """Returns a warning that a tag might change its gate, and refuses a tag that is known to."""
    if is_non_clifford(tag):
        raise NonCliffordError(f"{gate}[{shorten(tag)}] stands for a non-Clifford gate, which cannot be checked", line)
    return f"the tag '{shorten(tag)}' on {gate} was passed over; if it changes the gate, the verdict does not apply"
