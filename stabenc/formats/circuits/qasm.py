"""The reader of OpenQASM 2 and 3: gates and their definitions, resets, measurements, loops, and conditions."""

import re
from collections.abc import Sequence
from functools import partial

from stabenc.base.errors import InputError, LimitError, shorten
from stabenc.base.limits import Limits
from stabenc.base.wording import counted
from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.notes import Notes, claims_in, parse_notes, unread_notes
from stabenc.formats.circuits import qasm_loops
from stabenc.formats.circuits.builder import CircuitBuilder
from stabenc.formats.circuits.jumps import Jump, rounds_while, run_loop
from stabenc.formats.circuits.parities import ALWAYS, NEVER, Parity
from stabenc.formats.circuits.qasm_arithmetic import Arithmetic, Number
from stabenc.formats.circuits.qasm_conditions import Expressions
from stabenc.formats.circuits.qasm_definitions import BARRIER, Definitions, Expansion, Piece, pieces_of
from stabenc.formats.circuits.qasm_plain import PLAIN_NAMES, PlainRuns
from stabenc.formats.circuits.qasm_registers import Registers
from stabenc.formats.circuits.qasm_sizes import ROUNDS_IN_A_CLOSE_COUNT, ROUNDS_IN_A_ROUGH_COUNT, QasmSizes
from stabenc.formats.circuits.qasm_syntax import (
    OPERAND,
    WAITS,
    Call,
    QasmCursor,
    Statement,
    condition_of,
    parse_call,
    without_comments,
)
from stabenc.formats.circuits.request import Request, asked_layout, laid_out

_LIBRARY_VERSIONS = {"qelib1.inc": 2, "stdgates.inc": 3, "hqslib1.inc": 2, "hqslib1_dev.inc": 2}
_MOST_MISPRINT = 0.05  # Radians in all: some 150,000 angles that are printed to six places.
_MOST_GATES_UNCOUNTED = 20_000  # That may be unrolled, beyond those written out, before the whole program is counted.
_FEWEST_LETTERS_IN_A_GATE = 4
_DECLARING = ("OPENQASM", "include", "qreg", "qubit", "gate", "opaque", "const")
_KEYWORD = re.compile(
    r"(OPENQASM|include|qreg|creg|qubit|bit|gate|opaque|if|measure|reset|barrier|gphase|delay(?=\s*\[)"
    r"|for|while|def|defcal|cal|const|let|input|output|int|uint|float|angle|bool|box|switch|extern|else"
    r"|break|continue)\b"
)
_DECLARATION = re.compile(r"(?:qubit|bit)(?:\s*\[\s*([0-9]{1,18})\s*\]\s*|\s+)(\w+)\s*(?:=(.*))?", re.DOTALL)
_WAIT_ARGUMENT = re.compile(r"^\[[^\]]*\]|^\([^\[\]]*\)")


def read(text: str, request: Request) -> GivenCircuit:
    text, comments, pragmas = without_comments(text)
    program = _Program(text, request.limits, keeps_non_clifford=request.keeps_non_clifford)
    builder, registers = program.builder, program.registers
    for pragma in pragmas:
        if re.search(r"\b(unitary|noise)\b", pragma.text):
            raise InputError(f"'#{shorten(pragma.text)}' acts on qubits, and is not read", pragma.line)
        builder.warn(f"line {pragma.line}: '#{shorten(pragma.text)}' was passed over")
    notes = parse_notes(comments)
    builder.conditions.start_from(request.code_input, partial(_layout_ahead, text, request, notes))
    program.run()
    claims = claims_in(notes, registers.record_named)
    given = builder.finish(registers.width, claims, registers.qubit_names(), registers.record_named)
    given.registers = registers.quantum
    given.rounding += program.misprint
    given.final_bits = [bit.records for bit in registers.values.values()]
    given.warnings += unread_notes(comments, notes)
    return laid_out(given, request, notes)


class _Program:
    """The state of reading one OpenQASM program into a builder."""

    def __init__(self, text: str, limits: Limits, *, keeps_non_clifford: bool = False) -> None:
        self.cursor, self.registers = QasmCursor(text), Registers(limits)
        self.builder = CircuitBuilder(limits, keeps_non_clifford=keeps_non_clifford)
        self.expressions = Expressions(self.registers, self.builder.conditions)
        self.arithmetic = Arithmetic(lambda warning: self.builder.warn(f"line {self.builder.line}: {warning}"))
        self.gates = Definitions(self.arithmetic)
        self.resolved: dict[object, Piece | Expansion] = {}
        self.plain_runs: PlainRuns | None = None
        self.misprint = 0.0
        self.depth = 0  # Of blocks.
        self.is_counted = False

    def run(self) -> None:
        builder, cursor = self.builder, self.cursor
        while True:
            run = self.plain_runs.take(cursor) if self.plain_runs and not builder.held.by_qubit else None
            if run is not None:
                builder.add(run)
                builder.size += len(run.lines or ())
                builder.limits.check_gates(builder.size, cursor.line - 1)
            statement = cursor.statement()
            if statement is None:
                return
            self._take(statement, ALWAYS)

    def _take(self, statement: Statement, condition: Parity) -> None:
        self.builder.line = statement.line
        try:
            self._carry_out(statement, condition)
        except InputError as error:
            raise error.at(statement.line) from None

    def _take_block(self, statements: Sequence[Statement], condition: Parity) -> None:
        self.depth += 1
        try:
            for statement in statements:
                size = self.builder.size
                self._take(statement, condition)
                if self.builder.loops and self.builder.size == size:  # Even a statement that makes no gate takes time.
                    self._grow(1)
        finally:  # A break passes through here.
            self.depth -= 1

    def _grow(self, gates: int) -> None:
        """Counts gates against the limit.

        Once a program proves far larger than its text, all of it is counted, so that a refusal comes at once.
        """
        self.builder.grow(gates)
        written = self.cursor.position // _FEWEST_LETTERS_IN_A_GATE
        if self.is_counted or self.builder.size <= written + _MOST_GATES_UNCOUNTED:
            return
        self.is_counted = True
        try:
            _check_size(self.cursor.text, self.builder.limits)
        except LimitError:
            raise
        except InputError:  # An earlier line may have a fault that counting does not see, and that comes first.
            return

    def _keyword(self, text: str) -> str:
        """Returns a statement's keyword, or "". OpenQASM 2 may name a gate with a word that version 3 reserves."""
        keyword = _KEYWORD.match(text)
        return keyword[0] if keyword and keyword[0] not in self.gates.defined else ""

    def _carry_out(self, statement: Statement, condition: Parity) -> None:
        text, word = statement.text, self._keyword(statement.text)
        if (word in ("gate", "if", "for", "while")) != (statement.body is not None):
            raise InputError(f"cannot read '{shorten(text)}': braces go with a gate definition, an if or loops")
        if word == "if":
            self._branch(statement, condition)
        elif word == "for":
            self._loop(statement, condition)
        elif word in WAITS:  # Read in full, or a missing semicolon would swallow a gate.
            operands = self._indexed(_WAIT_ARGUMENT.sub("", text[len(word) :].strip()))
            if operands.strip() and not all(map(self.registers.is_operand, operands.split(","))):
                raise InputError(f"cannot read '{shorten(text)}'")
            self.builder.has_delays |= word == "delay"
            if word == "barrier":
                self.builder.tick()
        elif not word and "=" not in text:
            if text:
                self._call(parse_call(self._indexed(text)), condition)
        elif condition != ALWAYS and not self.builder.conditions.holds(condition, f"'{shorten(text)}'"):
            return
        elif word == "while":
            body = partial(self._take_block, statement.body or [], ALWAYS)
            run_loop(self.builder, rounds_while(self.builder, partial(self._truth_of, statement), body))
        elif text in ("break", "continue"):
            raise Jump(text)
        elif not word:
            self._assign(*self._indexed(text).split("=", 1))
        elif word == "measure":
            qubits, arrow, bits = self._indexed(text[len(word) :]).partition("->")
            self._measure(qubits, bits if arrow else None)
        elif word == "reset":
            qubits_reset = self.registers.qubits(self._indexed(text[len(word) :]))
            self._grow(len(qubits_reset))
            for qubit in qubits_reset:
                self.builder.reset(qubit)
        else:
            self._declare(word, statement)

    def _indexed(self, text: str) -> str:
        return qasm_loops.with_indices_worked_out(text, self.arithmetic)

    def _declare(self, word: str, statement: Statement) -> None:
        text, rest = statement.text, statement.text[len(word) :].strip()
        if word == "const":
            self.arithmetic.version = self.arithmetic.version or 3
            qasm_loops.declare_constant(text, self.arithmetic)
        elif self.depth:
            raise InputError(f"'{shorten(text)}' is not read inside a loop or an if")
        elif word == "OPENQASM":
            if not re.fullmatch(r"2(\.0)?|3(\.[0-9])?", rest):
                raise InputError(f"this is OpenQASM {shorten(rest)}, and only OpenQASM 2 and 3 are read")
            self.arithmetic.version = int(rest[0])
        elif word == "include":
            if rest.strip("\"'") not in _LIBRARY_VERSIONS:
                raise InputError(f"only {', '.join(_LIBRARY_VERSIONS)} can be included, not {shorten(rest)}")
            self.arithmetic.version = self.arithmetic.version or _LIBRARY_VERSIONS[rest.strip("\"'")]
        elif word in ("qreg", "creg") and (register := OPERAND.fullmatch(self._indexed(rest))):
            self.registers.declare(register[1], int(register[2] or -1), is_quantum=word == "qreg")
        elif word in ("qubit", "bit") and (declared := _DECLARATION.fullmatch(self._indexed(text))):
            self.arithmetic.version = self.arithmetic.version or 3
            size = None if declared[1] is None else int(declared[1])
            self.registers.declare(declared[2], size, is_quantum=word == "qubit")
            if declared[3] is not None:
                self._assign(declared[2], declared[3])
        elif word == "gate":
            self.gates.define(parse_call(rest), statement.body or [])
        elif word == "opaque":
            self.gates.declare_opaque(parse_call(rest))
        else:
            raise InputError(f"cannot read '{shorten(text)}': variables and subroutines are not taken")
        self.resolved.clear()
        if word in ("qreg", "qubit", "gate", "opaque") and self.registers.quantum:
            name, qubits = next(iter(self.registers.quantum.items()))
            redefined = frozenset(
                each for each in PLAIN_NAMES if each in self.gates.defined or each in self.gates.opaque
            )
            self.plain_runs = PlainRuns(name, len(qubits), redefined)

    def _truth_of(self, statement: Statement) -> Parity:
        expression = self._indexed(condition_of(statement))
        truth = qasm_loops.constant_truth(expression, self.arithmetic)
        return self.expressions.truth(expression) if truth is None else Parity(0, int(truth))

    def _branch(self, statement: Statement, condition: Parity) -> None:
        holds = self._truth_of(statement)
        for block, own in ((statement.body, holds), (statement.otherwise, holds ^ ALWAYS)):
            self.builder.line = statement.line
            joint = self.builder.conditions.all_of([condition, own]) if block else NEVER
            if joint is None:
                raise InputError("an if inside another is classical control by more than a parity")
            if block and joint != NEVER:
                self._take_block(block, joint)

    def _loop(self, statement: Statement, condition: Parity) -> None:
        if self.arithmetic.version == 2:
            raise InputError("OpenQASM 2 has no loops")
        self.arithmetic.version = 3
        loop = qasm_loops.parse_loop(statement.text, self.arithmetic)
        body = statement.body or [Statement(statement.line, "")]  # Even an empty round is counted.

        def run_round(value: Number) -> None:
            with qasm_loops.bound(loop, value, self.arithmetic):
                self._take_block(body, condition)

        run_loop(self.builder, (partial(run_round, value) for value in loop.values))

    def _assign(self, target: str, value: str) -> None:
        if re.match(r"\s*measure\b", value):
            self._measure(value.split("measure", 1)[1], target)
        else:
            self.expressions.assign(target, value)

    def _measure(self, operand: str, target: str | None) -> None:
        registers = self.registers
        qubits = registers.qubits(operand)
        self.builder.grow(len(qubits))
        if target is None:
            for qubit in qubits:
                self.builder.measure([qubit], "Z", None)
            return
        bits = registers.bits(target)
        if len(bits) != len(qubits):
            raise InputError(f"the measurement has {counted(len(qubits), 'qubit')}, but {counted(len(bits), 'bit')}")
        for qubit, bit in zip(qubits, bits, strict=True):
            registers.values[bit] = self.builder.measure([qubit], "Z", registers.bit_name(target, bit))

    def _call(self, call: Call, condition: Parity) -> None:
        builder, definition = self.builder, self.gates.look_up(call)
        operands = [self._qubits(operand) for operand in call.operands]
        widths = set(map(len, operands)) - {1} or {1}
        if len(widths) > 1:
            raise InputError(f"the registers given to {call.name} differ in size")
        width = widths.pop()
        self._grow(width * (definition.size if definition else 1))
        key = call.name, call.angles, call.modifiers
        may_vary = self.depth and (call.angles or call.modifiers)  # With each round of a loop.
        gate = None if may_vary else self.resolved.get(key)
        if gate is None:
            gate = self.gates.resolve(call, definition, self.arithmetic.constants)
            if not may_vary:
                self.resolved[key] = gate
            builder.has_delays |= call.name == "delay"
            if call.name in self.gates.opaque and call.name != "delay":
                builder.warn(f"the opaque gate {call.name} was taken to be the usual gate of that name")
        for index in range(width):
            qubits = [members[index % len(members)] for members in operands]
            if len(set(qubits)) < len(qubits):
                raise InputError(f"{call.name} is given the same qubit twice")
            for piece, own_qubits in pieces_of(gate, qubits):
                if piece is BARRIER:
                    builder.tick()
                    continue
                builder.gate_if(condition, piece.action, own_qubits, piece.name)
                if piece.misprint:
                    self.misprint += piece.misprint
                    builder.rounded_lines.add(builder.line)
        if self.misprint > _MOST_MISPRINT:
            raise InputError(f"angles printed with few digits are off by more than {_MOST_MISPRINT} rad in all by here")

    def _qubits(self, operand: str) -> range:
        if self.arithmetic.version is None and not self.registers.quantum and not operand.startswith("$"):
            raise InputError("this looks like OpenQASM, but it has no OPENQASM line and declares no qubits")
        return self.registers.qubits(operand)


class _Count(_Program):
    """A pass over a program that follows its declarations, and only counts the gates of its other statements."""

    def __init__(self, text: str, limits: Limits, tries: int) -> None:
        super().__init__(text, limits)
        self.tries = tries

    def _carry_out(self, statement: Statement, condition: Parity) -> None:
        word = self._keyword(statement.text)
        if word in _DECLARING:
            self._declare(word, statement)
        else:
            self.builder.grow(QasmSizes(self.gates, self.registers).of(statement, self.tries))


def _check_size(text: str, limits: Limits) -> None:
    """Refuses a program that unrolls past the limit on gates.

    A rough count falls short where a loop's rounds differ, so near the limit a closer one follows.
    """
    rough = _Count(text, limits, ROUNDS_IN_A_ROUGH_COUNT)
    rough.run()
    if rough.builder.size > limits.max_gates // 2:
        _Count(text, limits, ROUNDS_IN_A_CLOSE_COUNT).run()


def _layout_ahead(text: str, request: Request, notes: Notes) -> list[int]:
    """Returns the layout while the program is still being read. It may name a register that is declared later."""
    declarations = _Count(text, request.limits, ROUNDS_IN_A_ROUGH_COUNT)
    if request.layout is not None:
        declarations.run()
    return asked_layout(request, notes, declarations.registers.quantum) or []
