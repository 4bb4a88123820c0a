"""An OpenQASM program's qubits and classical bits. Registers of qubits are numbered in the order they are declared."""

import re

from stabenc.base.errors import InputError, shorten
from stabenc.base.limits import Limits
from stabenc.formats.circuits.parities import NEVER, Parity
from stabenc.formats.circuits.qasm_syntax import OPERAND

_SLICE = re.compile(r"\s*(\w+)\s*\[([0-9]{1,18}):(-?[1-9][0-9]{0,17}):([0-9]{1,18})\]\s*")


class Registers:
    """A program's registers of qubits and of bits, with the value of each bit that has been written."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.quantum: dict[str, range] = {}
        self.classical: dict[str, range] = {}
        self.values: dict[int, Parity] = {}
        self.width = self._bits = 0
        self._lone: set[str] = set()  # Qubits and bits that take no index.

    def declare(self, name: str, size: int | None, *, is_quantum: bool) -> None:
        if size is None:
            self._lone.add(name)
            size = 1
        if name in self.quantum or name in self.classical or name[0] == "$" or size < 0:
            raise InputError(f"'{shorten(name)}' is not a new register with a size")
        if is_quantum and self.width and not self.quantum:
            raise InputError("physical qubits such as $0 and registers of qubits cannot be mixed")
        if is_quantum:
            self.quantum[name] = range(self.width, self.width + size)
            self.width += size
            self.limits.check_qubits(self.width)
        else:
            self.classical[name] = range(self._bits, self._bits + size)
            self._bits += size

    def qubit_names(self) -> list[str] | None:
        """Returns each qubit's name, or None where a number says all, as it does with one register."""
        if len(self.quantum) <= 1:
            return None
        return [self._name(name, index) for name, qubits in self.quantum.items() for index in range(len(qubits))]

    def bit_name(self, operand: str, bit: int) -> str:
        register = operand.partition("[")[0].strip()
        return self._name(register, bit - self.classical[register].start)

    def _name(self, register: str, index: int) -> str:
        return register if register in self._lone else f"{register}[{index}]"

    def is_operand(self, text: str) -> bool:
        return bool(OPERAND.fullmatch(text) or _SLICE.fullmatch(text))

    def qubits(self, operand: str) -> range:
        if re.fullmatch(r"\s*\$[0-9]{1,9}\s*", operand) and not self.quantum:
            qubit = int(operand.strip()[1:])
            self.width = max(self.width, qubit + 1)
            self.limits.check_qubits(self.width)
            return range(qubit, qubit + 1)
        return _members(self.quantum, operand, "qubit")

    def bits(self, operand: str) -> range:
        return _members(self.classical, operand, "bit")

    def record_named(self, operand: str) -> int | None:
        """The position of the measurement that a bit ends with."""
        try:
            bits = self.bits(operand)
        except InputError:
            return None
        return self.values.get(bits[0], NEVER).only_record if len(bits) == 1 else None


def _members(registers: dict[str, range], operand: str, kind: str) -> range:
    match = OPERAND.fullmatch(operand)
    members = registers.get(match[1], range(0)) if match else range(0)
    if match and match[2] is not None:
        members = members[int(match[2]) :][:1] if int(match[2]) >= -len(members) else range(0)
    if match is None and (sliced := _SLICE.fullmatch(operand)):
        whole, (first, step, last) = registers.get(sliced[1], range(0)), map(int, sliced.groups()[1:])
        if max(first, last) < len(whole):
            members = range(whole[first], whole[last] + step, step)
    if not members:
        raise InputError(f"'{shorten(operand.strip())}' is not a declared {kind} or register")
    return members
