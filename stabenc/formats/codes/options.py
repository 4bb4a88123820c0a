"""What a code file cannot say about itself."""

from dataclasses import dataclass
from typing import TypedDict

from stabenc.base.arguments import as_whole_number, check_switches
from stabenc.base.errors import StabencError, check_choice, short_repr
from stabenc.base.limits import DEFAULT_LIMITS, Limits, check_limits
from stabenc.base.options import argument_name
from stabenc.formats.codes.registry import FORMATS


class ReadKeywords(TypedDict, total=False):
    """The fields of `ReadOptions`, as the public functions take them."""

    format: str | None
    qubits: int | None
    one_based: bool
    qiskit_order: bool
    interleaved: bool
    y_is_xz: bool
    limits: Limits
    gf4: str | None


@dataclass(frozen=True)
class ReadOptions:
    """The options for reading a code file, which `read_code` describes.

    The names and defaults of the fields go into the digests of a batch's jobs.
    """

    format: str | None = None
    qubits: int | None = None
    one_based: bool = False
    qiskit_order: bool = False
    interleaved: bool = False
    y_is_xz: bool = False
    limits: Limits = DEFAULT_LIMITS
    gf4: str | None = None

    def __post_init__(self) -> None:
        check_choice("format", self.format, (None, *FORMATS))
        check_limits(self.limits)
        check_switches(
            one_based=self.one_based, qiskit_order=self.qiskit_order, interleaved=self.interleaved, y_is_xz=self.y_is_xz
        )
        if self.gf4 is not None and sorted(str(self.gf4).removesuffix(",linear")) != list("XYZ"):
            raise StabencError(
                f"{argument_name('gf4')} gives the letters for 1, w and w^2, as in XZY or XZY,linear, "
                f"not {short_repr(self.gf4)}"
            )
        if self.qubits is not None:
            object.__setattr__(self, "qubits", as_whole_number("qubits", self.qubits, 1))
            self.limits.check_qubits(self.qubits)
