"""Making the standard streams such that lost output is an error, and a message never lands in a result."""

import io
import os
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

# A closed input or output is opened the wrong way round, so that using it fails. Messages are just dropped.
_STAND_INS = (("stdin", os.O_WRONLY, "r"), ("stdout", os.O_RDONLY, "w"), ("stderr", os.O_WRONLY, "w"))
_BY_LINE = 1


class _Messages(io.FileIO):
    """A standard error that drops what cannot be written, since the result and the exit status are still good."""

    def write(self, data: "ReadableBuffer") -> int:
        try:
            return super().write(data)
        except OSError:
            return memoryview(data).nbytes


def mend_streams() -> None:
    """Replaces closed or lossy standard streams. It is only for a process that is the command's own."""
    for name, access, mode in _STAND_INS:
        if getattr(sys, name) is None:
            descriptor = os.open(os.devnull, access)  # The lowest that is free, which is the one that was closed.
            os.set_inheritable(descriptor, True)
            setattr(sys, name, open(descriptor, mode, closefd=False))  # noqa: SIM115
    # Under PYTHONUNBUFFERED, Python drops the rest of a write that a full disk or a closed pipe cuts short.
    if isinstance(getattr(sys.stdout, "buffer", None), io.FileIO):
        sys.stdout = open(sys.stdout.fileno(), "w", _BY_LINE, sys.stdout.encoding, closefd=False)  # noqa: SIM115
    buffer = getattr(sys.stderr, "buffer", None)
    if isinstance(getattr(buffer, "raw", buffer), io.FileIO):
        messages = io.BufferedWriter(_Messages(sys.stderr.fileno(), "w", closefd=False))
        sys.stderr = io.TextIOWrapper(messages, sys.stderr.encoding, line_buffering=True)
