"""Which circuit to build for a code, shared by the command line and batches. Whatever it hands out is verified."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any, TypedDict, Unpack

from stabenc.base.errors import StabencError, check_choice
from stabenc.base.limits import MOST_WORK, USUAL_IDLE
from stabenc.base.options import argument_name, option
from stabenc.base.states import check_state
from stabenc.build.built import Built, certify_chunk
from stabenc.build.encoders.encode import encode
from stabenc.codes.code import StabilizerCode
from stabenc.gf2.reduction import ENGINES
from stabenc.verifier.verdict import Verdict

_ONLY_STATE = "zero"  # What the one state of a code with k = 0 is asked for as.


class BuildMethod(Enum):
    """The function that builds a recipe's circuit."""

    ENCODE = auto()
    OPTIMIZE = auto()
    PREPARE = auto()
    TO_DEVICE = auto()


class SearchControl(TypedDict, total=False):
    """The arguments by which every search is run and stopped."""

    workers: int | None
    time_limit: float | None
    progress: Callable[[float, int], None]
    stop: threading.Event


@dataclass(frozen=True)
class Recipe:
    """The options of `encode` and `batch` that shape a circuit."""

    engine: str = "packed"
    optimize: str | None = None
    effort: str = "default"
    seed: int = 0
    state: str | None = None
    device: Any = None
    placement: tuple[object, ...] | None = None
    dead_qubits: tuple[object, ...] = ()
    dead_couplers: tuple[object, ...] = ()
    faults: int | None = None
    max_work: float = MOST_WORK
    max_depth: int | None = None
    idle: float | None = None
    frame: bool = False

    def __post_init__(self) -> None:
        if self.device is not None:  # So that a worker reads no file, and a batch notices a device that has changed.
            from stabenc.devices.hardware.chip import self_contained

            object.__setattr__(self, "device", self_contained(self.device))

    @property
    def builder(self) -> BuildMethod:
        """Which function makes the circuit. Every other choice that depends on that follows from here."""
        if self.device is not None:
            return BuildMethod.TO_DEVICE
        if self.faults is not None:
            return BuildMethod.PREPARE
        return BuildMethod.ENCODE if self.optimize is None else BuildMethod.OPTIMIZE

    @property
    def searches(self) -> bool:
        return self.builder is not BuildMethod.ENCODE

    @property
    def objective(self) -> str:
        return self.optimize or ("error" if self._is_calibrated else "gates")

    @property
    def _idle(self) -> float:
        return USUAL_IDLE if self.idle is None else self.idle

    @property
    def usual_format(self) -> str:
        return "cirq" if self.builder is BuildMethod.TO_DEVICE else "stim"

    @property
    def method(self) -> str:
        """A short label, by which the report tells results apart."""
        words = [f"{self.objective}/{self.effort}" if self.searches else "paper"]
        if self.device is not None:
            words.append(f"on {self._device_name}")
        if self.state is not None:
            words.append(f"{self.state} state")
        if self.faults is not None:
            words.append(f"t = {self.faults}")
        if self.max_depth is not None:
            words.append(f"depth <= {self.max_depth}")
        if self.idle is not None:
            words.append(f"idle {self.idle:g}")
        if self.frame:
            words.append("frame")
        return " ".join(words)

    @cached_property
    def _device_name(self) -> str:
        from stabenc.devices.hardware.couplers import Couplers

        if isinstance(self.device, Couplers):
            return self.device.name
        return self.device if isinstance(self.device, str) else type(self.device).__name__

    @cached_property
    def _is_calibrated(self) -> bool:
        if self.device is None:
            return False
        from stabenc.devices.hardware.chip import load_chip

        return load_chip(self.device, (), (), None).rates is not None

    def check(self) -> None:
        """Refuses bad choices once, rather than once for every code."""
        check_choice("engine", self.engine, ENGINES)
        check_choice("optimize", self.optimize, (None, "gates", "depth", "error"))
        if self.state is not None:
            check_state(self.state)
        if self.builder is BuildMethod.PREPARE:
            from stabenc.build.states.aims import checked_aim

            checked_aim(self.objective, self.max_depth, self._idle)
        elif self.max_depth is not None or self.idle is not None:
            besides = "" if self.device is None else f", and not with a {argument_name('device')}"
            raise StabencError(f"{option('max_depth')} and {option('idle')} go with {option('faults')}{besides}")
        elif self.faults is not None and self.optimize == "depth":
            raise StabencError(
                f"on a device, {option('faults')} searches for few gates or little error, and not for depth"
            )
        elif self.optimize == "error" and not self._is_calibrated:
            raise StabencError(
                f"{option('optimize', 'error')} goes with a {argument_name('device')} that has error rates, "
                f"or with {option('faults')} and none"
            )
        if self.frame and (self.device is None or self.faults is None):
            raise StabencError(
                f"in building a circuit, {option('frame')} goes with {option('device')} and {option('faults')}"
            )
        if self.searches:
            self._check_search()
        if self.device is not None:
            from stabenc.devices.hardware.chip import load_chip

            load_chip(self.device, self.dead_qubits, self.dead_couplers, None)
        elif self.placement is not None or self.dead_qubits or self.dead_couplers:
            raise StabencError(f"a placement, dead qubits and dead couplers go with {option('device')}")

    def _check_search(self) -> None:
        from stabenc.build.encoders.efforts import effort_for

        is_exact = self.effort == "exact" and self.builder is BuildMethod.OPTIMIZE  # No other search has that effort.
        effort_for("max" if is_exact else self.effort, 1, self.seed)

    def for_warm_up(self) -> "Recipe":
        """Returns a recipe that needs the same kernels, for the least work."""
        return replace(self, faults=self.faults and 1, max_depth=None)

    def build(self, code: StabilizerCode, **control: Unpack[SearchControl]) -> tuple[Built, Verdict]:
        """The circuit and its verdict. A search is imported only when it is asked for."""
        if self.faults is not None and self.state is None and code.k:
            raise StabencError(
                f"{option('faults')} goes with {option('state')}: no encoder of unknown inputs is fault tolerant"
            )
        made: Built
        match self.builder:
            case BuildMethod.ENCODE:
                made = encode(code, self.engine, state=self.state)
            case BuildMethod.OPTIMIZE:
                made = self._optimized(code, control)
            case BuildMethod.PREPARE:
                made = self._prepared(code, control)
            case BuildMethod.TO_DEVICE:
                made = self._placed(code, control)
        return made, certify_chunk(made._chunk)

    def _optimized(self, code: StabilizerCode, control: SearchControl) -> Built:
        from stabenc.build.encoders.optimize import optimize

        return optimize(code, self.objective, self.effort, self.seed, state=self.state, **control)

    def _prepared(self, code: StabilizerCode, control: SearchControl) -> Built:
        from stabenc.build.states.prepare import prepare

        state = self.state or _ONLY_STATE
        return prepare(
            code,
            state,
            self.faults,
            self.effort,
            self.seed,
            max_work=self.max_work,
            objective=self.objective,
            max_depth=self.max_depth,
            idle=self._idle,
            **control,
        )

    def _placed(self, code: StabilizerCode, control: SearchControl) -> Built:
        from stabenc.devices.synthesis import to_device

        return to_device(
            code,
            self.device,
            self.seed,
            objective=self.objective,
            effort=self.effort,
            placement=self.placement,
            dead_qubits=self.dead_qubits,
            dead_couplers=self.dead_couplers,
            state=self.state if self.faults is None else self.state or _ONLY_STATE,
            faults=self.faults,
            max_work=self.max_work,
            frame=self.frame,
            **control,
        )
