import re
import sys
from types import SimpleNamespace

import numpy as np
import pytest

import stabenc
from bench import other_tools
from stabenc import StabilizerCode, verify
from stabenc.circuits.given import Claims
from stabenc.formats.circuits import reading
from stabenc.formats.circuits.builder import CircuitBuilder
from stabenc.formats.circuits.clifford import named
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request
from tests.oracles import encodes


@pytest.mark.parametrize("tool", other_tools.TOOLS)
@pytest.mark.parametrize("name", ["five", "steane", "eight", "surface:3"])
def test_other_tools_encoders_get_the_right_verdict(tool, name):
    pytest.importorskip(tool)
    plain = stabenc.named_code(name)
    for signs in np.random.default_rng(1).choice([1, -1], (3, plain.d)).tolist():
        code = StabilizerCode([each * sign for each, sign in zip(plain.generators, signs, strict=True)])
        circuit = other_tools.TOOLS[tool](code)
        verdict = verify(code, circuit)
        as_stim = read_circuit(circuit, Request(code.n, stabenc.Limits())).circuit
        assert len(verdict.inputs) == code.k and verdict.ok == encodes(code, as_stim, verdict.inputs)
        assert verdict.ok or (tool in ("qldpc", "mqt.qecc") and verdict.repair is not None)


@pytest.fixture
def pairs_format(monkeypatch):
    """A new format whose reader does only what the builder needs: each line is two qubits for a CX."""

    def read(text, request):
        builder = CircuitBuilder(request.limits)
        for builder.line, line in enumerate(text.splitlines()[1:], 2):
            builder.gate(named("CX"), list(map(int, line.split())), "cx")
        return builder.finish(3, Claims())

    monkeypatch.setitem(sys.modules, "stabenc.formats.circuits.pairs", SimpleNamespace(read=read))
    monkeypatch.setattr(reading, "TEXT_READERS", [(re.compile("pairs"), "pairs")])


def test_a_new_reader_gets_layouts_limits_and_clear_errors(pairs_format):
    code = StabilizerCode(["ZZ"])
    assert verify(code, "pairs\n1 2", qubits=[1, 2]) and not verify(code, "pairs\n0 1", qubits=[1, 2])
    with pytest.raises(stabenc.StabencError, match="max_gates="):
        verify(code, "pairs\n0 1\n0 1", limits=stabenc.Limits(max_gates=1))
    with pytest.raises(stabenc.StabencError, match="line 2: cx is given the same qubit twice"):
        verify(code, "pairs\n0 0")
