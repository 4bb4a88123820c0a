"""Recognising a circuit in whichever form it is given. A new format is a module here and a line in a list below.

A reader defines `read(circuit, request) -> GivenCircuit`.
"""

import importlib
import os
import re
import sys
from collections.abc import Callable
from types import ModuleType
from typing import TypeGuard

import stim

from stabenc.base.errors import InputError, StabencError, located
from stabenc.base.limits import Limits
from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.notes import NoteError
from stabenc.formats.circuits.objects import Shaped, is_of_class
from stabenc.formats.circuits.request import Request, laid_out
from stabenc.formats.source import PathLike, Source, display_name

_COMMENT = re.compile(r"\s+|(?://|#)[^\n\r]*|/\*.*?\*/", re.DOTALL)

# Text is known by how it starts, after any comments. Whatever fits none of these is Stim's.
TEXT_READERS: list[tuple[re.Pattern[str], str]] = [
    (re.compile(r"(?:OPENQASM|include|qreg|creg|qubit|bit|gate|const)\b"), "qasm"),
    (re.compile(r"stim\.Tableau|(?:array\(|GF\()?[\[\s]*(?:[01][01.,;|\s]|True|False)"), "tableaus"),
    (re.compile(r"[\[{]"), "cirq_json"),
    # Stim has no semicolons, so this is OpenQASM that lacks its header.
    (re.compile(r"[A-Za-z][^\n#\[;]{0,80}+(?:\[[\w\[\], ]{1,80}\] *)?;"), "qasm"),
]


OBJECT_READERS: list[tuple[Callable[[object], bool], str]] = [
    (lambda circuit: isinstance(circuit, stim.Circuit), "stim_text"),
    (lambda circuit: is_of_class(circuit, "cirq", "AbstractCircuit"), "cirq_circuits"),
    (lambda circuit: is_of_class(circuit, "qiskit", "QuantumCircuit"), "qiskit_circuits"),
    (lambda circuit: isinstance(circuit, stim.Tableau | list | Shaped), "tableaus"),
    (lambda circuit: is_of_class(circuit, "qiskit.quantum_info", "Clifford"), "tableaus"),
]


def read_circuit_text(path: PathLike, limits: Limits) -> str:
    """The file's text as it is: each format has its own idea of where a line ends."""
    try:
        source = Source(path, limits)
        if source.head.startswith(b"\x93NUMPY"):
            return reader_named("tableaus").array_as_text(source.read_bytes(), limits)
        return source.exact_text()
    except StabencError as error:
        raise located(error, display_name(path)) from None


def is_path(circuit: object) -> TypeGuard[PathLike]:
    """Whether a circuit is given as a path. A string is one only if it has one line, and there is such a file."""
    return isinstance(circuit, os.PathLike) or (
        isinstance(circuit, str) and "\n" not in circuit and os.path.isfile(circuit)
    )


def reader_name(circuit: object) -> str:
    """The module in this package that reads this text or object."""
    if isinstance(circuit, str):
        start = 0
        while comment := _COMMENT.match(circuit, start):
            start = comment.end()
        return next((name for opening, name in TEXT_READERS if opening.match(circuit, start)), "stim_text")
    for accepts, name in OBJECT_READERS:
        if accepts(circuit):
            return name
    kinds = "an Encoder, a Stim, Cirq or Qiskit circuit, a tableau, a path or text"
    raise InputError(f"a circuit is {kinds}, not a {type(circuit).__name__}")


def reader_named(name: str) -> ModuleType:
    """Returns a reader's module. It is imported only now, since some bring large libraries with them."""
    module = f"stabenc.formats.circuits.{name}"
    return sys.modules.get(module) or importlib.import_module(module)


def read_circuit(circuit: object, request: Request) -> GivenCircuit:
    """Reads a circuit from an object, or from a file's text."""
    if isinstance(circuit, str):
        request.limits.check_bytes(len(circuit))
        circuit = circuit.removeprefix("\ufeff")
    try:
        given: GivenCircuit = reader_named(reader_name(circuit)).read(circuit, request)
    except NoteError as error:
        raise error.found_in(circuit if isinstance(circuit, str) else "") from None
    if request.layout is not None and not given.is_laid_out:
        given = laid_out(given, request, {})
    if given.claims.helpers:  # A note may name any number of them.
        request.limits.check_qubits(request.n + given.claims.helpers)
    return given
