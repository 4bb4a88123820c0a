"""Digests of the circuits that stabenc builds and of their error models, which a change of structure must keep.

`python -m tests.pins` writes them afresh, for a change that is meant to build other circuits.
"""

import hashlib
import json
import warnings
from collections import defaultdict
from functools import cache, partial
from pathlib import Path

import stim

import stabenc
from stabenc.experiments.sampling_tasks import sampling_task_for

PINS = Path(__file__).with_name("pins.json")
LINE = [(0, 1, 0.01), (1, 2, 0.02), (2, 3, 0.015), (3, 4, 0.005), (4, 5, 0.01)]
ROUNDS = {
    "products": "MPP Z0*Z1 Z1*Z2",
    "no_resets": "I 0\nCX 0 3 1 3 1 4 2 4\nM 3 4",
    "feedback": "RX 3 4\nCZ 3 0 3 1 4 1 4 2\nMRX 3 4\nCX rec[-1] 4",
}


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def error_model(circuit):
    """The chance of each effect, to nine digits, whatever the order of the errors."""
    chances = defaultdict(float)
    for error in circuit.detector_error_model(approximate_disjoint_errors=True).flattened():
        if error.type == "error":
            effect, (p,) = " ".join(sorted(map(str, error.targets_copy()))), error.args_copy()
            chances[effect] += p - 2 * p * chances[effect]
    return "\n".join(f"{effect} {chance:.8e}" for effect, chance in sorted(chances.items()))


def _searched(search, code, *arguments, **options):
    with warnings.catch_warnings(action="ignore", category=stabenc.StabencWarning):
        return search(stabenc.named_code(code), *arguments, effort="quick", workers=1, **options)


def _encoded(code, **options):
    return stabenc.encode(stabenc.named_code(code), "packed", **options)


_placed = partial(_searched, stabenc.to_device)
BUILT = {
    "encode eight": partial(_encoded, "eight"),
    "encode steane plus": partial(_encoded, "steane", state="plus"),
    "encode bacon-shor": partial(_encoded, "bacon-shor:3"),
    "optimize five": partial(_searched, stabenc.optimize, "five"),
    "optimize color depth": partial(_searched, stabenc.optimize, "color:5", objective="depth"),
    "prepare steane": partial(_searched, stabenc.prepare, "steane", "zero"),
    "prepare five": partial(_searched, stabenc.prepare, "five", "plus"),
    "prepare surface depth": partial(_searched, stabenc.prepare, "surface:3", "zero", objective="depth"),
    "prepare color": partial(_searched, stabenc.prepare, "color:5", "zero", faults=2),
    "prepare golay": partial(_searched, stabenc.prepare, "golay", "zero", faults=3),
    "place five": partial(_placed, "five", "willow_pink"),
    "place five weber": partial(_placed, "five", "weber"),
    "place line": partial(_placed, "five", LINE, placement=[0, 1, 2, 3, 5]),
    "place steane": partial(_placed, "steane", "willow_pink", state="zero", faults=1),
    "place surface frame": partial(_placed, "surface:3", "willow_pink", state="zero", faults=1, frame=True),
}


@cache
def built(name):
    return BUILT[name]()


def pins_of_built(name):
    made = built(name)
    pins = {form: digest(stabenc.to_text(made, form)) for form in ("stim", "qasm", "qasm3")}
    if isinstance(made, stabenc.DeviceEncoder):
        pins["device numbers"] = digest(stabenc.to_text(made, numbering="device"))
        pins["noise"] = digest(error_model(sampling_task_for(made._chunk, 1.0, "channel").circuit))
    else:
        pins["cirq"] = digest(repr(stabenc.to_cirq(made)))
        pins["noise"] = digest(error_model(sampling_task_for(made._chunk, 0.002, "gates").circuit))
        if made.state is not None:
            pins["layered noise"] = digest(error_model(sampling_task_for(made._chunk, 0.002, "channel", 0.1).circuit))
    return pins


def pins_of_round(name):
    code = stabenc.named_code("repetition:3" if name in ROUNDS else name)
    round_ = stim.Circuit(ROUNDS[name]) if name in ROUNDS else stabenc.syndrome_circuit(code)
    pins = {}
    for basis in "XZ":
        memory = stabenc.memory_circuit(code, round_, 3, basis, 0.002)
        pins[basis] = digest(f"{memory.without_noise()}\n{error_model(memory)}")
    pins["faults"] = digest(str(stabenc.fault_distance(round_, code, 2)))
    return pins


CASES = {
    **{name: partial(pins_of_built, name) for name in BUILT},
    **{f"round {name}": partial(pins_of_round, name) for name in [*ROUNDS, "five", "surface:3", "bacon-shor:3"]},
}

if __name__ == "__main__":
    PINS.write_text(json.dumps({name: case() for name, case in CASES.items()}, indent=1) + "\n")
