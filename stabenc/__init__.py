"""Verified encoding circuits for any qubit stabilizer code.

Names load on first use, so that importing the package does not import galois, numba or Cirq.
"""

import importlib
from typing import TYPE_CHECKING, Any

from stabenc.errors import StabencError, StabencWarning
from stabenc.limits import Limits
from stabenc.version import __version__

if TYPE_CHECKING:
    from stabenc.batch.run import run_batch
    from stabenc.circuits.counts import Counts
    from stabenc.circuits.encoder import Encoder
    from stabenc.codes.catalogue import named_code
    from stabenc.codes.code import StabilizerCode
    from stabenc.devices.placed import DeviceEncoder
    from stabenc.devices.synthesis import to_device
    from stabenc.export.cirq_circuit import to_cirq
    from stabenc.export.text import to_text
    from stabenc.formats.codes import read_code, read_codes
    from stabenc.recovery.circuits import round_trip_circuit, syndrome_circuit
    from stabenc.recovery.correction import corrector
    from stabenc.recovery.simulation import ErrorRate, simulate
    from stabenc.synthesis.codewords import codewords
    from stabenc.synthesis.encode import encode
    from stabenc.synthesis.optimize import optimize
    from stabenc.synthesis.standard_form import StandardForm, standard_form
    from stabenc.verifier.verdict import Failure, Verdict
    from stabenc.verifier.verify import verify

_MODULES = {
    "batch.run": ["run_batch"],
    "circuits.counts": ["Counts"],
    "circuits.encoder": ["Encoder"],
    "codes.catalogue": ["named_code"],
    "codes.code": ["StabilizerCode"],
    "devices.placed": ["DeviceEncoder"],
    "devices.synthesis": ["to_device"],
    "export.cirq_circuit": ["to_cirq"],
    "export.text": ["to_text"],
    "formats.codes": ["read_code", "read_codes"],
    "recovery.circuits": ["round_trip_circuit", "syndrome_circuit"],
    "recovery.correction": ["corrector"],
    "recovery.simulation": ["ErrorRate", "simulate"],
    "synthesis.codewords": ["codewords"],
    "synthesis.encode": ["encode"],
    "synthesis.optimize": ["optimize"],
    "synthesis.standard_form": ["StandardForm", "standard_form"],
    "verifier.verdict": ["Failure", "Verdict"],
    "verifier.verify": ["verify"],
}

__all__ = [
    "Counts",
    "DeviceEncoder",
    "Encoder",
    "ErrorRate",
    "Failure",
    "Limits",
    "StabencError",
    "StabencWarning",
    "StabilizerCode",
    "StandardForm",
    "Verdict",
    "__version__",
    "codewords",
    "corrector",
    "encode",
    "named_code",
    "optimize",
    "read_code",
    "read_codes",
    "round_trip_circuit",
    "run_batch",
    "simulate",
    "standard_form",
    "syndrome_circuit",
    "to_cirq",
    "to_device",
    "to_text",
    "verify",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            globals()[name] = getattr(importlib.import_module(f"stabenc.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'stabenc' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
