"""The ordinary way of compiling, which every release of numba but the tested ones takes."""

import json
import os
import subprocess
import sys

import pytest

import stabenc
from stabenc.codes.code import packed_generators
from stabenc.gf2.reduction import reduce_generators
from tests.conftest import ROOT

ON_AN_UNTESTED_RELEASE = """
import json, sys
import numba
import numpy as np

numba.version_info = numba.version_info._replace(short=(99, 0))
options = set()

def spied(decorator):
    return lambda *given, **named: options.update(named) or decorator(*given, **named)

numba.njit, numba.cfunc = spied(numba.njit), spied(numba.cfunc)

import stabenc
from stabenc.codes.code import packed_generators
from stabenc.gf2.packed_engine import reduce_packed
from stabenc.kernels import compiler, jit

code = stabenc.StabilizerCode(sys.argv[1:])
jit.always_compile()
rows, signs, _, _ = reduce_packed(*packed_generators(code), code.n)

@jit.part  # The search's own parts take too long to compile for a test.
def first_bit(positions) -> int:
    return jit.bit(positions[0])

@jit.leaf
def apply(function, positions):
    return function(positions)

compiler.signature_of = lambda _name: "int64[:]"
found = {
    "reduced": [rows.tolist(), signs.tolist()],
    "is_compiled": bool(reduce_packed.compiled.signatures),
    "bit": apply(first_bit, np.array([5])),
    "options": sorted(options),
    "is_lean": "stabenc.kernels.lean_compile" in sys.modules,
}
print(json.dumps(found))
"""


@pytest.mark.slow
def test_an_untested_release_compiles_kernels_with_none_of_numbas_internals(tmp_path):
    generators = ["XZZXI", "-IXZZX", "XIXZZ", "-ZXIXZ"]
    (tmp_path / "program.py").write_text(ON_AN_UNTESTED_RELEASE)
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPATH": str(ROOT)}
    command = [sys.executable, tmp_path / "program.py", *generators]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    expected = reduce_generators(*packed_generators(stabenc.StabilizerCode(generators)), 5, "packed")
    assert json.loads(done.stdout) == {
        "reduced": [expected.rows.tolist(), expected.signs.tolist()],
        "is_compiled": True,
        "bit": 32,
        "options": ["cache", "error_model", "nogil"],
        "is_lean": False,
    }
