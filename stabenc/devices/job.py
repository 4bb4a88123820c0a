"""What `to_device` asks of a search, and what a search gives back."""

from dataclasses import dataclass
from typing import NamedTuple

from stabenc.build.encoders.efforts import effort_for
from stabenc.build.encoders.encode import ArrayEncoder, state_code
from stabenc.build.search.control import Control
from stabenc.build.search.portfolio import Effort
from stabenc.build.search.problem import Problem
from stabenc.circuits.given import Check, Frame
from stabenc.codes.code import StabilizerCode
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.native.lowering import Rounds
from stabenc.devices.placement.regions import Sites

# How many times the work of an all-to-all search a device gets: there are layouts to try, and each move is dearer.
_QUICK_FACTOR = 30
_SMALL_CODE_FACTOR = 1.5
_SMALL_CODE = 50  # Qubits.


def device_effort(effort: str, n: int, seed: int) -> Effort:
    """Returns the work for an effort on a device. Raises `StabencError` for a bad effort or seed."""
    amount = effort_for(effort, n, seed)
    if effort == "quick":
        return amount._replace(work=amount.work * _QUICK_FACTOR)
    if n <= _SMALL_CODE:
        return amount._replace(work=int(amount.work * _SMALL_CODE_FACTOR))
    return amount


@dataclass(frozen=True)
class DeviceJob:
    """The arguments of `to_device`, checked and made ready."""

    code: StabilizerCode
    state: str | None
    target: StabilizerCode  # The code, with operators that fix any state and any gauge among the generators.
    paper: ArrayEncoder  # The paper's circuit, for its logical basis and its bounds.
    problem: Problem  # The target as the search takes it, with any helpers.
    chip: Chip
    fixed: Sites | None  # The user's placement, for each of the problem's qubits.
    faults: int | None
    frame: bool  # Whether a fault-tolerant state's signs may depend on outcomes.
    max_work: float
    effort: str
    seed: int
    control: Control

    @property
    def loose_target(self) -> StabilizerCode:
        """The target with any gauge qubits left free."""
        return state_code(self.code, self.paper.basis, self.state) if self.code.gauge_qubits else self.target

    @property
    def amount(self) -> Effort:
        """The work that the effort stands for."""
        return device_effort(self.effort, self.code.n, self.seed)


class SitedCircuit(NamedTuple):
    """A search's circuit before it is lowered to native gates, with qubit i on `sites[i]`.

    Qubits past the code's are helpers, or with `rounds`, measured ancillas.
    """

    encoder: ArrayEncoder
    sites: Sites
    rounds: Rounds | None = None
    checks: tuple[Check, ...] = ()
    frame: Frame = ()
