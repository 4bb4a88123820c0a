"""Encoding and verifying, against what Stim alone takes."""

import stim

import stabenc
from bench.common import best_times, heading, python_with_peak_memory, row, table_codes


def end_to_end(generators):
    code = stabenc.StabilizerCode(generators)
    encoder = stabenc.encode(code, engine="packed")
    assert stabenc.verify(code, encoder) and encoder.counts.within_bound
    return encoder


def pull_back(circuit, generators):
    simulator = stim.TableauSimulator()
    simulator.set_num_qubits(len(generators[0]))
    simulator.do(circuit)
    inverse = simulator.current_inverse_tableau()
    return [inverse(generator) for generator in generators]


def stim_alone(generators):
    tableau = stim.Tableau.from_stabilizers(generators, allow_redundant=True, allow_underconstrained=True)
    pulled = pull_back(tableau.to_circuit(), generators)
    assert all(each.sign == 1 and not each.pauli_indices("XY") for each in pulled)


def against_floor(name, rounds):
    """Seconds for the floor (parse, simulate, pull back, on our own circuit), and for the whole job."""
    generators = stabenc.named_code(name).generators
    text = str(end_to_end(generators).circuit)
    return best_times([lambda: pull_back(stim.Circuit(text), generators), lambda: end_to_end(generators)], rounds)


def floor():
    """StabilizerCode + encode + verify against the Stim floor, on dense random codes with d = 3n/4."""
    heading("n", "floor, ms", "stabenc, ms", "ratio")
    for n, rounds in ((256, 100), (1000, 20)):
        least, ours = against_floor(f"random:{n},{n // 4}", rounds)
        row(n, 1e3 * least, 1e3 * ours, ours / least)


def tables():
    """The same against Stim's from_stabilizers + to_circuit + check, on one core."""
    heading("file", "codes", "Stim, s", "stabenc, s", "times faster")
    for name, rounds in (("QECC_32.txt", 7), ("QECC_sample.txt", 2)):
        lists = [code.generators for code in table_codes(name)]
        end_to_end(lists[0])
        runs = [lambda job=job, lists=lists: list(map(job, lists)) for job in (stim_alone, end_to_end)]
        theirs, ours = best_times(runs, rounds)
        row(name, len(lists), theirs, ours, theirs / ours)


def scaling():
    """Time and peak memory by size, each in a process of its own."""
    heading("code", "n", "floor, s", "stabenc, s", "ratio", "peak MB")
    program = "import sys\nfrom bench.speed import against_floor\nprint(*against_floor(sys.argv[1], 3))"
    dense = [(f"random:{n},{n // 4}", n) for n in (400, 1000, 2000, 4000)]
    for name, n in [*dense, ("hgp:16", 400), ("hgp:24", 900), ("hgp:36", 2025), ("hgp:51", 4045)]:
        output, peak, _ = python_with_peak_memory(program, name)
        least, ours = map(float, output)
        row(name, n, least, ours, ours / least, peak)
