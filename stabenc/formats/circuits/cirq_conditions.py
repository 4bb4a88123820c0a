"""A Cirq circuit's measurement keys, and its conditions on them as parities."""

from collections.abc import Iterable, Sequence

import cirq
import sympy

from stabenc.base.errors import InputError, shorten
from stabenc.formats.circuits.conditions import Conditions
from stabenc.formats.circuits.parities import ALWAYS, NEVER, Parity, sum_of

_MOST_BITS_TRIED = 6


class MeasurementKeys:
    """The outcomes recorded under each of a Cirq circuit's keys so far."""

    def __init__(self, conditions: Conditions) -> None:
        self._conditions = conditions
        self.history: dict[str, list[list[Parity]]] = {}  # By key, the bits of each measurement, from the highest.

    def bits(self, key: object, index: int = -1) -> list[Parity]:
        history = self.history.get(str(key), [])
        if not -len(history) <= index < len(history):
            raise InputError(f"the classical control or detector reads '{shorten(key)}', which has not been measured")
        return history[index]

    def bit(self, key: object) -> Parity:
        bits = self.bits(key)
        if len(bits) != 1:
            raise InputError(f"the classical control or detector reads the {len(bits)} bits of '{shorten(key)}' as one")
        return bits[0]

    def parity_of(self, conditions: Iterable[cirq.Condition]) -> Parity:
        """Returns the parity that is 1 exactly where Cirq's simulator finds that all the conditions hold."""
        parities = []
        for condition in conditions:
            parity = self._condition(condition)
            if parity is None:
                raise InputError(f"the classical control '{shorten(condition)}' is not a parity of outcomes")
            parities.append(parity)
        joint = self._conditions.all_of(parities)
        if joint is None:
            raise InputError("classical control by several conditions at once is not a parity of outcomes")
        return joint

    def _condition(self, condition: cirq.Condition) -> Parity | None:
        if type(condition) is cirq.KeyCondition:
            return self._conditions.any_of(self.bits(condition.key, condition.index))
        if type(condition) is cirq.BitMaskKeyCondition:
            mask = -1 if condition.bitmask is None else condition.bitmask
            bits = reversed(self.bits(condition.key, condition.index))
            masked = [bit if mask >> place & 1 else NEVER for place, bit in enumerate(bits)]
            is_equal = self._conditions.equals(masked, condition.target_value)
            return is_equal if condition.equal_target else _opposite(is_equal)
        if type(condition) is cirq.SympyCondition:
            return self._expression(condition)
        return None

    def _expression(self, condition: cirq.SympyCondition) -> Parity | None:
        bits = self._bits_read(condition)
        is_short = len(bits) <= _MOST_BITS_TRIED
        parity = self._by_trying(condition, bits, []) if is_short else self._exclusive_or(condition.expr)
        if parity is not None:
            return parity
        decided = {bit: self._conditions.decided(bit) for bit in bits}
        varying = [bit for bit in bits if decided[bit].records]
        if len(varying) > _MOST_BITS_TRIED:
            return None
        return self._by_trying(condition, varying, [bit for bit in bits if decided[bit] == ALWAYS])

    def _by_trying(self, condition: cirq.SympyCondition, bits: list[Parity], ones: list[Parity]) -> Parity | None:
        """Returns the condition as a parity of these bits, or None if it is none.

        sympy's truth values and numbers mix in odd ways, so Cirq itself is asked, for each value of the bits.
        """
        truths = [self._holds(condition, _chosen(bits, values) + ones) for values in range(1 << len(bits))]
        deciding = sum(1 << place for place in range(len(bits)) if truths[1 << place] != truths[0])
        if any(truth != truths[0] ^ (values & deciding).bit_count() % 2 for values, truth in enumerate(truths)):
            return None
        return sum_of(_chosen(bits, deciding)) ^ Parity(0, int(truths[0]))

    def _bits_read(self, condition: cirq.SympyCondition) -> list[Parity]:
        indexed = [symbol for symbol in condition.expr.free_symbols if isinstance(symbol, sympy.Indexed)]
        bits = {self._indexed_bit(symbol) for symbol in indexed}
        for key in set(map(str, condition.keys)) - {symbol.base.name for symbol in indexed}:
            bits.update(self.bits(key))
        return sorted(bits)

    def _indexed_bit(self, symbol: sympy.Indexed) -> Parity:
        bits, (index, *more) = self.bits(symbol.base.name), symbol.indices
        if more or not index.is_Integer or not -len(bits) <= index < len(bits):
            raise InputError(f"the classical control reads '{shorten(symbol)}', which is no bit of that measurement")
        return bits[int(index)]

    def _holds(self, condition: cirq.SympyCondition, ones: list[Parity]) -> bool:
        store = cirq.ClassicalDataDictionaryStore()
        for key in condition.keys:
            bits = self.bits(key)
            store.record_measurement(key, [int(bit in ones) for bit in bits], cirq.LineQubit.range(len(bits)))
        try:
            return condition.resolve(store)
        except (TypeError, ValueError, AttributeError) as error:
            cause = shorten(error, 100)
            raise InputError(f"Cirq cannot work out the classical control '{shorten(condition)}': {cause}") from None

    def _exclusive_or(self, node: sympy.Basic) -> Parity | None:
        if isinstance(node, sympy.Indexed):
            return self._indexed_bit(node)
        if isinstance(node, sympy.Symbol):
            return self.bit(node.name)
        if not isinstance(node, sympy.Xor | sympy.Not):
            return None
        terms = [term for term in map(self._exclusive_or, node.args) if term is not None]
        if len(terms) < len(node.args):
            return None
        return _opposite(terms[0]) if isinstance(node, sympy.Not) else sum_of(terms)


def _chosen(bits: Sequence[Parity], mask: int) -> list[Parity]:
    return [bit for place, bit in enumerate(bits) if mask >> place & 1]


def _opposite(parity: Parity | None) -> Parity | None:
    return None if parity is None else parity ^ ALWAYS
