"""A Stim circuit that does nothing but measure the generators with MPP. An inverted result is a minus sign."""

import re

import stim

from stabenc.base.errors import InputError, shorten
from stabenc.codes.paulis import PauliText
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Listed, Parsed
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.markup import numbered_lines

_PASSED_OVER = ("TICK", "QUBIT_COORDS", "SHIFT_COORDS", "DETECTOR")
_LONGEST_OPENING = 200


def recognises(sample: Sample) -> bool:
    return any(re.match(r"MPP\b.*[XYZ][0-9]", line[:_LONGEST_OPENING]) for line in sample.lines)


def read(text: str, options: ReadOptions, _first_line: int | None) -> Parsed:
    parsed, n = Parsed(), 0
    for number, line in numbered_lines(text):
        if re.match(r"\s*(?!MPP\b|#|$)", line) and not line.lstrip().startswith(("MPP", "#", *_PASSED_OVER)):
            if line.strip():
                raise InputError(f"a code is read from MPP alone, and this is '{shorten(line.strip())}'", number)
            continue
        try:
            circuit = stim.Circuit(line + "\n")
        except (ValueError, IndexError) as error:
            raise InputError(f"Stim cannot read '{shorten(line)}': {shorten(error, 200)}", number) from None
        n = max(n, circuit.num_qubits)
        options.limits.check_qubits(n, number)
        measurement = circuit[0] if len(circuit) else None
        if not isinstance(measurement, stim.CircuitInstruction) or measurement.name != "MPP":
            continue
        if any(measurement.gate_args_copy()):
            parsed.left.append(Leftover(number, "the probability of error on MPP"))
        for group in measurement.target_groups():
            letters = {target.value: target.pauli_type for target in group}
            if len(letters) < len(group):
                raise InputError("a product names one qubit twice", number)
            negative = sum(target.is_inverted_result_target for target in group) % 2 == 1
            parsed.paulis.append(Listed(PauliText(negative, letters), number))
        options.limits.check_rows(len(parsed.paulis), n, number)
    parsed.n = n or None
    return parsed
