"""An OpenQASM program's qubits and classical bits. Registers of qubits are numbered in the order they are declared."""

import re

from stabenc.errors import InputError, shorten
from stabenc.formats.circuits.builder import Parity
from stabenc.formats.circuits.qasm_syntax import OPERAND
from stabenc.limits import Limits

_ONE = Parity(0, 1)


class Registers:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.quantum: dict[str, range] = {}
        self.classical: dict[str, range] = {}
        self.values: dict[int, Parity] = {}
        self.width = self._bits = 0

    def declare(self, name: str, size: int, *, is_quantum: bool) -> None:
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
        """The position of the measurement that a bit holds."""
        records = self.values.get(self.bits(operand)[0], Parity()).records
        return records.bit_length() - 1 if records.bit_count() == 1 else None

    def parity(self, expression: str) -> Parity:
        """The value of a condition or of an assignment's right side, which must be a parity of outcomes."""
        text = expression.strip()
        flat = text
        while "(" in flat and flat != (shorter := re.sub(r"\([^()]*\)", lambda match: "_" * len(match[0]), flat)):
            flat = shorter
        operator = re.search(r"\^", flat) or re.search("[=!]=", flat)
        if text.count("(") > 50 or text.count("^") > 400 or re.search("[&|<>+*-]", text):
            raise InputError(f"the classical control '{shorten(expression)}' is not a parity of outcomes")
        if operator:
            left, right = text[: operator.start()], text[operator.end() :].strip()
            if operator[0] != "^" and OPERAND.fullmatch(left) and re.fullmatch("[0-9]{1,1000}", right):
                return self._equals(left, int(right)) ^ Parity(0, int(operator[0] == "!="))
            return self.parity(left) ^ self.parity(right) ^ Parity(0, int(operator[0] == "=="))
        if text[:1] in ("!", "~"):
            return self.parity(text.lstrip("!~")) ^ Parity(0, (len(text) - len(text.lstrip("!~"))) % 2)
        if text[:1] == "(" and not flat.strip("_"):
            return self.parity(text[1:-1])
        if text in ("0", "1", "false", "true"):
            return Parity(0, int(text in ("1", "true")))
        if len(self.bits(text)) > 1:
            raise InputError(f"the classical control '{shorten(text)}' is a whole register, not a parity of outcomes")
        return self._equals(text, 1)

    def _equals(self, operand: str, number: int) -> Parity:
        bits = self.bits(operand)
        written = {bit - bits.start: value for bit, value in self.values.items() if bit in bits}
        places = written.keys() | {place for place in range(number.bit_length()) if number >> place & 1}
        differences = {written.get(place, Parity()) ^ Parity(0, number >> place & 1) for place in places} - {Parity()}
        if _ONE in differences:
            return Parity()
        if len(differences) > 1:
            raise InputError(
                f"the classical control compares several outcomes in '{shorten(operand.strip())}' at once, which is no "
                "parity; give each gate a condition on one bit, or on bits joined by ^"
            )
        return differences.pop() ^ _ONE if differences else _ONE


def _members(registers: dict[str, range], operand: str, kind: str) -> range:
    match = OPERAND.fullmatch(operand)
    members = registers.get(match[1], range(0)) if match else range(0)
    if match and match[2] is not None:
        members = members[int(match[2]) :][:1] if int(match[2]) >= -len(members) else range(0)
    if not members:
        raise InputError(f"'{shorten(operand.strip())}' is not a declared {kind} or register")
    return members
