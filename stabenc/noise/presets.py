"""The noise models that have names, such as "si1000:0.001". To add one, give it a line in `PRESETS`."""

from collections.abc import Callable, Sequence

from stabenc.base.errors import StabencError, check_idle, shorten
from stabenc.circuits.instructions import Instruction, one_by_one, operations_among, takes_time
from stabenc.circuits.operations import Operation
from stabenc.circuits.scheduling import late_layers
from stabenc.noise.channels import (
    FULLY_MIXING,
    depolarize,
    depolarize_each,
    depolarize_operation,
    flip,
    with_flipped_outcome,
)
from stabenc.noise.model import NoiseModel
from stabenc.noise.rates import Noise, RateModel, check_rate


def uniform_noise(p: float, idle: float = 1) -> NoiseModel:
    """Returns the model of `Noise.uniform`."""
    return RateModel(Noise.uniform(p, idle))


def si1000_noise(p: float) -> NoiseModel:
    """Returns the model of `Noise.si1000`."""
    return RateModel(Noise.si1000(p))


def gate_noise(p: float) -> NoiseModel:
    """Returns the model in which only gates have faults."""
    return RateModel(Noise(one_qubit=check_rate(p), two_qubit=p))


def circuit_noise(p: float) -> NoiseModel:
    """Returns the model in which gates depolarize, and starts, resets and outcomes are flipped. Waiting is free."""
    return RateModel(Noise(one_qubit=check_rate(p), two_qubit=p, start=p, reset=p, measurement=p))


class MemoryNoise(NoiseModel):
    """The noise of Stim's generated circuits, less what they put on the data before each round.

    A qubit is flipped before it is measured. A measurement of a product has its outcome flipped instead, and then
    depolarizes each of its qubits by itself, as a gate on more than two does.
    """

    has_idle_noise = False

    def __init__(self, p: float) -> None:
        self._p = check_rate(p)

    def at_start(self, qubits: Sequence[int]) -> list[str]:
        return [flip(self._p, "Z", qubits)]

    def before(self, operation: Operation, position: int) -> list[str]:
        is_measured_alone = operation.has_outcome and len(operation.qubits) == 1
        return [flip(self._p, operation.letters, operation.qubits)] if is_measured_alone else []

    def measurement(self, operation: Operation, position: int) -> str:
        return with_flipped_outcome(operation, self._p if len(operation.qubits) > 1 else 0)

    def after(self, operation: Operation, position: int) -> list[str]:
        if operation.resets:
            return [flip(self._p, operation.letters, operation.qubits)]
        if operation.kind == "gate" and len(operation.qubits) <= 2:
            return depolarize(self._p, operation.qubits)
        return [depolarize_each(self._p, operation.qubits)] if len(operation.qubits) > 1 else []


class LayeredNoise(NoiseModel):
    """The noise by which papers compare fault-tolerant states.

    Two-qubit gates, preparations and measurements depolarize at p, and one-qubit gates are free. Each two-qubit gate is
    in the latest layer that it can have, whatever the ticks say, and a qubit is prepared just before its first. It then
    depolarizes at `idle` times p in each layer that it has no gate in, until it is measured or the circuit ends.
    """

    has_idle_noise = False  # Its waits follow its gates, and take no notice of ticks.
    unrolls = True

    def __init__(self, p: float, idle: float = 1) -> None:
        check_idle(idle)
        self._p = check_rate(p)
        self._unharmed = 1 - min(float(idle) * self._p / FULLY_MIXING, 1)
        self._waits: dict[tuple[int, int], int] = {}  # By a gate's position and qubit, the layers until the next.

    def prepare(self, instructions: list[Instruction]) -> list[Instruction]:
        instructions = one_by_one(instructions)
        operations = operations_among(instructions)
        free = {position for position, each in enumerate(operations) if not _has_a_layer(each)}
        layers = late_layers([each.qubits if _has_a_layer(each) else () for each in operations], free)
        next_layer: dict[int, int | None] = {}  # None where the qubit is measured or reset before its next gate.
        for position, operation in reversed(list(enumerate(operations))):
            if position not in free:
                for qubit in operation.qubits:
                    later = next_layer.get(qubit, 0)
                    self._waits[position, qubit] = 0 if later is None else layers[position] - later - 1
                    next_layer[qubit] = layers[position]
            elif operation.has_outcome or operation.resets:
                next_layer |= dict.fromkeys(operation.qubits)
        return instructions

    def at_start(self, qubits: Sequence[int]) -> list[str]:
        return [depolarize_each(self._p, qubits)]

    def before(self, operation: Operation, position: int) -> list[str]:
        return depolarize_operation(self._p, operation) if operation.has_outcome else []

    def after(self, operation: Operation, position: int) -> list[str]:
        lines = depolarize_operation(self._p, operation) if operation.resets or _has_a_layer(operation) else []
        for qubit in operation.qubits:
            if p := FULLY_MIXING * (1 - self._unharmed ** self._waits.get((position, qubit), 0)):
                lines.append(depolarize_each(p, [qubit]))
        return lines


def _has_a_layer(operation: Operation) -> bool:
    return operation.kind == "gate" and len(operation.qubits) > 1 and takes_time(operation)


# Each name is in lower case. Its capitals stand for the numbers that the function takes, optional in brackets.
PRESETS: dict[str, Callable[..., NoiseModel]] = {
    "uniform:P[,IDLE]": uniform_noise,
    "si1000:P": si1000_noise,
    "gates:P": gate_noise,
    "circuit:P": circuit_noise,
    "layered:P[,IDLE]": LayeredNoise,
    "memory:P": MemoryNoise,
}


def preset(text: str) -> NoiseModel | None:
    """Returns the model that text such as "uniform:0.001,0.1" names, or None if it starts with no preset's name."""
    name, _, numbers = text.lower().partition(":")
    form = next((form for form in PRESETS if form.partition(":")[0] == name.strip()), None)
    if form is None:
        return None
    try:
        arguments = list(map(float, numbers.split(",")))
    except ValueError:
        arguments = []
    if not form.partition("[")[0].count(",") < len(arguments) <= form.count(",") + 1:
        raise StabencError(f"the noise '{shorten(text)}' must have the form {form}, with numbers for capitals")
    try:
        return PRESETS[form](*arguments)
    except StabencError as error:
        raise StabencError(f"in the noise '{shorten(text)}', {error}") from None
