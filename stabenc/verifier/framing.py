"""Allowing signs that depend on outcomes. The frame is only proposed here: the circuit is proved with it in place."""

from stabenc.circuits.screening import Screened
from stabenc.codes.code import StabilizerCode
from stabenc.verifier.examination import Examination
from stabenc.verifier.question import Asked
from stabenc.verifier.signs import MENDABLE, frame_layers


def examine(code: StabilizerCode, screened: Screened, asked: Asked) -> Examination:
    """With a frame, if one is allowed and needed."""
    examined = Examination(code, screened, asked)
    if not asked.frame or not needs_frame(examined):
        return examined
    if {failure.kind for failure in examined.causes()} <= MENDABLE:
        return Examination(code, screened, asked, frame_layers(examined))
    others = [failure for failure in examined.failures if failure.kind != "frame"]
    examined.failures = others or examined.failures
    return examined


def needs_frame(examined: Examination) -> bool:
    """Whether some sign depends on outcomes."""
    return any(failure.kind == "frame" for failure in examined.failures)
