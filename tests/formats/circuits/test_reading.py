import numpy as np
import pytest

import stabenc
from bench import other_tools
from stabenc import StabilizerCode, verify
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
