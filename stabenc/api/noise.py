"""`add_noise`: anyone's circuit under a noise model."""

import warnings

import stim

from stabenc.api.accepted import AnyCircuit
from stabenc.api.reading import Opened, read_any
from stabenc.base.arguments import check_switches, refusal
from stabenc.base.errors import InputError, StabencWarning
from stabenc.base.limits import DEFAULT_LIMITS, Limits, check_limits
from stabenc.build.built import Built
from stabenc.circuits.chunk import Chunk
from stabenc.circuits.coordinates import coordinate_lines
from stabenc.circuits.instructions import (
    Instruction,
    check_records,
    instructions_in,
    instructions_of,
    unrolled_size,
)
from stabenc.circuits.parts import kinds_in
from stabenc.formats.circuits.reading import reader_name
from stabenc.formats.circuits.request import Request
from stabenc.formats.circuits.stim_text import as_stim_takes_it, parsed
from stabenc.noise.applying import with_noise
from stabenc.noise.model import NoiseModel
from stabenc.noise.presets import PRESETS, preset
from stabenc.noise.rates import Noise, RateModel

_HAS_NOISE = "the circuit has noise already; give ignore_noise=True to put the new noise in its place"
_LOST = {
    "observable": "the circuit's observables are left out; give it as a Stim circuit to keep them",
    "detector": "any coordinates of the circuit's detectors are left out; give it as a Stim circuit to keep them",
    "delay": "the lengths of the circuit's waits and delays are left out, so it has less noise than it should",
}


def add_noise(
    circuit: AnyCircuit, noise: str | Noise, *, limits: Limits = DEFAULT_LIMITS, ignore_noise: bool = False
) -> stim.Circuit:
    """Returns a circuit with the noise of a model.

    Where waiting costs error, a circuit with no ticks is scheduled first. A Stim circuit keeps its loops, coordinates,
    detectors, observables, tags and sweep bits, and the order of its outcomes.

    Args:
        circuit: In any form that `verify` takes, other than a tableau.
        noise: A `Noise`; a preset, such as "uniform:0.001" or "si1000:0.001"; or the name of a device that has error
            rates, such as "willow_pink", on which the coordinates of each qubit are its row and its column.
        limits: The sizes past which the circuit is refused.
        ignore_noise: Whether to leave the circuit's own noise out instead of refusing it.

    Returns:
        A new Stim circuit.

    Examples:
        >>> import stabenc
        >>> print(stabenc.add_noise("R 0 1\\nTICK\\nH 0", "si1000:0.001"))
        R 0 1
        X_ERROR(0.002) 0 1
        TICK
        H 0
        DEPOLARIZE1(0.0001) 0 1
    """
    check_limits(limits)
    check_switches(ignore_noise=ignore_noise)
    model = _model_off_a_device(noise)
    with Opened(circuit, limits) as content:
        content = content._chunk if isinstance(content, Built) else content
        chunk = content if isinstance(content, Chunk) else None
        source, instructions = _read(content if chunk is None else chunk.circuit, limits, ignore_noise=ignore_noise)
        model = model or _device_noise(str(noise), source, chunk)
        if model.unrolls:
            limits.check_gates(unrolled_size(instructions))
        return with_noise(instructions, model)


def _model_off_a_device(noise: object) -> NoiseModel | None:
    """Returns the model that `noise` gives, or None for the name of a device. Anything else is refused."""
    if isinstance(noise, Noise):
        return RateModel(noise)
    if isinstance(noise, str):
        if (model := preset(noise)) is not None:
            return model
        from stabenc.devices.hardware.named import is_listed

        if is_listed(noise.lower()):
            return None
    raise refusal("noise", f"a Noise, a device's name, or one of {', '.join(PRESETS)}", noise)


def _device_noise(name: str, circuit: stim.Circuit, chunk: Chunk | None) -> NoiseModel:
    from stabenc.devices.native.noise import noise_on_device

    return noise_on_device(name, circuit, chunk)


def _read(content: object, limits: Limits, *, ignore_noise: bool) -> tuple[stim.Circuit, list[Instruction]]:
    """Returns the circuit without noise, in Stim and as instructions in which each gate of the source is one."""
    if reader_name(content) == "stim_text":
        circuit = content if isinstance(content, stim.Circuit) else parsed(as_stim_takes_it(str(content)), limits)
        limits.check_qubits(circuit.num_qubits)
        check_records(circuit)
        noiseless = circuit.without_noise()
        if noiseless != circuit and not ignore_noise:
            raise InputError(_HAS_NOISE)
        return noiseless, instructions_of(noiseless)
    given = read_any(content, Request(0, limits, ignore_noise=ignore_noise))
    kinds = kinds_in(given.parts)
    given.check_has_gates()
    if "noise" in kinds and not ignore_noise:
        raise InputError(_HAS_NOISE)
    if given.assumptions:
        refused = InputError("Stim cannot hold this condition, which noise would set off; only Pauli feedback is kept")
        raise refused.at(given.assumptions[0].line, given.names.line_word)
    lost = [text for kind, text in _LOST.items() if kind in kinds or (kind == "delay" and given.has_delays)]
    for warning in given.warnings + lost:
        warnings.warn(warning, StabencWarning, stacklevel=3)
    return given.circuit, [*coordinate_lines(given.coordinates), *instructions_in(given.parts)]
