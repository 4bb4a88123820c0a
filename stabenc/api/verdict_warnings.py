"""Passing on what a verdict warns of."""

import warnings

from stabenc.base.copies import uncopied
from stabenc.base.errors import StabencError, StabencWarning
from stabenc.verifier.reporting import CircuitVerdict


def warn_of(verdict: CircuitVerdict, stacklevel: int = 3) -> None:
    """Raises the verdict's warnings as if from the caller of a public function."""
    for warning in uncopied(verdict, "warnings"):
        warnings.warn(warning, StabencWarning, stacklevel=stacklevel)


def refuse_if_wrong(verdict: CircuitVerdict, stacklevel: int = 3) -> None:
    """Raises the verdict's warnings as `warn_of` does, and then an error unless the circuit is right."""
    warn_of(verdict, stacklevel + 1)
    if not verdict:
        raise StabencError(f"the circuit is wrong even without faults\n{verdict}")
