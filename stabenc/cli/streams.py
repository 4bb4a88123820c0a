"""Making the standard streams such that lost output is an error, and a message never lands in a result."""

import io
import os
import sys

# A closed input or output is opened the wrong way round, so that using it fails. Messages are just dropped.
_STAND_INS = (("stdin", os.O_WRONLY, "r"), ("stdout", os.O_RDONLY, "w"), ("stderr", os.O_WRONLY, "w"))
_BY_LINE = 1
STANDARD_OUTPUT, STANDARD_ERROR = 1, 2


def mend_streams() -> None:
    """Only for a process that is the command's own."""
    for name, access, mode in _STAND_INS:
        if getattr(sys, name) is None:
            descriptor = os.open(os.devnull, access)  # The lowest that is free, which is the one that was closed.
            os.set_inheritable(descriptor, True)
            setattr(sys, name, open(descriptor, mode, closefd=False))  # noqa: SIM115
    # Under PYTHONUNBUFFERED, Python drops the rest of a write that a full disk or a closed pipe cuts short.
    if isinstance(getattr(sys.stdout, "buffer", None), io.FileIO):
        sys.stdout = open(sys.stdout.fileno(), "w", _BY_LINE, sys.stdout.encoding, closefd=False)  # noqa: SIM115


def give_up_on(descriptor: int) -> None:
    """After a write has failed. Python would try it again as it exits, and change the exit status."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
