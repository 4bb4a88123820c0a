"""Reading a circuit in any accepted form into memory, with the arguments that say how to read it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from stabenc.base.arguments import check_iterable, check_switches, refusal
from stabenc.base.errors import StabencError, located, shorten
from stabenc.base.limits import Limits, check_limits
from stabenc.base.options import argument_name
from stabenc.build.built import Built
from stabenc.circuits.chunk import Chunk
from stabenc.circuits.given import GivenCircuit
from stabenc.formats.circuits import chunks
from stabenc.formats.circuits.reading import is_path, read_circuit, read_circuit_text
from stabenc.formats.circuits.request import Request
from stabenc.formats.source import display_name
from stabenc.verifier.question import as_input_list


class CircuitFile(NamedTuple):
    """A file that has been read, with its name for messages."""

    source: str
    text: str


def request_for(n: int, limits: Limits, qubits: Sequence[object] | None, ignore_noise: bool) -> Request:
    """Returns the checked arguments as a request to a reader. `qubits` may be text, as on the command line."""
    check_limits(limits)
    check_switches(ignore_noise=ignore_noise)
    if qubits is not None and not isinstance(qubits, str):
        check_iterable("qubits", qubits, 'a list of the circuit\'s qubits, text such as "3..9", or "find"')
        qubits = list(qubits) if isinstance(qubits, Iterator) else qubits  # A circuit may be read more than once.
    # A string of n digits has always been taken as a sequence of n qubits.
    if isinstance(qubits, str) and not (qubits.isdigit() and len(qubits) == n):
        qubits = qubit_list(qubits)
    if isinstance(qubits, tuple) and qubits == ("find",):
        return Request(n, limits, None, ignore_noise, finds_layout=True)
    return Request(n, limits, qubits, ignore_noise)


def stated_inputs(inputs: Iterable[int] | None) -> list[int] | None:
    """Returns the argument `inputs` as a list. True and False are refused, as they would pass for qubits 1 and 0."""
    if inputs is None:
        return None
    wanted = "a list of qubit numbers"
    check_iterable("inputs", inputs, wanted)
    listed = list(inputs)
    if any(isinstance(each, bool) for each in listed):
        raise refusal("inputs", wanted, listed)
    return as_input_list(listed)


class Opened:
    """A context manager that gives the circuit, or a file's text. An error that is raised inside it names the file."""

    def __init__(self, circuit: object, limits: Limits) -> None:
        if is_path(circuit):
            circuit = CircuitFile(display_name(circuit), read_circuit_text(circuit, limits))
        self._source = circuit.source if isinstance(circuit, CircuitFile) else None
        self._content = circuit.text if isinstance(circuit, CircuitFile) else circuit

    def __enter__(self) -> object:
        return self._content

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        if self._source is not None and isinstance(error, StabencError):
            located(error, self._source)


def read_any(circuit: object, request: Request) -> GivenCircuit:
    """Returns the circuit in memory, from any form that `read_circuit` takes or from one that stabenc built."""
    if isinstance(circuit, Built):
        return chunks.read(circuit._chunk, request)
    return read_circuit(circuit.circuit if isinstance(circuit, Chunk) else circuit, request)


def parse_inputs(text: str) -> list[int]:
    """Returns the qubit numbers in text such as "0,1,2" or "[0, 1]"."""
    words = text.replace(",", " ").replace(";", " ").strip(" []()").split()
    if not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        raise StabencError(f"{argument_name('inputs')} must be qubit numbers such as 0,1,2, not '{shorten(text)}'")
    return list(map(int, words))


def qubit_list(text: str) -> tuple[str, ...]:
    """The words of text such as "4,5 4,6" or "(4, 5), (4, 6)", each of which names a qubit or a coupler."""
    return tuple(re.sub(r"\s*([,-])\s*", r"\1", text).replace("),", ") ").replace(";", " ").split())
