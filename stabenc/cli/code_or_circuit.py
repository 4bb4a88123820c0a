"""The argument of `stabenc info`, which is a code, or else a circuit that makes one."""

import io
import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from stabenc.api.reading import CircuitFile, parse_inputs
from stabenc.base.errors import LimitError, StabencError
from stabenc.base.limits import Limits
from stabenc.cli.inputs import read_options, the_code
from stabenc.codes.code import StabilizerCode
from stabenc.formats.circuits.reading import read_circuit_text, reader_name
from stabenc.formats.source import Source, display_name

_SUFFIXES = (".stim", ".qasm", ".qasm3")
# By reader, what no file of a code has.
_MARKS = {
    "stim_text": r"(?m)^[ \t]*(CX|CNOT|CY|CZ|H|S|RX?)( +[0-9]+)+[ \t\r]*(#|$)",
    "qasm": r"OPENQASM|\bqreg\b|\bqubit\b.*;",
    "cirq_json": "cirq_type",
    "tableaus": r"stim\.Tableau",
}


def code_or_circuit(arguments: Namespace) -> tuple[StabilizerCode, bool]:
    """The code, and whether it came from a circuit. What reads as a code is one, unless flags say otherwise."""
    path, limits = arguments.code, read_options(arguments).limits
    held = Source(path, limits).read_bytes() if path == "-" else None
    if any([arguments.inputs is not None, arguments.layout, arguments.frame, arguments.ignore_noise]):
        with _as_standard_input(held):
            return _code_of(read_circuit_text(path, limits), arguments), True
    try:
        with _as_standard_input(held):
            return the_code(arguments), False
    except StabencError as error:
        may_be_circuit = path == "-" or os.path.isfile(path)
        if may_be_circuit and isinstance(error, LimitError):
            with _as_standard_input(held):
                may_be_circuit = _starts_like_a_circuit(path, limits)
        with _as_standard_input(held):
            text = _circuit_text(path, limits) if may_be_circuit and not arguments.code_format else None
        if text is None:
            raise
    return _code_of(text, arguments), True


@contextmanager
def _as_standard_input(held: bytes | None) -> Iterator[None]:
    """Replays the held bytes as standard input, which can be read only once but may be tried in two ways."""
    original = sys.stdin
    if held is not None:
        sys.stdin = io.TextIOWrapper(io.BytesIO(held))
    try:
        yield
    finally:
        sys.stdin = original


def _starts_like_a_circuit(path: str, limits: Limits) -> bool:
    """Whether the file's name or start is a circuit's. This spares reading all of a code that is too large."""
    try:
        head = Source(path, limits).head.decode(errors="replace")
    except StabencError:
        return False
    return path.removesuffix(".gz").endswith(_SUFFIXES) or any(re.search(mark, head) for mark in _MARKS.values())


def _circuit_text(path: str, limits: Limits) -> str | None:
    """Returns the file's text if it looks more like a circuit than like a code with a mistake in it, or else None."""
    try:
        text = read_circuit_text(path, limits)
    except StabencError:
        return None
    reader = reader_name(text.removeprefix("\ufeff"))
    return text if re.search(_MARKS.get(reader, "^"), text) or path.removesuffix(".gz").endswith(_SUFFIXES) else None


def _code_of(text: str, arguments: Namespace) -> StabilizerCode:
    from stabenc.api.extracting import code_of

    if arguments.hz or arguments.select or arguments.code_format:
        raise StabencError("--hz, --select and --code-format go with a code, and this is read as a circuit")
    code = code_of(
        CircuitFile(display_name(arguments.code), text),  # type: ignore[arg-type]
        None if arguments.inputs is None else parse_inputs(arguments.inputs),
        qubits=arguments.layout,
        frame=arguments.frame,
        limits=read_options(arguments).limits,
        ignore_noise=arguments.ignore_noise,
    )
    code.name = "circuit" if arguments.code == "-" else display_name(Path(arguments.code).stem)
    return code
