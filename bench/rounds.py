"""Verifying rounds, their fault distances, and memory experiments."""

import csv
import tracemalloc
from collections import defaultdict

import stim

import stabenc
from bench import common
from bench.common import heading, is_wanted, require, row, timed

_SURFACE = "surface_code:rotated_memory_z"
_OWN_ROUNDS = ("steane", "color:7", "surface:5", "bb:72")
_GENERATED = [(_SURFACE, 5), (_SURFACE, 11), ("color_code:memory_xyz", 5), ("color_code:memory_xyz", 7)]
_SIZES = (7, 13, 19, 25)
_SAMPLED = [(3, 0.003), (5, 0.003), (7, 0.005)]  # The distance and the rate.
_SHOTS = 300_000
_RATES = (
    "after_clifford_depolarization",
    "before_round_data_depolarization",
    "before_measure_flip_probability",
    "after_reset_flip_probability",
)


def _listed(folder, table):
    return [each for each in csv.DictReader((folder / table).read_text().splitlines()) if each["fault_distance"]]


def _published_circuits(folder):
    """A name, the listed fault distance, and the arguments of `fault_distance`."""
    for each in _listed(folder, "rounds.csv"):
        code = stabenc.read_code(folder / "rounds" / each["code"])
        yield each["file"], each["fault_distance"], (folder / "rounds" / each["file"], code)
    for each in _listed(folder, "memory.csv"):
        yield each["file"], each["fault_distance"], (folder / "memory" / each["file"],)


def _generated_circuits():
    """The same, with nothing listed."""
    for code in map(stabenc.named_code, _OWN_ROUNDS):
        yield f"syndrome_circuit of {code.name}", None, (stabenc.syndrome_circuit(code), code)
    for task, size in _GENERATED:
        yield f"{task}, distance {size}", None, (stims_memory(size, task=task),)


def stims_memory(size, p=0.001, task=_SURFACE):
    """Stim's generated circuit, with as many rounds as its distance, and all four of its rates at p."""
    return stim.Circuit.generated(task, distance=size, rounds=size, **dict.fromkeys(_RATES, p))


def _warm():
    stabenc.fault_distance("H 0 1 2 3 4 5 6", stabenc.named_code("steane"))
    stabenc.fault_distance("I 0", stabenc.named_code("surface:25"))


def published():
    """Fault distances of published rounds and memory circuits."""
    _warm()
    folder = common.DATA.parent / "circuits"
    has_data = (folder / "rounds.csv").exists()
    if not has_data:
        common.say_instead("our own rounds for codes of the catalogue, and on memory circuits that Stim generates")
    heading("circuit", "listed", "at least", "at most", "seconds")
    for name, listed, arguments in _published_circuits(folder) if has_data else _generated_circuits():
        if is_wanted(name):
            found, seconds = timed(stabenc.fault_distance, *arguments)
            row(name, listed, found.lower, found.upper, seconds)


def _stims_round(size):
    """The code, the round and the code's qubits of Stim's rotated surface code."""
    circuit = stim.Circuit.generated(_SURFACE, distance=size, rounds=1)
    data = [target.value for each in circuit if each.name == "M" for target in each.targets_copy()]
    place = {qubit: index for index, qubit in enumerate(data)}
    own = stim.Circuit("\n".join(str(each) for each in circuit if each.name in ("H", "CX", "MR")))
    checks = defaultdict(lambda: stim.PauliString(len(data)))
    for control, target in (pair for each in own if each.name == "CX" for pair in each.target_groups()):
        ancilla, qubit, letter = (target, control, "Z") if control.value in place else (control, target, "X")
        checks[ancilla.value][place[qubit.value]] = letter
    return stabenc.StabilizerCode(list(checks.values())), own, data


def _peak_megabytes(function, *arguments, **keywords):
    tracemalloc.start()
    function(*arguments, **keywords)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def many_rounds():
    """Stim's surface code with as many rounds as its distance. Times are in microseconds for each CX."""
    _warm()
    heading(
        "distance",
        "CXs",
        "verify_round",
        "its bytes for each CX",
        "memory_circuit",
        "fault_distance",
        "Stim's error model",
    )
    for size in _SIZES:
        code, own, data = _stims_round(size)
        gates = size * sum(len(each.targets_copy()) // 2 for each in own if each.name == "CX")
        verdict, verifying = timed(stabenc.verify_round, code, own * size, qubits=data)
        memory, building = timed(stabenc.memory_circuit, code, own, size, qubits=data)
        found, searching = timed(stabenc.fault_distance, memory)
        _, modelling = timed(memory.flattened().detector_error_model)
        assert verdict and found.lower == found.upper == size
        peak = _peak_megabytes(stabenc.verify_round, code, own * size, qubits=data)
        row(size, gates, *(1e6 * each / gates for each in (verifying, peak, building, searching, modelling)))


def memory_rates():
    """Logical errors of a memory experiment in Z, by PyMatching, beside those of Stim's generated circuit."""
    pymatching = require("pymatching")
    heading("distance", "p", "shots", "memory_circuit", "Stim's")
    for size, p in _SAMPLED:
        code, own, data = _stims_round(size)
        failures = []
        for circuit in (stabenc.memory_circuit(code, own, size, "Z", p, qubits=data), stims_memory(size, p)):
            matching = pymatching.Matching(circuit.detector_error_model(decompose_errors=True))
            fired, flipped = circuit.compile_detector_sampler(seed=0).sample(_SHOTS, separate_observables=True)
            failures.append(int((matching.decode_batch(fired) != flipped).sum()))
        row(size, p, _SHOTS, *failures)
