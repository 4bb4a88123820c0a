"""Gate counts and times beside other tools."""

import stim

import stabenc
from bench.common import Missing, heading, require, row, timed
from bench.other_tools import TOOLS, at_most
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request
from stabenc.kernels.jit import always_compile

_SECONDS = 15


def two_qubit_gates(circuit):
    """SWAPs, which Stim spells as three CX, only renumber qubits and are left out."""
    gates = [
        (each.name, [target.value for target in group])
        for each in circuit.flattened()
        if stim.gate_data(each.name).is_two_qubit_gate and each.name != "SWAP"
        for group in each.target_groups()
    ]
    count = index = 0
    while index < len(gates):
        pair = gates[index][1]
        is_swap = gates[index : index + 3] == [("CX", pair), ("CX", pair[::-1]), ("CX", pair)]
        count, index = count + (not is_swap), index + (3 if is_swap else 1)
    return count


def _cell(code, build):
    try:
        with at_most(_SECONDS):
            circuit, seconds = timed(build, code)
    except TimeoutError:
        return f"over {_SECONDS} s"
    verdict = stabenc.verify(code, circuit)
    flaw = "" if verdict else ", signs wrong" if verdict.repair is not None else ", WRONG"
    plain = (
        circuit.circuit
        if isinstance(circuit, stabenc.Encoder)
        else read_circuit(circuit, Request(code.n, stabenc.Limits())).circuit
    )
    return f"{two_qubit_gates(plain)} ({1e3 * seconds:,.1f} ms{flaw})"


def peers():
    """Two-qubit gates, and the time to build them."""
    builders = {
        "encode": lambda code: stabenc.encode(code, engine="packed"),
        "optimize, quick": lambda code: stabenc.optimize(code, effort="quick", workers=1),
    }
    for module, build in TOOLS.items():
        try:
            require(module)
            builders[module] = build
        except Missing as missing:
            print(f"left out: {missing}\n")
    always_compile()  # As in any process that has built more than a few circuits.
    for build in builders.values():
        for name in ("five", "steane"):
            build(stabenc.named_code(name))
    heading("code", "n·d", *builders)
    for name in ("five", "steane", "sixteen", "golay", "surface:7", "bb:72", "bb:144", "random:24,6", "random:64,16"):
        code = stabenc.named_code(name)
        row(name, code.n * code.d, *(_cell(code, build) for build in builders.values()))
