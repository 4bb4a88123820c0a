"""Which circuit to build for a code, shared by the command line and batches. Whatever it hands out is verified."""

from dataclasses import dataclass
from typing import Any

import stim

from stabenc.circuits.basis import Basis
from stabenc.circuits.encoder import STATES, Encoder
from stabenc.codes.code import StabilizerCode
from stabenc.errors import StabencError, SynthesisError, check_choice
from stabenc.export.text import to_text
from stabenc.gf2.reduction import ENGINES
from stabenc.synthesis.encode import encode
from stabenc.verifier.verify import certify


@dataclass(frozen=True)
class Recipe:
    engine: str = "packed"
    optimize: str | None = None
    effort: str = "default"
    seed: int = 0
    state: str | None = None
    device: Any = None
    placement: tuple[Any, ...] | None = None
    dead_qubits: tuple[Any, ...] = ()
    dead_couplers: tuple[Any, ...] = ()

    def check(self) -> None:
        """Refuses bad choices once, rather than once for every code."""
        check_choice("engine", self.engine, ENGINES)
        check_choice("state", self.state, (None, *STATES))
        if self.searches:
            from stabenc.synthesis.optimize import OBJECTIVES, effort_for

            check_choice("optimize", self.optimize, (None, *OBJECTIVES))
            effort_for(self.effort, 1, self.seed)
        if self.device is not None:
            from stabenc.devices.chip import load_chip

            load_chip(self.device, self.dead_qubits, self.dead_couplers, None)
        elif self.placement is not None or self.dead_qubits or self.dead_couplers:
            raise StabencError("a placement, dead qubits and dead couplers go with --device")

    @property
    def searches(self) -> bool:
        return self.optimize is not None or self.device is not None

    @property
    def usual_format(self) -> str:
        return "stim" if self.device is None else "cirq"

    @property
    def method(self) -> str:
        """A short label, by which the report tells results apart."""
        words = [f"{self.optimize or 'gates'}/{self.effort}" if self.searches else "paper"]
        if self.device is not None:
            words.append(f"on {self.device if isinstance(self.device, str) else type(self.device).__name__}")
        return " ".join(words + [f"{self.state} state"] * (self.state is not None))

    def build(self, code: StabilizerCode, **control: Any) -> Any:
        """An Encoder or a DeviceEncoder. `control` holds a search's workers, time limit, progress and stop."""
        if self.device is not None:
            from stabenc.devices.synthesis import to_device

            layout = {"placement": self.placement, "dead_qubits": self.dead_qubits, "dead_couplers": self.dead_couplers}
            search = {"objective": self.optimize or "gates", "effort": self.effort, "state": self.state}
            return to_device(code, self.device, self.seed, **{**layout, **search, **control})
        if self.optimize is not None:
            from stabenc.synthesis.optimize import optimize

            return optimize(code, self.optimize, self.effort, self.seed, state=self.state, **control)
        encoder = encode(code, self.engine, state=self.state)
        certify(code, encoder)
        return encoder


def verified_text(encoder: Any, file_format: str) -> str:
    """The text of a circuit file, after reading it back: an exporter can be wrong too."""
    text = to_text(encoder, file_format)
    if file_format == "stim" and isinstance(encoder, Encoder):
        if stim.Circuit(text) != encoder.circuit:
            raise SynthesisError("the Stim text differs from the verified circuit; this is a bug in stabenc")
    elif file_format != "svg":
        certify(encoder.code, text, Basis((encoder.logical_x, encoder.logical_z)))
    return text


def describe(encoder: Any) -> dict[str, Any]:
    """Counts, inputs and any layout, as plain values."""
    facts = {**vars(encoder.counts), "inputs": encoder.inputs}
    if not isinstance(encoder, Encoder):
        from stabenc.circuits.annotated import qubit_word

        facts |= {
            "inputs": list(map((encoder.qubits + encoder.helpers).index, encoder.inputs)),
            "device": encoder.device_name,
            "native_gate": encoder.native_gate,
            "qubits": list(map(qubit_word, encoder.qubits)),
            "input_qubits": list(map(qubit_word, encoder.inputs)),
            "helpers": list(map(qubit_word, encoder.helpers)),
            "estimated_error": encoder.estimated_error,
        }
    return facts
