"""An OpenQASM program's qubits and classical bits. Registers of qubits are numbered in the order they are declared."""

import re
import string

from stabenc.errors import InputError, shorten
from stabenc.formats.circuits.parities import ALWAYS, NEVER, Parity, all_of
from stabenc.formats.circuits.qasm_syntax import OPERAND
from stabenc.limits import Limits

_SLICE = re.compile(r"\s*(\w+)\s*\[([0-9]{1,18}):(-?[1-9][0-9]{0,17}):([0-9]{1,18})\]\s*")
_MOST_BRACKETS, _MOST_TERMS = 50, 400  # In one condition.


class Registers:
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
        """None where a number says all, as it does with one register."""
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

    def assign(self, target: str, value: str) -> None:
        bits = self.bits(target)
        if len(bits) > 1 and value.strip() != "0":
            raise InputError(f"only one bit, or 0 for a whole register, can be assigned to '{shorten(target.strip())}'")
        parity = self.parity(value)
        for bit in self._written(bits):
            del self.values[bit]
        if parity != NEVER:  # Zeros are not kept, or each later condition on the register would go through them.
            self.values[bits[0]] = parity

    def _written(self, bits: range) -> list[int]:
        """A register may be far longer than what has been written to it, or far shorter."""
        if len(bits) <= len(self.values):
            return [bit for bit in bits if bit in self.values]
        return [bit for bit in self.values if bit in bits]

    def parity(self, expression: str) -> Parity:
        """The value of a condition or of an assignment's right side, which must be a parity of outcomes."""
        text = expression.strip()
        if text.count("(") > _MOST_BRACKETS or text.count("^") + text.count("=") > _MOST_TERMS:
            raise InputError(f"the classical control '{shorten(expression)}' is too long")
        flat = text
        while "(" in flat and flat != (shorter := re.sub(r"\([^()]*\)", lambda match: "_" * len(match[0]), flat)):
            flat = shorter
        operator = re.search(r"\^", flat) or re.search("[=!]=", flat)
        if re.search(r"[&|<>+*]|(?<!\[)-", text):
            raise InputError(f"the classical control '{shorten(expression)}' is not a parity of outcomes")
        if operator:
            left, right = text[: operator.start()], text[operator.end() :].strip()
            if (
                operator[0] != "^"
                and OPERAND.fullmatch(left)
                and left.strip() not in ("true", "false")
                and re.fullmatch("[0-9]{1,1000}", right)
            ):
                return self._equals(left, int(right)) ^ Parity(0, int(operator[0] == "!="))
            return self.parity(left) ^ self.parity(right) ^ Parity(0, int(operator[0] == "=="))
        if text[:1] in ("!", "~"):
            operand = text.lstrip("!~" + string.whitespace)
            negations = "".join(text.removesuffix(operand).split())
            return self.parity(operand) ^ Parity(0, len(negations) % 2)
        if text[:1] == "(" and not flat.strip("_"):
            return self.parity(text[1:-1])
        if text in ("0", "1", "false", "true"):
            return Parity(0, int(text in ("1", "true")))
        if len(self.bits(text)) > 1:
            raise InputError(f"the classical control '{shorten(text)}' is a whole register, not a parity of outcomes")
        return self._equals(text, 1)

    def _equals(self, operand: str, number: int) -> Parity:
        bits = self.bits(operand)
        if number.bit_length() > len(bits):
            return NEVER
        places = {*map(bits.index, self._written(bits)), *range(number.bit_length())}
        values = {place: self.values.get(bits[place], NEVER) for place in places}
        parity = all_of(value if number >> place & 1 else value ^ ALWAYS for place, value in values.items())
        if parity is None:
            raise InputError(
                f"the classical control compares several outcomes in '{shorten(operand.strip())}' at once, which is no "
                "parity; only a condition on one bit, or on bits joined by ^, is read"
            )
        return parity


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
