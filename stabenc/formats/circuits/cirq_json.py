"""The reader of Cirq's JSON. Cirq itself parses all that is not plain."""

import json
import re
from collections.abc import Callable

from stabenc.base.errors import InputError, import_extra, shorten
from stabenc.base.limits import Limits
from stabenc.circuits.given import GivenCircuit
from stabenc.formats.circuits.cirq_json_plain import read_if_plain
from stabenc.formats.circuits.request import Request
from stabenc.formats.source import tidied

_SIZE = re.compile(r'"(repetitions|num_qubits|n_qubits|num_copies)"\s*:\s*-?([0-9]{1,30})')


def read(text: str, request: Request) -> GivenCircuit:
    given = read_if_plain(text, request.limits) if request.layout is None else None
    if given is not None:
        return given
    _refuse_other_json(text)
    return _read_with_cirq(text, request)


def _refuse_other_json(text: str) -> None:
    if "cirq_type" in text:
        return
    if '"commands"' in text and '"qubits"' in text:
        raise InputError("this JSON is a pytket circuit, which is not read; OpenQASM is")
    raise InputError("this is no JSON of Cirq's, as it has no 'cirq_type'; no other JSON is read as a circuit")


def _check_sizes(text: str, limits: Limits) -> None:
    """Refuses sizes past a limit, since Cirq's constructors make lists of these lengths before any check."""
    for size in _SIZE.finditer(text):
        try:
            if size[1] == "repetitions":
                limits.check_gates(int(size[2]))
            else:
                limits.check_qubits(int(size[2]))
        except InputError as error:
            raise error.at(text.count("\n", 0, size.start()) + 1) from None


def _read_with_cirq(text: str, request: Request) -> GivenCircuit:
    import cirq
    import stimcirq

    from stabenc.formats.circuits import cirq_circuits

    if re.search(r'"cirq_type":\s*"(SycamoreGate|PhysicalZTag|CalibrationTag|InternalTag|Compress|cirq\.google)', text):
        import_extra("cirq_google", "google")
    _check_sizes(text, request.limits)
    indices = []

    def key_condition(key: cirq.MeasurementKey, index: int = -1, **_: object) -> cirq.Condition:
        """Returns a condition with its index, which Cirq writes but does not read back."""
        indices.append(index)
        return cirq.KeyCondition(key, index)

    def own_resolver(cirq_type: str) -> Callable[..., object] | None:
        return key_condition if cirq_type == "KeyCondition" else None

    resolvers: list[cirq.JsonResolver] = [own_resolver, *cirq.DEFAULT_RESOLVERS, stimcirq.JSON_RESOLVER]
    try:
        circuit = cirq.read_json(json_text=text, resolvers=resolvers)
    except MemoryError:
        raise
    except Exception as error:  # Any of Cirq's constructors may object.
        if isinstance(error, json.JSONDecodeError) and tidied(text) != text:
            return read(tidied(text), request)
        line = error.lineno if isinstance(error, json.JSONDecodeError) else None
        raise InputError(f"Cirq cannot read this JSON: {shorten(error, 200)}", line) from None
    if not isinstance(circuit, cirq.AbstractCircuit):
        raise InputError(f"this JSON holds a {type(circuit).__name__}, not a Cirq circuit")
    try:
        given = cirq_circuits.read(circuit, request)
    except (ValueError, TypeError, KeyError, IndexError, AttributeError, ArithmeticError, RecursionError) as error:
        # Cirq's constructors take fields of any type, and fail only when these are used.
        raise InputError(f"Cirq cannot use the circuit in this JSON: {shorten(error, 200)}") from None
    if set(indices) - {-1}:
        given.warnings.append("a condition's index was followed, though cirq.read_json reads every index as -1")
    return given
