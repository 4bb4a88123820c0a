"""Stim circuit text, with the line of whatever is refused."""

import re

import stim

from stabenc.circuits.annotated import AnnotatedCircuit, annotate, parse_notes
from stabenc.circuits.screening import Refused, check_operation, screen
from stabenc.errors import InputError, LimitError, shorten
from stabenc.formats.lines import numbered_lines
from stabenc.limits import Limits

_NON_CLIFFORD = re.compile(r"(T|T_DAG|TDG|CCX|CCZ|CS|CH|TOFFOLI|U3|R_[XYZ])\b", re.IGNORECASE)
_TAG_OR_COMMENT = re.compile(r"\[[^\]]*\]|#.*")


def read_stim(text: str, limits: Limits) -> AnnotatedCircuit:
    depth = 0
    for brace in re.finditer("[{}]", _TAG_OR_COMMENT.sub("", text) if "{" in text else ""):
        depth += 1 if brace[0] == "{" else -1
        if depth > 100:  # Stim's parser recurses, and would overflow the stack.
            raise InputError("REPEAT blocks are nested more than 100 deep")
    try:
        circuit = stim.Circuit(text + "\n")
        limits.check_qubits(circuit.num_qubits)
        screen(circuit, limits)
    except (ValueError, IndexError, InputError) as error:
        _raise_at_line(text, limits)
        cause = str(error) if isinstance(error, InputError) else f"Stim cannot read this: {shorten(error, 200)}"
        raise (error if isinstance(error, LimitError) else InputError(cause)) from None
    return annotate(circuit, parse_notes(re.findall("#(.*)", text)))


def _raise_at_line(text: str, limits: Limits) -> None:
    """Reads a faulty circuit again, a line at a time, to find where the fault is."""
    repeats, size = [1], 0
    touched: set[int] = set()
    for number, line in numbered_lines(text):
        bare = _TAG_OR_COMMENT.sub("", line).strip()
        opening = re.fullmatch(r"REPEAT\s+([0-9]{1,30})\s*\{", bare, re.IGNORECASE)
        if opening:
            repeats.append(repeats[-1] * int(opening[1]))
            limits.check_gates(size + repeats[-1], number)
        elif bare == "}" and len(repeats) > 1:
            repeats.pop()
        elif _NON_CLIFFORD.match(bare):
            raise InputError(f"{bare.split()[0]} is a non-Clifford gate, which the verifier cannot check", number)
        elif bare:
            try:
                parsed = stim.Circuit(line + "\n")
                limits.check_qubits(parsed.num_qubits, number)
                for instruction in parsed:
                    if isinstance(instruction, stim.CircuitRepeatBlock):
                        return
                    check_operation(instruction, touched, repeats[-1] > 1)
                    size += repeats[-1] * len(instruction.target_groups())
                limits.check_gates(size, number)
            except Refused as error:
                raise InputError(str(error), number) from None
            except (ValueError, IndexError) as error:
                raise InputError(f"Stim cannot read '{shorten(bare)}': {shorten(error, 200)}", number) from None
