"""Which circuit to build for a code, shared by the command line and batches. Whatever it hands out is verified."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from stabenc.built.base import Built
from stabenc.circuits.basis import STATES
from stabenc.codes.code import StabilizerCode
from stabenc.errors import StabencError, check_choice
from stabenc.gf2.reduction import ENGINES
from stabenc.limits import MOST_WORK
from stabenc.synthesis.encode import encode
from stabenc.verifier.verdict import Verdict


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
    faults: int | None = None
    max_work: float = MOST_WORK

    def __post_init__(self) -> None:
        if self.device is not None:  # So that a worker reads no file, and a batch notices a device that has changed.
            from stabenc.devices.hardware.chip import self_contained

            object.__setattr__(self, "device", self_contained(self.device))

    def check(self) -> None:
        """Refuses bad choices once, rather than once for every code."""
        check_choice("engine", self.engine, ENGINES)
        check_choice("state", self.state, (None, *STATES))
        if self.faults is not None and self.optimize not in (None, "gates"):
            raise StabencError(f"--faults searches for few gates, so it does not go with --optimize {self.optimize}")
        if self.optimize == "error" and not self._is_calibrated:
            raise StabencError("--optimize error goes with a --device that has error rates")
        if self.searches:
            from stabenc.synthesis.efforts import OBJECTIVES, effort_for

            check_choice("optimize", self.optimize, (None, *OBJECTIVES, "error"))
            effort_for(
                "max" if self.effort == "exact" and self.device is None and self.faults is None else self.effort,
                1,
                self.seed,
            )
        if self.device is not None:
            from stabenc.devices.hardware.chip import load_chip

            load_chip(self.device, self.dead_qubits, self.dead_couplers, None)
        elif self.placement is not None or self.dead_qubits or self.dead_couplers:
            raise StabencError("a placement, dead qubits and dead couplers go with --device")

    @cached_property
    def _is_calibrated(self) -> bool:
        if self.device is None:
            return False
        from stabenc.devices.hardware.chip import load_chip

        return load_chip(self.device, (), (), None).rates is not None

    @property
    def objective(self) -> str:
        return self.optimize or ("error" if self.faults is None and self._is_calibrated else "gates")

    @property
    def searches(self) -> bool:
        return self.optimize is not None or self.device is not None or self.faults is not None

    @property
    def usual_format(self) -> str:
        return "stim" if self.device is None else "cirq"

    @property
    def method(self) -> str:
        """A short label, by which the report tells results apart."""
        words = [f"{self.objective}/{self.effort}" if self.searches else "paper"]
        if self.device is not None:
            name = self.device.name if isinstance(self.device, tuple) else type(self.device).__name__  # type: ignore[attr-defined]
            words.append(f"on {self.device if isinstance(self.device, str) else name}")
        return " ".join(
            words
            + [f"{self.state} state"] * (self.state is not None)
            + [f"t = {self.faults}"] * (self.faults is not None)
        )

    def for_rehearsal(self) -> "Recipe":
        """The same kernels, for the least work."""
        return replace(self, faults=self.faults and 1)

    def build(self, code: StabilizerCode, **control: Any) -> tuple[Built, Verdict]:
        """The circuit and its verdict. `control` holds a search's workers, time limit, progress and stop."""
        made = self._search(code, control) if self.searches else encode(code, self.engine, state=self.state)
        return made, made._certified()

    def _search(self, code: StabilizerCode, control: dict[str, Any]) -> Built:
        if self.faults is not None and self.state is None and code.k:
            raise StabencError("--faults goes with --state: no encoder of unknown inputs is fault tolerant")
        if self.faults is not None and self.device is None:
            from stabenc.preparation.prepare import prepare

            return prepare(
                code, self.state or "zero", self.faults, self.effort, self.seed, max_work=self.max_work, **control
            )
        if self.device is not None:
            from stabenc.devices.synthesis import to_device

            layout = {"placement": self.placement, "dead_qubits": self.dead_qubits, "dead_couplers": self.dead_couplers}
            state = self.state or (None if self.faults is None else "zero")
            search = {"objective": self.objective, "effort": self.effort, "state": state, "faults": self.faults}
            return to_device(code, self.device, self.seed, max_work=self.max_work, **{**layout, **search, **control})
        from stabenc.synthesis.optimize import optimize

        return optimize(code, self.objective, self.effort, self.seed, state=self.state, **control)


def proof_facts(verdict: Verdict) -> dict[str, Any]:
    """What was proved, as plain values."""
    facts: dict[str, Any] = {"proved": verdict.proved}
    if verdict.state is not None:
        facts |= {"state": verdict.state, "fixed_by": list(map(str, verdict.fixed_by))}
    if verdict.checks:
        whole = verdict.to_dict()
        facts |= {key: whole[key] for key in ("checks", "measurement_names") if key in whole}
    return facts


def describe(made: Built, verdict: Verdict) -> dict[str, Any]:
    """Counts, inputs and any layout, as plain values."""
    facts = {**vars(made.counts), "inputs": verdict.inputs, **proof_facts(verdict)}
    qubits = facts.pop("qubits")
    if made.faults is None:
        del facts["measurements"]
    else:
        facts |= {"faults": made.faults, "order": made.faults, "total_qubits": qubits}
    return facts | made._device_facts()
