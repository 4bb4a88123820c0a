"""An OpenQASM program's conditions and assignments, as parities of outcomes."""

import operator
import re
import string

from stabenc.base.errors import InputError, shorten
from stabenc.formats.circuits.conditions import Conditions
from stabenc.formats.circuits.parities import ALWAYS, NEVER, Parity
from stabenc.formats.circuits.qasm_registers import Registers
from stabenc.formats.circuits.qasm_syntax import OPERAND
from stabenc.gf2.span import ones

_MOST_BRACKETS, _MOST_TERMS = 50, 400  # In one condition.
# From the loosest binding.
_OPERATORS = [re.compile(each) for each in (r"\|\|", "&&", r"\|", r"\^", "&", "[=!]=", "[<>]=?")]
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_NUMBER = re.compile(r'([0-9]{1,1000})|0[bB]([01_]{1,1000})|"([01_]{1,1000})"')
_CAST = re.compile(r"(u?int)\s*(?:\[([0-9]{1,9})\])?\s*\(\s*(\w+)\s*\)")


def _number_in(text: str) -> int | None:
    match = _NUMBER.fullmatch(text.strip())
    if match is None:
        return None
    return int(match[1]) if match[1] else int("0" + (match[2] or match[3]).replace("_", ""), 2)


class Expressions:
    """The evaluator of a program's expressions on classical bits."""

    def __init__(self, registers: Registers, conditions: Conditions) -> None:
        self.registers, self.conditions = registers, conditions

    def assign(self, target: str, value: str) -> None:
        bits, number = self.registers.bits(target), _number_in(value)
        if len(bits) > 1 and (number is None or number.bit_length() > len(bits)):
            cause = "only one bit, or a constant that fits a whole register"
            raise InputError(f"{cause}, can be assigned to '{shorten(target.strip())}'")
        values = {bits[0]: self.parity(value)} if len(bits) == 1 else {bits[each]: ALWAYS for each in ones(number or 0)}
        for bit in self._written(bits):
            del self.registers.values[bit]
        # Zeros are not kept, or each later condition on the register would go through them.
        self.registers.values |= {bit: parity for bit, parity in values.items() if parity != NEVER}

    def _written(self, bits: range) -> list[int]:
        """Returns those of the bits that have a value. A register may be far longer than all that was written."""
        if len(bits) <= len(self.registers.values):
            return [bit for bit in bits if bit in self.registers.values]
        return [bit for bit in self.registers.values if bit in bits]

    def truth(self, expression: str) -> Parity:
        """Whether a condition holds. A whole register holds unless it is 0."""
        return self.parity(expression, as_truth=True)

    def parity(self, expression: str, *, as_truth: bool = False) -> Parity:
        """The value of one bit, which must be a parity of outcomes on the runs in which every check holds."""
        text = expression.strip()
        if text.count("(") > _MOST_BRACKETS or sum(map(text.count, "^=&|")) > _MOST_TERMS:
            raise InputError(f"the classical control '{shorten(expression)}' is too long")
        if re.search(r"<<|>>|[+*]|(?<!\[)-", text):
            raise _no_parity(expression)
        flat = text
        while "(" in flat and flat != (shorter := re.sub(r"\([^()]*\)", lambda match: "_" * len(match[0]), flat)):
            flat = shorter
        symbol = next(filter(None, (pattern.search(flat) for pattern in _OPERATORS)), None)
        if symbol:
            found = self._combined(text[: symbol.start()].strip(), symbol[0], text[symbol.end() :].strip())
        elif text[:1] in ("!", "~"):
            operand = text.lstrip("!~" + string.whitespace)
            negations = "".join(text.removesuffix(operand).split())
            found = self.parity(operand, as_truth=negations.endswith("!")) ^ Parity(0, len(negations) % 2)
        elif text[:1] == "(" and not flat.strip("_"):
            found = self.parity(text[1:-1], as_truth=as_truth)
        elif text in ("0", "1", "false", "true", '"0"', '"1"'):
            found = Parity(0, int(text in ("1", "true", '"1"')))
        elif len(self.registers.bits(text)) > 1 and not as_truth:
            raise InputError(f"the classical control '{shorten(text)}' is a whole register, not a parity of outcomes")
        else:
            found = self._equals(text, 0) ^ ALWAYS
        if found is None:
            raise _no_parity(expression)
        return found

    def _combined(self, left: str, symbol: str, right: str) -> Parity | None:
        if symbol in ("==", "!=") and _number_in(left) is not None:
            left, right = right, left
        number = _number_in(right)
        register = None if number is None else self._register_in(left, number, symbol)
        if symbol in _ORDERS:
            value = None if register is None else self._value_of(register)
            return None if value is None or number is None else Parity(0, int(_ORDERS[symbol](value, number)))
        if symbol in ("==", "!=") and register is not None and number is not None:
            return self._equals(register, number) ^ Parity(0, int(symbol == "!="))
        sides = [self.parity(side, as_truth=symbol in ("&&", "||")) for side in (left, right)]
        if symbol in ("&&", "&"):
            return self.conditions.all_of(sides)
        if symbol in ("||", "|"):
            return self.conditions.any_of(sides)
        return sides[0] ^ sides[1] ^ Parity(0, int(symbol == "=="))

    def _register_in(self, text: str, number: int, symbol: str) -> str | None:
        """The bits that are compared with the number. A cast is looked through where it cannot change the answer."""
        cast = _CAST.fullmatch(text)
        if cast is None:
            return text if OPERAND.fullmatch(text) and text not in ("true", "false") else None
        size = len(self.registers.bits(cast[3]))
        may_be_negative = cast[1] == "int" and (symbol in _ORDERS or number.bit_length() >= size)
        return None if may_be_negative or int(cast[2] or size) != size else cast[3]

    def _value_of(self, operand: str) -> int | None:
        bits = self.registers.bits(operand)
        written = self._written(bits)
        spelled = self.conditions.number([self.registers.values[bit] for bit in written])
        return None if spelled is None else sum(1 << bits.index(written[each]) for each in ones(spelled))

    def _equals(self, operand: str, number: int) -> Parity:
        bits = self.registers.bits(operand)
        if number.bit_length() > len(bits):
            return NEVER
        places = sorted({*map(bits.index, self._written(bits)), *range(number.bit_length())})
        values = {place: self.registers.values.get(bits[place], NEVER) for place in places}
        wanted = (value if number >> place & 1 else value ^ ALWAYS for place, value in values.items())
        parity = self.conditions.all_of(wanted)
        if parity is None:
            raise InputError(
                f"the classical control compares several outcomes in '{shorten(operand.strip())}' at once, which is no "
                "parity; that is read only where they are checks, which never vary when nothing goes wrong"
            )
        return parity


def _no_parity(expression: str) -> InputError:
    return InputError(f"the classical control '{shorten(expression)}' is not a parity of outcomes")
