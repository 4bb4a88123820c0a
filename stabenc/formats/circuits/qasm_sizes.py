"""How many gates an OpenQASM statement unrolls to, found without unrolling it."""

import math
from itertools import pairwise

from stabenc.base.errors import InputError
from stabenc.formats.circuits import qasm_loops
from stabenc.formats.circuits.qasm_definitions import Definitions
from stabenc.formats.circuits.qasm_registers import Registers
from stabenc.formats.circuits.qasm_syntax import WAITS, Statement, condition_of, parse_call

# How many rounds of an outermost loop are tried. A loop inside it gets the square root, and so on.
ROUNDS_IN_A_ROUGH_COUNT, ROUNDS_IN_A_CLOSE_COUNT = 64, 2**14


class QasmSizes:
    """A counter of the gates that statements unroll to.

    A statement that cannot be read counts for nothing here. It is reported, with its line, when it is run.
    """

    def __init__(self, gates: Definitions, registers: Registers) -> None:
        self.gates, self.registers, self.arithmetic = gates, registers, gates.arithmetic

    def of(self, statement: Statement, tries: int) -> int:
        try:
            if statement.body is None:
                return self._of_simple(statement.text)
            if statement.text.startswith("for"):
                return self._of_loop(qasm_loops.parse_loop(statement.text, self.arithmetic), statement.body, tries)
            holds = qasm_loops.constant_truth(condition_of(statement), self.arithmetic)
        except InputError:
            return 0
        branches = {True: statement.body, False: statement.otherwise or []}
        return sum(self.of(each, tries) for own, block in branches.items() if holds in (own, None) for each in block)

    def _of_simple(self, text: str) -> int:
        if text.split(maxsplit=1)[:1] == ["const"]:
            qasm_loops.declare_constant(text, self.arithmetic)
            return 0
        call = parse_call(qasm_loops.with_indices_worked_out(text, self.arithmetic))
        if call.name in WAITS:
            return 0
        definition = self.gates.defined.get(call.name)
        width = max(len(self.registers.qubits(operand)) for operand in call.operands)
        return width * (definition.size if definition else 1)

    def _of_loop(self, loop: qasm_loops.Loop, body: list[Statement], tries: int) -> int:
        """Returns a lower estimate of a loop's gates, so as to refuse no good file.

        Where rounds differ, those between two that are tried count as the smaller.
        """
        rounds = len(loop.values)
        if rounds == 0:
            return 0
        may_differ = any(each.body is not None or ":" in each.text for each in body)
        count = min(tries, rounds) if may_differ else 1
        tried = [(rounds - 1) * step // max(count - 1, 1) for step in range(count)]
        sizes = {}
        for index in tried:
            with qasm_loops.bound(loop, loop.values[index], self.arithmetic):
                sizes[index] = max(1, sum(max(1, self.of(each, math.isqrt(tries))) for each in body))
        if count == 1:
            return rounds * sizes[0]
        between = sum((last - first - 1) * min(sizes[first], sizes[last]) for first, last in pairwise(tried))
        return sum(sizes.values()) + between
