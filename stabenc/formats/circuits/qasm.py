"""OpenQASM 2 and 3: gates and their definitions, resets, measurements, and Pauli gates under a condition."""

import re
from collections.abc import Sequence

import stim

from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.notes import claims_in, parse_notes
from stabenc.errors import InputError, shorten
from stabenc.formats.circuits.builder import CircuitBuilder, Parity
from stabenc.formats.circuits.qasm_definitions import Definitions, Piece
from stabenc.formats.circuits.qasm_gates import STIM_NAMES
from stabenc.formats.circuits.qasm_registers import Registers
from stabenc.formats.circuits.qasm_syntax import (
    OPERAND,
    Cursor,
    Statement,
    parse_call,
    split_condition,
    without_comments,
)
from stabenc.formats.circuits.request import Request, laid_out

_LIBRARIES = ("qelib1.inc", "stdgates.inc", "hqslib1.inc", "hqslib1_dev.inc")
_MOST_MISPRINT = 0.05  # Radians in all: some 150,000 angles that are printed to six places.
_ALWAYS = Parity(0, 1)
_KEYWORD = re.compile(
    r"(OPENQASM|include|qreg|creg|qubit|bit|gate|opaque|if|measure|reset|barrier|gphase|delay(?=\s*\[)"
    r"|for|while|def|defcal|cal|const|let|input|output|int|uint|float|angle|bool|box|switch|extern|else)\b"
)
_DECLARATION = re.compile(r"(?:qubit|bit)\s*(?:\[\s*([0-9]{1,18})\s*\])?\s*(\w+)\s*(?:=(.*))?", re.DOTALL)
_SINGLES, _PAIRS = ("sxdg", "sdg", "sx", "id", "h", "s", "x", "y", "z"), ("cx", "cy", "cz", "swap")


def read(text: str, request: Request) -> GivenCircuit:
    text, comments = without_comments(text)
    program = _Program(Cursor(text), request)
    program.run()
    builder, notes = program.builder, parse_notes(comments)
    if program.registers.width:
        builder.write(f"I {program.registers.width - 1}\n")
    given = builder.finish(claims_in(notes, program.registers.record_named))
    given.rounding += program.misprint
    return laid_out(given, request, notes)


class _Program:
    def __init__(self, cursor: Cursor, request: Request) -> None:
        self.cursor, self.limits = cursor, request.limits
        self.builder, self.registers, self.gates = CircuitBuilder(self.limits), Registers(self.limits), Definitions()
        self.pieces: dict[object, list[Piece]] = {}
        self.plain_run: re.Pattern[str] | None = None
        self.size, self.misprint = 0, 0.0

    def run(self) -> None:
        while True:
            self._take_plain_run()
            statement = self.cursor.statement()
            if statement is None:
                return
            self._take(statement, _ALWAYS)

    def _take_plain_run(self) -> None:
        """Many lines of named gates on the first register become Stim text by replacing words, all at once."""
        cursor = self.cursor
        match = self.plain_run.match(cursor.text, cursor.position) if self.plain_run and not self.builder.held else None
        if match is None:
            return
        name, qubits = next(iter(self.registers.quantum.items()))
        text = match[1].replace(f" {name}[", " ").replace(f",{name}[", " ").encode().translate(None, b"],;").decode()
        for gate in _SINGLES[:4]:
            text = text.replace(f"{gate} ", f"{STIM_NAMES[gate]} ")
        try:
            parsed = stim.Circuit(text)
        except ValueError:
            parsed = None
        if parsed is None or parsed.num_qubits > len(qubits):
            self.plain_run = None  # The fault is found, with its line, a statement at a time.
            return
        cursor.skip_to(match.start(1))
        self.builder.line = cursor.line
        self.builder.write_lines(text, parsed)
        cursor.skip_to(match.end())
        self.size += cursor.line - self.builder.line
        self.limits.check_gates(self.size, cursor.line - 1)

    def _prepare_plain_runs(self) -> None:
        if self.registers.quantum:
            qubit = rf"{re.escape(next(iter(self.registers.quantum)))}\[[0-9]{{1,7}}+\]"
            own = self.gates.defined.keys() | self.gates.opaque.keys()
            singles, pairs = ("|".join(set(names) - own) or "(?!)" for names in (_SINGLES, _PAIRS))
            line = rf"(?:(?:{pairs}) {qubit}, ?+{qubit}|(?:{singles}) {qubit});\n"
            self.plain_run = re.compile(rf"\s*+((?:{line}){{8,}}+)")

    def _take(self, statement: Statement, condition: Parity) -> None:
        self.builder.line = statement.line
        try:
            self._carry_out(statement, condition)
        except InputError as error:
            raise error.at(statement.line) from None

    def _carry_out(self, statement: Statement, condition: Parity) -> None:
        _, text, body = statement
        keyword = _KEYWORD.match(text)
        word = keyword[0] if keyword else "=" if "=" in text else ""
        if (word == "gate") != (body is not None) and word != "if":
            raise InputError(f"'{shorten(text)}': braces go with a gate definition or an if")
        if condition != _ALWAYS and word not in ("", "barrier", "gphase"):
            raise InputError(f"'{shorten(text)}' is under classical control, and only Pauli gates may be")
        rest = text[len(word) :].strip()
        if word == "":
            if text:
                self._call(text, condition)
        elif word == "if":
            self._branch(statement)
        elif word == "=":
            self._assign(*text.split("=", 1))
        elif word == "measure":
            qubits, arrow, bits = rest.partition("->")
            self._measure(qubits, bits if arrow else None)
        elif word == "reset":
            for qubit in self.registers.qubits(rest):
                self.builder.reset(qubit)
        elif word in ("barrier", "delay", "gphase"):  # Read in full, or a missing semicolon would swallow a gate.
            operands = re.sub(r"^\[[^\]]*\]|^\(.*\)", "", rest)
            if operands.strip() and not all(map(OPERAND.fullmatch, operands.split(","))):
                raise InputError(f"cannot read '{shorten(text)}'")
        else:
            self._declare(word, rest, statement)

    def _declare(self, word: str, rest: str, statement: Statement) -> None:
        if word == "OPENQASM":
            if not re.fullmatch(r"2(\.0)?|3(\.[0-9])?", rest):
                raise InputError(f"this is OpenQASM {shorten(rest)}, and only OpenQASM 2 and 3 are read")
        elif word == "include":
            if rest.strip("\"'") not in _LIBRARIES:
                raise InputError(f"only {', '.join(_LIBRARIES)} can be included, not {shorten(rest)}")
        elif word in ("qreg", "creg") and (register := OPERAND.fullmatch(rest)):
            self.registers.declare(register[1], int(register[2] or -1), is_quantum=word == "qreg")
        elif word in ("qubit", "bit") and (declared := _DECLARATION.fullmatch(statement.text)):
            self.registers.declare(declared[2], int(declared[1] or 1), is_quantum=word == "qubit")
            if declared[3] is not None:
                self._assign(declared[2], declared[3])
        elif word == "gate":
            self.gates.define(parse_call(rest), statement.body or [])
        elif word == "opaque":
            self.gates.declare_opaque(parse_call(rest))
        else:
            raise InputError(f"cannot read '{shorten(statement.text)}': loops, variables and subroutines are not taken")
        self.pieces.clear()
        if word in ("qreg", "qubit", "gate", "opaque"):
            self._prepare_plain_runs()

    def _branch(self, statement: Statement) -> None:
        expression, rest = split_condition(statement.text)
        condition, otherwise = self.registers.parity(expression), self.cursor.take_else()
        if rest and statement.body is not None:
            raise InputError(f"cannot read '{shorten(statement.text)}'")
        for branch, parity in ((statement._replace(text=rest), condition), (otherwise, condition ^ _ALWAYS)):
            for inner in () if branch is None else [branch] if branch.body is None or branch.text else branch.body:
                if re.match(r"if\b", inner.text):
                    raise InputError("an if inside another is classical control by more than a parity")
                self._take(inner, parity)

    def _assign(self, target: str, value: str) -> None:
        if re.match(r"\s*measure\b", value):
            return self._measure(value.split("measure", 1)[1], target)
        bits = self.registers.bits(target)
        if len(bits) > 1 and value.strip() != "0":
            raise InputError(f"only one bit, or 0 for a whole register, can be assigned to '{shorten(target.strip())}'")
        parity, values = self.registers.parity(value), self.registers.values
        return values.update({bit: parity for bit in values if bit in bits} | {bits[0]: parity})

    def _measure(self, operand: str, target: str | None) -> None:
        qubits = self.registers.qubits(operand)
        bits: Sequence[int] = [-1] * len(qubits) if target is None else self.registers.bits(target)
        if len(bits) != len(qubits):
            raise InputError(f"the measurement has {len(qubits)} qubits, but {len(bits)} bits")
        for qubit, bit in zip(qubits, bits, strict=True):
            self.registers.values[bit] = self.builder.measure([qubit], "Z")

    def _call(self, text: str, condition: Parity) -> None:
        call = parse_call(text)
        definition = self.gates.look_up(call)
        operands = [self.registers.qubits(operand) for operand in call.operands]
        sizes = (len(qubits) for qubits, word in zip(operands, call.operands, strict=True) if "[" not in word)
        widths = set(sizes) - {1} or {1}
        if len(widths) > 1:
            raise InputError(f"the registers given to {call.name} differ in size")
        width = widths.pop()
        self.size += width * (definition.size if definition else 1)
        self.limits.check_gates(self.size)
        key = call.name, call.angles, call.modifiers
        if key not in self.pieces:
            self.pieces[key] = list(self.gates.pieces(call, definition, {}))
            if call.name in self.gates.opaque and call.name != "delay":
                doubt = f"the opaque gate {call.name} was taken to be the usual gate of that name"
                self.builder.warnings += [doubt] * (doubt not in self.builder.warnings)
        for index in range(width):
            qubits = [members[index % len(members)] for members in operands]
            if len(set(qubits)) < len(qubits):
                raise InputError(f"{call.name} is given the same qubit twice")
            for action, positions, name, misprint in self.pieces[key]:
                self.builder.feedback(condition, action, [qubits[position] for position in positions], name)
                self.misprint += misprint
        if self.misprint > _MOST_MISPRINT:
            raise InputError(f"angles printed with few digits are off by more than {_MOST_MISPRINT} rad in all by here")
