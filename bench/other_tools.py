"""Encoders from other tools, each as a function from a code to a Stim circuit or OpenQASM text."""

import signal
from contextlib import contextmanager

import numpy as np
import stim

from stabenc.codes.code import independent_generators


def _halves(code):
    generators = independent_generators(code)
    return (np.array([each.to_numpy()[half] for each in generators], np.int8) for half in (0, 1))


def _labels(code):
    return [str(each).replace("_", "I") for each in independent_generators(code)]


def by_stim(code):
    return stim.Tableau.from_stabilizers(
        code.generators, allow_redundant=True, allow_underconstrained=True
    ).to_circuit()


def by_qiskit(code):
    from qiskit import qasm2
    from qiskit.synthesis import synth_circuit_from_stabilizers

    labels = [label[0] + label[:0:-1] for label in _labels(code)]
    return qasm2.dumps(synth_circuit_from_stabilizers(labels, allow_underconstrained=True))


def by_qldpc(code):
    import qldpc

    return qldpc.circuits.get_encoding_circuit(qldpc.codes.QuditCode(np.hstack(list(_halves(code))).astype(int)))


def mqt_code(code, distance=1):
    from mqt import qecc

    x, z = _halves(code)
    if x.any() and z.any() and not (x.any(axis=1) & z.any(axis=1)).any():
        return qecc.CSSCode(x[x.any(axis=1)], z[z.any(axis=1)], distance=distance)
    return qecc.StabilizerCode(_labels(code))


def by_mqt(code):
    from mqt.qecc.circuit_synthesis import synthesize_encoding_circuit

    return synthesize_encoding_circuit(mqt_code(code)).to_stim_circuit()


TOOLS = {"stim": by_stim, "qiskit": by_qiskit, "qldpc": by_qldpc, "mqt.qecc": by_mqt}


@contextmanager
def at_most(seconds):
    """Raises TimeoutError once the time is up."""
    expired = []

    def expire(*_):
        expired.append(True)
        raise TimeoutError

    previous = signal.signal(signal.SIGALRM, expire)
    signal.setitimer(signal.ITIMER_REAL, seconds, 1)
    try:
        yield
    except Exception:  # numba and ctypes wrap an exception from a signal handler in one of their own.
        if expired:
            raise TimeoutError from None
        raise
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
