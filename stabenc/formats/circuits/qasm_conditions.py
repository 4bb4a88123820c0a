"""An OpenQASM program's conditions and assignments, as parities of outcomes."""

import re
import string

from stabenc.errors import InputError, shorten
from stabenc.formats.circuits.parities import ALWAYS, NEVER, Parity, all_of
from stabenc.formats.circuits.qasm_registers import Registers
from stabenc.formats.circuits.qasm_syntax import OPERAND

_MOST_BRACKETS, _MOST_TERMS = 50, 400  # In one condition.


class Expressions:
    def __init__(self, registers: Registers) -> None:
        self.registers = registers

    def assign(self, target: str, value: str) -> None:
        bits = self.registers.bits(target)
        if len(bits) > 1 and value.strip() != "0":
            raise InputError(f"only one bit, or 0 for a whole register, can be assigned to '{shorten(target.strip())}'")
        parity = self.parity(value)
        for bit in self._written(bits):
            del self.registers.values[bit]
        if parity != NEVER:  # Zeros are not kept, or each later condition on the register would go through them.
            self.registers.values[bits[0]] = parity

    def _written(self, bits: range) -> list[int]:
        """A register may be far longer than what has been written to it, or far shorter."""
        if len(bits) <= len(self.registers.values):
            return [bit for bit in bits if bit in self.registers.values]
        return [bit for bit in self.registers.values if bit in bits]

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
        if len(self.registers.bits(text)) > 1:
            raise InputError(f"the classical control '{shorten(text)}' is a whole register, not a parity of outcomes")
        return self._equals(text, 1)

    def _equals(self, operand: str, number: int) -> Parity:
        bits = self.registers.bits(operand)
        if number.bit_length() > len(bits):
            return NEVER
        places = {*map(bits.index, self._written(bits)), *range(number.bit_length())}
        values = {place: self.registers.values.get(bits[place], NEVER) for place in places}
        parity = all_of(value if number >> place & 1 else value ^ ALWAYS for place, value in values.items())
        if parity is None:
            raise InputError(
                f"the classical control compares several outcomes in '{shorten(operand.strip())}' at once, which is no "
                "parity; only a condition on one bit, or on bits joined by ^, is read"
            )
        return parity
