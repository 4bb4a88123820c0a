"""Clifford circuits in OpenQASM 2. Registers are numbered in the order they are declared."""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple

import stim

from stabenc.circuits.annotated import AnnotatedCircuit, annotate, parse_notes
from stabenc.circuits.screening import refusal
from stabenc.errors import InputError, shorten
from stabenc.formats.clifford import stim_lines
from stabenc.formats.qasm_gates import SIGNATURES, evaluate, standard_gate
from stabenc.limits import Limits

_CALL = re.compile(r"([A-Za-z_]\w*)\s*(?:\((.*)\))?(.*)", re.DOTALL)
_OPERAND = re.compile(r"\s*([A-Za-z_]\w*)\s*(?:\[\s*([0-9]{1,18})\s*\])?\s*")
_REFUSED = {"measure": "measure is a measurement", "if": "if is classical control"}


class _Call(NamedTuple):
    name: str
    angles: str
    operands: list[str]


class _Definition(NamedTuple):
    parameters: list[str]
    qubits: list[str]
    body: list[tuple[_Call, "_Definition | None"]]
    size: int
    depth: int


def read_qasm(text: str, limits: Limits) -> AnnotatedCircuit:
    program = _Program(limits)
    for line, statement, body in _statements(re.sub("//.*", "", text)):
        try:
            program.run(statement, body)
        except InputError as error:
            raise type(error)(str(error), line) from None
    if program.qubits:
        program.text.write(f"I {program.qubits - 1}\n")
    return annotate(stim.Circuit(program.text.getvalue()), parse_notes(re.findall("//(.*)", text)))


def _statements(text: str) -> Iterator[tuple[int, str, str | None]]:
    """Each statement's line and text, and the text between the braces of a gate definition."""
    pattern = re.compile(r"(\s*+)([^;{}]*+)(?:(;)|\{([^{}]*+)\})?")
    position, line = 0, 1
    while position < len(text):
        match = pattern.match(text, position)
        assert match is not None
        start = line + match[1].count("\n")
        if match[3] is None and match[4] is None and (match[2] or match.end() < len(text)):
            raise InputError(f"'{shorten(match[2].strip())}' lacks its semicolon, or has a stray brace", start)
        if match[2] or match[4] is not None:
            yield start, match[2].strip(), match[4]
        position, line = match.end(), line + match[0].count("\n")


def _parse_call(statement: str) -> _Call:
    call = _CALL.fullmatch(statement)
    if call is None:
        raise InputError(f"cannot read '{shorten(statement)}'")
    return _Call(call[1], call[2] or "", [operand.strip() for operand in call[3].split(",")])


class _Program:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.registers: dict[str, range] = {}
        self.definitions: dict[str, _Definition] = {}
        self.touched: set[int] = set()
        self.text = io.StringIO()
        self.qubits = self.size = 0

    def run(self, statement: str, body: str | None) -> None:
        call = _parse_call(statement)
        if (call.name == "gate") != (body is not None):
            raise InputError(f"'{shorten(statement)}': braces go with a gate definition")
        if call.name in _REFUSED:
            raise refusal(_REFUSED[call.name])
        if body is not None:
            self._define(_parse_call(statement[4:].strip()), body)
        elif call.name == "OPENQASM":
            if call.operands not in (["2.0"], ["2"]):
                raise InputError(f"this is OpenQASM {shorten(call.operands[0])}, and only OpenQASM 2 is read")
        elif call.name == "include":
            if call.operands != ['"qelib1.inc"']:
                raise InputError(f"only qelib1.inc can be included, not {shorten(call.operands[0])}")
        elif call.name == "qreg":
            self._declare(",".join(call.operands))
        elif call.name == "reset":
            for qubit in self._resolve(",".join(call.operands)):
                if qubit in self.touched:
                    raise refusal(f"reset is a reset of qubit {qubit} after a gate on it")
                self.text.write(f"R {qubit}\n")
        elif call.name in ("creg", "barrier"):  # Read in full, or a missing semicolon would swallow the next gate.
            if not all(_OPERAND.fullmatch(operand) for operand in call.operands):
                raise InputError(f"cannot read '{shorten(statement)}'")
        elif call.name == "opaque":
            raise refusal(f"'{shorten(statement)}' declares a gate without saying what it does")
        else:
            self._broadcast(call)

    def _declare(self, operand: str) -> None:
        register = _OPERAND.fullmatch(operand)
        if register is None or register[2] is None or register[1] in self.registers:
            raise InputError(f"'{shorten(operand)}' is not a new register with a size")
        self.registers[register[1]] = range(self.qubits, self.qubits + int(register[2]))
        self.qubits += int(register[2])
        self.limits.check_qubits(self.qubits)

    def _resolve(self, operand: str) -> range:
        match = _OPERAND.fullmatch(operand)
        qubits = self.registers.get(match[1], range(0)) if match else range(0)
        if match and match[2] is not None:
            qubits = qubits[int(match[2]) : int(match[2]) + 1]
        if not qubits:
            raise InputError(f"'{shorten(operand)}' is not a declared qubit or register")
        return qubits

    def _lookup(self, call: _Call) -> _Definition | None:
        definition = self.definitions.get(call.name)
        if definition is None and call.name not in SIGNATURES:
            raise InputError(f"the gate '{shorten(call.name)}' is not defined")
        qubits = len(definition.qubits) if definition else SIGNATURES[call.name][1]
        if len(call.operands) != qubits:
            raise InputError(f"{call.name} takes {qubits} qubits, not {len(call.operands)}")
        return definition

    def _define(self, header: _Call, text: str) -> None:
        calls = [_parse_call(statement) for _, statement, _ in _statements(text)]
        for call in calls:
            if not set(call.operands) <= set(header.operands):
                raise InputError(f"{call.name} in the definition of {header.name} acts on a qubit that is not its own")
        body = [(call, self._lookup(call)) for call in calls if call.name != "barrier"]
        size = 1 + sum(inner.size if inner else 1 for _, inner in body)
        depth = 1 + max((inner.depth for _, inner in body if inner), default=0)
        if depth > 100 or len(set(header.operands)) < len(header.operands):
            raise InputError(f"the definition of {header.name} repeats a qubit, or is nested more than 100 deep")
        parameters = [name.strip() for name in header.angles.split(",") if name.strip()]
        self.definitions[header.name] = _Definition(parameters, header.operands, body, size, depth)

    def _broadcast(self, call: _Call) -> None:
        definition = self._lookup(call)
        operands = [self._resolve(operand) for operand in call.operands]
        widths = {len(qubits) for qubits, text in zip(operands, call.operands, strict=True) if "[" not in text} or {1}
        if len(widths) > 1:
            raise InputError(f"the registers given to {call.name} differ in size")
        width = widths.pop()
        self.size += width * (definition.size if definition else 1)
        self.limits.check_gates(self.size)
        for index in range(width):
            self._apply(call, definition, {}, [qubits[index % len(qubits)] for qubits in operands])

    def _apply(
        self, call: _Call, definition: _Definition | None, variables: dict[str, float], qubits: list[int]
    ) -> None:
        angles = evaluate(call.angles, variables)
        expected = len(definition.parameters) if definition else SIGNATURES[call.name][0]
        if len(angles) != expected:
            raise InputError(f"{call.name} takes {expected} parameters, not {len(angles)}")
        if len(set(qubits)) < len(qubits):
            raise InputError(f"{call.name} is given the same qubit twice")
        if definition is not None:
            places = dict(zip(definition.qubits, qubits, strict=True))
            values = dict(zip(definition.parameters, angles, strict=True))
            for inner, its_definition in definition.body:
                self._apply(inner, its_definition, values, [places[operand] for operand in inner.operands])
            return
        template = standard_gate(call.name, angles)
        if template is None:
            raise refusal(f"{call.name}{f'({shorten(call.angles)})' if angles else ''} is a non-Clifford gate")
        if call.name != "id":
            self.touched.update(qubits)
        self.text.write("\n".join(stim_lines(template, qubits)) + "\n")
