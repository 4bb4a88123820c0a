"""Recognising a circuit in whichever form it is given."""

import os
import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import stim

from stabenc.circuits.annotated import AnnotatedCircuit
from stabenc.circuits.basis import Basis
from stabenc.errors import InputError, StabencError, located
from stabenc.formats.source import PathLike, Source, display_name
from stabenc.limits import Limits


def read_circuit_text(path: PathLike, limits: Limits) -> str:
    try:
        return Source(path, limits).read_text()
    except StabencError as error:
        raise located(error, display_name(path)) from None


def as_circuit(circuit: Any, n: int, layout: Sequence[Any] | None, limits: Limits) -> AnnotatedCircuit:
    """`layout` lists the qubits of a Cirq circuit in the code's order."""
    if isinstance(circuit, os.PathLike) or (
        isinstance(circuit, str) and "\n" not in circuit and os.path.isfile(circuit)
    ):
        text = read_circuit_text(circuit, limits)
        try:
            return as_circuit(text + "\n", n, layout, limits)
        except StabencError as error:
            raise located(error, display_name(circuit)) from None
    if isinstance(circuit, str) and circuit.lstrip().startswith(("{", "[")):
        from stabenc.formats.cirq_circuits import read_cirq_json

        circuit = read_cirq_json(circuit)
    if "cirq" in sys.modules:
        inner = getattr(circuit, "circuit", circuit)  # A DeviceEncoder holds its circuit, and claims logical operators.
        if isinstance(inner, sys.modules["cirq"].AbstractCircuit):
            from stabenc.formats.cirq_circuits import from_cirq

            read = from_cirq(inner, n, layout, limits)
            return read if inner is circuit else replace(read, logicals=Basis((circuit.logical_x, circuit.logical_z)))
    if layout is not None:
        raise InputError("a layout goes with a Cirq circuit; Stim and OpenQASM circuits use the code's qubit numbers")
    if isinstance(circuit, stim.Circuit):
        return AnnotatedCircuit(circuit)
    if not isinstance(circuit, str):
        raise InputError(
            f"a circuit is an Encoder, a Stim or Cirq circuit, a path or text, not a {type(circuit).__name__}"
        )
    limits.check_bytes(len(circuit))
    if re.search(r"^[ \t]*(OPENQASM|qreg)\b", circuit, re.MULTILINE):
        from stabenc.formats.qasm import read_qasm

        return read_qasm(circuit, limits)
    from stabenc.formats.stim_text import read_stim

    return read_stim(circuit, limits)
